import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { contains, sameRange } from '../text/ranges.ts';
import { type Code, flatten } from './code.ts';
import { type DescribedEdit, OverlapError } from './edit-error.ts';
import { claimsRange, type Operation } from './operations.ts';

export function overlapOf(source: Source, first: Operation, second: Operation): OverlapError {
  return new OverlapError(describe(source, first), describe(source, second));
}

/** Throws for two operations of which each claims a part of the other's range and neither holds the other. */
export function refuseCrossings(source: Source, sorted: readonly Operation[]): void {
  const open: Operation[] = [];
  for (const operation of sorted.filter(claimsRange)) {
    while (open.length > 0 && open.at(-1)!.end <= operation.start) open.pop();
    const outer = open.at(-1);
    // Rewrites of different matches may cross, if the outer one shows the inner through the nodes that it embeds.
    if (
      outer &&
      operation.end > outer.end &&
      !(outer.match && operation.match && !sameRange(outer.match, operation.match))
    ) {
      throw overlapOf(source, outer, operation);
    }
    open.push(operation);
  }
}

/** Throws for an operation whose effect is lost because another discards its code, unless no harm is done by that. */
export function refuseLost(
  source: Source,
  sorted: readonly Operation[],
  applied: ReadonlySet<Operation>,
  lent: readonly Range[],
): void {
  const open: Operation[] = [];
  for (const operation of sorted) {
    while (open.length > 0 && open.at(-1)!.end <= operation.start) open.pop();
    if (applied.has(operation)) {
      if (claimsRange(operation)) open.push(operation);
      continue;
    }
    const outer = open.at(-1) ?? sorted.find((other) => other !== operation && contains(other, operation)) ?? operation;
    const isSame = sameRange(outer, operation);
    if (operation.kind === 'remove' && (!isSame || outer.kind === 'remove')) continue;
    if ((isSame && isRepeat(outer, operation)) || lent.some((range) => contains(range, operation))) continue;
    throw overlapOf(source, outer, operation);
  }
}

/** Whether the second asks for just what the first does. */
function isRepeat(first: Operation, second: Operation): boolean {
  if (first.kind === 'text' && second.kind === 'text') return first.text === second.text;
  if (first.kind === 'remove' && second.kind === 'remove') return true;
  return first.kind === 'replace' && second.kind === 'replace' && isSameCode(first.code, second.code);
}

function isSameCode(first: Code, second: Code): boolean {
  const [a, b] = [flatten(first), flatten(second)];
  const sameLists = <T>(x: readonly T[], y: readonly T[], same: (x: T, y: T) => boolean = Object.is): boolean =>
    x.length === y.length && x.every((item, index) => same(item, y[index]!));
  return (
    sameLists(a.texts, b.texts) &&
    sameLists(a.holes, b.holes, (x, y) =>
      'nodes' in x
        ? 'nodes' in y && sameLists(x.nodes, y.nodes)
        : 'items' in y && sameLists(x.items, y.items, isSameCode),
    )
  );
}

function describe(source: Source, operation: Operation): DescribedEdit {
  const show = (text: string): string => {
    const line = text.trim().slice(0, 200).replace(/\s+/g, ' ');
    return `\`${line.length > 50 ? `${line.slice(0, 49)}…` : line}\``;
  };
  const old = show(source.textOf(operation));
  const fresh = show(
    operation.kind === 'text' ? operation.text : 'code' in operation ? sketch(source, operation.code) : '',
  );
  const descriptions = {
    replace: `replace ${old} with ${fresh}`,
    remove: `remove ${old}`,
    insert: `insert ${fresh} ${operation.kind === 'insert' ? operation.side : ''} ${old}`,
    fill: `add ${fresh} to ${old}`,
    text: operation.start === operation.end ? `insert ${fresh}` : `replace ${old} with ${fresh}`,
  };
  return { place: source.placeOf(operation), description: descriptions[operation.kind], tags: operation.tags };
}

function sketch(source: Source, code: Code): string {
  const { texts, holes } = flatten(code);
  const filled = holes.map((hole) =>
    'items' in hole
      ? hole.items.map((item) => sketch(source, item))
      : hole.nodes.map((node) => (hole.from ? '…' : source.textOf(node))),
  );
  return texts.map((text, index) => text + (filled[index]?.join(', ') ?? '')).join('');
}
