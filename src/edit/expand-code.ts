import { isNode, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { contains } from '../text/ranges.ts';
import { attachedComments, inlineCommentsAfter, withAttachedComments } from './attached-comments.ts';
import { looseComment, runsIn } from './carried-comments.ts';
import { type Code, type Embedded, type FlatCode, flatten, type Hole } from './code.ts';
import { type Destination, type Expansion, type Job, refuse, type Sheet, type Shows, type Task } from './expansion.ts';
import { extentOf, extentOfRun, openEndingOf, withoutAnnotation } from './extent.ts';
import type { Fragment, LooseComment, Part } from './fragment.ts';
import { isList, isLoopHead, separatorAt } from './goals.ts';
import { holeOperations, tallHoles } from './holes.ts';
import { spellingOf } from './layout.ts';
import { isBlankMarkup, markupAsString, withoutBlankEnds } from './markup.ts';
import { isLineItem } from './node-kinds.ts';
import { encloses, OperationIndex } from './operations.ts';
import { insideNeededParentheses, insideParentheses } from './parentheses.ts';
import { restyle } from './restyle.ts';
import { readTemplate } from './template.ts';
import { commentEndingAt, endsLine, spansLines } from './trivia.ts';

/** Nodes of a sheet on their way to a new place. */
interface Run {
  sheet: Sheet;
  nodes: readonly Node[];
  range: Range;
  shows: Shows;
}

/** The fragments that code makes in a place: one for a text, and one for each run of a lone hole. */
export function* expandCode(expansion: Expansion, code: Code, destination: Destination, job: Job): Task<Fragment[]> {
  const flat = flatten(code);
  const [hole] = flat.holes;
  const hasText = flat.texts.some((text) => (destination.goals[0] === 'JSX' ? text : text.trim()) !== '');
  if (hasText || flat.holes.length > 1) return [yield* expandTemplate(expansion, flat, destination, job)];
  if (!hole) return [];
  if (!('nodes' in hole) || destination.goals[0] !== 'a statement' || !hole.nodes.some(isExpression)) {
    return yield* expandHole(expansion, hole, destination, job);
  }
  // An expression becomes a statement by way of a template, which gives it its semicolon.
  if (hole.nodes.length === 1) return [yield* expandTemplate(expansion, flat, destination, job)];
  return yield* expandHole(
    expansion,
    { items: hole.nodes.map((node) => ({ ...hole, nodes: [node] })) },
    destination,
    job,
  );
}

function isExpression({ type }: Node): boolean {
  return /(?:Expression|Literal|Assertion)$|^(?:Identifier|MetaProperty|JSXElement|JSXFragment)$/.test(type);
}

function wantsExpression({ goals }: Destination): boolean {
  return goals[0] === 'an expression' || goals[0] === 'expressions';
}

function* expandTemplate(expansion: Expansion, code: FlatCode, destination: Destination, job: Job): Task<Fragment> {
  const sourceOf = (hole: Embedded): Source => (hole.from ? expansion.sheetOf(hole.from) : job.home).source;
  const reading = readTemplate(code, destination.goals, expansion.file.source.dialect);
  if (!reading.template) refuse(job, `the new code is not ${destination.goals[0]}: ${reading.problem}`);
  const template = restyle(reading.template, expansion.style, tallHoles(code.holes, sourceOf));
  const { source, nodes, goal } = template;
  const sheet = {
    source,
    operations: new OperationIndex(holeOperations(template, code.holes, sourceOf, job.operation)),
    job,
  };
  // Comments around an expression or an item of a list would come between it and its comma.
  const keepsComments = nodes.length === 0 || goal === 'JSX' || isLineItem(nodes[0]!);
  const range = keepsComments ? template.range : extentOfRun(source, nodes);
  const fragment = yield* expandRun(expansion, { sheet, nodes, range, shows: () => true }, destination, job);
  if (goal === 'text') fragment.count = 1;
  if (keepsComments) return fragment;
  const between = (start: number, end: number, inline: LooseComment['place'], apart: LooseComment['place']): Part[] =>
    source
      .commentsIn({ start, end })
      .map((each) => looseComment(source, each, each.type === 'Line' || spansLines(source, each) ? apart : inline));
  fragment.parts.unshift(...between(template.range.start, range.start, 'before', 'above'));
  fragment.parts.push(...between(range.end, template.range.end, 'after', 'behind'));
  return fragment;
}

function* expandHole(expansion: Expansion, hole: Hole, destination: Destination, job: Job): Task<Fragment[]> {
  const fragments: Fragment[] = [];
  if ('items' in hole) {
    for (const item of hole.items)
      for (const fragment of yield* expandCode(expansion, item, destination, job)) fragments.push(fragment);
    return fragments;
  }
  const sheet = hole.from ? expansion.sheetOf(hole.from) : job.home;
  const { source } = sheet;
  const shows: Shows =
    sheet === job.home ? (other) => encloses(job.operation, other) : ({ kind }) => kind === 'replace';

  for (const nodes of piecesOf(source, hole, destination, job)) {
    const [first, last] = [nodes[0]!, nodes.at(-1)!];
    const mayBeString = wantsExpression(destination) && nodes.length === 1 && !sheet.operations.on(first).some(shows);
    const string = mayBeString ? markupAsString(source, first, expansion.style) : undefined;
    const fragment = string
      ? yield* expandTemplate(expansion, flatten(string), destination, job)
      : yield* expandRun(
          expansion,
          { sheet, nodes, range: rangeOf(source, nodes, hole, destination), shows },
          destination,
          job,
        );
    if (hole.withComments && !isLineItem(first)) {
      const endsIt = ({ end }: Range): boolean => endsLine(source.text, end);
      const [{ leading }, { trailing }] = [attachedComments(source, first), attachedComments(source, last)];
      fragment.parts.unshift(...leading.map((each) => looseComment(source, each, endsIt(each) ? 'above' : 'before')));
      fragment.parts.push(
        ...trailing.map((each) =>
          looseComment(source, each, endsIt(inlineCommentsAfter(source, each.end).at(-1) ?? each) ? 'behind' : 'after'),
        ),
      );
    }
    if (destination.goals[0] !== 'text' && job.comments) {
      fragment.parts.unshift(...take(job.comments.before, first));
      fragment.parts.push(...take(job.comments.after, last));
    }
    fragments.push(fragment);
  }
  return fragments;
}

/** Neighbours stay together with the text between them, unless their new list has another separator. */
function piecesOf(source: Source, { nodes }: Embedded, destination: Destination, job: Job): (readonly Node[])[] {
  const { position } = destination;
  return runsIn(source, wantsExpression(destination) ? withoutBlankEnds(nodes) : nodes).flatMap((run) => {
    const slot = source.slotOf(run[0]!);
    if (!slot && run[0] !== source.program)
      refuse(job, 'the new code holds a node of another file, and does not say which');
    const changesSeparator =
      run.length > 1 && position && isList(position) && separatorAt(position) !== separatorAt(slot!);
    return changesSeparator ? run.filter((node) => !isBlankMarkup(node)).map((node) => [node]) : [run];
  });
}

/** A declared name takes its annotation only to where it is declared again. */
function rangeOf(source: Source, nodes: readonly Node[], { withComments }: Embedded, { goals }: Destination): Range {
  const first = nodes[0]!;
  const isDeclared = goals[0] === 'a parameter' || goals[0] === 'a declarator';
  if (nodes.length === 1 && !isDeclared && isNode(first, 'Identifier', 'ObjectPattern', 'ArrayPattern')) {
    return withoutAnnotation(source, first);
  }
  const range = extentOfRun(source, nodes);
  return withComments && isLineItem(first) ? withAttachedComments(source, range) : range;
}

function* expandRun(expansion: Expansion, run: Run, destination: Destination, job: Job): Task<Fragment> {
  const { sheet, nodes, shows } = run;
  const { source } = sheet;
  const last = nodes.at(-1);
  const isEdited = (node: Node): boolean =>
    sheet.operations.on(node).some((other) => !expansion.active.has(other) && shows(other));
  if (last && nodes.length === 1 && destination.goals[0] !== 'text' && !isEdited(last)) {
    const bare = yield* withoutOldEnclosure(expansion, sheet, last, destination);
    if (bare) return bare;
  }
  const isHead = !!destination.position && isLoopHead(destination.position);
  const range = {
    start: run.range.start,
    end: run.range.end - Number(isHead && source.text[run.range.end - 1] === ';'),
  };
  const fragment = yield expansion.stretch(sheet, nodes, range, shows);
  const { tags } = job.operation;
  const ending = last && !isHead && !fragment.replaced.has(last) && openEndingOf(source, last);
  if (ending) insertMark(fragment, extentOf(source, last).end, { kind: 'ending', ending, tags });
  if (!source.problem && commentEndingAt(source, range.end)?.type === 'Line')
    fragment.parts.push({ kind: 'break', tags });
  return fragment;
}

/** Sheds the parentheses or JSX braces that only the old place needed. */
function* withoutOldEnclosure(
  expansion: Expansion,
  sheet: Sheet,
  node: Node,
  destination: Destination,
): Task<Fragment | undefined> {
  const { source } = sheet;
  const inner = (sheet.job ? insideParentheses : insideNeededParentheses)(source, node);
  if (inner) {
    const fragment = yield expansion.stretch(sheet, [inner], extentOf(source, inner));
    fragment.parentheses = spellingOf(source, node, inner);
    return fragment;
  }
  if (!wantsExpression(destination) || sheet.job || node.type !== 'JSXExpressionContainer') return undefined;
  const { expression } = node;
  if (expression.type === 'JSXEmptyExpression') return undefined;
  const fragment = yield expansion.stretch(sheet, [expression], expression);
  const comments = source.commentsIn(node).filter((comment) => !contains(expression, comment));
  fragment.parts.unshift(
    ...comments.map((each) => looseComment(source, each, each.type === 'Line' ? 'behind' : 'before')),
  );
  return fragment;
}

function take(comments: Map<Node, LooseComment[]>, node: Node): LooseComment[] {
  const taken = comments.get(node) ?? [];
  comments.delete(node);
  return taken;
}

/** Puts a mark at an offset of the last stretch that a fragment copies, or else at its end. */
function insertMark({ parts }: Fragment, offset: number, mark: Part): void {
  const last = parts.at(-1);
  if (last?.kind !== 'copy' || offset >= last.end || offset < last.start) parts.push(mark);
  else parts.splice(-1, 1, { ...last, end: offset }, mark, { ...last, start: offset });
}
