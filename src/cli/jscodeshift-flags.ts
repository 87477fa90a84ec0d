import { readFileSync, statSync } from 'node:fs';
import { type Command, Option } from 'commander';
import type { JscodeshiftSettings } from '../codemod/jscodeshift.ts';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { isSourcePath } from '../syntax/languages.ts';
import { nearestWord } from '../text/nearest-word.ts';
import { positiveInteger, repeated } from './flags.ts';

export interface JscodeshiftFlags {
  parser?: string;
  parserConfig?: string;
  extensions?: string;
  ignorePattern?: string[];
  ignoreConfig?: string[];
  cpus?: number;
  runInBand?: boolean;
  print?: boolean;
  stdin?: boolean;
  failOnError?: boolean;
  dry?: boolean;
  transform?: string[];
}

/** They mean nothing here, but as unknown flags they would take the path after them for their value. */
const IDLE_FLAGS = ['-s, --silent', '--no-silent', '-v, --verbose <n>', '--babel', '--no-babel', '--gitignore'];

/** The flags that people bring along from jscodeshift. Any flag that regraft does not know goes to the transform. */
export function jscodeshiftFlags(command: Command): Command {
  for (const flag of IDLE_FLAGS) command.addOption(new Option(flag).hideHelp());
  return command
    .optionsGroup('For jscodeshift transforms, which also get any other --flag as an option:')
    .addOption(
      new Option('--parser <parser>', "default: by the file's extension").choices([
        'babel',
        'babylon',
        'flow',
        'ts',
        'tsx',
      ]),
    )
    .option('--parser-config <file>', 'a JSON file of settings for the flow or babylon parser')
    .option('--extensions <list>', 'only files with these extensions, such as js,jsx')
    .option('--ignore-pattern <glob>', 'leave these files out; may be repeated', repeated)
    .option('--ignore-config <file>', 'a file of such globs, one a line; may be repeated', repeated)
    .option('-c, --cpus <n>', 'the same as --jobs', positiveInteger)
    .option('--run-in-band', 'the same as --jobs 1')
    .option('--print', 'print the new text of each changed file')
    .option('--stdin', 'read paths from standard input, one a line')
    .option('--fail-on-error', 'stop and write nothing if the transform throws on a file')
    .allowUnknownOption();
}

interface Operands {
  paths: string[];
  /** The flags that regraft does not know, as typed. */
  unknownFlags: string[];
  /** Globs of the files to leave out. */
  ignore: string[];
  settings: JscodeshiftSettings;
}

/** Parts the paths from the transform's own options: `--a=1`, `--a 1`, `--a` and `--no-a`. A repeated one is a list. */
export function readOperands(operands: readonly string[], flags: JscodeshiftFlags): Operands {
  const literal = process.argv.includes('--') ? process.argv.slice(process.argv.indexOf('--') + 1) : [];
  const isFlag = (word: string | undefined): boolean =>
    word === undefined || (/^-./.test(word) && !literal.includes(word));
  const [paths, unknownFlags] = [[] as string[], [] as string[]];
  const given = new Map<string, unknown[]>();
  let swallowed: [flag: string, path: string] | undefined;
  for (let i = 0; i < operands.length; i++) {
    const word = operands[i]!;
    if (!isFlag(word)) {
      paths.push(word);
      continue;
    }
    const [, negated, key = '', attached] = /^--?(no-)?([^=]*)(?:=(.*))?$/s.exec(word)!;
    const text = attached ?? (negated || isFlag(operands[i + 1]) ? undefined : operands[++i]);
    given.set(key, [...(given.get(key) ?? []), text === undefined ? !negated : jsonOrText(text)]);
    if (attached === undefined && text !== undefined && isSelectable(text)) swallowed = [word, text];
    unknownFlags.push(word.split('=')[0]!);
  }
  if (flags.stdin) {
    const listed = readFileSync(0, 'utf8').split(/\r?\n/).filter(Boolean);
    if (listed.length + paths.length === 0)
      throw new RegraftError('--stdin was given, but standard input names no file.');
    for (const path of listed) paths.push(path);
  }
  // Without a path jscodeshift does nothing, and regraft takes every file.
  if (swallowed && paths.length === 0 && flags.transform) {
    const [flag, path] = swallowed;
    throw new RegraftError(
      `It is unclear whether ${path} is a path to change or the value of ${flag}.`,
      `Write \`${path} ${flag}\` or \`${flag}=${path}\`.`,
    );
  }

  const own = Object.fromEntries([...given].map(([key, values]) => [key, values.length > 1 ? values : values[0]]));
  const settings: JscodeshiftSettings = {
    parser: flags.parser,
    parserConfig: flags.parserConfig === undefined ? undefined : readJson(flags.parserConfig),
    extensions: flags.extensions?.split(',').map((extension) => extension.trim().replace(/^\./, '')),
    failOnError: flags.failOnError,
    options: { dry: !!flags.dry, print: !!flags.print, ...own },
  };
  const globs = [...(flags.ignorePattern ?? []), ...(flags.ignoreConfig ?? []).flatMap(readGlobs)];
  // To jscodeshift, `gen/` is a folder of that name at any depth.
  const ignore = globs.map((glob) => (/^[^./!].*\/$/.test(glob) ? `**/${glob}**` : glob));
  return { paths, unknownFlags, ignore, settings };
}

function isSelectable(path: string): boolean {
  try {
    return statSync(path).isDirectory() || isSourcePath(path);
  } catch {
    return false;
  }
}

/**
 * Refuses a flag that nothing would read. Even a transform does not get one that is a slip away from `--dry`, since
 * that slip would write.
 */
export function refuseUnknownFlags(command: Command, flags: readonly string[], hasTransform: boolean): void {
  const known = command.options.flatMap(({ long }) => long?.slice(2) ?? []);
  for (const flag of flags) {
    const name = flag.replace(/^-+/, '');
    const near = /^dry.?run$/i.test(name) ? 'dry' : nearestWord(name, known);
    if (hasTransform && near !== 'dry') continue;
    throw new RegraftError(
      `There is no flag ${flag}.`,
      near ? `Did you mean --${near}?` : '`regraft run --help` lists them.',
    );
  }
}

function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function readGlobs(path: string): string[] {
  try {
    const lines = readFileSync(path, 'utf8').split('\n');
    return lines.map((line) => line.trim()).filter((line) => line !== '' && !line.startsWith('#'));
  } catch (error) {
    throw new RegraftError(`${path} cannot be read: ${messageOf(error)}`);
  }
}

function readJson(path: string): object {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as object;
  } catch (error) {
    throw new RegraftError(`${path} cannot be read as JSON: ${messageOf(error)}`);
  }
}
