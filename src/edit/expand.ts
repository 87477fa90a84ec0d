import { childAt, isNode, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { attachedComments, withAttachedComments } from './attached-comments.ts';
import { type CarriedComments, carryComments, type Claim, claimsOf, runsIn } from './carried-comments.ts';
import { type Code, type Embedded, flatten, type Hole } from './code.ts';
import { withWhiteSpace } from './deletion.ts';
import { EditError } from './edit-error.ts';
import {
  extentOf,
  extentOfRun,
  isClassMember,
  isStatement,
  openEndingOf,
  shorthandAround,
  withoutAnnotation,
} from './extent.ts';
import {
  deletion,
  type Fragment,
  joinFragments,
  type LooseComment,
  type Part,
  type Splice,
  splice,
} from './fragment.ts';
import { type Goal, isBody, isList, isLoopHead, type Position, separatorAt } from './goals.ts';
import { holeOperations, isBlankMarkup, markupAsString, tallHoles, withoutBlankEnds } from './holes.ts';
import { type Layout, layOut, spellingOf, type Step } from './layout.ts';
import { claimsRange, encloses, type Operation, OperationIndex, placementOf } from './operations.ts';
import { overlapOf } from './overlaps.ts';
import { insideNeededParentheses, insideParentheses } from './parentheses.ts';
import { restyle } from './restyle.ts';
import { markStatementEdges } from './statement-edges.ts';
import { type Style, styleOf } from './style.ts';
import { readTemplate } from './template.ts';
import { at, commentEndingAt, contains, sameRange, spansLines } from './trivia.ts';

/** A text with the operations on it: a file with its edits, or a template with its holes. */
export interface Sheet {
  source: Source;
  operations: OperationIndex;
  /** For a template: the operation whose code it is. */
  job?: Job;
}

/** The working out of one operation's code. */
interface Job {
  operation: Operation;
  home: Sheet;
  comments: CarriedComments | undefined;
}

/** Where code goes, and what it is read as there. */
interface Destination {
  goals: readonly Goal[];
  position: Position | undefined;
}

/** Which edits of its outermost nodes a fragment shows. Those further inside, it always does. */
type Shows = (operation: Operation) => boolean;

/** A task yields the tasks that it waits for, so that thousands of nested rewrites take no room on the stack. */
type Task<T> = Generator<Task<Fragment>, T, Fragment>;

/** Works out, from the outside in, what every operation of a file comes to. */
export class Expansion {
  /** The operations whose effect is in the result. */
  readonly applied: Set<Operation> = new Set();
  readonly #file: Sheet;
  readonly #sheetOf: (from: NonNullable<Embedded['from']>) => Sheet;
  readonly #style: Style;
  /** Code may hold an ancestor of the node that it replaces, which must not show that replacement again. */
  readonly #active = new Set<Operation>();
  readonly #claims = new Map<Sheet, Claim[]>();

  constructor(file: Sheet, sheetOf: (from: NonNullable<Embedded['from']>) => Sheet) {
    this.#file = file;
    this.#sheetOf = sheetOf;
    this.#style = styleOf(file.source);
  }

  run(): Fragment {
    const { source } = this.#file;
    const tasks = [this.#stretch(this.#file, [source.program], { start: 0, end: source.text.length }, () => true)];
    for (let result: Fragment | undefined; ;) {
      const step = tasks.at(-1)!.next(result!);
      if (!step.done) tasks.push(step.value);
      else if (tasks.pop() && tasks.length === 0) return step.value;
      else result = step.value;
    }
  }

  *#stretch(sheet: Sheet, nodes: readonly Node[], range: Range, shows: Shows): Task<Fragment> {
    const { source, job } = sheet;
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
    if (nodes.length > 0)
      [fragment.first, fragment.last] = [
        { node: nodes[0]!, fragment },
        { node: nodes.at(-1)!, fragment },
      ];
    const tops = new Set(nodes);
    const refuse = (operation: Operation, reason: string): never =>
      this.#refuse(job ?? { operation, home: sheet }, reason);
    const layout: Layout = { fragment, tops, style: this.#style, isTemplate: !!job, splices: [], refuse };

    const steps: Step[] = [];
    for (const [operation, isGroup] of this.#operationsIn(sheet, fragment, tops, shows)) {
      const own = job ?? this.#jobOf(sheet, operation, range);
      let fragments: Fragment[] = [];
      if (isGroup) fragments = [yield this.#stretch(sheet, operation.nodes, operation, () => true)];
      else {
        this.applied.add(operation);
        this.#active.add(operation);
        if ('code' in operation) fragments = yield* this.#code(operation.code, destinationOf(source, operation), own);
        this.#active.delete(operation);
      }
      if (!job && !isGroup) fragments = withLeftOverComments(fragments, own, layout);
      fragment.isTall ||=
        fragments.some(({ isTall }) => isTall) || (operation.kind === 'insert' && isStatement(operation.nodes[0]!));
      for (const empty of fragments.filter(isEmpty))
        layout.splices.push(
          splice(
            at(operation.start),
            empty.parts.filter(({ kind }) => kind === 'comment'),
          ),
        );
      steps.push({
        operation,
        entries: fragments.filter((each) => !isEmpty(each)).map((each) => ({ fragment: each, operation })),
      });
    }
    layOut(layout, steps);
    for (const { operation } of steps) markStatementEdges(layout, operation);
    fragment.parts = weave(sheet, range, layout.splices, steps);
    return fragment;
  }

  /** A `group` stands for all the operations on a body without braces, which make one fragment. */
  #operationsIn(
    { source, operations, job }: Sheet,
    { nodes, range }: Fragment,
    tops: ReadonlySet<Node>,
    shows: Shows,
  ): Map<Operation, boolean> {
    const admits = (operation: Operation): boolean => {
      if (this.#active.has(operation)) return false;
      if (job || operation.kind === 'text') return true;
      if (tops.has(operation.nodes[0]!)) return operation.kind === 'fill' || shows(operation);
      return (
        nodes[0] === source.program ||
        !sameRange(operation, range) ||
        operation.depth > placementOf(source, nodes).depth
      );
    };
    const isBesideBody = (operation: Operation): boolean =>
      operation.kind === 'insert' && !tops.has(operation.nodes[0]!) && isBody(source.slotOf(operation.nodes[0]!)!);
    const within = nodes[0] === source.program ? undefined : range;
    const outermost = operations.outermost(
      within,
      admits,
      (operation) => claimsRange(operation) || isBesideBody(operation),
    );

    const found = new Map<Operation, boolean>();
    const bodies = new Map(outermost.filter(isBesideBody).map((operation) => [operation.nodes[0], operation]));
    for (const operation of outermost) {
      const [node] = operation.nodes;
      const beside = bodies.get(node);
      if (beside === operation) found.set({ ...operation, kind: 'replace', code: '', goals: [] }, true);
      else if (!beside) found.set(operation, false);
      // The two nodes of a shorthand have one range, and neither lies inside the other.
      const owner = !job && operation.kind === 'replace' && !tops.has(node!) && shorthandAround(source, node!)?.owner;
      for (const twin of owner ? namesOf(owner) : []) {
        const other =
          twin === node ? undefined : operations.on(twin).find((each) => each.kind === 'replace' && admits(each));
        if (other && sameRange(other, operation)) found.set(other, false);
      }
    }
    return found;
  }

  #jobOf(home: Sheet, operation: Operation, bounds: Range): Job {
    const { source } = home;
    const everyClaim = (): Claim[] => {
      if (!this.#claims.has(home)) {
        this.#claims.set(
          home,
          home.operations.all.flatMap((each) => claimsOf(source, each)).sort((a, b) => a.start - b.start),
        );
      }
      return this.#claims.get(home)!;
    };
    return {
      operation,
      home,
      comments: operation.kind === 'replace' ? carryComments(source, operation, everyClaim, bounds) : undefined,
    };
  }

  #refuse({ operation, home }: Pick<Job, 'operation' | 'home'>, reason: string): never {
    throw new EditError(home.source.placeOf(operation), reason, operation.tags);
  }

  *#code(code: Code, destination: Destination, job: Job): Task<Fragment[]> {
    const flat = flatten(code);
    const sourceOf = (hole: Embedded): Source => (hole.from ? this.#sheetOf(hole.from) : job.home).source;
    const isBlank =
      flat.texts.every((text) => text.trim() === '') && (destination.goals[0] !== 'JSX' || flat.texts.join('') === '');
    if (isBlank && flat.holes.length === 0) return [];
    if (isBlank && flat.holes.length === 1 && !needsStatementAround(flat.holes[0]!, destination))
      return yield* this.#hole(flat.holes[0]!, destination, job);
    const [only] = flat.holes;
    if (isBlank && flat.holes.length === 1 && 'nodes' in only! && only.nodes.length > 1) {
      return yield* this.#hole({ items: only.nodes.map((node) => ({ ...only, nodes: [node] })) }, destination, job);
    }

    const reading = readTemplate(flat, destination.goals, this.#file.source.dialect);
    if (!reading.template) return this.#refuse(job, `the new code is not ${destination.goals[0]}: ${reading.problem}`);
    const template = restyle(reading.template, this.#style, tallHoles(flat.holes, sourceOf));
    const { source, nodes, goal } = template;
    const operations = new OperationIndex(holeOperations(template, flat.holes, sourceOf, job.operation));
    const sheet = { source, operations, job };
    // Comments around an expression or an item of a list would come between it and its comma.
    const keepsComments = nodes.length === 0 || goal === 'JSX' || isLineItem(nodes[0]!);
    const range = keepsComments ? template.range : extentOfRun(source, nodes);
    const fragment = yield* this.#run(sheet, nodes, range, () => true, destination, job);
    if (goal === 'text') fragment.count = 1;
    if (keepsComments) return [fragment];
    const loose = (within: Range, inline: LooseComment['place'], apart: LooseComment['place']): LooseComment[] =>
      source.commentsIn(within).map((comment) => {
        const isApart = comment.type === 'Line' || spansLines(source, comment);
        return { kind: 'comment', text: source.textOf(comment), place: isApart ? apart : inline };
      });
    fragment.parts.unshift(...loose({ start: template.range.start, end: range.start }, 'before', 'above'));
    fragment.parts.push(...loose({ start: range.end, end: template.range.end }, 'after', 'behind'));
    return [fragment];
  }

  *#hole(hole: Hole, destination: Destination, job: Job): Task<Fragment[]> {
    const fragments: Fragment[] = [];
    if ('items' in hole) {
      for (const item of hole.items) fragments.push(...(yield* this.#code(item, destination, job)));
      return fragments;
    }
    const sheet = hole.from ? this.#sheetOf(hole.from) : job.home;
    const { source } = sheet;
    const { goals, position } = destination;
    const wantsExpression = goals[0] === 'an expression' || goals[0] === 'expressions';
    const shows: Shows =
      sheet === job.home ? (other) => encloses(job.operation, other) : ({ kind }) => kind === 'replace';

    for (const run of runsIn(source, wantsExpression ? withoutBlankEnds(hole.nodes) : hole.nodes)) {
      const slot = source.slotOf(run[0]!);
      if (!slot && run[0] !== source.program)
        this.#refuse(job, 'the new code holds a node of another file, and does not say which');
      const changesSeparator =
        run.length > 1 && position && isList(position) && separatorAt(position) !== separatorAt(slot!);
      for (const nodes of changesSeparator ? run.filter((node) => !isBlankMarkup(node)).map((node) => [node]) : [run]) {
        const [first, last] = [nodes[0]!, nodes.at(-1)!];
        const string =
          wantsExpression && nodes.length === 1 && !sheet.operations.on(first).some(shows)
            ? markupAsString(source, first, this.#style)
            : undefined;
        let range = extentOfRun(source, nodes);
        if (
          nodes.length === 1 &&
          goals[0] !== 'a parameter' &&
          goals[0] !== 'a declarator' &&
          first.type !== 'RestElement'
        )
          range = { ...range, ...(isBinding(first) ? withoutAnnotation(source, first) : {}) };
        if (hole.withComments && isLineItem(first)) range = withAttachedComments(source, range);
        const fragment = string
          ? (yield* this.#code(string, destination, job))[0]!
          : yield* this.#run(sheet, nodes, { start: range.start, end: range.end }, shows, destination, job);
        if (hole.withComments && !isLineItem(first)) {
          fragment.parts.unshift(
            ...attachedComments(source, first).leading.map(
              (comment) => ({ kind: 'comment', text: source.textOf(comment), place: 'above' }) as const,
            ),
          );
          fragment.parts.push(
            ...attachedComments(source, last).trailing.map(
              (comment) => ({ kind: 'comment', text: source.textOf(comment), place: 'behind' }) as const,
            ),
          );
        }
        if (goals[0] !== 'text' && job.comments) {
          fragment.parts.unshift(...take(job.comments.before, first));
          fragment.parts.push(...take(job.comments.after, last));
        }
        fragments.push(fragment);
      }
    }
    return fragments;
  }

  /** Nodes that come to stand in a new place. They shed what only the old place needed. */
  *#run(
    sheet: Sheet,
    nodes: readonly Node[],
    range: Range,
    shows: Shows,
    { goals, position }: Destination,
    job: Job,
  ): Task<Fragment> {
    const { source } = sheet;
    const [first, last] = [nodes[0], nodes.at(-1)];
    if (
      first &&
      nodes.length === 1 &&
      goals[0] !== 'text' &&
      !sheet.operations.on(first).some((other) => !this.#active.has(other) && shows(other))
    ) {
      const inner = (sheet.job ? insideParentheses : insideNeededParentheses)(source, first);
      if (inner) {
        const fragment = yield this.#stretch(sheet, [inner], extentOf(source, inner), () => true);
        fragment.parentheses = spellingOf(source, first, inner);
        return fragment;
      }
      const wantsExpression = goals[0] === 'an expression' || goals[0] === 'expressions';
      if (
        wantsExpression &&
        !sheet.job &&
        first.type === 'JSXExpressionContainer' &&
        first.expression.type !== 'JSXEmptyExpression'
      ) {
        const fragment = yield this.#stretch(sheet, [first.expression], first.expression, () => true);
        const comments = source.commentsIn(first).filter((comment) => !contains(first.expression, comment));
        fragment.parts.unshift(
          ...comments.map(
            (comment) =>
              ({
                kind: 'comment',
                text: source.textOf(comment),
                place: comment.type === 'Line' ? 'behind' : 'before',
              }) as const,
          ),
        );
        return fragment;
      }
    }
    const isHead = !!position && isLoopHead(position);
    if (isHead && source.text[range.end - 1] === ';') range = { start: range.start, end: range.end - 1 };
    const fragment = yield this.#stretch(sheet, nodes, range, shows);
    const { tags } = job.operation;
    const ending = last && !isHead && !fragment.replaced.has(last) && openEndingOf(source, last);
    if (ending) insertMark(fragment, extentOf(source, last).end, { kind: 'ending', ending, tags });
    if (!source.problem && commentEndingAt(source, range.end)?.type === 'Line')
      fragment.parts.push({ kind: 'break', tags });
    return fragment;
  }
}

function destinationOf(source: Source, operation: Operation & { goals: readonly Goal[] }): Destination {
  const [node] = operation.nodes;
  return {
    goals: operation.goals,
    position: operation.kind === 'fill' ? { parent: node!, key: operation.key } : node && source.slotOf(node),
  };
}

function isLineItem(node: Node): boolean {
  return isStatement(node) || isClassMember(node) || node.type === 'SwitchCase';
}

function isBinding(node: Node): boolean {
  return isNode(node, 'Identifier', 'ObjectPattern', 'ArrayPattern');
}

function needsStatementAround(hole: Hole, { goals }: Destination): boolean {
  return (
    goals[0] === 'a statement' &&
    'nodes' in hole &&
    hole.nodes.some((node) => !isStatement(node) && node.type !== 'Program')
  );
}

function namesOf(shorthand: Node): Node[] {
  const nodes = ['key', 'value', 'imported', 'local', 'exported'].flatMap(
    (key) => (childAt(shorthand, key) as Node | undefined) ?? [],
  );
  return nodes.map((node) => (node.type === 'AssignmentPattern' ? node.left : node));
}

function take(comments: Map<Node, LooseComment[]>, node: Node): LooseComment[] {
  const taken = comments.get(node) ?? [];
  comments.delete(node);
  return taken;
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

/** Puts a mark at an offset of the last stretch that a fragment copies, or else at its end. */
function insertMark({ parts }: Fragment, offset: number, mark: Part): void {
  const last = parts.at(-1);
  if (last?.kind !== 'copy' || offset >= last.end || offset < last.start) parts.push(mark);
  else parts.splice(-1, 1, { ...last, end: offset }, mark, { ...last, start: offset });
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
