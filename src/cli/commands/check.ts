import type { Command } from 'commander';
import { inspect } from '../../runner/inspect.ts';
import {
  ALL_FORMATS,
  choiceOf,
  type CodemodFlags,
  codemodFlags,
  type CommonFlags,
  commonFlags,
  examples,
  type SelectionFlags,
  selectionFlags,
  selectionOf,
} from '../flags.ts';
import { printOutcome } from '../print-outcome.ts';
import { withContext } from '../with-context.ts';

interface Flags extends CommonFlags, SelectionFlags, CodemodFlags {}

export function define(command: Command): void {
  commonFlags(selectionFlags(codemodFlags(command)), ALL_FORMATS);
  examples(command, 'regraft check', 'regraft check --since origin/main --format github');
  command.action((paths: string[], flags: Flags) =>
    withContext(flags, { selection: selectionOf(paths, flags), codemods: choiceOf(flags) }, async (context) =>
      printOutcome(await inspect(context), flags),
    ),
  );
}
