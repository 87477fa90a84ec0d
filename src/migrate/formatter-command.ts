import { existsSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { RegraftError } from '../plan/regraft-error.ts';

/** A program that reads a file's text on standard input and prints it formatted. */
export interface FormatterCommand {
  /** As the user wrote it. */
  name: string;
  program: string;
  /** `{file}` stands for the file's path. */
  args: string[];
  /** With the installed packages' commands in front. */
  searchPath: string;
}

const KNOWN: Readonly<Record<string, { package: string; command?: string; option: string }>> = {
  prettier: { package: 'prettier', option: '--stdin-filepath' },
  biome: { package: '@biomejs/biome', command: 'format', option: '--stdin-file-path' },
  oxfmt: { package: 'oxfmt', option: '--stdin-filepath' },
};
const LAUNCHER = /^(?:npx|bunx|pnpm|yarn|npm|exec|--no-install|--no|--)$/;

/** Reads the config's `formatter`. `folder` is the config's, where installed packages are looked for. */
export function formatterCommand(setting: string | readonly string[], folder: string): FormatterCommand {
  const words = typeof setting === 'string' ? splitWords(setting) : [...setting];
  // `npx prettier` would start npm once for each file, only to find what is found here.
  const launched = words.findIndex((word) => !LAUNCHER.test(word));
  const [name, ...given] = Object.hasOwn(KNOWN, words[launched] ?? '') ? words.slice(launched) : words;
  if (!name) throw new RegraftError('The formatter in the config is empty.', 'Name one, as in `formatter: prettier`.');

  const known = Object.hasOwn(KNOWN, name) ? KNOWN[name] : undefined;
  let args = given;
  if (known && !given.some((word) => word.startsWith(known.option))) {
    // Left as it is, `prettier --write {file}` would format the file on disk, which does not have the changes yet.
    args = given.filter(
      (word) => !['--write', '-w', '.', '{file}'].includes(word) || (word === '--write' && given[0] === 'check'),
    );
    if (known.command && !/^\w/.test(args[0] ?? '')) args.unshift(known.command);
    args.push(`${known.option}={file}`);
  }
  const installs = ancestorsOf(folder).map((ancestor) => join(ancestor, 'node_modules'));
  const searchPath = [...installs.map((install) => join(install, '.bin')), process.env['PATH']].join(delimiter);
  const script = scriptOf(
    name,
    installs.map((install) => join(install, known?.package ?? name)),
  );
  return script
    ? { name, program: process.execPath, args: [script, ...args], searchPath }
    : { name, program: name, args, searchPath };
}

/** On Windows a package's command is a `.cmd` file, which only a shell can start; Node can start the script behind it. */
function scriptOf(command: string, packages: readonly string[]): string | undefined {
  const folder = packages.find((candidate) => existsSync(join(candidate, 'package.json')));
  if (!folder) return undefined;
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as {
    bin?: string | Record<string, string>;
  };
  const relative = typeof bin === 'string' ? bin : bin?.[command];
  const script = relative === undefined ? undefined : join(folder, relative);
  return script && existsSync(script) && /^#!.*\bnode\b/.test(readFileSync(script).toString('latin1', 0, 100))
    ? script
    : undefined;
}

function splitWords(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  const operator = words.find((word) => /^(?:[|&;<]+|\d?>.*)$/.test(word));
  if (operator) {
    throw new RegraftError(
      `The formatter in the config has \`${operator}\`, but it is run without a shell.`,
      'Put the pipeline in a script, and name the script.',
    );
  }
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

function ancestorsOf(folder: string): string[] {
  const ancestors = [folder];
  for (let at = folder; dirname(at) !== at; at = dirname(at)) ancestors.push(dirname(at));
  return ancestors;
}
