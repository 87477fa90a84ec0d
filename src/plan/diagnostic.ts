import type { Range } from '../text/edits.ts';
import type { Lines } from '../text/lines.ts';

/** A stretch of a file. Lines and columns count from 1, columns in UTF-16 units; the end is exclusive. */
export interface Place {
  /** From the repository's root, with `/`. */
  file: string;
  line: number;
  column: number;
  endLine?: number;
  endColumn?: number;
}

/** A second place that explains a diagnostic, such as the other name in a clash. */
export interface Related extends Place {
  message: string;
}

/** Only an `error` makes a command exit 1. */
export type Severity = 'error' | 'warning' | 'info';

/** Something to tell the user about a place: a finding, a refusal, a withheld fix or a notice. */
export interface Diagnostic extends Place {
  /** One of regraft's codes, or the name of the codemod whose finding this is. */
  code: string;
  severity: Severity;
  message: string;
  related: Related[];
  /** What to do next. */
  hint?: string;
  /** The codemod that was at work, if one was. */
  codemod?: string;
  /** Diagnostics with the same group have one cause, and are shown together. */
  group?: string;
  /** The text of the line, where it is not that of the file as the user has it. */
  excerpt?: string;
}

export function placeIn(file: string, lines: Lines, { start, end }: Range): Place {
  const last = lines.position(end);
  return { file, ...lines.position(start), endLine: last.line, endColumn: last.column };
}

export function formatPlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

export function comparePlaces(a: Place, b: Place): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line - b.line || a.column - b.column;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}
