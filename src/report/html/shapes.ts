import { type Node, walk } from '../../syntax/nodes.ts';
import { Source } from '../../syntax/source.ts';
import { firstIndexWhere } from '../../text/binary-search.ts';
import { applyEdits, type Range, rangesAfter, type TextEdit } from '../../text/edits.ts';
import { toWholeWords } from '../hunks.ts';

/** A change with what it carries over left out: `$A.indexOf($B) !== -1` to `$A.includes($B)`. */
export interface Shape {
  before: string;
  after: string;
  /** The holes that stand for a number here, by name. */
  numbers?: ReadonlyMap<string, string>;
}

interface Tree {
  text: string;
  /** By start; a parent before its children. */
  nodes: Node[];
}

const LONGEST_MATCH = 20_000;
const MOST_EDITS_IN_A_SHAPE = 3;
/** Marks a hole until it is named. No source text holds these: they are not characters. */
const [OPEN, CLOSE] = ['\ufdd0', '\ufdd1'];
const HOLE = /\ufdd0(\d+)\ufdd1/g;
const NAMED_HOLE = /(?<![\w$])\$[A-Z]\d*(?![\w$])/g;
const RUN_OF_HOLES = /\ufdd0\d+\ufdd1(?:,? ?\ufdd0\d+\ufdd1)+/g;

/**
 * Gives the shape of the change to a stretch of a file, if the stretch is changed and the trees can tell. It is worked
 * out from the text before and after, so it serves scripts as well as patterns, and an unusual result stands out: a
 * match that needed parentheses has a shape of its own.
 */
export function shapesIn(path: string, text: string, edits: readonly TextEdit[]): (match: Range) => Shape | undefined {
  const ranges = rangesAfter(edits);
  const shiftBefore = (index: number): number => (index === 0 ? 0 : ranges[index - 1]!.end - edits[index - 1]!.end);
  let trees: [Tree, Tree] | undefined;
  return function shapeAt(match): Shape | undefined {
    let first = firstIndexWhere(edits, ({ end }) => end >= match.start);
    // What ends where the match starts is part of it only as a prefix such as `await `, not as a line above.
    while (edits[first]?.end === match.start && edits[first]!.text.endsWith('\n')) first++;
    const past = firstIndexWhere(edits, ({ start }) => start > match.end);
    if (first >= past) return undefined;
    const old = { start: Math.min(match.start, edits[first]!.start), end: Math.max(match.end, edits[past - 1]!.end) };
    if (old.end - old.start > LONGEST_MATCH) return undefined;
    trees ??= [treeOf(path, text), treeOf(path, applyEdits(text, edits))];
    const shape = shapeOf(trees, old, { start: old.start + shiftBefore(first), end: old.end + shiftBefore(past) });
    const spills = old.start < match.start || old.end > match.end;
    if (!spills || (isBalanced(shape.before) && isBalanced(shape.after))) return shape;
    // Its edits are fused with those of a match around it, and only the two together read as code.
    const around = trees[0].nodes.findLast(({ start, end }) => start <= old.start && end >= old.end);
    return around && shapeAt(around);
  };
}

