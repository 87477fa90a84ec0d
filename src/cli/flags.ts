import { type Command, InvalidArgumentError, Option } from 'commander';
import type { CodemodChoice } from '../codemod/choose-codemods.ts';
import type { SelectionRequest } from '../git/select.ts';

export type Format = 'pretty' | 'json' | 'sarif' | 'github' | 'gitlab' | 'html';

export const ALL_FORMATS: readonly Format[] = ['pretty', 'json', 'sarif', 'github', 'gitlab', 'html'];

export interface CommonFlags {
  format: Format;
  jobs?: number | undefined;
  cache: boolean;
}

/** `--format`, `--jobs` and `--no-cache`, which every command takes. */
export function commonFlags(command: Command, formats: readonly string[] = ['pretty', 'json']): Command {
  return command
    .addOption(new Option('--format <format>', 'how to print the result').choices(formats).default('pretty'))
    .option('-j, --jobs <n>', 'how many files to work on at once (default: one for each core)', positiveInteger)
    .option('--no-cache', 'neither read nor write the cache');
}

export interface WritingFlags extends CommonFlags {
  dry?: boolean;
  check: boolean;
  typecheck?: boolean;
}

/** The common flags, and those of every command that changes code. */
export function writingFlags(command: Command, formats?: readonly string[]): Command {
  command
    .option('-d, --dry', 'print a unified diff and write nothing')
    .option('--no-check', 'write without checking imports and exports')
    .option('--typecheck', "fail on new type errors, found by the project's TypeScript");
  return commonFlags(command, formats);
}

export interface SelectionFlags {
  changed?: boolean;
  staged?: boolean;
  since?: string;
}

export function selectionFlags(command: Command): Command {
  return command
    .argument('[paths...]', 'files or folders (default: every file that git tracks or would add)')
    .addOption(new Option('--changed', 'the files that differ from HEAD').conflicts(['staged', 'since']))
    .addOption(new Option('--staged', 'the staged files, as the index holds them').conflicts('since'))
    .option('--since <ref>', 'the files that differ from the merge base with a ref');
}

export function selectionOf(paths: string[], { changed, staged, since }: SelectionFlags): SelectionRequest {
  if (since !== undefined) return { mode: 'since', ref: since, paths };
  return { mode: changed ? 'changed' : staged ? 'staged' : 'all', paths };
}

export interface CodemodFlags {
  transform?: string[];
  option?: Record<string, string>;
}

export function codemodFlags(command: Command): Command {
  return command
    .option('-t, --transform <name|file>', "a codemod, instead of the config's; may be repeated", repeated)
    .option('-o, --option <key=value>', 'an option of a codemod; may be repeated', keyAndValue);
}

export function choiceOf({ transform, option }: CodemodFlags): CodemodChoice {
  return { transforms: transform, options: option };
}

/** Adds command lines to the end of `--help`. */
export function addExamples(command: Command, ...lines: string[]): Command {
  return command.addHelpText(
    'after',
    `\nExample${lines.length > 1 ? 's' : ''}:\n${lines.map((line) => `  ${line}`).join('\n')}`,
  );
}

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1.');
  return Number(text);
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function keyAndValue(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, key, value = 'true'] = /^([^=]+)(?:=(.*))?$/s.exec(text) ?? [];
  if (!key) throw new InvalidArgumentError('Write it as key=value.');
  return { ...earlier, [key]: value };
}
