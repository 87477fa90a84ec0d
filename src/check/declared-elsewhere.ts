import type { ModuleGraph } from '../modules/graph.ts';
import { folderOf } from '../modules/resolve/paths.ts';
import { readSource } from '../modules/summary-store.ts';
import { targetsOf } from '../modules/uses.ts';
import { isTypeScriptPath } from '../syntax/languages.ts';
import { isKnownGlobal } from './known-globals.ts';

// What other files declare can make a suspicious name or specifier right. Finding out takes a look at the whole
// repository, so these are asked only on the way to an alarm.

const ambient = new WeakMap<ModuleGraph, string[]>();

/** The names and patterns of every `declare module` that stands for a module of its own. */
export function ambientModules(graph: ModuleGraph): string[] {
  let patterns = ambient.get(graph);
  if (patterns) return patterns;
  // A script has no relative imports, which rules out nearly every file without parsing it.
  const scripts = graph.store
    .specifiers(graph.snapshot, graph.modules().filter(isTypeScriptPath))
    .filter(
      ([path, specifiers]) =>
        specifiers.length > 0 && (path.includes('.d.') || !specifiers.some((specifier) => specifier.startsWith('.'))),
    )
    .map(([path]) => path);
  const lacking = new Set(graph.store.lacking(graph.snapshot, scripts));
  graph.snapshot.prefetch([...lacking]);
  const declaring = scripts.filter(
    (path) => !lacking.has(path) || graph.snapshot.read(path)?.includes('declare module'),
  );
  ambient.set(graph, (patterns = declaring.flatMap((path) => graph.summary(path).ambient)));
  return patterns;
}

const additions = new WeakMap<ModuleGraph, Map<string, Set<string>>>();

/**
 * Whether another file adds a name to a module, or to one that it passes on with a star: by a module augmentation,
 * or by assigning to what `require` gave.
 */
export function isAddedElsewhere(graph: ModuleGraph, path: string, name: string): boolean {
  const known = additions.get(graph) ?? additions.set(graph, new Map()).get(graph)!;
  if (!known.has(path)) known.set(path, namesAddedTo(graph, path));
  return known.get(path)!.has(name);
}

function namesAddedTo(graph: ModuleGraph, path: string): Set<string> {
  const names = new Set<string>();
  const modules = new Set([path]);
  for (const module of modules) {
    const { stars, requests, format } = graph.summary(module);
    for (const { request } of stars)
      for (const target of targetsOf(graph, requests[request]!, module)) modules.add(target);
    for (const client of graph.clients(module)) {
      for (const request of graph.summary(client).requests) {
        const written = format === 'esm' ? [] : request.uses.filter(({ usage }) => usage === 'write');
        const added = [...(request.adds ?? []), ...written.map((use) => use.names.at(-1)!)];
        if (added.length > 0 && targetsOf(graph, request, client).includes(module))
          for (const each of added) names.add(each);
      }
    }
  }
  return names;
}

/** Tools that make the names of a project's own modules global. */
const AUTO_IMPORTERS = ['nuxt', 'nuxt3', 'nitropack', 'nitro', 'wxt', 'unplugin-auto-import', 'unimport'];

/** Those of the names that could be globals in this file: the platform's, or ones that the repository declares. */
export function globalsAmong(graph: ModuleGraph, path: string, names: readonly string[]): Set<string> {
  const { packages } = graph.resolver;
  if (AUTO_IMPORTERS.some((tool) => packages.dependency(tool, folderOf(path)))) return new Set(names);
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

const declarers = new WeakMap<ModuleGraph, { path: string; text: string }[]>();

function possibleDeclarers(graph: ModuleGraph): { path: string; text: string }[] {
  let found = declarers.get(graph);
  if (found) return found;
  const paths = graph.modules();
  graph.snapshot.prefetch(paths);
  found = paths.flatMap((path) => {
    const text = graph.snapshot.read(path)?.toString('latin1') ?? '';
    const isScript = path.includes('.d.') || !/^(?:import|export)\b/m.test(text);
    return isScript ||
      /declare global|(?:globalThis|global|window|self)(?: as \w+\))?[.[][\w$'"\]]+\s*[?|]*=[^=]/.test(text)
      ? { path, text }
      : [];
  });
  declarers.set(graph, found);
  return found;
}
