import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { COMMANDS } from './commands.ts';

/** Parses the process's command line and runs its command. Gives whether that goes on watching files. */
export async function dispatch(): Promise<boolean> {
  const program = new Command('regraft')
    .description(`${manifest.description}.`)
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride()
    .addHelpText('after', '\n`regraft <command> --help` shows the flags and an example.');

  const [first, second] = process.argv.slice(2);
  const called = first === 'help' ? second : first;
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(summary);
    command.description(`${summary[0]!.toUpperCase()}${summary.slice(1)}.`);
    if (name === called) (await load()).define(command);
  }
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  }
  return program.commands.some((command) => command.getOptionValue('watch'));
}
