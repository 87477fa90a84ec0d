import { exitWhenDone } from './exit-when-done.ts';
import { printFailure } from './failure.ts';

/** Carries out the process's command line, and sets its exit status. */
export async function main(): Promise<void> {
  // Standard output is for the report alone, whatever a codemod logs.
  console.log = console.info = console.debug = console.error;
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') printFailure(error);
  });

  let isWatching = false;
  try {
    // Every commit comes this way, and has no flags to parse.
    if (process.argv.slice(2).join('\0') === 'hook\0pre-commit') {
      await (await import('./run-hook.ts')).runHook('pre-commit', { format: 'pretty', cache: true, check: true });
    } else isWatching = await (await import('./dispatch.ts')).dispatch();
  } catch (error) {
    printFailure(error);
  }
  if (!isWatching) exitWhenDone();
}
