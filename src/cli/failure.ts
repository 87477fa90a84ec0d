import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { jsonFailure } from '../report/json.ts';
import { paintFor } from '../report/paint.ts';
import { visible } from '../report/visible.ts';

const BUG = 'This is a fault in regraft. Set REGRAFT_DEBUG=1 to see where it arose.';

/** Says why a command could not go on, and makes it exit 2. */
export function printFailure(error: unknown): void {
  const paint = paintFor(process.stderr);
  const message = messageOf(error);
  const ofTheSystem = error instanceof Error && 'syscall' in error;
  const hint = error instanceof RegraftError ? error.hint : ofTheSystem ? undefined : BUG;
  process.stderr.write(`${paint('red', 'regraft:')} ${visible(message)}\n`);
  if (hint) process.stderr.write(`  ${paint('cyan', 'hint:')} ${visible(hint)}\n`);
  if (process.env['REGRAFT_DEBUG']) console.error(error);
  if (/(?:^|\0)--format[=\0]json(?:\0|$)/.test(process.argv.join('\0')))
    process.stdout.write(jsonFailure(message, hint));
  process.exitCode = 2;
}
