import { posix } from 'node:path';
import { type Binding, wrapBinding } from '../api/binding.ts';
import { type File, insideOf } from '../api/file.ts';
import { type Project, runOf } from '../api/project.ts';
import { pathWithin } from '../modules/resolve/paths.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { isSourcePath } from '../syntax/languages.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import type { Position } from '../text/lines.ts';
import { nearestWord } from '../text/nearest-word.ts';
import { declarationBehind, type Declared, declaredAt, declaredUnder } from './target-bindings.ts';

/** The target's file or name is not there. For a step, that may mean that it has been carried out. */
export class NoSuchTarget extends RegraftError {}

/** A target as it is written. A line without a column stands for all of that line. */
interface Target {
  /** From the repository's root. */
  path: string;
  /** Of `file#outer.inner`. */
  names?: string[];
  from?: Position | { line: number };
  /** The end of a stretch. Its column is exclusive. */
  to?: Position | { line: number };
}

interface Located {
  file: File;
  names?: string[];
  /** The offset of a position, or of the start of a stretch. */
  start?: number;
  /** Only a stretch has one. */
  end?: number;
}

const FORMS = 'A target is file#name or file:line:column, such as src/money.ts#fee.';

/** Reads `file#name`, `file#outer.inner`, `file:3:9`, `file:3:9-4:2`, `file:3:9-14`, `file:3-5`, or a plain path. */
export function parseTarget(typed: string, folder = ''): Target {
  const [, named, names] = /^(.+)#([^#/\\]+)$/s.exec(typed) ?? [];
  if (named !== undefined && !isSourcePath(typed)) return { path: pathFrom(folder, named), names: names!.split('.') };
  const [, file, ...numbers] = /^(.+?):(\d+)(?::(\d+))?(?:-(\d+)(?::(\d+))?)?$/s.exec(typed) ?? [];
  if (file === undefined) return { path: pathFrom(folder, typed) };
  const [line, column, third, fourth] = numbers.map((digits) => (digits === undefined ? undefined : Number(digits)));
  const path = pathFrom(folder, file);
  if (column === undefined) return { path, from: { line: line! }, to: { line: third ?? line! } };
  const from = { line: line!, column };
  if (third === undefined) return { path, from };
  return { path, from, to: fourth === undefined ? { line: line!, column: third } : { line: third, column: fourth } };
}

/** A typed path, which starts at `folder`, as one from the root. The root itself is the empty string. */
export function pathFrom(folder: string, typed: string): string {
  const path = posix.join(folder, typed.replaceAll('\\', '/')).replace(/\/$/, '');
  if (/^(?:[/\\]|[a-z]:[/\\])/i.test(typed) || /^\.\.(?:\/|$)/.test(path)) {
    throw new RegraftError(`${typed} is outside the repository.`, 'regraft reads and writes only inside it.');
  }
  return path === '.' ? '' : path;
}

/** Where the paths of the step under way start. */
export function folderOfStep(project: Project): string {
  return runOf(project).options.folder ?? '';
}

export function noSuchFile(project: Project, path: string): NoSuchTarget {
  const namesakes = project.paths().filter((each) => posix.basename(each) === posix.basename(path));
  const near = nearestWord(path, project.paths()) ?? (namesakes.length === 1 ? namesakes[0] : undefined);
  const folder = folderOfStep(project);
  const hint = near && `Did you mean ${folder === '' ? near : posix.relative(folder, near)}?`;
  return new NoSuchTarget(`${path} is not a file of the repository.`, hint);
}

/** Opens a target's file, and turns its positions into offsets. Whole lines are taken without their margins. */
export function locate(project: Project, typed: string): Located {
  const { path, names, from, to } = parseTarget(typed, folderOfStep(project));
  if (!names && !from) {
    const isFolder = project.paths().some((each) => each !== path && pathWithin(path, each) !== undefined);
    throw new RegraftError(`${typed} ${isFolder ? 'is a folder' : 'does not say what in the file is meant'}.`, FORMS);
  }
  if (!project.has(path)) throw noSuchFile(project, path);
  const file = project.file(path);
  if (names) return { file, names };
  const { source } = insideOf(file);
  const { start } = rangeOf(source, from!);
  if (!to) return { file, start };
  const { end } = rangeOf(source, to);
  if (end < start) throw new RegraftError(`${typed} ends before it starts.`);
  return { file, start, end };
}

function rangeOf({ lines, path }: Source, place: Position | { line: number }): Range {
  const [lineStart, text] = [lines.startOf(place.line), lines.text(place.line)];
  if (lineStart === undefined) throw new NoSuchTarget(`${path} has no line ${place.line}.`, 'Lines count from 1.');
  if (!('column' in place)) {
    return { start: lineStart + text.length - text.trimStart().length, end: lineStart + text.trimEnd().length };
  }
  const offset = lines.offset(place);
  if (offset !== undefined) return { start: offset, end: offset };
  const message = `Line ${place.line} of ${path} has no column ${place.column}.`;
  throw new NoSuchTarget(message, `Its columns run from 1 to ${text.length + 1}.`);
}

/**
 * The binding that a target names. An import of something in the repository leads to its declaration, unless
 * `keepImport`; a re-export and a qualified name always do.
 */
export function bindingAt(
  project: Project,
  typed: string,
  { keepImport = false }: { keepImport?: boolean } = {},
): { file: File; binding: Binding } {
  const run = runOf(project);
  const { file, names, start } = locate(project, typed);
  const { source } = insideOf(file);
  const found: Declared | { missing: string; hint: string | undefined } = names
    ? declaredUnder(run, source, names)
    : declaredAt(run, source, start!);
  if ('missing' in found) throw new NoSuchTarget(found.missing, found.hint);
  const declared = (!keepImport && declarationBehind(run, found)) || found;
  return { file: project.file(declared.source.path), binding: wrapBinding(declared.source, declared.binding) };
}
