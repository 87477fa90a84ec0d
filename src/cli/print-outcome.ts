import { hasErrors } from '../plan/diagnostic.ts';
import { jsonReport } from '../report/json.ts';
import { paintFor } from '../report/paint.ts';
import { closingLines, prettyReport } from '../report/pretty.ts';
import type { Outcome } from '../runner/outcome.ts';
import type { Format } from './flags.ts';

/** Prints what became of a plan, and sets the exit status. With `dry`, standard output is the patch and nothing else. */
export async function printOutcome(
  outcome: Outcome,
  { format, dry }: { format: Format; dry?: boolean | undefined },
): Promise<void> {
  const { stdout, stderr } = process;
  process.exitCode = hasErrors(outcome.diagnostics) || outcome.state === 'refused' ? 1 : 0;
  if (format === 'json') return void stdout.write(jsonReport(outcome));
  if (format !== 'pretty') {
    stdout.write(await (await import('../report/other-formats.ts')).reportAs(outcome, format));
    // GitLab's and SARIF's reports go to a file, and the job's log should still say why it failed.
    if (format === 'gitlab' || format === 'sarif') stderr.write(prettyReport(outcome, paintFor(stderr)));
    else stderr.write(`${closingLines(outcome, paintFor(stderr)).join('\n')}\n`);
    return;
  }
  if (dry && outcome.plan.changes.length > 0) {
    const { unifiedDiff } = await import('../report/diff.ts');
    stdout.write(unifiedDiff(outcome.plan.changes, paintFor(stdout)));
  }
  const stream = dry ? stderr : stdout;
  stream.write(prettyReport(outcome, paintFor(stream)));
}
