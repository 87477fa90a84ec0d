import type { Command } from 'commander';
import { explain, isPlace } from '../../authoring/explain.ts';
import { explanationReport } from '../../authoring/explanation-report.ts';
import { RegraftError } from '../../plan/regraft-error.ts';
import { paintFor } from '../../report/paint.ts';
import { isSourcePath } from '../../syntax/languages.ts';
import { addExamples, choiceOf, type CodemodFlags, codemodFlags, commonFlags, type CommonFlags } from '../flags.ts';
import { jsonResult } from '../json-result.ts';
import { withContext } from '../with-context.ts';

interface Flags extends CommonFlags, CodemodFlags {
  pattern?: string;
  rewrite?: string;
}

export function define(command: Command): void {
  command
    .argument('[subject]', "a pattern or a codemod, as with -p or -t (default: the config's codemods)")
    .argument('[place]', 'file, file:line or file:line:column');
  codemodFlags(command)
    .option('-p, --pattern <pattern>', 'code with holes')
    .option('-r, --rewrite <rewrite>', 'its replacement, to see what a match becomes');
  addExamples(
    commonFlags(command),
    "regraft explain -p 'pay($X)'",
    "regraft explain -p 'pay($X)' src/shop.js:12",
    'regraft explain -t codemods/charge.yaml src/shop.js:12:9',
  );
  command.action(async (first: string | undefined, second: string | undefined, flags: Flags) => {
    const isFlagged = flags.pattern !== undefined || flags.transform !== undefined;
    const isOnlyPlace =
      second === undefined &&
      first !== undefined &&
      (isFlagged || isPlace(first) || (isSourcePath(first) && !first.includes('codemods/')));
    const [subject, place] = isOnlyPlace ? [undefined, first] : [first, second];
    const isCodemod = subject !== undefined && /^[\w@./\\:-]+$/.test(subject);
    const pattern = flags.pattern ?? (isCodemod ? undefined : subject);
    if (flags.rewrite !== undefined && pattern === undefined) throw new RegraftError('--rewrite needs a --pattern.');
    const transforms = [...(flags.transform ?? []), ...(isCodemod ? [subject] : [])];
    const codemods = { ...choiceOf(flags), transforms, pattern, rewrite: flags.rewrite };
    const rules = await withContext(flags, { codemods }, (context) => explain(context, place));
    const { stdout } = process;
    stdout.write(flags.format === 'json' ? jsonResult({ rules }) : explanationReport(rules, paintFor(stdout)));
  });
}
