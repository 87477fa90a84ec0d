import type { Command } from 'commander';
import { addExamples, type WritingFlags, writingFlags } from '../flags.ts';
import { runStepCommand } from '../run-step.ts';

export function define(command: Command): void {
  command
    .argument('<target>', 'file#name, file#outer.inner, or file:line:column')
    .argument('<new-name>', 'what it is to be called')
    .option('--keep-alias', 'leave a deprecated export under the old name')
    .option('--force', 'go ahead in spite of uses that cannot be followed');
  addExamples(
    writingFlags(command),
    'regraft rename src/money.ts#fee toll',
    'regraft rename src/money.ts:12:9 total --dry',
  );
  command.action((target: string, to: string, flags: WritingFlags & { force?: boolean; keepAlias?: boolean }) =>
    runStepCommand({ rename: target, to, force: flags.force, keepAlias: flags.keepAlias }, flags),
  );
}
