import type { ModuleGraph } from '../modules/graph.ts';
import { leavesOf } from '../modules/resolve/json.ts';
import { likelySourcesOf } from '../modules/resolve/package-entries.ts';
import { isBeyondRepository, joinPath, matchStar, pathWithin } from '../modules/resolve/paths.ts';
import { outline } from '../modules/summarize.ts';
import { escapingNamespace } from '../modules/uses.ts';
import { isComponentPath, isDeclarationPath } from '../syntax/languages.ts';
import type { UnusedExport } from './answer.ts';

const ENTRY_FIELDS = ['exports', 'main', 'module', 'browser', 'types', 'typings', 'source', 'svelte', 'bin'];
/** A tool reads these, and no module imports them. */
const TOOL_CONFIG = /(?:^|\/)(?:[^/]+\.config|\.[\w-]+rc)\.\w+$/;

/** The exports of `paths` that no module imports and no entry point offers. Passing one on is not using it. */
export function findUnused(
  graph: ModuleGraph,
  paths: readonly string[],
  isEntry: (path: string) => boolean,
): UnusedExport[] {
  const used = new Set<string>();
  const usedWhole = new Set([
    ...entryPoints(graph),
    ...graph.modules().filter((path) => isEntry(path) || TOOL_CONFIG.test(path)),
  ]);
  const mark = (module: string, name: string): void => {
    if (used.has(`${module}\0${name}`)) return;
    used.add(`${module}\0${name}`);
    for (const { path, entry } of graph.hopsOf(module, name)) used.add(`${path}\0${entry.name}`);
  };

  for (const path of graph.modules()) {
    const { requests, exports, stars } = graph.summary(path);
    const passedOn = new Set([
      ...exports.map(({ request, imported }) => `${request} ${imported}`),
      ...stars.map(({ request }) => `${request} *`),
    ]);
    for (const [index, request] of requests.entries()) {
      const found = graph.resolveRequest(request, path);
      if (found.kind !== 'file') continue;
      for (const target of [found.path, ...found.others]) {
        // The markup of a component is not read, and may use any member of a namespace.
        if (
          found.query ||
          (isComponentPath(path) && request.uses.every(({ bound, usage }) => bound === 0 && usage !== 'import'))
        )
          usedWhole.add(target);
        for (const use of request.uses) {
          const handsOn =
            use.usage === 'import' || use.usage === 'export' ? use.names[0] : use.names.length === 0 ? '*' : undefined;
          if (handsOn !== undefined && passedOn.has(`${index} ${handsOn}`)) continue;
          for (const { module, name } of graph.trace(target, use.names)) mark(module, name);
          const whole = escapingNamespace(
            graph,
            target,
            isComponentPath(path) && use.usage === 'import' ? { ...use, usage: 'value' } : use,
          );
          if (whole !== undefined) usedWhole.add(whole);
        }
      }
    }
  }
  for (const module of usedWhole) {
    for (const name of graph.exportsOf(module).names) {
      mark(module, name);
      const found = graph.resolveExport(module, name);
      if (found.kind === 'found' && found.origin.name === undefined) usedWhole.add(found.origin.path);
    }
  }

  const isUnused = (path: string, name: string): boolean => name !== '__esModule' && !used.has(`${path}\0${name}`);
  const concerned = paths.filter(
    (path) => !isDeclarationPath(path) && graph.summary(path).exports.some(({ name }) => isUnused(path, name)),
  );
  graph.snapshot.prefetch(concerned);
  return concerned.flatMap((path) => {
    const source = graph.source(path)!;
    const topLevel = new Map(source.semantics.rootScope.bindings.map((binding) => [binding.name, binding]));
    const entries = new Map(
      outline(source)
        .exports.filter(({ name }) => isUnused(path, name))
        .map((entry) => [entry.name, entry]),
    );
    return [...entries.values()].map(({ name, local = name, ...range }) => {
      const references = topLevel.get(local)?.references ?? [];
      // In CommonJS, the reference that exports a name is an ordinary one.
      const usedLocally =
        references.filter(({ space }) => space !== 'any').length > (graph.summary(path).format === 'commonjs' ? 1 : 0);
      return { ...source.placeOf(range), name, usedLocally };
    });
  });
}

/** The files that a `package.json` offers, or the sources from which they are built. */
export function entryPoints(graph: ModuleGraph): string[] {
  const { resolver } = graph;
  return resolver.packages.all().flatMap((home) => {
    const written = ENTRY_FIELDS.flatMap((field) => leavesOf(home.manifest[field]));
    const targets = (written.length > 0 ? written : ['index']).map((target) => joinPath(home.folder, target));
    const paths = new Set(
      targets.flatMap((target) =>
        isBeyondRepository(target) ? [] : [target, ...likelySourcesOf(target, home, resolver.tsconfigs)],
      ),
    );
    const patterns = [...paths].filter((path) => path.includes('*'));
    const inside =
      patterns.length > 0 ? graph.modules().filter((path) => pathWithin(home.folder, path) !== undefined) : [];
    const found = [...paths].flatMap((path) => resolver.findFile(path) ?? []);
    return [
      ...found.flatMap(({ path, others }) => [path, ...others]),
      ...inside.filter((path) =>
        patterns.some((pattern) =>
          [path, path.replace(/\.\w+$/, '')].some((form) => matchStar(pattern, form) !== undefined),
        ),
      ),
    ];
  });
}
