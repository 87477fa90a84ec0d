import { findingsOf } from '../enforce/findings.ts';
import { allProblems, newProblems } from './checking.ts';
import { outcomeOf } from './conclude.ts';
import type { Context } from './context.ts';
import type { Outcome } from './outcome.ts';
import { explainProblems } from './repair.ts';
import { planSelected } from './run.ts';

/** Judges the code as it is: its problems, and what the codemods find or would change. */
export async function inspect(context: Context): Promise<Outcome> {
  const { plan } = await planSelected(context, true);
  const problems = context.selection.change
    ? await explainProblems(context, await newProblems(context, []))
    : await allProblems(context);
  const { diagnostics, ...outcome } = outcomeOf(
    context,
    { ...plan, diagnostics: findingsOf(plan) },
    'inspected',
    problems,
  );
  return { ...outcome, plan, diagnostics, selected: context.files.length };
}
