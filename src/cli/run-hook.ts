import { checkMerge, fixCommit } from '../runner/hooks.ts';
import type { WritingFlags } from './flags.ts';
import { printOutcome } from './print-outcome.ts';
import { withContext } from './with-context.ts';

/** The whole of `regraft hook`. It prints nothing for a commit that needs nothing. */
export function runHook(hook: string, flags: WritingFlags): Promise<void> {
  const merging = hook === 'pre-merge-commit';
  return withContext(
    flags,
    { selection: { mode: 'commit' }, codemods: merging ? undefined : {}, writes: true },
    async (context) => {
      const outcome = await (merging ? checkMerge(context) : fixCommit(context, flags));
      const quiet = outcome.plan.changes.length + outcome.diagnostics.length === 0 && flags.format === 'pretty';
      if (!quiet) await printOutcome(outcome, flags);
    },
  );
}
