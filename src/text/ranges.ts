import type { Range } from './edits.ts';

export function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function sameRange(a: Range, b: Range): boolean {
  return a.start === b.start && a.end === b.end;
}

export function at(offset: number): Range {
  return { start: offset, end: offset };
}
