import { groupBy } from '../plan/group-by.ts';
import type { FileChange } from '../plan/plan.ts';
import type { TextEdit } from '../text/edits.ts';

/** A change as edits of one text: creating a file inserts all its text, and deleting one removes it. */
export function asEdits(change: FileChange): { text: string; edits: TextEdit[] } {
  if (change.kind === 'create') return { text: '', edits: [{ start: 0, end: 0, text: change.text }] };
  const text = change.before;
  return { text, edits: change.kind === 'delete' ? [{ start: 0, end: text.length, text: '' }] : change.edits };
}

/** `a.js`, or `a.js (new file)` and the like. */
export function headingOf(change: FileChange): string {
  if (change.kind === 'move') return `${change.path} → ${change.to}`;
  return change.path + { edit: '', create: ' (new file)', delete: ' (deleted)' }[change.kind];
}

/** What each rewrite does to one file. Edits that belong to none, such as the formatter's, are under `undefined`. */
export function editsByRewrite(change: FileChange): Map<string | undefined, TextEdit[]> {
  const owners = (ids: string[]): (string | undefined)[] => (ids.length > 0 ? ids : [undefined]);
  if (change.kind === 'create' || change.kind === 'delete')
    return new Map([[change.rewrites[0], asEdits(change).edits]]);
  const pairs = change.edits.flatMap((edit) => owners(edit.rewrites).map((id) => ({ id, edit })));
  const byRewrite = new Map([...groupBy(pairs, ({ id }) => id)].map(([id, own]) => [id, own.map(({ edit }) => edit)]));
  if (change.kind === 'move' && !byRewrite.has(change.rewrites[0])) byRewrite.set(change.rewrites[0], []);
  return byRewrite;
}
