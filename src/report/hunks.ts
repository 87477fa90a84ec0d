import type { TextEdit } from '../text/edits.ts';
import type { Lines } from '../text/lines.ts';

export interface Segment {
  text: string;
  changed: boolean;
}

export interface HunkLine {
  number: number;
  segments: Segment[];
}

/** A run of lines, as they are and as they will be. The two sides of an unchanged run are equal. */
export interface Block {
  changed: boolean;
  before: HunkLine[];
  after: HunkLine[];
}

/** Changes that lie close together, with the lines around them. */
export type Hunk = Block[];

/** Of unchanged text within a line, as in a minified file, no more is shown on either side of a change. */
const LONGEST_CONTEXT = 200;
const LINE_BREAK = /\r\n?|\n/;

/**
 * Shows some edits of a text for a reviewer, exact to the word. Its cost does not depend on the size of the text.
 * `shiftAt` tells how many lines all edits before an offset add, where there are others than those shown.
 */
export function hunksOf(
  text: string,
  lines: Lines,
  edits: readonly TextEdit[],
  context: number,
  shiftAt?: (offset: number) => number,
): Hunk[] {
  const startOf = (line: number): number => lines.startOf(line) ?? text.length;
  const lineCount = lines.count - Number(startOf(lines.count) === text.length);
  let shift = 0;
  const unchanged = (first: number, last: number): Block => {
    const before: HunkLine[] = [];
    for (let number = Math.max(1, first); number <= Math.min(last, lineCount); number++) {
      const line = clip(text.slice(startOf(number), startOf(number + 1)), 'head').replace(LINE_BREAK, '');
      before.push({ number, segments: [{ text: line, changed: false }] });
    }
    return { changed: false, before, after: before.map((line) => ({ ...line, number: line.number + shift })) };
  };

  const hunks: Hunk[] = [];
  let shown = -Infinity;
  for (const { first, last, own } of byLines(toWholeWords(text, edits), text, lines)) {
    if (first - shown > 2 * context + 1) {
      hunks.at(-1)?.push(unchanged(shown + 1, shown + context));
      shift = shiftAt?.(startOf(first)) ?? shift;
      hunks.push([unchanged(first - context, first - 1)]);
    } else hunks.at(-1)!.push(unchanged(shown + 1, first - 1));

    const [before, after]: [Segment[], Segment[]] = [[], []];
    let at = startOf(first);
    for (const edit of own) {
      const kept = { text: clip(text.slice(at, edit.start), edit === own[0] ? 'tail' : 'both'), changed: false };
      before.push(kept, { text: text.slice(edit.start, edit.end), changed: true });
      after.push(kept, { text: edit.text, changed: true });
      at = edit.end;
    }
    const rest = { text: clip(text.slice(at, startOf(last + 1)), 'head'), changed: false };
    const block = {
      changed: true,
      before: toLines([...before, rest], first),
      after: toLines([...after, rest], first + shift),
    };
    hunks.at(-1)!.push(block);
    shift += block.after.length - block.before.length;
    shown = last;
  }
  hunks.at(-1)?.push(unchanged(shown + 1, shown + context));
  return hunks;
}

/** `fee` to `fees` reads better than an inserted `s`. Edits that then touch become one. */
export function toWholeWords(text: string, edits: readonly TextEdit[]): TextEdit[] {
  const isWord = (character = ''): boolean => /[\w$]/.test(character);
  const widened: TextEdit[] = [];
  for (const [index, edit] of edits.entries()) {
    const [old, last] = [text.slice(edit.start, edit.end), widened.at(-1)];
    const [floor, ceiling] = [last?.end ?? 0, edits[index + 1]?.start ?? text.length];
    let { start, end } = edit;
    if (isWord(old[0]) || isWord(edit.text[0])) while (start > floor && isWord(text[start - 1])) start--;
    if (isWord(old.at(-1)) || isWord(edit.text.at(-1))) while (end < ceiling && isWord(text[end])) end++;
    const fresh = text.slice(start, edit.start) + edit.text + text.slice(edit.end, end);
    if (last?.end === start) Object.assign(last, { end, text: last.text + fresh });
    else widened.push({ start, end, text: fresh });
  }
  return widened;
}

/** Edits that share a line, with their lines. Whole lines inserted before line n have `first` n and `last` n - 1. */
function byLines(
  edits: readonly TextEdit[],
  text: string,
  lines: Lines,
): { first: number; last: number; own: TextEdit[] }[] {
  const runs: ReturnType<typeof byLines> = [];
  for (const edit of edits) {
    const [start, end] = [lines.position(edit.start), lines.position(edit.end)];
    const endsLine = edit.text === '' ? start.column === 1 : /[\r\n]/.test(edit.text.at(-1)!);
    const last = end.column === 1 && (endsLine || edit.end === text.length) ? end.line - 1 : end.line;
    const run = runs.at(-1);
    if (run && start.line <= run.last) {
      run.own.push(edit);
      run.last = Math.max(run.last, last);
    } else runs.push({ first: start.line, last, own: [edit] });
  }
  return runs;
}

function toLines(segments: readonly Segment[], firstNumber: number): HunkLine[] {
  const lines: Segment[][] = [[]];
  for (const { text, changed } of segments) {
    for (const [index, piece] of text.split(LINE_BREAK).entries()) {
      if (index > 0) lines.push([]);
      if (piece) lines.at(-1)!.push({ text: piece, changed });
    }
  }
  if (lines.at(-1)!.length === 0) lines.pop();
  return lines.map((line, index) => ({ number: firstNumber + index, segments: line }));
}

function clip(text: string, keep: 'head' | 'tail' | 'both'): string {
  if (text.length <= 2 * LONGEST_CONTEXT) return text;
  return `${keep === 'tail' ? '' : text.slice(0, LONGEST_CONTEXT)}…${keep === 'head' ? '' : text.slice(-LONGEST_CONTEXT)}`;
}
