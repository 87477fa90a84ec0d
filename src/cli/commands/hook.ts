import { Argument, type Command } from 'commander';
import { checkMerge, fixCommit } from '../../runner/hooks.ts';
import { addExamples, type WritingFlags, writingFlags } from '../flags.ts';
import { printOutcome } from '../print-outcome.ts';
import { withContext } from '../with-context.ts';

export function define(command: Command): void {
  command.addArgument(
    new Argument('<hook>', 'the git hook that is running').choices(['pre-commit', 'pre-merge-commit']),
  );
  addExamples(writingFlags(command), 'regraft hook pre-commit');
  command.action((hook: string, flags: WritingFlags) => {
    const merging = hook === 'pre-merge-commit';
    return withContext(
      flags,
      { selection: { mode: 'commit' }, codemods: merging ? undefined : {} },
      async (context) => {
        const outcome = await (merging ? checkMerge(context) : fixCommit(context, flags));
        const quiet = outcome.plan.changes.length + outcome.diagnostics.length === 0 && flags.format === 'pretty';
        if (!quiet) await printOutcome(outcome, flags);
      },
    );
  });
}
