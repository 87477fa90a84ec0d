import type { Command } from 'commander';
import { catalogue } from '../../codemod/catalogue.ts';
import { catalogueReport } from '../../report/catalogue.ts';
import { paintFor } from '../../report/paint.ts';
import { addExamples, commonFlags, type CommonFlags } from '../flags.ts';
import { jsonResult } from '../json-result.ts';
import { withContext } from '../with-context.ts';

export function define(command: Command): void {
  addExamples(commonFlags(command), 'regraft list').action(async (flags: CommonFlags) => {
    const found = await withContext(flags, { codemods: {} }, ({ codemods }) => catalogue(codemods));
    const { stdout } = process;
    stdout.write(flags.format === 'json' ? jsonResult(found) : catalogueReport(found, paintFor(stdout)));
  });
}
