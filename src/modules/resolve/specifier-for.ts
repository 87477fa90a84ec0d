import { isDeclarationPath, isTypeScriptPath } from '../../syntax/languages.ts';
import { leavesOf, objectIn } from './json.ts';
import type { Mapping } from './mappings.ts';
import { likelySourcesOf } from './package-entries.ts';
import type { Package } from './packages.ts';
import {
  fillStar,
  folderOf,
  isRelative,
  joinPath,
  matchStar,
  packageNameOf,
  pathWithin,
  relativePath,
} from './paths.ts';
import type { Resolver } from './resolver.ts';

/** How a specifier ends for `a.ts`: as `a`, `a.js` or `a.ts`. */
type Ending = 'bare' | 'compiled' | 'source';

/** A specifier that is already written, and the file that it means. */
export interface Habit {
  specifier: string;
  target: string;
}

const CODE = /(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx)$/;

/**
 * The specifier by which `importer` should name `target`, which the resolver must have. It follows `like` in kind
 * (relative, alias, package), extension and index file as far as the result still means `target`; without one, it
 * follows the `habits`. `habits` is not called when `like` settles everything.
 */
export function specifierFor(
  resolver: Resolver,
  target: string,
  importer: string,
  like: string | undefined,
  habits: () => readonly Habit[],
): string {
  const [, model, query = ''] = like === undefined ? [] : (/^(.[^?#]*)(.*)$/s.exec(like) ?? []);
  const means = (specifier: string): boolean => {
    const found = resolver.resolve(specifier, importer);
    return (
      found.kind === 'file' &&
      (found.path === target || found.others.some((other) => isTwin(other, target) && isTwin(found.path, target)))
    );
  };
  if (model !== undefined && means(model)) return model + query;

  // A package's name says nothing of how files are named.
  const telling =
    model !== undefined && (isRelative(model) || endingOf(model) !== 'bare' || !/^(?:@[^/]+\/)?[^/]+$/.test(model));
  const ending = telling ? endingOf(model) : usualEnding(resolver, importer, habits());
  const index = telling
    ? /\/index(?:\.\w+)?$/.test(model)
    : habits().some(({ specifier }) => specifier.endsWith('/index'));
  const forms = spellings(target, ending, index, model);
  const folder = folderOf(importer);
  const slash = model?.endsWith('/') ? '/' : '';
  const relatives = forms.map((form) => {
    const isFolder = form === folderOf(target);
    if (isFolder) return relativePath(folder, form) + slash;
    return `${relativePath(folder, folderOf(form))}/${form.slice(form.lastIndexOf('/') + 1)}`;
  });
  // `.` and `..` are terse, and some tools do not take them.
  const terse = (specifier: string): boolean => /(?:^|\/)\.\.?$/.test(specifier) && model === undefined;
  const relative = relatives.find((specifier) => !terse(specifier) && means(specifier)) ?? relativePath(folder, target);
  if (model !== undefined && isRelative(model)) return relative + query;

  const { aliased, packaged } = namesFor(resolver, target, importer, forms);
  const named = [...aliased, ...packaged].filter(({ specifier }) => means(specifier));
  const usedBy = (specifier: string): Named[] =>
    named.filter(({ pattern }) => fits(resolver, pattern, specifier, importer));
  const foreign = packageOf(resolver, target) !== packageOf(resolver, importer);
  const fallback = (foreign && named.find((each) => packaged.includes(each))?.specifier) || relative;
  if (model !== undefined)
    return (
      (usedBy(model)[0] ?? named.find((each) => aliased.includes(each)) ?? { specifier: fallback }).specifier + query
    );

  const same = habits().find((habit) => habit.target === target && means(habit.specifier));
  if (same) return same.specifier;
  // Those who use an alias mostly still write `./a` for a neighbour; their own imports tell.
  const near = pathWithin(folder, target) !== undefined;
  const alike = habits().filter((habit) => (pathWithin(folder, habit.target) !== undefined) === near);
  const voters = alike.length > 0 || near ? alike : habits();
  const votes = voters
    .filter(({ specifier }) => !isRelative(specifier))
    .flatMap(({ specifier }) => usedBy(specifier)[0] ?? []);
  return votes.length > 0 && votes.length >= voters.filter(({ specifier }) => isRelative(specifier)).length
    ? votes[0]!.specifier
    : fallback;
}

function isTwin(a: string, b: string): boolean {
  return a === b || (a.replace(CODE, '') === b.replace(CODE, '') && isDeclarationPath(a) !== isDeclarationPath(b));
}

function packageOf({ packages }: Resolver, path: string): Package | undefined {
  return packages.around(folderOf(path)).find(({ name }) => name !== undefined);
}

function endingOf(specifier: string): Ending {
  return /\.[cm]?jsx?$/.test(specifier) ? 'compiled' : /\.[cm]?tsx?$/.test(specifier) ? 'source' : 'bare';
}

function usualEnding(resolver: Resolver, importer: string, habits: readonly Habit[]): Ending {
  const counts = new Map<Ending, number>();
  for (const { specifier, target } of habits) {
    if (
      !/\.[jt]sx?$/.test(target) ||
      (!isRelative(specifier) && packageOf(resolver, target) !== packageOf(resolver, importer))
    )
      continue;
    if (!isRelative(specifier) && endingOf(specifier) === 'bare' && /^#|^[^/]*$/.test(specifier)) continue;
    counts.set(endingOf(specifier), (counts.get(endingOf(specifier)) ?? 0) + 1);
  }
  const [commonest] = [...counts].sort((a, b) => b[1] - a[1]);
  if (commonest) return commonest[0];
  const options = resolver.tsconfigs.of(importer)?.options ?? {};
  if (options['rewriteRelativeImportExtensions']) return 'source';
  if (/bundler|preserve/i.test(`${options['moduleResolution']} ${options['module']}`)) return 'bare';
  const isModule =
    resolver.packages.around(folderOf(importer))[0]?.manifest['type'] === 'module' && !/\.c[jt]s$/.test(importer);
  if (!isModule && !/\.m[jt]s$/.test(importer)) return 'bare';
  return options['allowImportingTsExtensions'] && isTypeScriptPath(importer) ? 'source' : 'compiled';
}

/** The ways to write a path, best first. */
function spellings(target: string, ending: Ending, index: boolean, model: string | undefined): string[] {
  const extension = CODE.exec(target)?.[0];
  if (extension === undefined) {
    const omitted =
      ending === 'bare' && model !== undefined && !/[^./]\.\w+$/.test(model) && /\.(?:json|vue)$/.test(target);
    return omitted ? [target.replace(/(?:\/index)?\.\w+$/, ''), target] : [target];
  }
  const stem = target.slice(0, -extension.length);
  const keepsJsx =
    extension === '.jsx' ? !model?.endsWith('.js') || !isTypeScriptPath(target) : model?.endsWith('.jsx');
  const compiled =
    stem + (extension.endsWith('x') ? (keepsJsx ? '.jsx' : '.js') : extension.replace('.d', '').replace('t', 'j'));
  const source = isDeclarationPath(target) ? compiled : target;
  const bare = /(?:^|\/)index$/.test(stem) && !index ? [folderOf(stem), stem] : [stem];
  // No tool but a bundler finds `a.mjs` by the name `a`.
  if (/\.[cm]/.test(extension)) return ending === 'source' ? [source, ...bare] : [compiled, source, ...bare];
  return {
    bare: [...bare, compiled, source],
    compiled: [compiled, source, ...bare],
    source: [source, compiled, ...bare],
  }[ending];
}

interface Named {
  specifier: string;
  /** Of the alias, or of the package, that gives it. */
  pattern: string;
}

function fits({ packages }: Resolver, pattern: string, specifier: string, importer: string): boolean {
  if (pattern !== '*') return matchStar(pattern, specifier) !== undefined || pattern === packageNameOf(specifier);
  return /^\w/.test(specifier) && !packages.named(packageNameOf(specifier), folderOf(importer));
}

/** Specifiers that may mean the target without being relative. They are not yet verified. */
function namesFor(
  resolver: Resolver,
  target: string,
  importer: string,
  forms: readonly string[],
): { aliased: Named[]; packaged: Named[] } {
  const project = resolver.tsconfigs.of(importer);
  const invert = (mappings: readonly Mapping[]): Named[] => [
    ...mappings.flatMap(({ pattern }) => (pattern.includes('*') ? [] : { pattern, specifier: pattern })),
    ...forms.flatMap((form) =>
      mappings
        .flatMap(({ pattern, targets }) =>
          targets.flatMap((each) => {
            const star = matchStar(each, form);
            return star ? { pattern, specifier: fillStar(pattern, star) } : [];
          }),
        )
        .sort((a, b) => a.specifier.length - b.specifier.length),
    ),
  ];
  const mapOf = (home: Package | undefined, field: string, prefix: string): Mapping[] =>
    Object.entries(objectIn(home?.manifest[field])).flatMap(([key, value]) => {
      const targets = leavesOf(value)
        .map((leaf) => joinPath(home!.folder, leaf))
        .flatMap((path) => [path, ...likelySourcesOf(path, home!, resolver.tsconfigs)]);
      return /^[.#]/.test(key) ? { pattern: key.replace(/^\./, () => prefix), targets } : [];
    });
  const aliased = [
    ...invert([
      ...resolver.aliasesIn(folderOf(importer)),
      ...(project?.mappings ?? []),
      ...mapOf(resolver.packages.around(folderOf(importer))[0], 'imports', ''),
    ]),
    ...invert(project?.baseUrl === undefined ? [] : [{ pattern: '*', targets: [joinPath(project.baseUrl, '*')] }]),
  ];
  const home = packageOf(resolver, target);
  const name = home?.name;
  if (!home || name === undefined) return { aliased, packaged: [] };
  const deep = { pattern: `${name}/*`, targets: [joinPath(home.folder, '*')] };
  const inside = invert([{ pattern: name, targets: [] }, ...mapOf(home, 'exports', name), deep]);
  return { aliased, packaged: inside.map(({ specifier }) => ({ specifier, pattern: name })) };
}
