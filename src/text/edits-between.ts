import { diffArrays } from 'diff';
import type { TextEdit } from './edits.ts';

/** The search takes the square of the differences. A limit of time instead would make results differ by machine. */
const MOST_DIFFERING_LINES = 2000;

/** Edits that turn one text into another: one for each run of differing lines, less what both ends share. */
export function editsBetween(before: string, after: string): TextEdit[] {
  if (before === after) return [];
  const runs = diffArrays(before.split(/(?<=\n)/), after.split(/(?<=\n)/), { maxEditLength: MOST_DIFFERING_LINES });
  if (!runs) return [narrowEdit(before, { start: 0, end: before.length, text: after })];
  const edits: TextEdit[] = [];
  let at = 0;
  for (const { added, removed, value } of runs) {
    const text = value.join('');
    if (added || removed) {
      if (edits.at(-1)?.end !== at) edits.push({ start: at, end: at, text: '' });
      if (added) edits.at(-1)!.text += text;
      else edits.at(-1)!.end += text.length;
    }
    if (!added) at += text.length;
  }
  return edits.map((edit) => narrowEdit(before, edit));
}

function narrowEdit(original: string, { start, end, text }: TextEdit): TextEdit {
  const old = original.slice(start, end);
  const shortest = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shortest && old[head] === text[head]) head++;
  if (splitsPair(old, head) || splitsPair(text, head)) head--;
  while (tail < shortest - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  if (tail > 0 && (splitsPair(old, old.length - tail) || splitsPair(text, text.length - tail))) tail--;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}

/** Whether an offset lies inside a CRLF or a surrogate pair, where no position can be named. */
function splitsPair(text: string, offset: number): boolean {
  return offset > 0 && /^(?:\r\n|[\ud800-\udbff][\udc00-\udfff])$/.test(text.slice(offset - 1, offset + 1));
}
