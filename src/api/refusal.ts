import type { Diagnostic } from '../plan/diagnostic.ts';

/** Unwinds a script, or one of its fixes, that has met a reason not to go on. It ends as diagnostics in the plan. */
export class Refusal extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics[0]?.message);
    this.diagnostics = diagnostics;
  }
}
