import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { COMMANDS } from './commands.ts';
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

  const program = new Command('regraft')
    .description(`${manifest.description}.`)
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride()
    .addHelpText('after', '\n`regraft <command> --help` shows the flags and an example.');

  const [first, second] = process.argv.slice(2);
  const called = first === 'help' ? second : first;
  try {
    for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
      const command = program.command(name).summary(summary);
      command.description(`${summary[0]!.toUpperCase()}${summary.slice(1)}.`);
      if (name === called) (await load()).define(command);
    }
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else printFailure(error);
  }
  if (!program.commands.some((command) => command.getOptionValue('watch'))) exitWhenDone();
}
