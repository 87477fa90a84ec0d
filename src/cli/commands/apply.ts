import type { Command } from 'commander';
import { applyPlans } from '../../runner/saved-plans.ts';
import { type CommitFlags, commitFlags } from '../delivery-flags.ts';
import { addExamples, type WritingFlags, writingFlags } from '../flags.ts';
import { printOutcome } from '../print-outcome.ts';
import { withContext } from '../with-context.ts';

export function define(command: Command): void {
  command.argument('<plans...>', 'files saved by `regraft run --plan`, or folders of them');
  commitFlags(writingFlags(command, ['pretty', 'json', 'html']));
  addExamples(command, 'regraft apply plan.json', 'regraft apply plans --split-by codeowners --branches');
  command.action((plans: string[], flags: WritingFlags & CommitFlags) =>
    withContext(flags, {}, async (context) => printOutcome(await applyPlans(context, plans, flags), flags)),
  );
}
