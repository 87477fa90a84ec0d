import { type Command, Option } from 'commander';
import type { Shard } from '../../migrate/shard.ts';
import { textAfter } from '../../plan/plan.ts';
import { RegraftError } from '../../plan/regraft-error.ts';
import { runCodemods } from '../../runner/run.ts';
import { type CommitFlags, commitFlags, shardFlag } from '../delivery-flags.ts';
import {
  addExamples,
  ALL_FORMATS,
  choiceOf,
  type CodemodFlags,
  codemodFlags,
  type SelectionFlags,
  selectionFlags,
  selectionOf,
  writingFlags,
  type WritingFlags,
} from '../flags.ts';
import { jscodeshiftFlags, type JscodeshiftFlags, readOperands, refuseUnknownFlags } from '../jscodeshift-flags.ts';
import { printOutcome } from '../print-outcome.ts';
import { withContext } from '../with-context.ts';

interface Flags extends WritingFlags, SelectionFlags, CodemodFlags, CommitFlags, JscodeshiftFlags {
  pattern?: string;
  rewrite?: string;
  repair?: boolean;
  interactive?: boolean;
  plan?: string;
  shard?: Shard;
}

export function define(command: Command): void {
  codemodFlags(command)
    .option('-p, --pattern <pattern>', 'code with holes to look for; without -r, list the matches')
    .option('-r, --rewrite <rewrite>', "what to put in each match's place; '' deletes");
  selectionFlags(command).addOption(
    new Option('--repair', 'update the clients of an export or file that was renamed by hand').conflicts('shard'),
  );
  writingFlags(command, ALL_FORMATS)
    .optionsGroup('For large migrations:')
    .addOption(new Option('-i, --interactive', 'ask about each change').conflicts('stdin'))
    .addOption(
      new Option('--plan <file>', 'save the plan for `regraft apply` instead of writing').conflicts([
        'commit',
        'branches',
        'splitBy',
      ]),
    );
  jscodeshiftFlags(commitFlags(shardFlag(command)));
  addExamples(
    command,
    "regraft run -p 'pay($X)' -r 'charge($X)' --dry",
    'regraft run -t node-protocol --changed',
    'regraft run -t transform.js src',
  );

  command.action(async (operands: string[], flags: Flags) => {
    const { pattern, rewrite } = flags;
    if (rewrite !== undefined && pattern === undefined) throw new RegraftError('--rewrite needs a --pattern.');
    if (flags.plan !== undefined && pattern !== undefined && rewrite === undefined) {
      throw new RegraftError('A search has no plan to save.', 'Give a --rewrite.');
    }
    const { paths, unknownFlags, ignore, settings } = readOperands(operands, flags);
    if (!flags.transform) refuseUnknownFlags(command, unknownFlags, false);
    const request = {
      selection: selectionOf(paths, flags),
      codemods: { ...choiceOf(flags), pattern, rewrite, jscodeshift: settings },
      narrow: { extensions: settings.extensions, ignore },
    };
    const jobs = flags.runInBand ? 1 : (flags.jobs ?? flags.cpus);
    await withContext({ ...flags, jobs }, { ...request, readsAll: true, writes: true }, async (context) => {
      const hasTransform = context.codemods.some(({ textTransform }) => textTransform);
      refuseUnknownFlags(command, unknownFlags, hasTransform);
      if (hasTransform && pattern !== undefined && rewrite === undefined) {
        throw new RegraftError(`-p takes ${pattern} for a pattern.`, "For jscodeshift's -p, write --print.");
      }
      const reviewer = flags.interactive ? new (await import('../../report/prompt.ts')).Prompt() : undefined;
      const outcome = await runCodemods(context, { ...flags, reviewer }).finally(() => reviewer?.close());
      if (flags.print) {
        const stream = flags.format === 'pretty' ? process.stdout : process.stderr;
        for (const change of outcome.plan.changes) stream.write(`${textAfter(change) ?? ''}\n`);
      }
      await printOutcome(outcome, flags);
    });
  });
}