/** For edits that are not at a match, such as those of a rename: the words that they exchange. */
export function shapeOfEdits(text: string, edits: readonly TextEdit[]): Shape {
  const plain = (code: string): string => oneLine(code.replace(/(['"])(?:\\.|(?!\1)[^\\\n])*\1/g, "'…'"));
  const pairs = toWholeWords(text, edits).map(
    (edit) => `${plain(text.slice(edit.start, edit.end))}\n${plain(edit.text)}`,
  );
  const distinct = [...new Set(pairs)].filter((pair) => pair !== '\n').sort();
  if (distinct.length === 0) return { before: 'white space', after: 'white space' };
  if (distinct.length > MOST_EDITS_IN_A_SHAPE) return { before: '…', after: '…' };
  const side = (index: number): string =>
    distinct
      .map((pair) => pair.split('\n')[index])
      .filter(Boolean)
      .join(' … ');
  return { before: side(0), after: side(1) };
}

function isBalanced(code: string): boolean {
  return code.split(/[([{]/).length === code.split(/[)\]}]/).length;
}

function treeOf(path: string, text: string): Tree {
  const source = new Source(path, text, { analyze: false });
  const nodes: Node[] = [];
  if (!source.problem) walk(source.program, (node) => void (node.end > node.start && nodes.push(node)));
  return { text, nodes: nodes.sort((a, b) => a.start - b.start) };
}

function shapeOf([before, after]: [Tree, Tree], old: Range, fresh: Range): Shape {
  const [oldNodes, freshNodes] = [nodesIn(before, old), nodesIn(after, fresh)];
  const keyIn = (tree: Tree, { start, end }: Range): string => tree.text.slice(start, end).replace(/\s+/g, '');
  const keysOf = (tree: Tree, ranges: readonly Range[]): Set<string> =>
    new Set(ranges.map((range) => keyIn(tree, range)));
  const ids = new Map<string, number>();
  const holesIn = (tree: Tree, nodes: Node[], keys: ReadonlySet<string>): TextEdit[] =>
    outermost(nodes, (node) => {
      const key = keyIn(tree, node);
      const isProperty = tree.text[node.start - 1] === '.' && tree.text[node.start - 2] !== '.';
      if (isProperty || !keys.has(key)) return undefined;
      if (!ids.has(key)) ids.set(key, ids.size);
      return { start: node.start, end: node.end, text: OPEN + ids.get(key) + CLOSE };
    });
  // Each side narrows the other: in `Math.pow(Math.E, 2)` to `Math.E ** 2`, the first `Math` is not carried over.
  const oldHoles = holesIn(before, oldNodes, keysOf(after, holesIn(after, freshNodes, keysOf(before, oldNodes))));
  const freshHoles = holesIn(after, freshNodes, keysOf(before, oldHoles));

  // What is thrown away, like the arguments of a deleted call, differs from match to match as well.
  const dropped = outermost(oldNodes, (node) => {
    const inner = contentsOf(node);
    const hole = inner && oldHoles[firstIndexWhere(oldHoles, ({ end }) => end > inner.start)];
    return inner && !(hole && hole.start < inner.end) ? { ...inner, text: '…' } : undefined;
  });
  const render = (tree: Tree, { start, end }: Range, marks: TextEdit[]): string => {
    const local = marks.map((mark) => ({ ...mark, start: mark.start - start, end: mark.end - start }));
    return oneLine(
      applyEdits(
        tree.text.slice(start, end),
        local.sort((a, b) => a.start - b.start),
      ),
    );
  };
  return nameHoles(render(before, old, [...oldHoles, ...dropped]), render(after, fresh, freshHoles), [...ids.keys()]);
}

/** A list that is carried over whole becomes one hole, so that calls with two and three arguments are alike. */
function nameHoles(before: string, after: string, contents: readonly string[]): Shape {
  const lists = new Set<string>();
  for (const run of before.match(RUN_OF_HOLES) ?? []) {
    const one = run.slice(0, run.indexOf(CLOSE) + 1);
    if (!after.includes(run)) continue;
    [before, after] = [before.replaceAll(run, one), after.replaceAll(run, one)];
    lists.add(one);
  }
  const order = [...new Set(before.match(HOLE))];
  const name = (hole: string): string => {
    const index = Math.max(0, order.indexOf(hole));
    return `$${String.fromCharCode(65 + (index % 26))}${index < 26 ? '' : Math.floor(index / 26)}`;
  };
  const numbers = order.flatMap((hole) => {
    const content = contents[Number(hole.slice(1, -1))]!;
    return /^\d+$/.test(content) && !lists.has(hole) ? [[name(hole), content] as const] : [];
  });
  return { before: before.replace(HOLE, name), after: after.replace(HOLE, name), numbers: new Map(numbers) };
}

/** The shape of changes that are alike. A number that all of several carry over is likely the rule's, and is no hole. */
export function commonShape([first, ...others]: readonly Shape[]): Shape {
  const fill = (hole: string): string => {
    const number = first!.numbers?.get(hole);
    return number && others.length > 0 && others.every(({ numbers }) => numbers?.get(hole) === number) ? number : hole;
  };
  return { before: first!.before.replace(NAMED_HOLE, fill), after: first!.after.replace(NAMED_HOLE, fill) };
}

function nodesIn({ nodes }: Tree, range: Range): Node[] {
  const from = (offset: number): number => firstIndexWhere(nodes, ({ start }) => start >= offset);
  return nodes.slice(from(range.start), from(range.end)).filter(({ end }) => end <= range.end);
}

/** The marks of the nodes that have one and lie in no other mark. */
function outermost(nodes: readonly Node[], markOf: (node: Node) => TextEdit | undefined): TextEdit[] {
  const marks: TextEdit[] = [];
  for (const node of nodes) {
    const mark = marks.some(({ start, end }) => node.start >= start && node.end <= end) ? undefined : markOf(node);
    if (mark) marks.push(mark);
  }
  return marks;
}

/** From a node's first argument, element, property or statement to its last. */
function contentsOf(node: Node): Range | undefined {
  const {
    arguments: args,
    elements,
    properties,
    body,
  } = node as Partial<Record<'arguments' | 'elements' | 'properties' | 'body', unknown>>;
  const list = args ?? elements ?? properties ?? (node.type === 'Program' ? undefined : body);
  const items = Array.isArray(list) ? (list.filter(Boolean) as Node[]) : [];
  return items.length > 0 ? { start: items[0]!.start, end: items.at(-1)!.end } : undefined;
}

function oneLine(code: string): string {
  return code
    .replace(/\s+/g, ' ')
    .replace(/(?<=[([]) |,? (?=[)\]])|,(?= \})| (?=\??\.[\w$\ufdd0])/g, '')
    .replaceAll('"', "'")
    .trim()
    .replace(/;$/, '');
}
