import type { ModuleGraph } from '../modules/graph.ts';
import type { ModuleRequest } from '../modules/summary.ts';
import { forwardedRequests } from '../modules/uses.ts';
import { isDeclarationPath, isTypeScriptPath } from '../syntax/languages.ts';
import type { EdgeKind, ModuleNode, Neighbour } from './answer.ts';

const STRONGEST_FIRST: readonly EdgeKind[] = ['load', 'dynamic', 'type'];

/** The files that a module imports, each once, by the strongest of its imports. */
export function nodeOf(graph: ModuleGraph, file: string): ModuleNode {
  const summary = graph.summary(file);
  const forwarded = forwardedRequests(summary);
  const kinds = new Map<string, Set<EdgeKind>>();
  for (const [index, request] of summary.requests.entries()) {
    const target = graph.resolveRequest(request, file);
    if (target.kind !== 'file') continue;
    const kind = target.query ? 'dynamic' : kindOf(graph, request, file, forwarded.has(index));
    kinds.set(target.path, (kinds.get(target.path) ?? new Set()).add(kind));
  }
  const imports = [...kinds.keys()]
    .sort()
    .map((path) => ({ file: path, kind: STRONGEST_FIRST.find((kind) => kinds.get(path)!.has(kind))! }));
  return { file, imports };
}

function kindOf(
  graph: ModuleGraph,
  { kind, typeOnly, uses }: ModuleRequest,
  importer: string,
  forwarded: boolean,
): EdgeKind {
  if (typeOnly || isDeclarationPath(importer)) return 'type';
  if (kind === 'dynamic' || kind === 'mention') return 'dynamic';
  if (
    forwarded ||
    !isTypeScriptPath(importer) ||
    graph.resolver.tsconfigs.of(importer)?.options['verbatimModuleSyntax']
  )
    return 'load';
  // TypeScript drops an import whose names are used only as types.
  const used = uses.filter(({ usage }) => usage !== 'import');
  return used.length > 0 && used.every(({ usage }) => usage === 'type' || usage === 'typeof') ? 'type' : 'load';
}

/** The files that `next` leads to from any of `starts`, nearest first. */
export function neighboursOf(
  starts: readonly string[],
  next: (path: string) => readonly string[],
  transitive: boolean,
): Neighbour[] {
  const found: Neighbour[] = [];
  const seen = new Set(starts);
  for (let [level, depth] = [starts, 1]; level.length > 0 && (transitive || depth === 1); depth++) {
    const reached = level.flatMap((via) =>
      next(via).flatMap((file) => (!seen.has(file) && seen.add(file) ? { file, depth, via } : [])),
    );
    for (const neighbour of reached.sort((a, b) => (a.file < b.file ? -1 : 1))) found.push(neighbour);
    level = reached.map(({ file }) => file);
  }
  return found;
}
