import type { Range } from '../text/edits.ts';
import { isSameOrigin, type Origin } from './export-table.ts';
import type { ModuleGraph } from './graph.ts';
import { outline } from './summarize.ts';
import type { LocatedRequest, LocatedUse, ModuleRequest, ModuleSummary, Use } from './summary.ts';

/** One occurrence of an export in a client: in an import or re-export clause, or at a use of what was imported. */
export interface ExportUse {
  path: string;
  request: LocatedRequest;
  use: LocatedUse;
  /** Which of the use's names is the export. It is written at `use.ranges[index]`. */
  index: number;
  /** The name that it goes by there, and the module that exports it so: the origin's, or a barrel. */
  name: string;
  module: string;
  /** Where the export shows at this occurrence: its name, or the local name that stands for it. */
  range: Range;
}

/** A place where a namespace is used whole (`f(ns)`, `ns[key]`), so that any of its exports may be used. */
export interface Escape {
  path: string;
  /** Whose namespace it is. */
  module: string;
  request: LocatedRequest;
  use: LocatedUse;
}

/** The indexes of the requests through which a module hands on what another exports. */
export function forwardedRequests({ exports, stars }: ModuleSummary): Set<number> {
  return new Set([...exports, ...stars].flatMap(({ request }) => request ?? []));
}

/** The given modules and all that re-export anything of theirs, at any remove; and the clients of them all. */
export function reachOf(graph: ModuleGraph, paths: readonly string[]): { barrels: Set<string>; clients: Set<string> } {
  const [barrels, clients] = [new Set(paths), new Set<string>()];
  const forwarded = new Map<string, Set<string>>();
  for (const module of barrels) {
    for (const client of graph.clients(module)) {
      clients.add(client);
      if (!forwarded.has(client)) forwarded.set(client, forwardedModules(graph, client));
      if (forwarded.get(client)!.has(module)) barrels.add(client);
    }
  }
  return { barrels, clients };
}

/** The modules of which this one re-exports anything. */
export function forwardedModules(graph: ModuleGraph, path: string): Set<string> {
  const summary = graph.summary(path);
  return new Set([...forwardedRequests(summary)].flatMap((index) => targetsOf(graph, summary.requests[index]!, path)));
}

/** The modules whose exports a request may get. */
export function targetsOf(graph: ModuleGraph, request: ModuleRequest, importer: string): string[] {
  const found = graph.resolveRequest(request, importer);
  return found.kind === 'file' && !found.query ? [found.path, ...found.others] : [];
}

/** Every module and name under which an export can be imported, its own first. */
export function aliasesOf(graph: ModuleGraph, origin: Origin): { module: string; name: string }[] {
  const { barrels } = reachOf(graph, [origin.path]);
  const leadsThere = (module: string, name: string): boolean => {
    const found = graph.resolveExport(module, name);
    return found.kind === 'found' && isSameOrigin(found.origin, origin);
  };
  const names = new Set<string>();
  for (const module of barrels) {
    for (const { name } of graph.summary(module).exports) if (leadsThere(module, name)) names.add(name);
  }
  return [...barrels].flatMap((module) =>
    [...names].filter((name) => leadsThere(module, name)).map((name) => ({ module, name })),
  );
}

/** Every occurrence of an export outside its declaration's own scope: through barrels, aliases and qualifiers. */
export function usesOf(graph: ModuleGraph, origin: Origin): ExportUse[] {
  return occurrences(graph, reachOf(graph, [origin.path]).clients, (module, use) => {
    const steps = graph.trace(module, use.names);
    const index = steps.findIndex(({ result }) => result.kind === 'found' && isSameOrigin(result.origin, origin));
    return index < (use.unpacked ?? 0) ? undefined : { index, name: steps[index]!.name, module: steps[index]!.module };
  }).map((found) => ({
    ...found,
    range: found.index < found.use.bound ? rangeOf(found.use) : found.use.ranges[found.index]!,
  }));
}

/** The places where a namespace that holds an export, directly or in a namespace of its own, is used whole. */
export function escapesOf(graph: ModuleGraph, origin: Origin): Escape[] {
  const { barrels, clients } = reachOf(graph, [origin.path]);
  const holders = new Set(aliasesOf(graph, origin).map(({ module }) => module));
  for (const holder of holders) {
    if (!barrels.has(holder)) continue;
    for (const { module } of aliasesOf(graph, { path: holder, name: undefined, local: undefined })) holders.add(module);
  }
  return occurrences(graph, clients, (target, use) => {
    const module = escapingNamespace(graph, target, use);
    return module !== undefined && holders.has(module) ? { module } : undefined;
  });
}

/** The module whose namespace a use takes whole, if it does. To import, destructure or export it is no escape. */
export function escapingNamespace(graph: ModuleGraph, target: string, { names, usage }: Use): string | undefined {
  if (usage === 'import' || usage === 'take' || usage === 'unpack' || usage === 'export') return undefined;
  const found = graph.resolveMember(target, names);
  return found.kind === 'found' && found.origin.name === undefined ? found.origin.path : undefined;
}

function rangeOf({ start, end }: Range): Range {
  return { start, end };
}

/** Locates the uses for which `judge` gives something. Only files that have one are parsed. */
export function occurrences<Verdict>(
  graph: ModuleGraph,
  clients: Iterable<string>,
  judge: (module: string, use: Use) => Verdict | undefined,
): (Verdict & { path: string; request: LocatedRequest; use: LocatedUse })[] {
  const judged = <R extends ModuleRequest>(path: string, requests: readonly R[]) =>
    requests.flatMap((request) => {
      const targets = targetsOf(graph, request, path);
      return request.uses.flatMap((use: R['uses'][number]) => {
        const verdict = targets.map((target) => judge(target, use)).find((each) => each !== undefined);
        return verdict === undefined ? [] : [{ ...verdict, path, request, use }];
      });
    });
  const concerned = [...clients].sort().filter((path) => judged(path, graph.summary(path).requests).length > 0);
  graph.snapshot.prefetch(concerned);
  return concerned.flatMap((path) => {
    const source = graph.source(path);
    return source ? judged(path, outline(source).requests).sort((a, b) => a.use.start - b.use.start) : [];
  });
}
