import { append } from '../plan/group-by.ts';
import { childAt, isNode, type Node, type Slot } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { at, sameRange } from '../text/ranges.ts';
import { isBeforeElse } from './braces.ts';
import { extentOf, withoutAnnotation } from './extent.ts';
import { closing, deletion, type Fragment, opening, type Spelling, type Splice, splice, text } from './fragment.ts';
import { isBody, isList, separatorAt } from './goals.ts';
import { editLineList, endingOf } from './line-list.ts';
import { type Change, type List, listAt, seamOf, type Step } from './list.ts';
import { isStatement } from './node-kinds.ts';
import type { Operation } from './operations.ts';
import { parameterParentheses } from './parameter-list.ts';
import { insideNeededParentheses, insideParentheses, needsParentheses } from './parentheses.ts';
import { isArrowBody, isOutsideBraces, rangesOfChild, withSpaceBefore } from './removal.ts';
import { editSeparatedList } from './separated-list.ts';
import { settingOf } from './setting.ts';
import { expandShorthand, shorthandAround } from './shorthand.ts';
import type { Style } from './style.ts';
import { commentEndingAt, findPunctuation, skipBlankBack, tokenBefore } from './trivia.ts';
import { fillVacancy } from './vacancies.ts';

/** What the layout of one fragment works with, and adds its splices to. */
export interface Layout {
  fragment: Fragment;
  tops: ReadonlySet<Node>;
  style: Style;
  isTemplate: boolean;
  splices: Splice[];
  refuse(operation: Operation, reason: string): never;
}

/** Turns the steps in a fragment into splices, and counts the items that it then has. */
export function layOut(layout: Layout, steps: readonly Step[]): void {
  const { fragment, tops, splices } = layout;
  const { source } = fragment;
  const groups = new Map<Node | undefined, Map<string, Step[]>>();
  const group = (owner: Node | undefined, key: string, step: Step): void => {
    const keys = groups.get(owner) ?? new Map<string, Step[]>();
    append(keys, key, step);
    groups.set(owner, keys);
  };

  for (const step of steps) {
    const { operation, entries } = step;
    const [node] = operation.nodes;
    if (operation.kind === 'text')
      splices.push(
        splice(operation, [{ kind: 'text', text: operation.text, tags: operation.tags, isRaw: true }], 2 ** 39),
      );
    else if (operation.kind === 'fill') group(node, operation.key, step);
    else if (operation.kind === 'replace' && operation.partial)
      splices.push(splice(operation, [seamOf(step, undefined, operation)]));
    else {
      if (operation.kind !== 'insert')
        for (const each of operation.nodes) fragment.replaced.set(each, entries[0]?.fragment.first?.node);
      const shorthand = layout.isTemplate || tops.has(node!) ? undefined : shorthandAround(source, node!);
      const slot = source.slotOf(node!);
      if (tops.has(node!)) group(undefined, '', step);
      else if (shorthand && operation.kind === 'replace') group(shorthand.owner, 'shorthand', step);
      else if (slot!.index !== undefined && !isAlone(slot!, node!)) group(slot!.parent, slot!.key, step);
      else editChild(layout, step, slot!);
    }
  }

  const bareArrows = new Map<Node, readonly string[]>();
  for (const [parent, keys] of groups) {
    for (const [key, members] of keys) {
      if (!parent) editTops(layout, members);
      else if (key === 'shorthand') splices.push(expandShorthand(source, members));
      else if (members[0]!.operation.kind !== 'fill') editList(layout, listAt(source, { parent, key }), members);
      else if (members.some(({ entries }) => entries.length > 0)) {
        splices.push(
          fillVacancy(
            source,
            layout.style,
            { parent, key },
            members.flatMap(({ entries }) => entries),
          )!,
        );
      }
      const arrow = parent && arrowOutgrowingItsParameter(source, parent, key, members);
      if (arrow) bareArrows.set(arrow, members[0]!.operation.tags);
    }
  }
  for (const [arrow, tags] of bareArrows) {
    splices.push(...parenthesesAround((childAt(arrow, 'params') as Node[])[0]!, arrow, tags));
  }
}

function parenthesesAround({ start, end }: Range, owner: Node, tags: readonly string[]): Splice[] {
  return [
    splice(at(start), [text('(', tags)], opening(owner) - 0.5),
    splice(at(end), [text(')', tags)], closing(owner, 0.15)),
  ];
}

