import type { Range } from '../text/edits.ts';
import { at, contains } from '../text/ranges.ts';
import { commentsBefore, commentsBehind, inlineCommentsAfter } from './attached-comments.ts';
import { commentsOfRemoved, type Doomed, withWhiteSpace } from './deletion.ts';
import { closing, deletion, opening, type Part, type Splice, splice, text } from './fragment.ts';
import { type Change, type Entry, extentAt, type List, seamsOf, tagsOf } from './list.ts';
import {
  commentEndingAt,
  endsLine,
  indentAt,
  nextToken,
  previousToken,
  skipBlank,
  skipBlankBack,
  startsLine,
} from './trivia.ts';

/** An item that stays or is replaced, with the run of old items whose place it has. */
interface Survivor {
  index: number;
  through: number;
}

/** Lays out changes to a list with `,`, `|`, `&` or `;` between its items. */
export function editSeparatedList(list: List, changes: ReadonlyMap<number, Change>): Splice[] {
  const { source, items, bounds } = list;
  const splices: Splice[] = [];
  const doomed: Doomed[] = [];
  const survivors: Survivor[] = [];
  const removed: Survivor[] = [];
  for (let index = 0; index < items.length; index++) {
    const gone = changes.get(index)?.gone;
    (gone?.entries.length === 0 ? removed : survivors).push({ index, through: gone?.through ?? index });
    index = gone?.through ?? index;
  }
  const last = survivors.at(-1);
  const trailing = separatorAfter(list, items.length - 1);
  const lastChange = last && changes.get(last.through)?.after.at(-1);
  const lastEntry = lastChange ?? (last && changes.get(last.index)?.gone?.entries.at(-1));
  const lastNode = lastEntry ? lastEntry.fragment.last?.node : last && items[last.index];
  const endsInSeparator = lastNode === null || (!!trailing && lastNode?.type !== 'RestElement');

  for (const { index, through } of removed) {
    const { operation } = changes.get(index)!.gone!;
    const range = { start: extentAt(list, index).start, end: extentAt(list, through).end };
    const [ahead, behind] = [separatorBefore(list, index), separatorAfter(list, through)];
    const followsSurvivor = survivors.length > 0 && survivors[0]!.index < index;
    const isLast = !last || last.index < index;
    const own = leadsLines(list) && followsSurvivor ? ahead : behind;
    const ranges: Range[] = own ? [range, own] : [range];
    if (!last && ahead && index === 0) ranges.push(ahead);
    const whole = { start: Math.min(range.start, own?.start ?? Infinity), end: Math.max(range.end, own?.end ?? 0) };
    ranges.push(...commentsOfRemoved(source, whole, operation.kind === 'remove' && operation.withComments === true));
    const movesUp = leadsLines(list) || (!mayTrail(list) && !startsLine(source.text, range.start));
    if (movesUp && !followsSurvivor && !isLast && skipBlank(source.text, range.end) === behind?.start) {
      // The next item moves up behind the keyword, bracket or operator that this one had.
      splices.push(deletion({ start: range.start, end: skipBlank(source.text, behind.end) }, operation.tags));
    } else
      for (const each of ranges) if (!bounds || contains(bounds, each)) doomed.push({ ...each, tags: operation.tags });
  }

  for (const survivor of survivors) {
    const { index, through } = survivor;
    const { before = [], gone } = changes.get(index) ?? {};
    const after = changes.get(through)?.after ?? [];
    const isLast = survivor === last;
    if (!isLast && before.length === 0 && after.length === 0 && !gone) continue;
    const range = { start: extentAt(list, index).start, end: extentAt(list, through).end };
    const joiner = (_: Entry, { operation }: Entry): Part[] => [text(joinerAt(list, index), operation.tags)];
    if (before.length > 0) {
      const start = at(Math.max(bounds?.start ?? 0, commentsBefore(source, range.start)[0]?.start ?? range.start));
      const parts = [...seamsOf(list, index, start, before, joiner), text(joinerAt(list, index), tagsOf(before))];
      splices.push(splice(start, parts, opening(list.parent)));
    }
    if (gone) splices.push(splice(range, seamsOf(list, index, range, gone.entries, joiner)));

    const isFollowed = !isLast || endsInSeparator;
    let separator = separatorAfter(list, through);
    // Where separators lead lines, the one after the last survivor went with the removed item.
    if (isLast && through < items.length - 1 && leadsLines(list)) separator = undefined;
    const cause = gone?.operation ?? changes.get(through + 1)?.gone?.operation;
    if (after.length > 0) splices.push(...append(list, survivor, after, separator, isFollowed));
    else if (separator && !isFollowed && cause) splices.push(deletion(withSpaceBefore(list, separator), cause.tags));
  }

  const widened = withWhiteSpace(source, doomed, bounds);
  if (!last && !bounds && widened.length > 0) closeUp(list, widened);
  return [...splices, ...widened.map((range) => deletion(range, range.tags))];
}

