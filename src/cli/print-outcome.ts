import { hasErrors } from '../plan/diagnostic.ts';
import { jsonReport } from '../report/json.ts';
import { paintFor } from '../report/paint.ts';
import { prettyReport } from '../report/pretty.ts';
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
  if (dry && outcome.plan.changes.length > 0) {
    const { unifiedDiff } = await import('../report/diff.ts');
    stdout.write(unifiedDiff(outcome.plan.changes, paintFor(stdout)));
  }
  const stream = dry ? stderr : stdout;
  stream.write(prettyReport(outcome, paintFor(stream)));
}