/** In a list for the parser, but not between the separators of one. */
function isAlone({ parent }: Slot, node: Node): boolean {
  return isOutsideBraces(node) || isNode(parent, 'TemplateLiteral', 'TSTemplateLiteralType');
}

function editChild(layout: Layout, step: Step, slot: Slot): void {
  const { fragment, splices, tops } = layout;
  const { source } = fragment;
  const { operation, entries } = step;
  const { parent, key } = slot;
  const node = operation.nodes[0]!;
  const isLastElse = key === 'alternate' && !isBeforeElse(settingOf(source, source.slotOf(parent)));
  if (entries.length === 0 && !isArrowBody(slot) && (!isBody(slot) || isLastElse)) {
    const ranges =
      rangesOfChild(source, slot, node) ??
      layout.refuse(operation, `nothing is left where a ${parent.type} needs its ${key}`);
    splices.push(...ranges.map((range) => deletion(range, operation.tags)));
    if (parent.type === 'IfStatement')
      splices.push(...endingOf(source, parent.consequent, extentOf(source, parent.consequent), operation.tags));
    return;
  }

  if (isBody(slot)) {
    const before = skipBlankBack(source.text, operation.start);
    const margin = commentEndingAt(source, before) ? undefined : { start: before, end: operation.start };
    const range = { start: margin?.start ?? operation.start, end: operation.end };
    splices.push(splice(range, [{ ...seamOf(step, slot, range, '\n'), margin }]));
  } else if (!tops.has(parent) && (layout.isTemplate ? insideParentheses : insideNeededParentheses)(source, parent)) {
    fragment.replaced.set(parent, fragment.replaced.get(node));
    splices.push(
      splice(parent, [
        { ...seamOf(step, source.slotOf(parent), parent), parentheses: spellingOf(source, parent, node) },
      ]),
    );
  } else {
    const parts: Splice['parts'] = [seamOf(step, slot, operation)];
    const standIn = fragment.replaced.get(node);
    if (parent.type === 'ExportDefaultDeclaration' && isStatement(node) && standIn && !isStatement(standIn)) {
      parts.push(
        layout.style.semicolons === false
          ? { kind: 'ending', ending: 'statement', tags: operation.tags }
          : text(';', operation.tags),
      );
    }
    splices.push(splice(operation, parts));
    // `{ a } = b` cannot open a statement, and it is the whole assignment that takes the parentheses.
    const outer =
      key === 'left' &&
      parent.type === 'AssignmentExpression' &&
      !tops.has(parent) &&
      settingOf(source, source.slotOf(parent), (each) => tops.has(each));
    if (outer && needsParentheses({ node: parent, source, replaced: fragment.replaced }, outer))
      splices.push(...parenthesesAround(parent, parent, operation.tags));
  }
}

export function spellingOf(source: Source, outer: Range, inner: Range): Spelling {
  return [source.text.slice(outer.start, inner.start), source.text.slice(inner.end, outer.end)];
}

function changesIn(steps: readonly Step[], indexOf: (node: Node) => number): Map<number, Change> {
  const changes = new Map<number, Change>();
  const changeAt = (index: number): Change =>
    changes.get(index) ?? changes.set(index, { before: [], after: [] }).get(index)!;
  const firstOfRun = new Map<number, number>();
  for (const { operation, entries } of steps) {
    const index = indexOf(operation.nodes[0]!);
    if (operation.kind === 'insert') changeAt(index)[operation.side].push(...entries);
    else {
      const through = indexOf(operation.nodes.at(-1)!);
      changeAt(index).gone = { operation, through, entries };
      firstOfRun.set(through, index);
    }
  }
  // What is put next to an item that goes takes its place.
  for (const [through, index] of firstOfRun) {
    const [first, last] = [changes.get(index)!, changes.get(through)];
    if (first.gone!.entries.length > 0) continue;
    first.gone!.entries = [...first.before.splice(0), ...(last?.after.splice(0) ?? [])];
  }
  return changes;
}

