import { cancelsCommit } from '../git/cancels-commit.ts';
import { type Diagnostic, hasErrors } from '../plan/diagnostic.ts';
import { emptyPlan } from '../plan/plan.ts';
import { newProblems } from './checking.ts';
import { type Conclusion, outcomeOf } from './conclude.ts';
import type { Context } from './context.ts';
import type { Outcome } from './outcome.ts';
import { explainProblems } from './repair.ts';
import { runCodemods } from './run.ts';

/** The `pre-commit` hook. An error among the outcome's diagnostics stops the commit. */
export async function fixCommit(context: Context, conclusion: Conclusion): Promise<Outcome> {
  const outcome = await runCodemods(context, {
    ...conclusion,
    repair: context.config.repair,
    label: 'pre-commit hook',
  });
  const stop = outcome.state === 'written' ? reasonToStop(context, outcome) : undefined;
  if (stop) outcome.diagnostics.push(stop);
  if (hasErrors(outcome.diagnostics) && !stop)
    outcome.notes.push('The commit was stopped. `git commit --no-verify` skips this hook.');
  return outcome;
}

/** The `pre-merge-commit` hook. It only checks, since git would leave any fix out of the merge. */
export async function checkMerge(context: Context): Promise<Outcome> {
  const problems = await explainProblems(context, await newProblems(context, []));
  const outcome = outcomeOf(context, emptyPlan(), 'inspected', problems);
  if (hasErrors(problems))
    outcome.notes.push('The merge is not committed yet. Mend these, then `git add` and `git commit`.');
  return outcome;
}

function reasonToStop(
  { selection, config, repository }: Context,
  { plan: { changes } }: Outcome,
): Diagnostic | undefined {
  if (!changes[0]) return undefined;
  const stop = (code: string, message: string, hint: string): Diagnostic => {
    return {
      code,
      severity: 'error',
      message,
      hint,
      file: changes[0]!.path,
      line: 1,
      column: 1,
      related: [],
      excerpt: '',
    };
  };
  if (cancelsCommit(selection, changes)) {
    return stop(
      'empty-commit',
      'The fixes take back all that was staged, so there is nothing to commit.',
      '`regraft undo` brings your change back.',
    );
  }
  if (config.onFix !== 'stop') return undefined;
  return stop(
    'review-fixes',
    'Fixes were made, and the commit was stopped for you to review them.',
    // Git discards the temporary index of `commit -a` or `commit <path>`, which leaves the fixes only on disk.
    `See \`git diff ${repository.indexFile.endsWith('.lock') ? 'HEAD' : '--staged'}\`, then commit again.`,
  );
}
