import type { Diagnostic } from '../plan/diagnostic.ts';
import { changedPaths } from '../plan/plan.ts';
import type { Outcome } from '../runner/outcome.ts';

const VERSION = 1;

export function jsonReport({ plan, diagnostics, state, baseline, batches }: Outcome): string {
  const changed = changedPaths(plan.changes);
  const written = state === 'written' && changed.length > 0;
  return `${JSON.stringify({ version: VERSION, written, changed, diagnostics: diagnostics.map(publicFields), baseline, batches })}\n`;
}

/** The one object that is printed when a command cannot go on. */
export function jsonFailure(message: string, hint: string | undefined): string {
  const report = { version: VERSION, written: false, changed: [], diagnostics: [], error: { message, hint } };
  return `${JSON.stringify(report)}\n`;
}

/** Lists the fields, so that one added for regraft's own use does not become a promise. */
function publicFields(diagnostic: Diagnostic): Diagnostic {
  const { code, severity, message, file, line, column, endLine, endColumn, hint, codemod } = diagnostic;
  const related = diagnostic.related.map((place) => ({
    message: place.message,
    file: place.file,
    line: place.line,
    column: place.column,
  }));
  return { code, severity, message, file, line, column, endLine, endColumn, related, hint, codemod };
}
