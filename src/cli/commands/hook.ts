import { Argument, type Command } from 'commander';
import { addExamples, writingFlags } from '../flags.ts';
import { runHook } from '../run-hook.ts';

export function define(command: Command): void {
  command.addArgument(
    new Argument('<hook>', 'the git hook that is running').choices(['pre-commit', 'pre-merge-commit']),
  );
  addExamples(writingFlags(command), 'regraft hook pre-commit');
  command.action(runHook);
}
