import { firstIndexWhere } from './binary-search.ts';

/** A half-open range of UTF-16 offsets. */
export interface Range {
  start: number;
  end: number;
}

/** Puts `text` in place of a range of the original. A list of edits is always sorted and free of overlaps. */
export interface TextEdit extends Range {
  text: string;
}

export function applyEdits(original: string, edits: readonly TextEdit[]): string {
  let [result, at] = ['', 0];
  for (const { start, end, text } of edits) {
    result += original.slice(at, start) + text;
    at = end;
  }
  return result + original.slice(at);
}

/** Where the text of each edit stands once all are applied. */
export function rangesAfter(edits: readonly TextEdit[]): Range[] {
  let shift = 0;
  return edits.map(({ start, end, text }) => {
    const range = { start: start + shift, end: start + shift + text.length };
    shift += text.length - (end - start);
    return range;
  });
}

/** Maps offsets of the edited text back to the original. One inside new text goes to the start of its edit. */
export function offsetsBefore(edits: readonly TextEdit[]): (offset: number) => number {
  const ranges = rangesAfter(edits);
  return (offset) => {
    const index = firstIndexWhere(ranges, (range) => range.start > offset) - 1;
    const [edit, range] = [edits[index], ranges[index]];
    if (!edit || !range) return offset;
    return offset < range.end ? edit.start : edit.end + offset - range.end;
  };
}

/** An edit of the original text, with the edits of either list that went into it. */
interface ComposedEdit<T> extends TextEdit {
  parts: T[];
}

/**
 * Restates two rounds of edits as edits of the original: `second` addresses the text that `first` produced.
 * Edits of the two rounds that touch become one; one that restores the original text is left out.
 */
export function composeEdits<T extends TextEdit>(
  original: string,
  first: readonly T[],
  second: readonly T[],
): ComposedEdit<T>[] {
  const middle = applyEdits(original, first);
  const ranges = rangesAfter(first);
  const composed: ComposedEdit<T>[] = [];
  let [i, j, shift] = [0, 0, 0];
  while (i < first.length || j < second.length) {
    const from = Math.min(ranges[i]?.start ?? Infinity, second[j]?.start ?? Infinity);
    const start = from - shift;
    const parts: T[] = [];
    let [to, copied, text] = [from, from, ''];
    for (;;) {
      const [range, early, late] = [ranges[i], first[i], second[j]];
      if (range && early && range.start <= to) {
        to = Math.max(to, range.end);
        shift += early.text.length - (early.end - early.start);
        parts.push(early);
        i++;
      } else if (late && late.start <= to) {
        to = Math.max(to, late.end);
        text += middle.slice(copied, late.start) + late.text;
        copied = late.end;
        parts.push(late);
        j++;
      } else break;
    }
    text += middle.slice(copied, to);
    const end = to - shift;
    if (text !== original.slice(start, end)) composed.push({ start, end, text, parts });
  }
  return composed;
}

/** A CRLF or a surrogate pair, inside which no position can be named. */
const PAIR = /^(?:\r\n|[\ud800-\udbff][\udc00-\udfff])$/;

/** The edit without what its old and new text share at both ends. It parts no two characters that are `inseparable`. */
export function narrowEdit(original: string, { start, end, text }: TextEdit, inseparable: RegExp = PAIR): TextEdit {
  const old = original.slice(start, end);
  const shorter = Math.min(old.length, text.length);
  const splits = (whole: string, offset: number): boolean =>
    offset > 0 && inseparable.test(whole.slice(offset - 1, offset + 1));
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === text[head]) head++;
  while (head > 0 && (splits(old, head) || splits(text, head))) head--;
  while (tail < shorter - head && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
  while (tail > 0 && (splits(old, old.length - tail) || splits(text, text.length - tail))) tail--;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}
