import { groupBy } from '../../plan/group-by.ts';
import type { FileChange, Plan, Rewrite } from '../../plan/plan.ts';
import { firstIndexWhere } from '../../text/binary-search.ts';
import { Lines } from '../../text/lines.ts';
import { asEdits, editsByRewrite, headingOf } from '../file-changes.ts';
import { type Hunk, hunksOf } from '../hunks.ts';
import { commonShape, type Shape, shapeOfEdits, shapesIn } from './shapes.ts';

/** What one rewrite does to one file. */
export interface Site {
  file: string;
  heading: string;
  hunks: Hunk[];
}

export interface ShapeGroup extends Shape {
  sites: Site[];
}

export interface RuleGroup {
  codemod: string;
  message: string;
  /** The most common first. */
  shapes: ShapeGroup[];
}

interface Entry {
  rewrite: Rewrite | undefined;
  shape: Shape;
  site: Site;
}

const CONTEXT_LINES = 2;
const MOST_EDITS_ON_A_LINE = 30;
/** With more messages than this a codemod puts names in them, and they no longer tell its rules apart. */
const MOST_MESSAGES = 25;

/** A plan's changes by rule, and within a rule by shape. */
export function groupChanges(plan: Plan): RuleGroup[] {
  const rewrites = new Map(plan.rewrites.map((rewrite) => [rewrite.id, rewrite]));
  const entries = plan.changes.flatMap((change) => entriesOf(change, rewrites));
  return [...groupBy(entries, ({ rewrite }) => rewrite?.codemod ?? 'formatter')]
    .sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || (a < b ? -1 : 1))
    .flatMap(([codemod, all]) => {
      const byMessage = groupBy(all, ({ rewrite }) => rewrite?.message ?? '');
      const rules = byMessage.size > MOST_MESSAGES ? new Map([['', all]]) : byMessage;
      return [...rules].map(([message, ofRule]) => ({ codemod, message, shapes: shapeGroups(ofRule) }));
    });
}

function shapeGroups(entries: readonly Entry[]): ShapeGroup[] {
  return [...groupBy(entries, ({ shape }) => `${shape.before}\n${shape.after}`.replaceAll(' ', '')).values()]
    .map((alike) => ({ ...commonShape(alike.map(({ shape }) => shape)), sites: alike.map(({ site }) => site) }))
    .sort((a, b) => b.sites.length - a.sites.length);
}

function entriesOf(change: FileChange, rewrites: ReadonlyMap<string, Rewrite>): Entry[] {
  const { text, edits } = asEdits(change);
  const lines = new Lines(text);
  const shapeAt = shapesIn(change.path, text, edits);
  const offsetOf = (line: number, column: number): number => (lines.startOf(line) ?? text.length) + column - 1;
  const shapeOf = (match: Rewrite | undefined, own: typeof edits): Shape => {
    if (change.kind === 'create') return { before: '', after: 'a new file' };
    if (change.kind === 'delete') return { before: 'a file', after: '' };
    if (change.kind === 'move') return { before: 'a file', after: 'the file, moved' };
    const { line = 1, column = 1, endLine = line, endColumn = column } = match ?? {};
    const range = { start: offsetOf(line, column), end: offsetOf(endLine, endColumn) };
    const isWholeFile = range.start === 0 && range.end >= text.length && lines.count > 2;
    return (range.end > range.start && !isWholeFile ? shapeAt(range) : undefined) ?? shapeOfEdits(text, own);
  };
  const shifts = [0];
  const breaksIn = (piece: string): number => new Lines(piece).count;
  for (const edit of edits)
    shifts.push(shifts.at(-1)! + breaksIn(edit.text) - breaksIn(text.slice(edit.start, edit.end)));
  const shiftAt = (offset: number): number => shifts[firstIndexWhere(edits, ({ start }) => start >= offset)]!;
  // With only its own edits, a match inside another would be shown as code that is never written.
  const withNeighbours = (own: typeof edits): typeof edits => {
    const near = own.flatMap(({ start, end }) => {
      const from = offsetOf(lines.position(start).line, 1);
      const to = offsetOf(lines.position(Math.max(start, end - 1)).line + 1, 1);
      const [first, past] = [from, to].map((offset) => firstIndexWhere(edits, (edit) => edit.start >= offset));
      return past! - first! > MOST_EDITS_ON_A_LINE ? [] : edits.slice(first, past);
    });
    return [...new Set([...own, ...near])].sort((a, b) => a.start - b.start || a.end - b.end);
  };
  return [...editsByRewrite(change)].map(([id, own]) => {
    const rewrite = id === undefined ? undefined : rewrites.get(id);
    const match = rewrite?.file === change.path && change.kind === 'edit' ? rewrite : undefined;
    const heading = match ? `${change.path}:${match.line}:${match.column}` : headingOf(change);
    const site = {
      file: change.path,
      heading,
      hunks: hunksOf(text, lines, withNeighbours(own), CONTEXT_LINES, shiftAt),
    };
    return { rewrite, shape: shapeOf(match, own), site };
  });
}
