import type { Operation } from './operations.ts';
import type { TaggedEdit } from './smallest-edits.ts';

const WORD = /^[\w$]+$/;

/**
 * The edits, if every operation puts one word in another's place and none touches the next. That is all that a rename
 * does to most files, and it needs no tree.
 */
export function wordEdits(text: string, operations: readonly Operation[]): TaggedEdit[] | undefined {
  const edits: TaggedEdit[] = [];
  let reached = -1;
  for (const operation of operations.toSorted((a, b) => a.start - b.start)) {
    const { start, end, tags } = operation;
    const old = text.slice(start, end);
    if (operation.kind !== 'text' || start <= reached || !WORD.test(old) || !WORD.test(operation.text))
      return undefined;
    if (old !== operation.text) edits.push({ start, end, text: operation.text, tags: [...tags] });
    reached = end;
  }
  return edits;
}
