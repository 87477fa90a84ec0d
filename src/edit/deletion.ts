import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import {
  commentsAfterItem,
  commentsBefore,
  commentsBehind,
  governsNextLine,
  governsOwnLine,
  inlineCommentsAfter,
} from './attached-comments.ts';
import {
  commentEndingAt,
  endsLine,
  previousToken,
  skipBlank,
  skipBlankBack,
  skipLineBreak,
  skipLineBreakBack,
  skipSpaces,
  skipSpacesBack,
  startsLine,
} from './trivia.ts';

export interface Doomed extends Range {
  tags: readonly string[];
}

/**
 * The comments that go with a removed item. Unless all that are attached are asked for, these are the ones that tell a
 * tool about the item's line, since they would then govern another.
 */
export function commentsOfRemoved(source: Source, { start, end }: Range, all: boolean): Range[] {
  const leading = commentsBefore(source, start);
  if (all) {
    // The range may reach over the item's comma, which a comment may stand before.
    const isPastComma = source.text[end - 1] === ',';
    const inner = isPastComma ? commentsAfterItem(source, previousToken(source, end - 1)) : [];
    return [...leading, ...inner, ...(isPastComma ? commentsBehind : commentsAfterItem)(source, end)];
  }
  const last = inlineCommentsAfter(source, end).at(-1)?.end ?? end;
  if (!startsLine(source.text, start) || !endsLine(source.text, last)) return [];
  return [...leading.filter(governsNextLine), ...commentsBehind(source, end).filter(governsOwnLine)];
}

/** Joins the ranges that have only white space between them, and adds the white space that should go with each. */
export function withWhiteSpace(source: Source, ranges: readonly Doomed[], bounds: Range | undefined): Doomed[] {
  const { text } = source;
  const clusters: Doomed[][] = [];
  for (const range of ranges.toSorted((a, b) => a.start - b.start)) {
    const last = clusters.at(-1)?.at(-1);
    if (last && skipBlank(text, last.end) >= range.start) clusters.at(-1)!.push(range);
    else clusters.push([range]);
  }
  return clusters.flatMap((cluster) => {
    const whole = widen(source, { start: cluster[0]!.start, end: cluster.at(-1)!.end }, bounds);
    // Each keeps a share of its own, up to the line of the next, so that either removal could be made alone.
    const starts = cluster.map(({ start }, index) => {
      if (index === 0) return whole.start;
      return startsLine(text, start) && startsLine(text, whole.start) ? skipSpacesBack(text, start) : start;
    });
    return cluster.map(({ tags }, index) => ({ start: starts[index]!, end: starts[index + 1] ?? whole.end, tags }));
  });
}

function widen(source: Source, { start, end }: Range, bounds: Range | undefined): Range {
  const { text } = source;
  const [before, after] = [skipBlankBack(text, start), skipBlank(text, end)];
  if (bounds && start <= bounds.start) return { start: bounds.start, end: Math.min(after, bounds.end) };
  if (bounds && end >= bounds.end) return { start: before, end: bounds.end };
  const [opens, closes] = [startsLine(text, start), endsLine(text, end)];
  const isFirst =
    before === 0 ||
    (/[([{]/.test(text[before - 1]!) && !commentEndingAt(source, before)) ||
    !!source.scripts?.some((script) => script.start >= before && script.start <= start);
  const isLast =
    after === text.length ||
    /[)\]}]/.test(text[after]!) ||
    !!source.scripts?.some((script) => script.end >= end && script.end <= after);
  if (opens && closes) return wholeLines(text, { start, end }, { before, after, isFirst, isLast });
  if (closes) return { start: skipSpacesBack(text, start), end: skipSpaces(text, end) };
  const meetsBracket = isLast || /^(?:;|[/=]?>)/.test(text.slice(after, after + 2));
  if (!meetsBracket) return { start, end: after };
  if (isFirst && isLast && !opens) return { start: before, end: after };
  // The closing bracket shares the item's line, and joins the line before unless that ends in a comment.
  return { start: opens && commentEndingAt(source, before)?.type === 'Line' ? start : before, end };
}

function wholeLines(
  text: string,
  { start, end }: Range,
  { before, after, isFirst, isLast }: { before: number; after: number; isFirst: boolean; isLast: boolean },
): Range {
  const lines = { start: skipSpacesBack(text, start), end: skipLineBreak(text, skipSpaces(text, end)) };
  const above = before === 0 ? 0 : skipLineBreak(text, skipSpaces(text, before));
  const below = after === text.length ? after : skipSpacesBack(text, after);
  // A file that lacks a final line break goes on lacking it.
  if (lines.end === text.length && skipLineBreakBack(text, lines.end) === lines.end) {
    return { start: before === 0 ? 0 : skipSpaces(text, before), end: lines.end };
  }
  const [blankAbove, blankBelow] = [above < lines.start, below > lines.end];
  if (blankAbove && blankBelow) {
    // The wider of the two gaps stays.
    const breaks = (from: number, to: number): number => text.slice(from, to).split('\n').length;
    return breaks(above, lines.start) < breaks(lines.end, below)
      ? { start: above, end: lines.end }
      : { start: lines.start, end: below };
  }
  if (blankBelow && isFirst) return { start: lines.start, end: below };
  return blankAbove && isLast ? { start: above, end: lines.end } : lines;
}
