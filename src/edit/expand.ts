import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { at, sameRange } from '../text/ranges.ts';
import { carryComments, type Claim, claimsOf } from './carried-comments.ts';
import { withWhiteSpace } from './deletion.ts';
import { expandCode } from './expand-code.ts';
import { type Destination, type Expansion, type Job, refuse, type Sheet, type Shows, type Task } from './expansion.ts';
import { deletion, type Fragment, joinFragments, type Part, type Splice, splice } from './fragment.ts';
import { type Goal, isBody } from './goals.ts';
import { type Layout, layOut } from './layout.ts';
import type { Step } from './list.ts';
import { isLineItem, isStatement } from './node-kinds.ts';
import { claimsRange, type Operation, placementOf } from './operations.ts';
import { overlapOf } from './overlaps.ts';
import { namesOfShorthand, shorthandAround } from './shorthand.ts';
import { markStatementEdges } from './statement-edges.ts';
import { styleOf } from './style.ts';
import { spansLines } from './trivia.ts';

/** The fragment of a whole file, and the operations whose effect is in it. */
export function expandFile(
  file: Sheet,
  sheetOf: Expansion['sheetOf'],
): { fragment: Fragment; applied: ReadonlySet<Operation> } {
  const { source } = file;
  const expansion: Expansion = {
    file,
    style: styleOf(source),
    sheetOf,
    stretch: (sheet, nodes, range, shows = () => true) => expandStretch(expansion, sheet, nodes, range, shows),
    applied: new Set(),
    active: new Set(),
    claims: new Map(),
  };
  const tasks = [expansion.stretch(file, [source.program], { start: 0, end: source.text.length })];
  let result: Fragment | undefined;
  for (let task = tasks.at(-1); task; task = tasks.at(-1)) {
    const step = task.next(result!);
    if (!step.done) tasks.push(step.value);
    else {
      result = step.value;
      tasks.pop();
    }
  }
  return { fragment: result!, applied: expansion.applied };
}

function* expandStretch(
  expansion: Expansion,
  sheet: Sheet,
  nodes: readonly Node[],
  range: Range,
  shows: Shows,
): Task<Fragment> {
  const { source, job } = sheet;
  const fragment = untouchedFragment(source, nodes, range);
  const layout: Layout = {
    fragment,
    tops: new Set(nodes),
    style: expansion.style,
    isTemplate: !!job,
    splices: [],
    refuse: (operation, reason) => refuse(job ?? { operation, home: sheet }, reason),
  };

  const steps: Step[] = [];
  for (const [operation, isGroup] of operationsIn(expansion, sheet, layout, shows)) {
    const fragments = isGroup
      ? [yield expansion.stretch(sheet, operation.nodes, operation)]
      : yield* expandOperation(expansion, sheet, operation, layout);
    const addsLine = operation.kind === 'insert' && isStatement(operation.nodes[0]!);
    fragment.isTall ||= addsLine || fragments.some(({ isTall }) => isTall);
    for (const empty of fragments.filter(isEmpty)) {
      const comments = empty.parts.filter(({ kind }) => kind === 'comment');
      layout.splices.push(splice(at(operation.start), comments));
    }
    const entries = fragments.filter((each) => !isEmpty(each)).map((each) => ({ fragment: each, operation }));
    steps.push({ operation, entries });
  }
  if (steps.length > 0) layOut(layout, steps);
  for (const { operation } of steps) markStatementEdges(layout, operation);
  fragment.parts = weave(sheet, range, layout.splices, steps);
  return fragment;
}

function untouchedFragment(source: Source, nodes: readonly Node[], range: Range): Fragment {
  const fragment: Fragment = {
    source,
    range,
    nodes,
    parts: [],
    count: nodes.length,
    first: undefined,
    last: undefined,
    replaced: new Map(),
    isTall: spansLines(source, range),
  };
  fragment.first = nodes[0] && { node: nodes[0], fragment };
  fragment.last = nodes[0] && { node: nodes.at(-1)!, fragment };
  return fragment;
}

function* expandOperation(expansion: Expansion, sheet: Sheet, operation: Operation, layout: Layout): Task<Fragment[]> {
  if (!sheet.job) expansion.applied.add(operation);
  if (!('code' in operation)) return [];
  const job = sheet.job ?? jobOf(expansion, sheet, operation, layout.fragment.range);
  expansion.active.add(operation);
  const fragments = yield* expandCode(expansion, operation.code, destinationOf(sheet.source, operation), job);
  expansion.active.delete(operation);
  return sheet.job ? fragments : withLeftOverComments(fragments, job, layout);
}

