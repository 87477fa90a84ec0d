import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { environmentWithoutGit } from '../git/spawn.ts';
import { Draft } from '../plan/draft.ts';
import { type FileChange, pathAfter, type Plan, textAfter } from '../plan/plan.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { isSourcePath } from '../syntax/languages.ts';
import { Source } from '../syntax/source.ts';
import { editsBetween } from '../text/edits-between.ts';
import { type FormatterCommand, formatterCommand } from './formatter-command.ts';

interface Formatting {
  /** The config's `formatter`. */
  formatter: string | readonly string[];
  /** On disk: the repository's root, and the config's folder, in which the formatter runs. */
  root: string;
  folder: string;
  jobs?: number | undefined;
}

const TIME_LIMIT_SECONDS = 60;

/** The plan with the new text of each rewritten source file formatted. Nothing on disk is touched. */
export async function formatPlan(
  plan: Plan,
  { formatter, root, folder, jobs = availableParallelism() }: Formatting,
): Promise<Plan> {
  const command = formatterCommand(formatter, folder);
  const pending = plan.changes.filter(isFormattable).reverse();
  const changes: FileChange[] = [];
  const work = async (): Promise<void> => {
    for (let change = pending.pop(); change; change = pending.pop()) {
      const [path, before] = [pathAfter(change)!, textAfter(change)!];
      const output = await runFormatter(command, folder, join(root, path), before);
      const old = change.kind === 'create' ? '' : change.before;
      const result = typeof output === 'string' ? (faultIn(output, before, old) ?? output) : output;
      if (typeof result === 'string') {
        const edits = editsBetween(before, result).map((edit) => ({ ...edit, rewrites: [] }));
        const encoding = change.kind === 'create' ? 'utf-8' : change.encoding;
        if (edits.length > 0) changes.push({ kind: 'edit', path, before, encoding, edits });
      } else if (!new Source(path, before, { analyze: false }).problem) {
        // Text that does not parse is the codemod's fault, and the check will say so.
        pending.length = 0;
        throw new RegraftError(
          `The formatter \`${command.name}\` failed on ${path}: ${result.failure}`,
          'It must read the text on standard input and print it formatted; {file} in its arguments is the path.',
        );
      }
    }
  };
  await Promise.all(Array.from({ length: jobs }, work));
  const draft = new Draft();
  draft.add(plan);
  draft.add({ changes, rewrites: [], diagnostics: [] });
  return draft.plan();
}

function isFormattable(change: FileChange): boolean {
  if (change.kind === 'delete' || !isSourcePath(pathAfter(change)!)) return false;
  // A formatter reads UTF-8, and would take the bytes of a legacy code page for other characters.
  return change.kind === 'create' || (change.edits.length > 0 && change.encoding !== 'bytes');
}

function runFormatter(
  { program, args, searchPath, declines }: FormatterCommand,
  cwd: string,
  file: string,
  text: string,
): Promise<string | { failure: string }> {
  // Windows spells it `Path`, and colour would end up in the file.
  const inherited = Object.entries(environmentWithoutGit()).filter(([key]) => !/^(?:PATH|FORCE_COLOR)$/i.test(key));
  const env = { ...Object.fromEntries(inherited), PATH: searchPath };
  const options = { cwd, env, maxBuffer: Infinity, timeout: TIME_LIMIT_SECONDS * 1000, killSignal: 'SIGKILL' } as const;
  return new Promise((resolve) => {
    const words = args.map((word) => word.replaceAll('{file}', () => file));
    const child = execFile(program, words, options, (error, stdout, stderr) => {
      if (error?.code === 'ENOENT') resolve({ failure: 'it is not installed, nor on the PATH.' });
      else if (error?.killed) resolve({ failure: `it took more than ${TIME_LIMIT_SECONDS} seconds.` });
      else if (error && declines?.test(stderr)) resolve(text);
      else if (error) resolve({ failure: stderr.trim() || `it ended with ${error.code ?? error.signal}.` });
      else resolve(stdout);
    });
    // A formatter that exits without reading is judged by its status and output.
    child.stdin?.on('error', () => {}).end(text);
  });
}

/**
 * A formatter that works on the file on disk prints nothing, or a word such as `done`, or the code as it was before the
 * rewrite, and any of those may well parse. A real one changes layout and punctuation, and keeps nearly all words.
 */
function faultIn(output: string, text: string, old: string): { failure: string } | undefined {
  const [printed, given, former] = [wordCounts(output), wordCounts(text), wordCounts(old)];
  if ([...given.keys()].filter((word) => printed.has(word)).length * 2 < given.size) {
    return { failure: `it printed ${JSON.stringify(output.slice(0, 80))}, which is not the file's code.` };
  }
  const growth = (counts: Map<string, number>, word: string): number =>
    (counts.get(word) ?? 0) - (former.get(word) ?? 0);
  const rewritten = [...new Set([...given.keys(), ...former.keys()])].filter((word) => growth(given, word) !== 0);
  const survives = (word: string): boolean => growth(given, word) * growth(printed, word) > 0;
  return rewritten.length === 0 || rewritten.some(survives)
    ? undefined
    : { failure: 'what it printed lacks the rewrite, as if it had read the file on disk.' };
}

function wordCounts(code: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const word of code.toLowerCase().match(/[\p{L}_$][\p{L}\d_$]*/gu) ?? [])
    counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}
