import { append } from '../plan/group-by.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import type { Range } from '../text/edits.ts';
import { contains, sameRange } from '../text/ranges.ts';
import type { Code } from './code.ts';
import { extentOf, extentOfRun } from './extent.ts';
import type { Goal } from './goals.ts';

/** Under what an operation was asked for. */
export interface Origin {
  tags: readonly string[];
  /** The code that the rewrite as a whole is about. */
  match: Range | undefined;
}

interface Placement extends Range, Origin {
  nodes: readonly Node[];
  /** How many ancestors have the same range, as a statement without a semicolon has that of its expression. */
  depth: number;
  sequence: number;
}

export interface Replacement extends Placement {
  kind: 'replace';
  code: Code;
  goals: readonly Goal[];
  /** The code holds the very nodes that it replaces. */
  wraps?: boolean;
  /** The range is a part of the node, such as a name without its annotation, or of no node. */
  partial?: boolean;
  dropComments?: boolean;
}

interface Removal extends Placement {
  kind: 'remove';
  withComments?: boolean;
}

/** Its range and node are those of the neighbour. */
interface Insertion extends Placement {
  kind: 'insert';
  side: 'before' | 'after';
  code: Code;
  goals: readonly Goal[];
  blankLine?: boolean;
}

/** Fills an empty list or an absent child. Its range and node are those of the parent. */
interface Filling extends Placement {
  kind: 'fill';
  key: string;
  code: Code;
  goals: readonly Goal[];
}

interface TextChange extends Placement {
  kind: 'text';
  text: string;
}

export type Operation = Replacement | Removal | Insertion | Filling | TextChange;

export function placementOf(
  source: Source,
  nodes: readonly Node[],
): Pick<Placement, 'start' | 'end' | 'nodes' | 'depth'> {
  const range = extentOfRun(source, nodes);
  let depth = 0;
  for (let above = source.parentOf(nodes[0]!); above; above = source.parentOf(above), depth++) {
    if (!sameRange(extentOf(source, above), range)) break;
  }
  return { start: range.start, end: range.end, nodes, depth };
}

/** Whether the operation takes the place of the text in its range. */
export function claimsRange(operation: Operation): operation is Replacement | Removal | TextChange {
  return operation.kind !== 'insert' && operation.kind !== 'fill';
}

/** By start; then what has no width, and after it the outer before the inner. */
function compare(a: Operation, b: Operation): number {
  const width = ({ start, end }: Range): number => (end === start ? Number.MAX_SAFE_INTEGER : end - start);
  const depth = (operation: Operation): number =>
    operation.kind === 'text' ? 1000 : operation.depth + (operation.kind === 'fill' ? 0.5 : 0);
  const wraps = (operation: Operation): number => Number(operation.kind === 'replace' && operation.wraps === true);
  return (
    a.start - b.start ||
    width(b) - width(a) ||
    depth(a) - depth(b) ||
    Number(claimsRange(b)) - Number(claimsRange(a)) ||
    (claimsRange(a) && a.match && b.match ? width(b.match) - width(a.match) : 0) ||
    wraps(b) - wraps(a) ||
    // The last wrapper asked for is the outermost.
    (wraps(a) ? b.sequence - a.sequence : a.sequence - b.sequence)
  );
}

/** Whether `inner` is an edit of the code that `outer` works on, so that a node embedded by `outer` shows it. */
export function encloses(outer: Operation, inner: Operation): boolean {
  if (outer.match && inner.match && !sameRange(outer.match, inner.match)) return contains(outer.match, inner.match);
  if (!claimsRange(outer) || !contains(outer, inner)) return false;
  if (inner.kind === 'insert' && inner.nodes[0] === outer.nodes.at(inner.side === 'before' ? 0 : -1)) return false;
  return compare(outer, inner) < 0;
}

/** The operations on one text, in order. */
export class OperationIndex {
  readonly all: readonly Operation[];
  readonly #byNode = new Map<Node, Operation[]>();

  constructor(operations: readonly Operation[]) {
    this.all = operations.toSorted(compare);
    for (const operation of this.all) {
      const [node] = operation.nodes;
      if (node) append(this.#byNode, node, operation);
    }
  }

  /** Those whose first node this is. */
  on(node: Node): readonly Operation[] {
    return this.#byNode.get(node) ?? [];
  }

  /**
   * The operations within a range that lie in no other. `admits` passes over one without hiding those inside it, and
   * `hides` says whether those inside one are left for its own code to show.
   */
  outermost(
    range: Range | undefined,
    admits: (operation: Operation) => boolean,
    hides: (operation: Operation) => boolean,
  ): Operation[] {
    const { all } = this;
    const found = new Set<Operation>();
    let index = range
      ? firstIndexWhere(
          all,
          ({ start, end }) => start > range.start || (start === range.start && end > start && end <= range.end),
        )
      : 0;
    for (let next = all[index]; next && (!range || next.start < range.end); next = all[index]) {
      const operation = next;
      index++;
      if ((range && operation.end > range.end) || !admits(operation)) continue;
      found.add(operation);
      if (operation.start === operation.end || !hides(operation)) continue;
      index = firstIndexWhere(all, ({ start }) => start >= operation.end);
      for (const edge of operation.nodes.length > 0 ? [operation.nodes[0]!, operation.nodes.at(-1)!] : []) {
        for (const other of this.on(edge)) {
          if (other.kind === 'insert' && !encloses(operation, other) && admits(other)) found.add(other);
        }
      }
    }
    return [...found];
  }
}
