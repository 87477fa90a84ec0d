import type { ModuleGraph } from '../modules/graph.ts';
import { outline } from '../modules/summarize.ts';
import { occurrences, reachOf } from '../modules/uses.ts';
import type { Place } from '../plan/diagnostic.ts';
import { groupBy } from '../plan/group-by.ts';
import { nodesAround } from '../syntax/nodes-around.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import type { DeprecatedUse } from './answer.ts';
import { foundUse, KIND_OF_USAGE, reexportedAt } from './uses.ts';

interface Deprecation {
  name: string;
  reason: string;
  declaration: Place;
}

/** The uses of exports whose JSDoc says `@deprecated`, at their declaration or at a re-export on the way. */
export function findDeprecatedUses(
  graph: ModuleGraph,
  isWanted: (use: string, declaration: string) => boolean,
): DeprecatedUse[] {
  const exporting = graph.modules().filter((path) => graph.summary(path).exports.length > 0);
  graph.snapshot.prefetch(exporting);
  const marked = exporting.filter((path) => graph.snapshot.read(path)?.includes('@deprecated'));
  const deprecations = new Map(
    marked.map((path) => [path, deprecationsIn(graph.source(path)!)] as const).filter(([, found]) => found.size > 0),
  );

  const found = occurrences(graph, reachOf(graph, [...deprecations.keys()]).clients, (target, use) => {
    for (const [index, { module, name }] of graph.trace(target, use.names).entries()) {
      const [deprecation] = graph
        .hopsOf(module, name)
        .flatMap(({ path, entry }) => deprecations.get(path)?.get(entry.name) ?? []);
      if (deprecation && index >= (use.unpacked ?? 0)) return { index, deprecation };
    }
    return undefined;
  }).filter(({ path, deprecation, use }) => use.end > 0 && isWanted(path, deprecation.declaration.file));

  return [...groupBy(found, ({ path }) => path)].flatMap(([path, uses]) => {
    const source = graph.source(path)!;
    const reexports = reexportedAt(source);
    return uses.map(({ use, index, deprecation }) => {
      const range = index < use.bound ? use : use.ranges[index]!;
      return { ...foundUse(source, range, reexports(range) ? 'export' : KIND_OF_USAGE[use.usage]), ...deprecation };
    });
  });
}

function deprecationsIn(source: Source): Map<string, Deprecation> {
  const found = new Map<string, Deprecation>();
  const topLevel = new Map(source.semantics.rootScope.bindings.map((binding) => [binding.name, binding]));
  for (const entry of outline(source).exports) {
    const { name, local = name, request } = entry;
    const declarations = request === undefined ? (topLevel.get(local)?.declarations ?? []) : [];
    // Which overload a call takes is not known, so all must be deprecated. The implementation is not one of them.
    const isOverload = (start: number): boolean => nodesAround(source, start)[1]?.type === 'TSDeclareFunction';
    const starts = declarations.map(({ start }) => start);
    const reasons = (starts.some(isOverload) ? starts.filter(isOverload) : starts).map((start) =>
      reasonAt(source, start),
    );
    const isDeclaration = starts.includes(entry.start);
    const reason =
      (isDeclaration ? undefined : reasonAt(source, entry.start)) ??
      (reasons.includes(undefined) ? undefined : reasons[0]);
    if (reason !== undefined) found.set(name, { name, reason, declaration: source.placeOf(entry) });
  }
  return found;
}

/** The text of the `@deprecated` tag before the declaration, clause or statement that holds an offset. */
function reasonAt(source: Source, offset: number): string | undefined {
  const { comments, text } = source;
  for (const node of nodesAround(source, offset).slice(0, -1)) {
    let end = node.start;
    for (let index = firstIndexWhere(comments, (each) => each.end > node.start) - 1; index >= 0; index--) {
      const { value, start, end: commentEnd } = comments[index]!;
      if (!/^\s*$/.test(text.slice(commentEnd, end))) break;
      const tag = value.startsWith('*') && /[\s*]@deprecated\b([^]*?)(?=\n[\s*]*@\w|$)/.exec(value);
      if (tag) return tag[1]!.replace(/\s*\n[\s*]*/g, ' ').trim();
      end = start;
    }
    if (node.type === 'Property') break;
  }
  return undefined;
}
