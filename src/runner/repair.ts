import type { Diagnostic } from '../plan/diagnostic.ts';
import { emptyPlan, type Plan } from '../plan/plan.ts';
import type { Context } from './context.ts';

// Nearly every run has nothing to explain or repair, and does not load the code for it.

const BROKEN_LINK = /^(?:unresolved-module|missing-export|missing-member)$/;

/** Adds to the check's problems what a lost export or file seems to have become. They are those after the plan. */
export async function explainProblems(
  context: Context,
  problems: Diagnostic[],
  plan: Plan = emptyPlan(),
): Promise<Diagnostic[]> {
  const isOld = context.mode === 'all' && context.selection.isCommitted && plan.changes.length === 0;
  if (isOld || !problems.some(({ code }) => BROKEN_LINK.test(code))) return problems;
  return (await import('./guessing.ts')).withGuesses(context, problems, plan);
}

/** The plan, followed by the edits that bring clients up to date with what was renamed by hand. */
export async function withRepairs(context: Context, plan: Plan): Promise<Plan> {
  const { lossesIn, retrospectsOf } = await import('./retrospect.ts');
  for (const retrospect of await retrospectsOf(context)) {
    const losses = await lossesIn(retrospect, plan);
    // A mock or a `new URL()` of a file that has moved is no problem to the check.
    if (losses.length === 0 && !retrospect.context.selection.change?.renames.size) continue;
    plan = await (await import('./guessing.ts')).repaired(retrospect, plan, losses);
  }
  return plan;
}