function append(
  list: List,
  { index, through }: Survivor,
  entries: Entry[],
  separator: Range | undefined,
  isFollowed: boolean,
): Splice[] {
  const { source, bounds, parent } = list;
  const { end } = extentAt(list, through);
  const tags = tagsOf(entries);
  const mark = markOf(list);
  const joiner = (_: Entry, { operation }: Entry): Part[] => [text(joinerAt(list, index), operation.tags)];
  const order = closing(parent);
  const behind = Math.min(
    bounds?.end ?? Infinity,
    commentsBehind(source, separator?.end ?? end).at(-1)?.end ?? separator?.end ?? end,
  );
  if (isOnOwnLine(list, index) && !leadsLines(list) && endsLine(source.text, behind)) {
    const line = text(`\n${indentAt(source, extentAt(list, index).start)}`, tags);
    const parts = [
      line,
      ...seamsOf(list, through + 1, at(behind), entries, joiner),
      text(isFollowed ? mark : '', tags),
    ];
    const added = splice(at(behind), parts, order + 0.1);
    return separator ? [added] : [splice(at(end), [text(mark, tags)], order), added];
  }
  const comments = inlineCommentsAfter(source, end).filter(({ type }) => type === 'Block' || leadsLines(list));
  const point = at(Math.min(bounds?.end ?? Infinity, comments.at(-1)?.end ?? end));
  const added = splice(
    point,
    [text(joinerAt(list, index), tags), ...seamsOf(list, through + 1, point, entries, joiner)],
    order,
  );
  return separator && !isFollowed ? [added, deletion(withSpaceBefore(list, separator), tags)] : [added];
}

/** With nothing left between the brackets, not even a comment, they come together. */
function closeUp({ source }: List, ranges: Doomed[]): void {
  const [first, last] = [ranges[0]!, ranges.at(-1)!];
  if (ranges.some((range, index) => index > 0 && range.start > ranges[index - 1]!.end)) return;
  const [start, end] = [skipBlankBack(source.text, first.start), skipBlank(source.text, last.end)];
  if (!/^(?:\(\)|\[\]|\{\}|<>)$/.test(`${source.text[start - 1]}${source.text[end]}`) || commentEndingAt(source, start))
    return;
  [first.start, last.end] = [start, end];
}

function withSpaceBefore({ source, separator }: List, range: Range): Range {
  const start = skipBlankBack(source.text, range.start);
  return separator === ',' || commentEndingAt(source, start) ? range : { start, end: range.end };
}

function isSeparator({ separator }: List, character: string | undefined): boolean {
  return separator === 'member' ? character === ';' || character === ',' : character === separator;
}

function separatorAfter(list: List, index: number): Range | undefined {
  const isLast = index === list.items.length - 1;
  // What follows the last declarator or union member is another list's.
  if (isLast && (list.bounds || !mayTrail(list))) return undefined;
  const start = nextToken(list.source, extentAt(list, index).end);
  return isSeparator(list, list.source.text[start]) ? { start, end: start + 1 } : undefined;
}

function mayTrail({ separator, key }: List): boolean {
  return separator !== '|' && separator !== '&' && !/^(?:declarations|expressions|implements|extends)$/.test(key);
}

function separatorBefore(list: List, index: number): Range | undefined {
  const end = previousToken(list.source, extentAt(list, index).start);
  const isInside = index > 0 || (!list.bounds && end > list.parent.start);
  return isInside && isSeparator(list, list.source.text[end - 1]) ? { start: end - 1, end } : undefined;
}

/** As in `| A` on one line and `| B` on the next. */
function leadsLines(list: List): boolean {
  const separator = separatorBefore(list, list.items.length - 1);
  return !!separator && startsLine(list.source.text, separator.start) && !endsLine(list.source.text, separator.end);
}

/** Whether the list has one item a line here, as against filling its lines. */
function isOnOwnLine(list: List, index: number): boolean {
  const opensLine = (at: number): boolean => {
    const { start } = extentAt(list, at);
    return startsLine(list.source.text, commentsBefore(list.source, start)[0]?.start ?? start);
  };
  // The one item of a template has a line to itself only because the wrapper gives it one.
  if (list.items.length === 1) return !list.bounds && extentAt(list, 0).start > list.parent.start && opensLine(0);
  return index + 1 < list.items.length ? opensLine(index + 1) && (index === 0 || opensLine(index)) : opensLine(index);
}

/** The separator as this list writes it. Members of a type on lines of their own may have none. */
function markOf(list: List): string {
  if (list.separator !== 'member') return list.separator === ',' ? ',' : ` ${list.separator}`;
  const first = separatorAfter(list, 0);
  return first ? list.source.textOf(first) : '';
}

function inlineJoiner(list: List): string {
  return `${markOf(list) || ';'} `;
}

function joinerAt(list: List, index: number): string {
  const { source, items } = list;
  if (leadsLines(list)) {
    const { start } = separatorBefore(list, items.length - 1)!;
    return `\n${indentAt(source, start)}${source.text[start]} `;
  }
  if (!isOnOwnLine(list, index)) return inlineJoiner(list);
  return `${markOf(list)}\n${indentAt(source, extentAt(list, Math.min(index + 1, items.length - 1)).start)}`;
}
