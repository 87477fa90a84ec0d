import { composeEdits, narrowEdit, type TextEdit } from '../text/edits.ts';
import type { Printed } from './output.ts';

export interface TaggedEdit extends TextEdit {
  /** The tags of all the operations that have a part in this edit. */
  tags: string[];
}

/** Neither a word, a surrogate pair nor a CRLF is cut in two. */
const INSEPARABLE = /^(?:[\w$\u0080-\uffff]{2}|\r\n)$/;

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
    const { start, end, text: written } = narrowEdit(file.text, edit, INSEPARABLE);
    return { start, end, text: written, tags: [...new Set(edit.parts.flatMap(({ tags }) => tags))] };
  });
}