/** The outermost operations in a fragment. One marked `true` stands for all those on a body without braces. */
function operationsIn(
  { active }: Expansion,
  { source, operations, job }: Sheet,
  { fragment, tops }: Layout,
  shows: Shows,
): Map<Operation, boolean> {
  const { nodes, range } = fragment;
  const isFile = nodes[0] === source.program;
  const admits = (operation: Operation): boolean => {
    if (active.has(operation)) return false;
    if (job || isFile || operation.kind === 'text') return true;
    if (tops.has(operation.nodes[0]!)) return operation.kind === 'fill' || shows(operation);
    return !sameRange(operation, range) || operation.depth > placementOf(source, nodes).depth;
  };
  const isBesideBody = (operation: Operation): boolean =>
    operation.kind === 'insert' && !tops.has(operation.nodes[0]!) && isBody(source.slotOf(operation.nodes[0]!)!);
  const hides = (operation: Operation): boolean => claimsRange(operation) || isBesideBody(operation);
  const outermost = operations.outermost(isFile ? undefined : range, admits, hides);

  const found = new Map<Operation, boolean>();
  const bodies = new Map(outermost.filter(isBesideBody).map((operation) => [operation.nodes[0], operation]));
  for (const operation of outermost) {
    const [node] = operation.nodes;
    const beside = bodies.get(node);
    if (beside === operation) found.set({ ...operation, kind: 'replace', code: '', goals: [] }, true);
    else if (!beside) found.set(operation, false);
    // The two nodes of a shorthand have one range, and neither lies inside the other.
    const owner = !job && operation.kind === 'replace' && !tops.has(node!) && shorthandAround(source, node!)?.owner;
    for (const twin of owner ? namesOfShorthand(owner) : []) {
      const other =
        twin === node ? undefined : operations.on(twin).find((each) => each.kind === 'replace' && admits(each));
      if (other && sameRange(other, operation)) found.set(other, false);
    }
  }
  return found;
}

function jobOf({ claims }: Expansion, home: Sheet, operation: Operation, bounds: Range): Job {
  const { source } = home;
  const everyClaim = (): Claim[] => {
    const all =
      claims.get(home) ??
      home.operations.all.flatMap((each) => claimsOf(source, each)).sort((a, b) => a.start - b.start);
    claims.set(home, all);
    return all;
  };
  const comments = operation.kind === 'replace' ? carryComments(source, operation, everyClaim, bounds) : undefined;
  return { operation, home, comments };
}

function destinationOf(source: Source, operation: Operation & { goals: readonly Goal[] }): Destination {
  const [node] = operation.nodes;
  return {
    goals: operation.goals,
    position: operation.kind === 'fill' ? { parent: node!, key: operation.key } : node && source.slotOf(node),
  };
}

/** Without any item, and without a comment that would stand as one. */
function isEmpty({ count, source, range, nodes }: Fragment): boolean {
  return (
    count === 0 &&
    (nodes.length > 0 ? !isLineItem(nodes[0]!) || source.commentsIn(range).length === 0 : range.start === range.end)
  );
}

function withLeftOverComments(
  fragments: Fragment[],
  { comments, operation }: Job,
  { fragment, splices }: Layout,
): Fragment[] {
  if (!comments) return fragments;
  const doomed = comments.displaced.map(({ start, end }) => ({ start, end, tags: operation.tags }));
  for (const range of withWhiteSpace(fragment.source, doomed, undefined)) splices.push(deletion(range, range.tags));
  const left = [...comments.others, ...[...comments.before.values(), ...comments.after.values()].flat()];
  if (left.length === 0) return fragments;
  const all = fragments.length > 0 ? fragments : [joinFragments([], '', [])];
  all[0]!.parts.unshift(
    ...left.map((comment) => (comment.place === 'after' ? { ...comment, place: 'before' as const } : comment)),
  );
  return all;
}

/** The parts of a range: its splices in order, with copies of the text between them. */
function weave({ source }: Sheet, range: Range, splices: Splice[], steps: readonly Step[]): Part[] {
  splices.sort((a, b) => a.start - b.start || Number(a.end > a.start) - Number(b.end > b.start) || a.order - b.order);
  const deletes = ({ parts }: Splice): boolean => parts.every(({ kind }) => kind === 'gap' || kind === 'break');
  const parts: Part[] = [];
  let [offset, previous] = [range.start, undefined as Splice | undefined];
  for (const next of splices) {
    if (next.start > offset) parts.push({ kind: 'copy', start: offset, end: Math.min(next.start, range.end) });
    else if (previous && next.start < offset && next.end > next.start && !deletes(next) && !deletes(previous)) {
      const [first, second] = [previous, next].map(
        (each) =>
          steps.findLast(
            ({ operation }) =>
              operation.start <= each.end &&
              operation.end >= each.start &&
              (each === next || operation.start <= each.start),
          ) ?? steps[0]!,
      );
      throw overlapOf(source, first!.operation, second!.operation);
    }
    for (const part of next.parts) parts.push(part);
    if (next.end > offset) [offset, previous] = [next.end, next];
  }
  if (offset < range.end) parts.push({ kind: 'copy', start: offset, end: range.end });
  return parts;
}
