import { diffArrays } from 'diff';
import { narrowEdit, type TextEdit } from './edits.ts';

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
