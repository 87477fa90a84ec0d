import { type Command, Option } from 'commander';
import { positiveInteger, type WritingFlags, writingFlags } from '../flags.ts';
import { listRefactorings, type RefactoringFlags, stepFromArguments } from '../refactoring-arguments.ts';
import { runStepCommand } from '../run-step.ts';

export function define(command: Command): void {
  command
    .argument('<refactoring>', 'one of those below')
    .argument('<target>', 'file#name, file#outer.inner, file:line:column, or a stretch such as file:3:9-3:14')
    .argument('[args...]', 'what the refactoring needs besides')
    .option('--value <code>', 'add-param: what existing calls pass')
    .option('--default <code>', 'add-param: the default value')
    .option('--type <type>', 'add-param: the type')
    .option('--position <n>', 'add-param: where it goes, from 1', positiveInteger)
    .option('--top', 'lift: to the top level')
    .option('--function', 'extract: to a function')
    .option('--constant', 'extract: to a constant')
    .option('--keep', 'inline: keep the declaration')
    .option('--force', 'go ahead in spite of uses that cannot be followed, and of doubts about types')
    .addOption(new Option('--keep-alias').hideHelp())
    .addOption(new Option('--name <name>').hideHelp())
    .addOption(new Option('--to <name>').hideHelp())
    .addOption(new Option('--as <name>').hideHelp())
    .addOption(new Option('--end <position>').hideHelp());
  writingFlags(command).addHelpText('after', `\nRefactorings:\n${listRefactorings()}`);
  command.action((name: string, target: string, operands: string[], flags: WritingFlags & RefactoringFlags) =>
    runStepCommand(stepFromArguments(name, target, operands, flags), flags),
  );
}
