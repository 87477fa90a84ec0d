import { append } from '../plan/group-by.ts';
import type { Comment, Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import type { Range } from '../text/edits.ts';
import { contains } from '../text/ranges.ts';
import { commentsBefore, governsNextLine, withAttachedComments } from './attached-comments.ts';
import { type Embedded, embeddedIn, flatten } from './code.ts';
import { extentOfRun } from './extent.ts';
import type { LooseComment } from './fragment.ts';
import { encloses, type Operation, type Replacement } from './operations.ts';
import { endsLine, nextToken, previousToken, spansLines, startsLine } from './trivia.ts';

/** Where the comments in replaced code go. Each stays with the embedded node that it was next to, if any. */
export interface CarriedComments {
  before: Map<Node, LooseComment[]>;
  after: Map<Node, LooseComment[]>;
  others: LooseComment[];
  /** Comments above the replaced code that move down with a part of it. */
  displaced: Comment[];
}

/** A range of the file that an operation's code holds. */
export interface Claim extends Range {
  operation: Operation;
  nodes: readonly Node[];
}

export function looseComment(source: Source, comment: Comment, place: LooseComment['place']): LooseComment {
  return { kind: 'comment', text: source.textOf(comment), place };
}

export function claimsOf(source: Source, operation: Operation): Claim[] {
  const isOwn = ({ nodes, from }: Embedded): boolean =>
    nodes.length > 0 && (!from || from === source || ('source' in from && from.source === source));
  if (!('code' in operation)) return [];
  return embeddedIn(operation.code)
    .filter(isOwn)
    .flatMap(({ nodes, withComments }) =>
      runsIn(source, nodes).map((run) => {
        const range = extentOfRun(source, run);
        const { start, end } = withComments ? withAttachedComments(source, range) : range;
        return { start, end, operation, nodes: run };
      }),
    );
}

/** Splits nodes where one is not the next neighbour of the one before. */
export function runsIn(source: Source, nodes: readonly Node[]): (readonly Node[])[] {
  if (nodes.length === 1) return [nodes];
  const runs: Node[][] = [];
  for (const [index, node] of nodes.entries()) {
    const [previous, slot] = [index > 0 ? source.slotOf(nodes[index - 1]!) : undefined, source.slotOf(node)];
    const follows = previous?.index !== undefined && previous.parent === slot?.parent && previous.key === slot.key;
    if (follows && slot.index === previous.index! + 1) runs.at(-1)!.push(node);
    else runs.push([node]);
  }
  return runs;
}

/** `everyClaim` gives those of all the file's operations, by their start: a comment that moves is not left behind too. */
export function carryComments(
  source: Source,
  operation: Replacement,
  everyClaim: () => readonly Claim[],
  bounds: Range,
): CarriedComments {
  const carried: CarriedComments = { before: new Map(), after: new Map(), others: [], displaced: [] };
  const isUncommented =
    source.commentsIn(operation).length === 0 && commentsBefore(source, operation.start).length === 0;
  if (isUncommented) return carried;
  const own = claimsOf(source, operation)
    .filter((claim) => contains(operation, claim))
    .sort((a, b) => a.start - b.start || b.end - a.end);
  const add = (side: 'before' | 'after', node: Node, comment: Comment, place: LooseComment['place']): void => {
    const part = looseComment(source, comment, place);
    append(carried[side], node, part);
  };
  const written = (): string => flatten(operation.code).texts.join('\0');

  let previous: Claim | undefined;
  for (const next of operation.dropComments ? [] : [...own, undefined]) {
    if (next && previous && next.start < previous.end) continue;
    const gap = { start: previous?.end ?? operation.start, end: next?.start ?? operation.end };
    for (const comment of unclaimed(source, gap, operation, everyClaim)) {
      if (written().includes(source.textOf(comment).trimEnd())) continue;
      const place = placeOf(source, comment);
      const leads = next && reaches(source, comment.end, next.start, '(');
      const trails =
        previous && reachesBack(source, comment.start, previous.end, place === 'before' && leads ? ')' : '),;');
      if (
        previous &&
        (place === 'behind'
          ? !spansLines(source, { start: previous.end, end: comment.start })
          : place === 'before' && trails)
      ) {
        add('after', previous.nodes.at(-1)!, comment, place === 'behind' ? place : 'after');
      } else if (next && leads) add('before', next.nodes[0]!, comment, place);
      else if (previous && trails && place === 'above' && !governsNextLine(comment))
        add('after', previous.nodes.at(-1)!, comment, 'below');
      else if (
        next &&
        place === 'above' &&
        !spansLines(source, { start: nextToken(source, comment.end), end: next.start })
      )
        add('before', next.nodes[0]!, comment, place);
      else carried.others.push(looseComment(source, comment, place));
    }
    previous = next;
  }

  const [first] = own;
  if (first && startsLine(source.text, operation.start) && movesDown(source, operation, first)) {
    carried.displaced = commentsBefore(source, operation.start).filter(
      (comment) => governsNextLine(comment) && contains(bounds, comment),
    );
    for (const comment of carried.displaced) add('before', first.nodes[0]!, comment, 'above');
  }
  return carried;
}

/** The comments in a gap that no other operation takes along with a node. */
function unclaimed(source: Source, gap: Range, operation: Operation, everyClaim: () => readonly Claim[]): Comment[] {
  let comments = source.commentsIn(gap);
  if (comments.length === 0) return comments;
  const claims = everyClaim();
  for (
    let index = firstIndexWhere(claims, ({ start }) => start >= gap.start);
    claims[index] && claims[index]!.start < gap.end;
    index++
  ) {
    const claim = claims[index]!;
    if (contains(gap, claim) && !encloses(claim.operation, operation))
      comments = comments.filter((comment) => !contains(claim, comment));
  }
  return comments;
}

function placeOf(source: Source, comment: Comment): 'above' | 'behind' | 'before' {
  if (spansLines(source, comment)) return 'above';
  if (!endsLine(source.text, comment.end)) return 'before';
  return startsLine(source.text, comment.start) ? 'above' : 'behind';
}

/** Whether only comments and the characters of `over` lie between two offsets. */
function reaches(source: Source, offset: number, goal: number, over: string): boolean {
  for (offset = nextToken(source, offset); offset < goal && over.includes(source.text[offset]!);)
    offset = nextToken(source, offset + 1);
  return offset >= goal;
}

function reachesBack(source: Source, offset: number, goal: number, over: string): boolean {
  for (offset = previousToken(source, offset); offset > goal && over.includes(source.text[offset - 1]!);)
    offset = previousToken(source, offset - 1);
  return offset <= goal;
}

/** Whether code from the first line of what is replaced comes to stand on a later line. */
function movesDown(source: Source, operation: Replacement, claim: Claim): boolean {
  if (spansLines(source, { start: operation.start, end: claim.start })) return false;
  const { texts, holes } = flatten(operation.code);
  const index = holes.findIndex((hole) => 'nodes' in hole && hole.nodes[0] === claim.nodes[0]);
  return texts
    .slice(0, index + 1)
    .join('_')
    .trimStart()
    .includes('\n');
}
