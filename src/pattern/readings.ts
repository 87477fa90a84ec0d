import type { Dialect } from '../syntax/languages.ts';
import { childAt, isNode, type Node, type Program } from '../syntax/nodes.ts';
import { parseText } from '../syntax/parse.ts';
import type { RawOutput } from '../syntax/raw-output.ts';
import { applyEdits, offsetsBefore, type Range, type TextEdit } from '../text/edits.ts';
import { asHole, holesIn, type WrittenHole } from './holes.ts';

/** The kinds of code that the text of a pattern can be. */
export type Category =
  | 'expression'
  | 'statement'
  | 'type'
  | 'object property'
  | 'class member'
  | 'type member'
  | 'JSX attribute'
  | 'JSX child'
  | 'switch case'
  | 'catch clause'
  | 'decorator';

/** The text of a pattern, parsed as one category of code. */
export interface Reading {
  category: Category;
  /** What was parsed: the pattern in a frame that makes it a program, with padding around some holes. */
  text: string;
  file: RawOutput['file'];
  nodes: Node[];
  /** Where the pattern is in `text`. */
  range: Range;
  /** The holes that are no valid syntax as they stand, each with the range of it and its padding in `text`. */
  padded: WrittenHole[];
  /** The indentation that the first line had before it was trimmed. */
  indent?: string;
  /** Maps an offset in `text` to one in the pattern. */
  offsetInPattern(offset: number): number;
}

interface Unreadable {
  message: string;
  offset: number;
}

/** A category, the program that `…` is put into, and the fields that lead from its one statement to the result. */
const FRAMES: readonly [Category, string, string][] = [
  ['expression', 'async function* f() {(…)}', 'body.body.expression.expression'],
  ['statement', '…', ''],
  ['statement', 'async function* f() {…}', 'body.body'],
  ['type', 'type T = (…)', 'typeAnnotation.typeAnnotation'],
  ['object property', 'async function* f() {({…})}', 'body.body.expression.expression.properties'],
  ['class member', 'abstract class C extends B {…}', 'body.body'],
  ['type member', 'interface I {…}', 'body.body'],
  ['JSX attribute', '<a …/>', 'expression.openingElement.attributes'],
  ['switch case', 'async function* f() {switch (0) {…}}', 'body.body.cases'],
  ['catch clause', 'async function* f() {try {} …}', 'body.body.handler'],
  ['decorator', '… class C {}', 'decorators'],
  ['JSX child', '<>…</>', 'expression.children'],
];

/** What to put around a hole where a name is no valid syntax: `{ $$$A f() }`, `from $S`, `switch (x) { $$$C }`… */
const PADDINGS = [
  ['', ';'],
  ["'", "'"],
  ['var ', ';'],
  ['{', '}'],
  ['case ', ':'],
  ['', ','],
] as const;

/** Faults that come only of a hole standing for something else. */
const TOLERATED = /must be initialized|'return' statement|accessor (?:cannot|must) have/;

