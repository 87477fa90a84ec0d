import { type PathConditions, type PathConditionsMap, resolveExports, resolveImports } from 'resolve-pkg-maps';
import { stringsIn } from './json.ts';
import type { Package } from './packages.ts';
import { baseNameOf, joinPath, pathWithin } from './paths.ts';
import type { Tsconfigs } from './tsconfigs.ts';

/**
 * What `exports` (for `.` or `./sub`) or `imports` (for `#name`) may give: first under `conditions`, then with each
 * other condition that the map has. Which ones hold is up to a bundler's settings, which cannot be read.
 */
export function targetsOf({ manifest }: Package, request: string, conditions: readonly string[]): string[] {
  const map = manifest[request.startsWith('#') ? 'imports' : 'exports'];
  const running = conditions.filter((condition) => condition !== 'types');
  const others = [...conditionsIn(map, new Set())].filter((condition) => !conditions.includes(condition));
  const trials = [conditions, running, ...others.flatMap((other) => [[...running, other], [other]])];
  const targets = trials.flatMap((trial) => {
    try {
      if (request.startsWith('#')) return resolveImports(map as PathConditionsMap, request, trial);
      return resolveExports(map as PathConditions, request.slice(2), trial);
    } catch {
      // The library throws both for a subpath that is not listed and for a malformed map.
      return [];
    }
  });
  return [...new Set(targets)];
}

function conditionsIn(map: unknown, found: Set<string>): Set<string> {
  if (typeof map !== 'object' || map === null) return found;
  for (const [key, value] of Object.entries(map)) {
    if (!/^[.#\d]/.test(key)) found.add(key);
    conditionsIn(value, found);
  }
  return found;
}

/** The entry points of a package without `exports`. */
export function mainsOf({ manifest }: Package, typed: boolean): string[] {
  const [types, code] = [
    ['types', 'typings'],
    ['main', 'module', 'browser', 'react-native', 'svelte'],
  ];
  return [...(typed ? [...types, ...code] : [...code, ...types]), 'source'].flatMap((key) => stringsIn(manifest[key]));
}

const OUTPUT = /^(?:(?:\.?dist[\w-]*|lib|build|out|es|esm|cjs|umd|types|dts|typings|mjs|commonjs|module|main)\/)+/;
const BUILT = /(?:\.(?:esm?|cjs|umd|modern|module|min|dev|prod|esm-bundler))*(?:\.d\.[cm]?ts|\.[cm]?jsx?)$/;

/** Where the source of a package's build output probably is, most likely first, without extensions. */
export function likelySourcesOf(output: string, home: Package, tsconfigs: Tsconfigs): string[] {
  const stem = output.replace(BUILT, '');
  const sources: string[] = [];
  const projects = [
    tsconfigs.at(joinPath(home.folder, 'tsconfig.build.json')) ?? [],
    tsconfigs.near(home.folder),
  ].flat();
  for (const { outDirs, rootDir } of projects) {
    for (const rest of outDirs.flatMap((outDir) => pathWithin(outDir, stem) ?? [])) {
      const roots = rootDir === undefined ? [joinPath(home.folder, 'src'), home.folder] : [rootDir];
      sources.push(...roots.map((root) => joinPath(root, rest)));
    }
  }
  const inside = `${pathWithin(home.folder, stem) ?? ''}/`;
  const rest = inside.replace(OUTPUT, '');
  // In `dist/types/a.js`, `types` may be a kind of output or a folder of the source.
  const rests = rest === inside ? [inside] : [inside.slice(inside.indexOf('/') + 1), rest];
  for (const root of rest === inside ? ['src'] : ['src', 'source', 'lib', '']) {
    sources.push(...rests.map((each) => joinPath(home.folder, `${root}/${each}`)));
  }
  if (home.name !== undefined && baseNameOf(stem) === baseNameOf(home.name))
    sources.push(joinPath(home.folder, 'src/index'));
  return [...new Set(sources)].filter((source) => source !== home.folder && source !== stem);
}

/** Whether a missing entry point could be something that a build writes. */
export function mayBeBuilt(target: string): boolean {
  return !/(?<!\.d)\.[cm]?tsx?$/.test(target) && !/^(?:\.\/)?src\//.test(target);
}
