import type { ModuleGraph } from '../modules/graph.ts';
import { folderOf } from '../modules/resolve/paths.ts';
import { append } from '../plan/group-by.ts';
import { DECLARES_MODULE } from '../modules/scan-specifiers.ts';
import { readSource } from '../modules/summary-store.ts';
import { targetsOf } from '../modules/uses.ts';
import { isTypeScriptPath } from '../syntax/languages.ts';
import { isKnownGlobal } from './known-globals.ts';
import { memoize } from '../plan/memoize.ts';

// What other files declare can make a suspicious name or specifier right. Finding out takes a look at the whole
// repository, so these are asked only on the way to an alarm.

const moduleDeclarers = memoize((graph: ModuleGraph) => {
  const listed = graph.store.specifiers(graph.snapshot, graph.modules().filter(isTypeScriptPath));
  const paths = listed.flatMap(([path, packed]) => (packed.includes(JSON.stringify(DECLARES_MODULE)) ? path : []));
  graph.prefetch(paths);
  return paths;
});

/** The names and patterns of every `declare module` that stands for a module of its own. */
export const ambientModules: (graph: ModuleGraph) => string[] = memoize((graph: ModuleGraph) =>
  moduleDeclarers(graph).flatMap((path) => graph.summary(path).ambient),
);

/** By name, the modules to which augmentations add it. */
const augmentations = memoize((graph: ModuleGraph) => {
  const augmented = new Map<string, string[]>();
  for (const path of moduleDeclarers(graph)) {
    for (const request of graph.summary(path).requests) {
      for (const name of request.adds ?? [])
        for (const target of targetsOf(graph, request, path)) append(augmented, name, target);
    }
  }
  return augmented;
});

const assignedNames = memoize<ModuleGraph, Map<string, Set<string>>>(() => new Map());

/**
 * Whether another file adds a name to a module, or to one that it passes on with a star: by a module augmentation,
 * or by assigning to what `require` gave.
 */
export function isAddedElsewhere(graph: ModuleGraph, path: string, name: string): boolean {
  const augmented = augmentations(graph).get(name);
  if (augmented && [...starredFrom(graph, path)].some((module) => augmented.includes(module))) return true;
  if (graph.summary(path).format === 'esm') return false;
  const known = assignedNames(graph);
  if (!known.has(path))
    known.set(path, new Set([...starredFrom(graph, path)].flatMap((module) => namesAssignedTo(graph, module))));
  return known.get(path)!.has(name);
}

/** A module and all that it reaches by stars. */
export function starredFrom(graph: ModuleGraph, path: string): Set<string> {
  const modules = new Set([path]);
  for (const module of modules) {
    const { stars, requests } = graph.summary(module);
    for (const { request } of stars)
      for (const target of targetsOf(graph, requests[request]!, module)) modules.add(target);
  }
  return modules;
}

function namesAssignedTo(graph: ModuleGraph, module: string): string[] {
  return graph.clients(module).flatMap((client) =>
    graph.summary(client).requests.flatMap((request) => {
      const written = request.uses.filter(({ usage }) => usage === 'write').flatMap(({ names }) => names.slice(-1));
      return written.length > 0 && targetsOf(graph, request, client).includes(module) ? written : [];
    }),
  );
}

const SETS_GLOBAL = /(?:globalThis|global|window|self)(?: as \w+\))?[.[][\w$'"\]]+\s*[?|]*=[^=]/;

/** Tools that make the names of a project's own modules global. */
const AUTO_IMPORTERS = ['nuxt', 'nuxt3', 'nitropack', 'nitro', 'wxt', 'unplugin-auto-import', 'unimport'];

/** Those of the names that could be globals in this file: the platform's, or ones that the repository declares. */
export function globalsAmong(graph: ModuleGraph, path: string, names: readonly string[]): Set<string> {
  const { packages } = graph.resolver;
  if (names.length === 0 || AUTO_IMPORTERS.some((tool) => packages.dependency(tool, folderOf(path))))
    return new Set(names);
  const globals = new Set(names.filter((name) => isKnownGlobal(name, path)));
  const text = graph.source(path)?.text ?? '';
  const listed = [...text.matchAll(/\/\*\s*globals?\s([^]*?)\*\//g)].flatMap(
    ([, list]) => list!.match(/[\w$]+/g) ?? [],
  );
  for (const name of names)
    if (globals.has(name) || listed.includes(name) || declaresGlobally(graph, path, name)) globals.add(name);
  return globals;
}

function declaresGlobally(graph: ModuleGraph, user: string, name: string): boolean {
  const word = name.replaceAll('$', '\\$');
  const assigned = new RegExp(
    String.raw`\b(?:globalThis|global|window|self)(?: as \w+\))?(?:\.${word}|\[['"]${word}['"]\])\s*(?:\?\?|\|\|)?=(?!=)`,
  );
  const inScript = graph.summary(user).format === 'script' && graph.summary(user).requests.length === 0;
  return possibleDeclarers(graph).some(({ path, text }) => {
    if (!text.includes(name)) return false;
    if (assigned.test(text)) return true;
    const source = readSource(graph.snapshot, path);
    if (!source || source.problem) return false;
    const { scopes, rootScope } = source.semantics;
    if (scopes[0] !== rootScope && scopes[0]!.find(name)) return true;
    // Only scripts share their top level, and one that calls `require` is a Node module.
    const { format, requests } = graph.summary(path);
    const shares = format === 'script' && (isTypeScriptPath(path) || (inScript && requests.length === 0));
    return shares && path !== user && rootScope.find(name) !== null;
  });
}

/** The files that could declare a global, with their texts. */
const possibleDeclarers = memoize((graph: ModuleGraph) => {
  const paths = graph.modules();
  graph.snapshot.prefetch(paths);
  return paths.flatMap((path) => {
    const text = graph.snapshot.read(path)?.toString('latin1') ?? '';
    const isScript = path.includes('.d.') || !/^(?:import|export)\b/m.test(text);
    return isScript || text.includes('declare global') || SETS_GLOBAL.test(text) ? { path, text } : [];
  });
});
