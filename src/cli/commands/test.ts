import type { Command } from 'commander';
import { testReport } from '../../report/example-results.ts';
import { paintFor } from '../../report/paint.ts';
import { testCodemods } from '../../runner/test-codemods.ts';
import { addExamples, commonFlags, type CommonFlags } from '../flags.ts';
import { jsonResult } from '../json-result.ts';
import { rerunOnChange } from '../watch.ts';
import { withContext } from '../with-context.ts';

interface Flags extends CommonFlags {
  update?: boolean;
  watch?: boolean;
}

export function define(command: Command): void {
  command
    .argument('[codemods...]', "names, files or folders (default: the config's, or else those in codemods/)")
    .option('-u, --update', "write what comes out into each example's `after`")
    .option('-w, --watch', 'run again whenever a codemod is saved');
  addExamples(commonFlags(command), 'regraft test', 'regraft test codemods/charge.yaml --watch');
  command.action((transforms: string[], flags: Flags) =>
    withContext(flags, { codemods: { transforms, orDrafts: true } }, async (context) => {
      const results = await testCodemods(context, !!flags.update);
      const failed = results.some((codemod) => codemod.examples.some(({ failure }) => failure));
      const json = jsonResult({ passed: !failed, codemods: results }, (key, value) =>
        key === 'after' ? undefined : value,
      );
      process.stdout.write(flags.format === 'json' ? json : testReport(results, paintFor(process.stdout)));
      process.exitCode = failed ? 1 : 0;
      const files = context.codemods.flatMap(({ recipe: { origin } }) => ('file' in origin && origin.file?.path) || []);
      if (flags.watch) rerunOnChange(files);
    }),
  );
}