/** Every way to read a text, or why there is none. Statements and JSX children may be several nodes, or none. */
export function readingsOf(pattern: string, only?: readonly Category[]): Reading[] | Unreadable {
  const readings: Reading[] = [];
  const faults: Unreadable[] = [];
  const dialects: Dialect[] = pattern.includes('<') ? ['tsx', 'ts'] : ['ts'];
  for (const [category, frame, path] of FRAMES) {
    if (only && !only.includes(category)) continue;
    if (category === 'JSX child' && !/^\s*[<{$]/.test(pattern)) continue;
    if (category === 'decorator' && !/^\s*@/.test(pattern)) continue;
    for (const dialect of category.startsWith('JSX') ? ['tsx' as const] : dialects) {
      if (readings.at(-1)?.category === category) break;
      const result = parseInFrame(pattern, frame, dialect);
      if ('message' in result) faults.push(result);
      else {
        const nodes = follow(result.file.program, path);
        const isWithin = nodes?.every(({ start }) => start >= result.range.start);
        if (nodes && isWithin && isMoreThanWords(category, nodes, pattern))
          readings.push({ ...result, category, nodes });
      }
    }
  }
  if (readings.length > 0) return readings;
  const fallback = { message: 'Its brackets do not pair up', offset: 0 };
  return faults.reduce((best, fault) => (fault.offset > best.offset ? fault : best), faults[0] ?? fallback);
}

/** Any text at all is JSX text, and any two names are JSX attributes. Those readings must not hide a slip. */
function isMoreThanWords(category: Category, nodes: readonly Node[], pattern: string): boolean {
  if (!category.startsWith('JSX') || asHole(pattern)) return true;
  if (category === 'JSX child') return nodes.some((node) => node.type !== 'JSXText');
  return /^[\w:-]+$/.test(pattern) || nodes.some((node) => !isNode(node, 'JSXAttribute') || node.value);
}

/** Nothing if the pattern broke out of its frame, as `a) + (b` does. */
function follow(program: Program, path: string): Node[] | undefined {
  let nodes: Node[] = program.body;
  for (const key of path ? path.split('.') : []) {
    const child = nodes.length === 1 ? childAt(nodes[0]!, key) : undefined;
    if (!child) return undefined;
    nodes = 'type' in child ? [child] : child.filter((item) => item !== null);
  }
  return nodes;
}

type Framed = Omit<Reading, 'category' | 'nodes'>;

/** Pads one hole after another, each time the one next to the first fault, for as long as that gets further. */
function parseInFrame(pattern: string, frame: string, dialect: Dialect): Framed | Unreadable {
  const holes = holesIn(pattern);
  let paddings = new Map<WrittenHole, readonly [string, string]>();
  let result = attempt(pattern, frame, dialect, paddings);
  while ('message' in result) {
    const { offset } = result;
    const nearby = holes.filter((hole) => !paddings.has(hole) && isNextTo(pattern, hole, offset));
    let best = { result: result as Framed | Unreadable, paddings };
    for (const hole of nearby) {
      for (const padding of PADDINGS) {
        if (!('message' in best.result) || !mayPad(pattern, hole, padding[0] + padding[1])) continue;
        const tried = new Map([...paddings, [hole, padding]]);
        const next = attempt(pattern, frame, dialect, tried);
        if (!('message' in next) || next.offset > Math.max(best.result.offset, hole.end)) {
          best = { result: next, paddings: tried };
        }
      }
    }
    if (best.result === result) break;
    ({ result, paddings } = best);
  }
  return result;
}

function isNextTo(pattern: string, hole: Range, offset: number): boolean {
  return hole.start <= offset && pattern.slice(hole.end, offset).trim() === '';
}

/** Padding is for places where a hole cannot be written otherwise. It must not make sense of a slip such as `$A $B`. */
function mayPad(pattern: string, hole: WrittenHole, padding: string): boolean {
  const [before, after] = [pattern.slice(0, hole.start).trimEnd(), pattern.slice(hole.end).trimStart()];
  if (padding === ';') return hole.run || /^(?:else|while|case|default)\b/.test(after) || /[{;]$/.test(before);
  if (padding === "''") return !hole.run && /(?:\bfrom|\bimport|\(|=)$/.test(before);
  if (padding === 'var ;') return !hole.run && before.endsWith('export');
  if (padding === 'case :') return before.endsWith('{') || hole.run;
  if (padding === ',') return hole.run;
  return !hole.run && /[\w$)>\]]$/.test(before);
}

function attempt(
  pattern: string,
  frame: string,
  dialect: Dialect,
  paddings: ReadonlyMap<WrittenHole, readonly [string, string]>,
): Framed | Unreadable {
  const [head = '', tail = ''] = frame.split('…');
  const edits: TextEdit[] = [{ start: 0, end: 0, text: head }];
  const padded: WrittenHole[] = [];
  let shift = head.length;
  for (const [hole, [before, after]] of [...paddings].sort(([a], [b]) => a.start - b.start)) {
    edits.push({ start: hole.start, end: hole.start, text: before }, { start: hole.end, end: hole.end, text: after });
    const start = hole.start + shift;
    shift += before.length + after.length;
    padded.push({ ...hole, start, end: hole.end + shift });
  }
  const body = applyEdits(pattern, edits);
  const text = `${body}\n${tail}`;
  const back = offsetsBefore(edits);
  const offsetInPattern = (offset: number): number => Math.min(back(offset), pattern.length);
  const { output, problem } = parseText(text, { dialect, analyze: false, tolerate: TOLERATED });
  const range = { start: head.length, end: body.length };
  if (!problem) return { text, file: output.file, padded, range, offsetInPattern };
  // Past the end, the parser speaks of the brackets of the wrapper, which the user never wrote.
  const message =
    problem.start >= body.length ? 'Its brackets or tags do not pair up, or it ends too soon' : problem.message;
  return { message, offset: offsetInPattern(problem.start) };
}
