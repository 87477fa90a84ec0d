import { existsSync, readFileSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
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
  /** What it says when it fails only because a file is not its business. */
  declines?: RegExp | undefined;
}

interface KnownFormatter {
  package: string;
  command?: string;
  option: string;
  declines?: RegExp;
}

const KNOWN: Readonly<Record<string, KnownFormatter>> = {
  prettier: { package: 'prettier', option: '--stdin-filepath', declines: /No parser could be inferred/ },
  biome: {
    package: '@biomejs/biome',
    command: 'format',
    option: '--stdin-file-path',
    declines: /formatter is currently disabled/,
  },
  oxfmt: { package: 'oxfmt', option: '--stdin-filepath' },
};
const LAUNCHER = /^(?:npx|bunx|pnpm|yarn|npm|bun|exec|run|dlx|x|-y|--yes|--no-install|--no|--)$/;
/** Flags that are about files on disk. None takes a value, so a word after one names such files. */
const ON_DISK = /^(?:-w|--write|--check|--list-different|--cache|-u|--ignore-unknown)$/;

/** Reads the config's `formatter`. `folder` is the config's, where installed packages are looked for. */
export function formatterCommand(setting: string | readonly string[], folder: string): FormatterCommand {
  const words = typeof setting === 'string' ? splitWords(setting) : [...setting];
  // `npx prettier` would start npm once for each file, only to find what is found here.
  const launched = words.findIndex((word) => !LAUNCHER.test(word));
  const known = knownAs(words[launched] ?? '');
  const [written, ...given] = known ? words.slice(launched) : words;
  const name = written?.replace(/^@biomejs\//, '');
  if (!name) throw new RegraftError('The formatter in the config is empty.', 'Name one, as in `formatter: prettier`.');

  const args = known && !given.some((word) => word.startsWith(known.option)) ? forStandardInput(known, given) : given;
  const installs = ancestorsOf(folder).map((ancestor) => join(ancestor, 'node_modules'));
  const searchPath = [...installs.map((install) => join(install, '.bin')), process.env['PATH']].join(delimiter);
  const packages = basename(name) === name ? installs.map((install) => join(install, known?.package ?? name)) : [];
  const script = scriptOf(name, packages);
  const command = { name, searchPath, declines: known?.declines };
  return script
    ? { ...command, program: process.execPath, args: [script, ...args] }
    : { ...command, program: name, args };
}

/** Also by its path: `node_modules/.bin/oxfmt`, started as it stands, would format the whole work tree. */
function knownAs(program: string): KnownFormatter | undefined {
  const name = basename(program).replace(/\.(?:cmd|exe|[cm]?js)$/, '');
  return Object.hasOwn(KNOWN, name) ? KNOWN[name] : undefined;
}

/** Left as it is, `prettier --write src` would format the files on disk, which do not have the changes yet. */
function forStandardInput({ command, option }: KnownFormatter, given: readonly string[]): string[] {
  const hasCommand = !!command && /^(?:format|check|lint)$/.test(given[0] ?? '');
  const rest = given.slice(hasCommand ? 1 : 0);
  const isValue = (index: number): boolean => /^-[^=]+$/.test(rest[index - 1] ?? '') && !ON_DISK.test(rest[index - 1]!);
  const options = rest.filter((word, index) =>
    word.startsWith('-') ? !ON_DISK.test(word) : isValue(index) && !/^\.$|^\{file\}$|\*/.test(word),
  );
  // On standard input, `biome check` prints its fixes only with --write.
  const lead = hasCommand && given[0] !== command ? [given[0]!, '--write'] : command ? [command] : [];
  return [...lead, ...options, `${option}={file}`];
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
