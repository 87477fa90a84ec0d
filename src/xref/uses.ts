import type { Origin } from '../modules/export-table.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import { outline } from '../modules/summarize.ts';
import type { Usage } from '../modules/summary.ts';
import { escapesOf, targetsOf, usesOf } from '../modules/uses.ts';
import { comparePlaces, formatPlace } from '../plan/diagnostic.ts';
import { groupBy } from '../plan/group-by.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { nodesAround } from '../syntax/nodes-around.ts';
import type { Binding } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import type { Position } from '../text/lines.ts';
import { nearestWord } from '../text/nearest-word.ts';
import type { FoundUse, UseKind } from './answer.ts';

export const KIND_OF_USAGE: Readonly<Record<Usage, UseKind>> = {
  import: 'import',
  take: 'import',
  unpack: 'value',
  export: 'export',
  value: 'value',
  any: 'value',
  write: 'write',
  type: 'type',
  typeof: 'type',
};

const LONGEST_TEXT = 200;

export function foundUse(source: Source, range: Range, kind: UseKind): FoundUse {
  const place = source.placeOf(range);
  const from = Math.max(range.start - place.column + 1, range.start - LONGEST_TEXT / 2);
  return { ...place, kind, text: /^.*/.exec(source.text.slice(from, from + LONGEST_TEXT))![0].trim() };
}

/** Every use of what a name or a position in a file stands for, in the module that declares it and in all others. */
export function findUses(graph: ModuleGraph, path: string, target: string | Position): FoundUse[] {
  const source = graph.source(path);
  if (!source) throw new RegraftError(`${path} is not a file that regraft reads as JavaScript or TypeScript.`);
  if (source.problem)
    throw new RegraftError(`${formatPlace(source.placeOf(source.problem))} does not parse: ${source.problem.message}`);
  const { origin, binding } =
    typeof target === 'string' ? byName(graph, source, target) : byPosition(graph, source, target);
  if (!origin) return localUses(source, binding);

  const home = origin.local === undefined ? undefined : graph.source(origin.path);
  const found = home && !home.problem ? localUses(home, home.semantics.rootScope.find(origin.local!)) : [];
  const elsewhere = [
    ...usesOf(graph, origin).map(({ path: file, range, use }) => ({ file, range, kind: KIND_OF_USAGE[use.usage] })),
    ...escapesOf(graph, origin).map(({ path: file, use }) => ({ file, range: use, kind: 'escape' as const })),
  ];
  for (const [file, uses] of groupBy(elsewhere, (use) => use.file)) {
    const client = graph.source(file)!;
    const reexports = reexportedAt(client);
    for (const { range, kind } of uses.filter((use) => use.range.end > 0)) {
      found.push(foundUse(client, range, kind === 'import' && reexports(range) ? 'export' : kind));
    }
  }
  return [...new Map(found.map((use) => [formatPlace(use), use]).reverse() as [string, FoundUse][]).values()].sort(
    comparePlaces,
  );
}

/** Tells `export { a } from` from `import { a } from`, which need the same of their module. */
export function reexportedAt(source: Source): (range: Range) => boolean {
  const clauses = source.semantics.exports.filter(({ kind }) => kind === 'reExport');
  const starts = new Set(clauses.flatMap(({ node }) => (node.type === 'ExportSpecifier' ? node.local.start : [])));
  return ({ start }) => starts.has(start);
}

function localUses(source: Source, binding: Binding | null | undefined): FoundUse[] {
  return (binding?.references ?? []).map(({ node, space, inTypePosition, isWrite }) =>
    foundUse(source, node, isWrite ? 'write' : space === 'any' ? 'export' : inTypePosition ? 'type' : 'value'),
  );
}

interface Subject {
  /** Nothing if it is no export. */
  origin?: Origin | undefined;
  binding?: Binding | undefined;
}

function byName(graph: ModuleGraph, source: Source, name: string): Subject {
  const exported = graph.resolveExport(source.path, name);
  if (exported.kind === 'found') return { origin: exported.origin };
  if (exported.kind === 'ambiguous') {
    const targets = exported.origins.map((origin) => `${origin.path}#${origin.name ?? name}`);
    throw new RegraftError(`\`${name}\` is ambiguous in ${source.path}.`, `Ask for ${targets.join(' or ')}.`);
  }
  const { rootScope } = source.semantics;
  const binding = rootScope.find(name);
  if (binding) return byBinding(graph, source, binding);
  const { names } = graph.exportsOf(source.path);
  if (names.includes(name))
    throw new RegraftError(`${source.path} takes \`${name}\` from a module that is not in the repository.`);
  const near = nearestWord(name, [...names, ...rootScope.bindings.map((each) => each.name)]);
  throw new RegraftError(`${source.path} has no \`${name}\` at its top level.`, near && `Did you mean \`${near}\`?`);
}

function byBinding(graph: ModuleGraph, source: Source, binding: Binding): Subject {
  const imported = binding.import;
  const target = imported && graph.resolve(imported.specifier, source.path);
  const isTopLevel = binding.scope === source.semantics.rootScope;
  const entry = isTopLevel
    ? graph.summary(source.path).exports.find(({ name, local = name }) => local === binding.name)
    : undefined;
  const found =
    target?.kind === 'file'
      ? graph.resolveMember(target.path, imported!.name === null ? [] : [imported!.name])
      : entry && graph.resolveEntry(source.path, entry);
  return { origin: found?.kind === 'found' ? found.origin : undefined, binding };
}

function byPosition(graph: ModuleGraph, source: Source, position: Position): Subject {
  const place = formatPlace({ file: source.path, ...position });
  const offset = source.lines.offset(position);
  if (offset === undefined) throw new RegraftError(`There is no ${place}.`);
  const holds = ({ start, end }: Range): boolean => start <= offset && offset < end;
  const { requests, exports } = outline(source);
  for (const request of requests) {
    for (const use of request.uses) {
      const index = holds(use) && use.bound > (use.unpacked ?? 0) ? use.bound - 1 : use.ranges.findIndex(holds);
      const [target] = index === -1 ? [] : targetsOf(graph, request, source.path);
      const found = target === undefined ? undefined : graph.resolveMember(target, use.names.slice(0, index + 1));
      if (found?.kind === 'found') return { origin: found.origin };
    }
  }
  const entry = exports.find(holds);
  if (entry) return byName(graph, source, entry.name);
  const [node] = nodesAround(source, offset);
  const binding = node && source.semantics.bindingOf(node);
  if (!binding) throw new RegraftError(`${place} is not on a name that the repository declares.`);
  return byBinding(graph, source, binding);
}
