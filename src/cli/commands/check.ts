import { type Command, Option } from 'commander';
import { inspect, type Inspection } from '../../runner/inspect.ts';
import { shardFlag } from '../delivery-flags.ts';
import {
  addExamples,
  ALL_FORMATS,
  choiceOf,
  type CodemodFlags,
  codemodFlags,
  commonFlags,
  type CommonFlags,
  type SelectionFlags,
  selectionFlags,
  selectionOf,
} from '../flags.ts';
import { printOutcome } from '../print-outcome.ts';
import { withContext } from '../with-context.ts';

interface Flags extends CommonFlags, SelectionFlags, CodemodFlags, Omit<Inspection, 'allFiles' | 'allCodemods'> {}

export function define(command: Command): void {
  shardFlag(selectionFlags(codemodFlags(command)))
    .addOption(new Option('--update-baseline', "record today's findings, which then pass").conflicts('shard'))
    .option('--report-unused-ignores', 'report regraft-ignore comments that suppress nothing');
  commonFlags(command, ALL_FORMATS);
  addExamples(command, 'regraft check', 'regraft check --since origin/main --format github');
  command.action((paths: string[], flags: Flags) => {
    const selection = selectionOf(paths, flags);
    const extent = { allFiles: selection.mode === 'all' && paths.length === 0, allCodemods: !flags.transform };
    return withContext(flags, { selection, codemods: choiceOf(flags), readsAll: 'uncached' }, async (context) =>
      printOutcome(await inspect(context, { ...flags, ...extent }), flags),
    );
  });
}
