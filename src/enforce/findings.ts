import { comparePlaces, type Diagnostic } from '../plan/diagnostic.ts';
import type { Plan, Rewrite } from '../plan/plan.ts';

/** A diagnostic, or a rewrite seen as one: `check` reports what a codemod would change. */
export interface Finding extends Diagnostic {
  /** The id of the rewrite that fixes it, if there is one. */
  rewrite?: string;
}

export function findingOf({ id, ...rewrite }: Rewrite): Finding {
  return { ...rewrite, code: rewrite.codemod, related: [], rewrite: id };
}

export function findingsOf(plan: Plan): Finding[] {
  return [...plan.rewrites.map(findingOf), ...plan.diagnostics].sort(comparePlaces);
}

/** What a suppression comment or the baseline calls a finding. A withheld fix goes by its codemod, not its code. */
export function nameOf({ codemod, code }: Diagnostic): string {
  return codemod ?? code;
}
