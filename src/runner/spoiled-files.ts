import type { Diagnostic } from '../plan/diagnostic.ts';
import { bytesAfter, bytesBefore, type FileChange, pathAfter, textAfter } from '../plan/plan.ts';
import { admit } from '../syntax/admit.ts';
import { isSourcePath } from '../syntax/languages.ts';
import { Source } from '../syntax/source.ts';

/** Good files that a change breaks so that they look like Flow or a binary file, which the check would pass over. */
export function spoiledFiles(changes: readonly FileChange[]): Diagnostic[] {
  return changes.flatMap((change) => {
    const path = pathAfter(change);
    if (change.kind === 'create' || path === undefined || !isSourcePath(path)) return [];
    const after = { text: textAfter(change)!, encoding: change.encoding };
    if (
      !('skipped' in admit(path, bytesAfter(change)!, after)) ||
      'skipped' in admit(change.path, bytesBefore(change)!)
    )
      return [];
    const source = new Source(path, after.text, { analyze: false });
    if (!source.problem) return [];
    const message = `After the change, this file would not parse: ${source.problem.message}`;
    return { code: 'syntax-error', severity: 'error', message, ...source.placeOf(source.problem), related: [] };
  });
}
