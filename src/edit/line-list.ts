import { isNode, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { at, contains } from '../text/ranges.ts';
import { commentsBefore, commentsBehind } from './attached-comments.ts';
import { commentsOfRemoved, type Doomed, withWhiteSpace } from './deletion.ts';
import { openEndingOf } from './extent.ts';
import { closing, deletion, opening, type Part, type Splice, splice, text } from './fragment.ts';
import { type Change, type Entry, extentAt, type List, seamsOf, tagsOf } from './list.ts';
import { styleOf } from './style.ts';
import {
  commentEndingAt,
  endsLine,
  indentAt,
  lineBreaksIn,
  skipBlank,
  skipBlankBack,
  spansLines,
  startsLine,
} from './trivia.ts';

/** Lays out changes to a list that has no separators: statements, class members, cases, JSX attributes and children. */
export function editLineList(written: List, changes: ReadonlyMap<number, Change>): Splice[] {
  const { list, splices } = openedUp(written, changes);
  const { source, items, bounds, parent } = list;
  const doomed: Doomed[] = [];
  const isGone = new Set<number>();
  for (const [index, { gone }] of changes)
    for (let next = index; gone && next <= gone.through; next++) isGone.add(next);
  const markEnding = (index: number, tags: readonly string[]): void => {
    if (items[index] && !isGone.has(index))
      splices.push(...endingOf(source, items[index], extentAt(list, index), tags));
  };

  for (const [index, { before, after, gone }] of changes) {
    const own = extentAt(list, index);
    const joiner = (left: Entry, right: Entry): Part[] => [
      between(list, index, wantsBlankLine(left) || wantsBlankLine(right), right.operation.tags),
    ];
    if (before.length > 0) {
      const point = at(leadOf(list, index));
      const gap = between(list, index, isSetApart(list, index, before.at(-1)!, -1), tagsOf(before));
      splices.push(splice(point, [...seamsOf(list, index, point, before, joiner), gap], opening(parent)));
      markEnding(index - 1, tagsOf(before));
    }
    if (after.length > 0) {
      const point = at(trailOf(list, index));
      const gap = between(list, index, isSetApart(list, index, after[0]!, 1), tagsOf(after));
      splices.push(splice(point, [gap, ...seamsOf(list, index + 1, point, after, joiner)], closing(parent, 0.75)));
      markEnding(index, tagsOf(after));
    }
    if (!gone) continue;
    const { operation, entries, through } = gone;
    const range = { start: own.start, end: extentAt(list, through).end };
    const guard = guardBefore(source, items[index - 1], own.start);
    markEnding(index - 1, operation.tags);
    const withComments = operation.kind === 'remove' && operation.withComments === true;
    if (entries.length > 0) {
      if (guard) splices.push(deletion(guard, operation.tags));
      splices.push(splice(range, seamsOf(list, index, range, entries, joiner)));
      if (!withComments) continue;
    }
    const whole = { start: guard?.start ?? range.start, end: range.end };
    const comments = list.separator === 'none' ? [] : commentsOfRemoved(source, whole, withComments);
    for (const each of entries.length > 0 ? comments : [whole, ...comments]) {
      if (!bounds || contains(bounds, each)) doomed.push({ start: each.start, end: each.end, tags: operation.tags });
    }
  }

  // Among JSX children a space within a line is text.
  const isExact = ({ start, end }: Range): boolean =>
    list.separator === 'none' && !(startsLine(source.text, start) && endsLine(source.text, end));
  const widened = withWhiteSpace(
    source,
    doomed.filter((range) => !isExact(range)),
    bounds,
  );
  for (const { start, end, tags } of doomed.filter(isExact))
    splices.push(splice({ start, end }, [{ kind: 'text', text: '', tags }]));
  for (const range of widened) {
    const endsInComment = range.end === bounds?.end && commentEndingAt(source, range.start)?.type === 'Line';
    splices.push(splice(range, [{ kind: endsInComment ? 'break' : 'gap', tags: range.tags }]));
  }
  return splices;
}

/** `{ a(); }` gets a line for each statement once code of several lines comes into it. */
function openedUp(list: List, changes: ReadonlyMap<number, Change>): { list: List; splices: Splice[] } {
  const { source, parent, items } = list;
  const all = [...changes.values()];
  const tall = all
    .flatMap(({ before, gone, after }) => [...before, ...(gone?.entries ?? []), ...after])
    .filter(({ fragment }) => fragment.isTall);
  const isOneLine =
    !list.bounds && isNode(parent, 'BlockStatement', 'ClassBody', 'TSModuleBlock') && !spansLines(source, parent);
  if (!isOneLine || tall.length === 0 || all.some(({ gone }) => gone?.entries.length === 0))
    return { list, splices: [] };
  const outer = indentAt(source, parent.start);
  const openedTo = outer + styleOf(source).indent;
  const lineAt = (end: number, indent: string): Splice =>
    splice({ start: skipBlankBack(source.text, end), end }, [text(`\n${indent}`, tagsOf(tall))], opening(parent) - 1);
  const splices = [lineAt(parent.end - 1, outer)];
  for (let index = 0; index < items.length; index = (changes.get(index)?.gone?.through ?? index) + 1) {
    splices.push(lineAt(leadOf(list, index), openedTo));
  }
  return { list: { ...list, openedTo }, splices };
}

/** Marks the end of a statement that stays, if what comes to follow it could be read as going on with it. */
export function endingOf(source: Source, node: Node, extent: Range, tags: readonly string[]): Splice[] {
  const open = openEndingOf(source, node);
  // A guard that the author put before the next statement stays for as long as that opens with a bracket.
  const ending = open === 'closed' && node.end > extent.end ? 'statement' : open;
  return ending ? [splice(at(extent.end), [{ kind: 'ending', ending, tags }], closing(extent, 0.5))] : [];
}

/** The semicolon that opens a statement's line to part it from the one before. */
export function guardBefore(source: Source, previous: Node | null | undefined, start: number): Range | undefined {
  const isGuard = previous?.end === start && previous.type !== 'EmptyStatement' && source.text[start - 1] === ';';
  return isGuard && startsLine(source.text, start - 1) ? { start: start - 1, end: start } : undefined;
}

function leadOf(list: List, index: number): number {
  const { source, items, bounds } = list;
  const { start } = extentAt(list, index);
  if (list.separator === 'none') return start;
  const first = guardBefore(source, items[index - 1], start)?.start ?? start;
  return Math.max(bounds?.start ?? 0, commentsBefore(source, first)[0]?.start ?? first);
}

function trailOf(list: List, index: number): number {
  const { end } = extentAt(list, index);
  if (list.separator === 'none') return end;
  return Math.min(list.bounds?.end ?? Infinity, commentsBehind(list.source, end).at(-1)?.end ?? end);
}

function between(list: List, index: number, isBlank: boolean, tags: readonly string[]): Part {
  const { source, separator, bounds, items } = list;
  const lead = leadOf(list, index);
  const opensScript = source.scripts?.some(({ start }) => skipBlank(source.text, start) === lead);
  const opensLine =
    !!list.openedTo || startsLine(source.text, lead) || opensScript || (separator === 'line' && lead === bounds?.start);
  const isText = items[index]?.type === 'JSXText';
  const followsComment = trailOf(list, index) > extentAt(list, index).end;
  const breaks =
    separator === 'none'
      ? opensLine && !isText && endsLine(source.text, trailOf(list, index))
      : opensLine || followsComment;
  const line = `${isBlank && separator === 'line' ? '\n' : ''}\n${list.openedTo ?? indentAt(source, lead)}`;
  return { kind: 'text', text: breaks ? line : separator === 'none' ? '' : ' ', tags, isMarkup: separator === 'none' };
}

/** A function, class or the like that takes several lines. */
function standsApart(source: Source, outer: Node): boolean {
  const node = isNode(outer, 'ExportNamedDeclaration', 'ExportDefaultDeclaration')
    ? (outer.declaration ?? outer)
    : outer;
  return (
    /^(?:(?:Function|Class|TS(?:Interface|Enum|Module))Declaration|MethodDefinition)$/.test(node.type) &&
    spansLines(source, node)
  );
}

function wantsBlankLine({ operation, fragment: { first, last } }: Entry): boolean {
  if (operation.kind === 'insert' && operation.blankLine !== undefined) return operation.blankLine;
  return [first, last].some((item) => !!item && standsApart(item.fragment.source, item.node));
}

/** Whether a blank line goes between an item and a new neighbour on one side. */
function isSetApart(list: List, index: number, entry: Entry, side: -1 | 1): boolean {
  if (wantsBlankLine(entry)) return true;
  const { source, items } = list;
  if (entry.operation.kind === 'insert' && entry.operation.blankLine === false) return false;
  if (!standsApart(source, items[index]!)) return false;
  const edge = side < 0 ? leadOf(list, index) : trailOf(list, index);
  const [start, end] = side < 0 ? [skipBlankBack(source.text, edge), edge] : [edge, skipBlank(source.text, edge)];
  return !!items[index + side] && lineBreaksIn(source.text, start, end) > 1;
}