function editList(
  layout: Layout,
  list: List,
  steps: readonly Step[],
  indexOf = (node: Node): number => list.source.slotOf(node)!.index! - list.offset,
): Map<number, Change> {
  const { parent, key, separator } = list;
  const changes = changesIn(steps, indexOf);
  let left = list.items.length;
  for (const [index, { gone }] of changes) if (gone?.entries.length === 0) left -= gone.through - index + 1;
  const tags = left === 0 ? [...new Set(steps.flatMap(({ operation }) => operation.tags))] : [];
  const whole = left === 0 && !list.bounds ? rangesOfEmptied(list) : undefined;
  if (whole) for (const range of whole) layout.splices.push(deletion(range, tags));
  else if (
    left === 0 &&
    !list.bounds &&
    (separator === '|' || separator === '&' || key === 'declarations' || key === 'expressions')
  ) {
    layout.refuse(steps[0]!.operation, `nothing is left of the ${parent.type}`);
  } else {
    const hasMarks = separator !== 'line' && separator !== 'space' && separator !== 'none';
    for (const each of (hasMarks ? editSeparatedList : editLineList)(list, changes)) layout.splices.push(each);
  }
  return changes;
}

/** `<>`, a bare `implements` and `import a, {}` go with their last item. */
function rangesOfEmptied({ source, parent, key, items, offset }: List): Range[] | undefined {
  if (parent.type.startsWith('TSTypeParameter')) return [parent];
  const start = tokenBefore(source, items[0]!.start).start;
  if (key === 'implements' || key === 'extends') return withSpaceBefore(source, [{ start, end: items.at(-1)!.end }]);
  if (offset === 0) return undefined;
  const braces = { start, end: findPunctuation(source, items.at(-1)!.end, '}') + 1 };
  return source.commentsIn(braces).length > 0
    ? undefined
    : withSpaceBefore(source, [tokenBefore(source, start), braces]);
}

/** Edits of the outermost nodes themselves. What stands in their place stands where the fragment does. */
function editTops(layout: Layout, steps: readonly Step[]): void {
  const { fragment } = layout;
  const { source, nodes, range } = fragment;
  const slot = source.slotOf(nodes[0]!)!;
  let changes: Map<number, Change>;
  if (isList(slot) || isBody(slot)) {
    const indexes = new Map(nodes.map((node, index) => [node, index]));
    const list = { ...slot, source, separator: separatorAt(slot), items: nodes, offset: 0, bounds: range };
    changes = editList(layout, list, steps, (node) => indexes.get(node)!);
  } else {
    const { operation, entries } = steps[0]!;
    layout.splices.push(splice(operation, [seamOf(steps[0]!, 'outer', operation)]));
    changes = new Map([[0, { before: [], after: [], gone: { operation, through: 0, entries } }]]);
  }

  const pieces: Pick<Fragment, 'count' | 'first' | 'last'>[] = [];
  let goneThrough = -1;
  for (const [index, node] of nodes.entries()) {
    const { before = [], after = [], gone } = changes.get(index) ?? {};
    goneThrough = gone?.through ?? goneThrough;
    const own =
      index > goneThrough ? [{ fragment: { count: 1, first: { node, fragment }, last: { node, fragment } } }] : [];
    for (const entry of [...before, ...(gone?.entries ?? own), ...after]) pieces.push(entry.fragment);
  }
  fragment.count = pieces.reduce((sum, { count }) => sum + count, 0);
  fragment.first = pieces.find(({ count }) => count > 0)?.first;
  fragment.last = pieces.findLast(({ count }) => count > 0)?.last;
}

/** `x => …` needs parentheses for anything but one plain name. */
function arrowOutgrowingItsParameter(
  source: Source,
  parent: Node,
  key: string,
  steps: readonly Step[],
): Node | undefined {
  const isAnnotation = key === 'typeAnnotation' && source.slotOf(parent)?.key === 'params';
  const arrow = isAnnotation ? source.parentOf(parent)! : parent;
  if (arrow.type !== 'ArrowFunctionExpression' || parameterParentheses(source, arrow)) return undefined;
  if (key !== 'params') return arrow;
  const { operation, entries } = steps[0]!;
  const only =
    steps.length === 1 && operation.kind === 'replace' && entries.length === 1 ? entries[0]!.fragment : undefined;
  const item = only?.count === 1 ? only.first : undefined;
  const isPlain =
    item?.node.type === 'Identifier' && sameRange(item.node, withoutAnnotation(item.fragment.source, item.node));
  return isPlain ? undefined : arrow;
}
