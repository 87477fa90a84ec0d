import type { Command } from 'commander';
import { textAfter } from '../../plan/plan.ts';
import { RegraftError } from '../../plan/regraft-error.ts';
import { runCodemods } from '../../runner/run.ts';
import {
  ALL_FORMATS,
  choiceOf,
  type CodemodFlags,
  codemodFlags,
  examples,
  type SelectionFlags,
  selectionFlags,
  selectionOf,
  type WritingFlags,
  writingFlags,
} from '../flags.ts';
import { type JscodeshiftFlags, jscodeshiftFlags, readOperands, refuseUnknownFlags } from '../jscodeshift-flags.ts';
import { printOutcome } from '../print-outcome.ts';
import { withContext } from '../with-context.ts';

interface Flags extends WritingFlags, SelectionFlags, CodemodFlags, JscodeshiftFlags {
  pattern?: string;
  rewrite?: string;
  repair?: boolean;
}

export function define(command: Command): void {
  codemodFlags(command)
    .option('-p, --pattern <pattern>', 'code with holes to look for; without -r, list the matches')
    .option('-r, --rewrite <rewrite>', "what to put in each match's place; '' deletes");
  selectionFlags(command).option('--repair', 'update the clients of an export or file that was renamed by hand');
  jscodeshiftFlags(writingFlags(command, ALL_FORMATS));
  examples(
    command,
    "regraft run -p 'pay($X)' -r 'charge($X)' --dry",
    'regraft run -t node-protocol --changed',
    'regraft run -t transform.js src',
  );

  command.action(async (operands: string[], flags: Flags) => {
    const { pattern, rewrite } = flags;
    if (rewrite !== undefined && pattern === undefined) throw new RegraftError('--rewrite needs a --pattern.');
    const { paths, unknownFlags, settings } = readOperands(operands, flags);
    if (!flags.transform) refuseUnknownFlags(command, unknownFlags, false);
    const request = {
      selection: selectionOf(paths, flags),
      codemods: { ...choiceOf(flags), pattern, rewrite, jscodeshift: settings },
      narrow: { extensions: settings.extensions, ignore: flags.ignorePattern },
    };
    await withContext({ ...flags, jobs: flags.jobs ?? flags.cpus }, request, async (context) => {
      refuseUnknownFlags(
        command,
        unknownFlags,
        context.codemods.some(({ textTransform }) => textTransform),
      );
      const outcome = await runCodemods(context, flags);
      if (flags.print) {
        const stream = flags.format === 'pretty' ? process.stdout : process.stderr;
        for (const change of outcome.plan.changes) stream.write(`${textAfter(change) ?? ''}\n`);
      }
      await printOutcome(outcome, flags);
    });
  });
}
