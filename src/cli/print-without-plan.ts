import type { Diagnostic } from '../plan/diagnostic.ts';
import type { FileChange } from '../plan/plan.ts';
import { jsonReport } from '../report/json.ts';
import type { Paint } from '../report/paint.ts';
import { visible } from '../report/visible.ts';
import { memorySnapshot } from '../snapshot/overlay.ts';
import { editsBetween } from '../text/edits-between.ts';
import type { DecodedText } from '../text/encoding.ts';

// What `init`, `doctor` and `undo` print has no place in code, and comes from no plan.

export function problemLines(problems: readonly Diagnostic[], paint: Paint): string[] {
  return problems.flatMap(({ severity, message, hint }) => [
    `${paint(severity === 'error' ? 'red' : 'yellow', severity)} ${visible(message)}`,
    ...(hint ? [`  ${paint('cyan', 'hint:')} ${visible(hint)}`] : []),
  ]);
}

export function printJson(changes: FileChange[], diagnostics: Diagnostic[], written: boolean): void {
  const plan = { changes, rewrites: [], diagnostics: [] };
  const state = written ? 'written' : 'previewed';
  process.stdout.write(jsonReport({ plan, diagnostics, state, snapshot: memorySnapshot({}), notes: [] }));
}

/** Two states of a file as a change, so that it can be shown as any other is. */
export function changeBetween(path: string, before: DecodedText | undefined, after: string | undefined): FileChange {
  if (!before) return { kind: 'create', path, text: after ?? '', rewrites: [] };
  const file = { path, before: before.text, encoding: before.encoding };
  if (after === undefined) return { kind: 'delete', ...file, rewrites: [] };
  return { kind: 'edit', ...file, edits: editsBetween(before.text, after).map((edit) => ({ ...edit, rewrites: [] })) };
}
