import { firstIndexWhere } from './binary-search.ts';
import type { Range } from './edits.ts';

export function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function sameRange(a: Range, b: Range): boolean {
  return a.start === b.start && a.end === b.end;
}

/** The empty range at an offset. */
export function at(offset: number): Range {
  return { start: offset, end: offset };
}

/** The one of some sorted and disjoint ranges that holds an offset. */
export function rangeAt<T extends Range>(sorted: readonly T[], offset: number): T | undefined {
  const range = sorted[firstIndexWhere(sorted, ({ end }) => end > offset)];
  return range && range.start <= offset ? range : undefined;
}

/** Sorted and disjoint ranges that cover what these do. */
export function unionOf(ranges: readonly Range[]): Range[] {
  const union: Range[] = [];
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    const last = union.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else union.push({ start, end });
  }
  return union;
}

/** From the start of the first to the end of the last. */
export function rangeOf(neighbours: readonly Range[]): Range {
  return { start: neighbours[0]?.start ?? 0, end: neighbours.at(-1)?.end ?? 0 };
}
