import type { Diagnostic } from '../plan/diagnostic.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';

/** Unwinds a script, or one of its fixes, that has met a reason not to go on. It ends as diagnostics in the plan. */
export class Refusal extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics[0]?.message);
    this.diagnostics = diagnostics;
  }
}

/** Why code at a place stands in the way of a change to `subject`. */
export function obstacle(source: Source, at: Range, code: string, message: string, subject?: Range): Diagnostic {
  const related = subject ? [{ ...source.placeOf(subject), message: 'declared here' }] : [];
  return { ...source.placeOf(at), code, severity: 'error', message, related };
}
