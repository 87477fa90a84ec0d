import { composeEdits, type TextEdit } from '../text/edits.ts';
import type { Printed } from './output.ts';

export interface TaggedEdit extends TextEdit {
  /** The tags of all the operations that have a part in this edit. */
  tags: string[];
}

/** The edits that turn a file into what was printed, with some insertions into that. */
export function smallestEdits({ file, text, kept, causes }: Printed, insertions: readonly TaggedEdit[]): TaggedEdit[] {
  const edits: TaggedEdit[] = [];
  let [from, origin, cause] = [0, 0, 0];
  for (const next of [...kept, { start: text.length, end: text.length, origin: file.text.length }]) {
    const tags = new Set<string>();
    for (; cause < causes.length && causes[cause]!.offset <= next.start; cause++) {
      if (causes[cause]!.offset >= from) for (const tag of causes[cause]!.tags) tags.add(tag);
    }
    if (next.start > from || next.origin > origin)
      edits.push({ start: origin, end: next.origin, text: text.slice(from, next.start), tags: [...tags] });
    [from, origin] = [next.end, next.origin + next.end - next.start];
  }
  return composeEdits(file.text, edits, insertions).map((edit) => {
    const { start, end, text: written } = trimmed(file.text, edit);
    return { start, end, text: written, tags: [...new Set(edit.parts.flatMap(({ tags }) => tags))] };
  });
}

/** Neither a word, a surrogate pair nor a CRLF is cut in two. */
const INSEPARABLE = /^(?:[\w$\u0080-\uffff]{2}|\r\n)$/;

function trimmed(original: string, { start, end, text }: TextEdit): TextEdit {
  const old = original.slice(start, end);
  const shorter = Math.min(old.length, text.length);
  const splits = (whole: string, offset: number): boolean =>
    offset > 0 && INSEPARABLE.test(whole.slice(offset - 1, offset + 1));
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === text[head]) head++;
  while (head > 0 && (splits(old, head) || splits(text, head))) head--;
  while (tail < shorter - head && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
  while (tail > 0 && (splits(old, old.length - tail) || splits(text, text.length - tail))) tail--;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}
