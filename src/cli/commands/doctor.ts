import type { Command } from 'commander';
import { openRepository } from '../../git/repository.ts';
import { hasErrors } from '../../plan/diagnostic.ts';
import { paintFor } from '../../report/paint.ts';
import { visible } from '../../report/visible.ts';
import { examine } from '../../setup/doctor.ts';
import { addExamples, commonFlags, type CommonFlags } from '../flags.ts';
import { printJson, problemLines } from '../print-without-plan.ts';
import { withContext } from '../with-context.ts';

export function define(command: Command): void {
  addExamples(commonFlags(command), 'regraft doctor');
  command.action(async (flags: CommonFlags) => {
    const examinations = await examine(await openRepository(process.cwd()), () =>
      withContext(flags, { selection: { mode: 'staged' }, codemods: {} }, async ({ codemods }) =>
        codemods.map(({ name }) => name),
      ),
    );
    const diagnostics = examinations.flatMap(({ problems }) => problems);
    process.exitCode = hasErrors(diagnostics) ? 1 : 0;
    if (flags.format === 'json') return printJson([], diagnostics, false);
    const paint = paintFor(process.stdout);
    const lines = examinations.flatMap(({ fine, problems }) =>
      problems.length > 0 ? problemLines(problems, paint) : `${paint('green', 'ok')} ${visible(fine)}`,
    );
    process.stdout.write(`${lines.join('\n')}\n`);
  });
}
