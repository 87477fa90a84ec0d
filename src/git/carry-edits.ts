import type { Place } from '../plan/diagnostic.ts';
import { DisjointSets } from '../plan/disjoint-sets.ts';
import type { PlannedEdit } from '../plan/plan.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import { editsBetween } from '../text/edits-between.ts';
import { applyEdits, type Range, rangesAfter, type TextEdit } from '../text/edits.ts';
import { Lines } from '../text/lines.ts';
import { wordsIn } from '../text/words.ts';

export interface Carried {
  text: string;
  /** The edits that the other version's own changes overlap, and those that cannot stand without them. */
  leftOut: PlannedEdit[];
}

/** Looking for a fix's code in a rewritten stretch takes time in proportion to the stretch, for each fix. */
const LONGEST_STRETCH_SEARCHED = 100_000;

const IMPORT_CLAUSE = /^import\b([^;'"(]{1,5000}?)\bfrom\s*['"]|^(?:const|let|var)\b([^;=]{1,5000})=\s*require\(/gm;

/**
 * Makes edits that were worked out on `base` in another version of the text, keeping every change that this version
 * has of its own. A merge by lines would give up on a change in the next line; this gives up only where the matched
 * code itself differs. Line endings count as no difference, and new text takes the other version's.
 */
export function carryEdits(
  base: string,
  edits: readonly PlannedEdit[],
  other: string,
  matches: ReadonlyMap<string, Place>,
): Carried {
  const [from, to] = [withoutCarriageReturns(base), withoutCarriageReturns(other)];
  const shiftOf = locator(from.text, to.text);
  const lines = new Lines(base);

  const moved = new Map<PlannedEdit, TextEdit>();
  let reached = 0;
  for (const edit of edits) {
    const reach = reachOf(edit, base, lines, matches);
    const [start, end] = [from.strip(edit.start), from.strip(edit.end)];
    const shift = shiftOf(
      { start: from.strip(reach.start), end: from.strip(reach.end) },
      { start, end, text: edit.text },
    );
    if (shift === undefined || start + shift < reached) continue;
    reached = end + shift;
    const ending = to.endingAt(start + shift);
    const text = ending === from.endingAt(start) ? edit.text : edit.text.replace(/\r?\n/g, ending);
    moved.set(edit, { start: to.restore(start + shift), end: to.restore(end + shift), text });
  }

  // Half a rewrite is worse than none: a call without its new import, or an opening bracket without its closing one.
  const together = new DisjointSets<PlannedEdit | string>();
  for (const edit of edits) together.merge([edit, ...edit.rewrites]);
  const failed = new Set(edits.filter((edit) => !moved.has(edit)).map((edit) => together.leaderOf(edit)));
  const leftOut = edits.filter((edit) => failed.has(together.leaderOf(edit)));
  for (const edit of leftOut) moved.delete(edit);
  const text = applyEdits(other, [...moved.values()]);
  const fixed = applyEdits(
    base,
    edits.filter((edit) => moved.has(edit)),
  );
  return usesRemovedImport(base, fixed, text) ? { text: other, leftOut: [...edits] } : { text, leftOut };
}

/**
 * A fix removes an import with its last use, and cannot know of a use in the other version. Left as it is, that version
 * still works, and gets the whole fix when its turn comes.
 */
function usesRemovedImport(base: string, fixed: string, carried: string): boolean {
  const importedBy = (text: string): string[] =>
    [...text.matchAll(IMPORT_CLAUSE)].flatMap((match) => wordsIn(match[1] ?? match[2]!));
  const kept = new Set([...importedBy(fixed), 'as', 'type']);
  const removed = new Set(importedBy(base).filter((name) => !kept.has(name)));
  const uses = (text: string): number => wordsIn(text).filter((word) => removed.has(word)).length;
  return removed.size > 0 && uses(carried) > uses(fixed);
}

/**
 * An edit with the rest of its match on the same lines. `pay(1)` becomes `charge(1)` by an edit of one word, which must
 * not reach `pay(1, 2)`; but a fix to a function's name has nothing to do with a new line in its body.
 */
function reachOf(edit: PlannedEdit, base: string, lines: Lines, matches: ReadonlyMap<string, Place>): Range {
  const reach = { start: edit.start, end: edit.end };
  const first = lines.position(edit.start);
  const last = lines.position(Math.max(edit.start, edit.end - 1));
  const startOfLine = (line: number): number => lines.offset({ line, column: 1 }) ?? base.length + 1;
  for (const id of edit.rewrites) {
    const { line, column, endLine = line, endColumn = column } = matches.get(id) ?? { line: 0, column: 0 };
    if (line === 0 || line > lines.count || endLine > lines.count || line > last.line || endLine < first.line) continue;
    const [start, end] = [startOfLine(line) + column - 1, startOfLine(endLine) + endColumn - 1];
    if (start > edit.end || end < edit.start) continue;
    reach.start = Math.min(reach.start, Math.max(start, startOfLine(first.line)));
    reach.end = Math.max(reach.end, Math.min(end, startOfLine(last.line + 1) - 1));
  }
  return reach;
}

/** Gives a function that says how far a range of `base` has moved in `other`; nothing if it is not there intact. */
function locator(base: string, other: string): (reach: Range, edit: TextEdit) => number | undefined {
  const changes = editsBetween(base, other);
  const results = rangesAfter(changes);

  function follow(reach: Range): number | undefined {
    const first = firstIndexWhere(changes, ({ end }) => end > reach.start);
    const next = firstIndexWhere(changes, ({ start, end }) => start >= reach.end && end > reach.start);
    if (first === next) return first === 0 ? 0 : results[first - 1]!.end - changes[first - 1]!.end;
    // One change can span intact code, as when the lines around it are rewritten and its own is indented.
    const code = base.slice(reach.start, reach.end);
    const old = wholeLines(base, changes[first]!.start, changes[next - 1]!.end);
    const now = wholeLines(other, results[first]!.start, results[next - 1]!.end);
    if (!/\w/.test(code) || now.text.length + old.text.length > LONGEST_STRETCH_SEARCHED) return undefined;
    const [was, is] = [onlyIndexOf(old.text, code), onlyIndexOf(now.text, code)];
    return was === undefined || is === undefined ? undefined : now.start + is - reach.start;
  }

  return (reach, edit) => {
    const shift = follow(reach);
    if (shift === undefined) return undefined;
    const [start, end] = [reach.start + shift, reach.end + shift];
    const removed = base.slice(edit.start, edit.end);
    if (removed.includes('\n') || edit.text.includes('\n')) {
      // Behind a new `//`, taking a line break away would comment out the next line, and adding one end the comment.
      const [was, is] = [lineUpTo(base, reach.start), lineUpTo(other, start)];
      if (removed.includes('\n') ? was !== is : was.trim() !== is.trim()) return undefined;
    }
    // New text that touches the code may have made it other code: `pay(1)` in `shop.pay(1)`.
    const isWholeLines = (reach.start === reach.end ? edit.text : base.slice(reach.start, reach.end)).endsWith('\n');
    const left = other[start - 1] === base[reach.start - 1] || /\s/.test(other[start - 1] ?? ' ');
    const right = other[end] === base[reach.end] || isWholeLines || /[\s;]/.test(other[end] ?? ' ');
    return left && right ? shift : undefined;
  };
}

function lineUpTo(text: string, offset: number): string {
  return offset === 0 ? '' : text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset);
}

function wholeLines(text: string, from: number, to: number): { start: number; text: string } {
  const start = from - lineUpTo(text, from).length;
  return { start, text: text.slice(start, text.indexOf('\n', to) + 1 || text.length) };
}

function onlyIndexOf(text: string, part: string): number | undefined {
  const index = text.indexOf(part);
  return index !== -1 && !text.includes(part, index + 1) ? index : undefined;
}

/** A text with LF for each CRLF, and the ways between its offsets and the original's. */
function withoutCarriageReturns(original: string) {
  const returns = Array.from(original.matchAll(/\r\n/g), ({ index }) => index);
  const stripped = returns.map((index, count) => index - count);
  const text = original.replaceAll('\r\n', '\n');
  const restore = (offset: number): number => offset + firstIndexWhere(stripped, (index) => index >= offset);
  return {
    text,
    restore,
    strip: (offset: number): number => offset - firstIndexWhere(returns, (index) => index >= offset),
    endingAt(offset: number): string {
      if (returns.length === 0) return '\n';
      const next = text.indexOf('\n', offset);
      return original[restore(next === -1 ? text.lastIndexOf('\n') : next)] === '\r' ? '\r\n' : '\n';
    },
  };
}
