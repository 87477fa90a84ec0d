import type { Command } from 'commander';
import { addExamples, type WritingFlags, writingFlags } from '../flags.ts';
import { runStepCommand } from '../run-step.ts';

export function define(command: Command): void {
  command
    .argument('<target>', 'a declaration (file#name or file:line:column), a file or a folder')
    .argument('<path>', 'the module that is to have the declaration, or the new path')
    .option('--force', 'go ahead in spite of uses that cannot be followed, and of a changed order of side effects');
  addExamples(
    writingFlags(command),
    'regraft move src/money.ts#fee src/fees.ts',
    'regraft move src/cart src/shop/cart',
  );
  command.action((target: string, to: string, flags: WritingFlags & { force?: boolean }) =>
    runStepCommand({ move: target, to, force: flags.force }, flags),
  );
}
