import type { ModuleGraph } from '../modules/graph.ts';
import { outline } from '../modules/summarize.ts';
import { targetsOf } from '../modules/uses.ts';
import type { Related } from '../plan/diagnostic.ts';
import { readText } from '../snapshot/snapshot.ts';
import type { Source } from '../syntax/source.ts';

/** The exports of a name that a module has, or that a barrel which would pass on the module's has. */
export function exportClashes(graph: ModuleGraph, source: Source, name: string): Related[] {
  const modules = name === 'default' ? [source.path] : starringModules(graph, source.path);
  const clashes = new Map<string, Related>();
  for (const module of modules) {
    const found = graph.resolveExport(module, name);
    const origin = found.kind === 'found' ? found.origin : found.kind === 'ambiguous' ? found.origins[0] : undefined;
    const isOwn = graph.summary(module).exports.some((entry) => entry.name === name);
    const [path, spelled] = isOwn ? [module, name] : [origin?.path, origin?.name];
    const holder = path === undefined || clashes.has(path) ? undefined : graph.source(path);
    if (!holder) continue;
    const entry = outline(holder).exports.find((each) => each.name === spelled) ?? { start: 0, end: 0 };
    const message =
      path === module ? `\`${name}\` is exported here` : `${module} has this as \`${name}\`, by \`export *\``;
    clashes.set(holder.path, { ...holder.placeOf(entry), message });
  }
  return [...clashes.values()];
}

/** A module, and the barrels that have it by `export *` at any remove. */
export function starringModules(graph: ModuleGraph, path: string): Set<string> {
  const modules = new Set([path]);
  for (const module of modules) {
    for (const client of graph.possibleClients(module).filter((path) => mayHaveStar(graph, path))) {
      const { stars, requests } = graph.summary(client);
      if (stars.some(({ request }) => targetsOf(graph, requests[request]!, client).includes(module)))
        modules.add(client);
    }
  }
  return modules;
}

/** Most clients are no barrels, and need no parse to show it. */
function mayHaveStar({ snapshot, store }: ModuleGraph, path: string): boolean {
  if (store.lacking(snapshot, [path]).length === 0) return true;
  return /\bexport(?:s\b|\s*(?:type\s*)?[*=/])/.test(readText(snapshot, path)?.text ?? '');
}
