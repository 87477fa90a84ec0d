import type { Comment } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import type { Range } from '../text/edits.ts';
import { rangeAt } from '../text/ranges.ts';

export const LINE_BREAK: RegExp = /[\n\r\u2028\u2029]/;

export function isLineBreak(character: string | undefined): boolean {
  return character === '\n' || character === '\r';
}

/** Forward over spaces and tabs. */
export function skipSpaces(text: string, offset: number): number {
  while (text[offset] === ' ' || text[offset] === '\t') offset++;
  return offset;
}

export function skipSpacesBack(text: string, offset: number): number {
  while (text[offset - 1] === ' ' || text[offset - 1] === '\t') offset--;
  return offset;
}

/** Forward over all white space, line breaks too. */
export function skipBlank(text: string, offset: number): number {
  while (offset < text.length && /\s/.test(text[offset]!)) offset++;
  return offset;
}

export function skipBlankBack(text: string, offset: number): number {
  while (offset > 0 && /\s/.test(text[offset - 1]!)) offset--;
  return offset;
}

/** Past the line ending at this offset, if there is one. */
export function skipLineBreak(text: string, offset: number): number {
  return text.startsWith('\r\n', offset) ? offset + 2 : offset + Number(isLineBreak(text[offset]));
}

export function skipLineBreakBack(text: string, offset: number): number {
  return text.endsWith('\r\n', offset) ? offset - 2 : offset - Number(isLineBreak(text[offset - 1]));
}

export function startsLine(text: string, offset: number): boolean {
  const start = skipSpacesBack(text, offset);
  return start === 0 || isLineBreak(text[start - 1]);
}

export function endsLine(text: string, offset: number): boolean {
  const end = skipSpaces(text, offset);
  return end === text.length || isLineBreak(text[end]);
}

export function lineBreaksIn(text: string, start: number, end: number): number {
  return text.slice(start, end).match(/\r\n?|\n/g)?.length ?? 0;
}

export function spansLines(source: Source, { start, end }: Range): boolean {
  return source.lines.position(start).line !== source.lines.position(end).line;
}

function lineStartOf(source: Source, offset: number): number {
  return offset - source.lines.position(offset).column + 1;
}

/** The indentation of the line that holds this offset. */
export function indentAt(source: Source, offset: number): string {
  const start = lineStartOf(source, offset);
  return source.text.slice(start, skipSpaces(source.text, start));
}

export function commentStartingAt({ comments }: Source, offset: number): Comment | undefined {
  const comment = comments[firstIndexWhere(comments, ({ start }) => start >= offset)];
  return comment?.start === offset ? comment : undefined;
}

/** The comment that ends here. A line comment may end in spaces, so one that reaches further counts too. */
export function commentEndingAt({ comments }: Source, offset: number): Comment | undefined {
  const comment = comments[firstIndexWhere(comments, ({ end }) => end >= offset)];
  return comment && comment.start < offset ? comment : undefined;
}

/** Where the next token starts. */
export function nextToken(source: Source, offset: number): number {
  for (;;) {
    offset = skipBlank(source.text, offset);
    const comment = commentStartingAt(source, offset);
    if (!comment) return offset;
    offset = comment.end;
  }
}

/** Where the previous token ends. */
export function previousToken(source: Source, offset: number): number {
  for (;;) {
    offset = skipBlankBack(source.text, offset);
    const comment = commentEndingAt(source, offset);
    if (!comment) return offset;
    offset = comment.start;
  }
}

/** The first of these characters outside comments. Only keywords and punctuation may lie on the way. */
export function findPunctuation(source: Source, offset: number, characters: string): number {
  let next = nextToken(source, offset);
  while (next < source.text.length && !characters.includes(source.text[next]!)) next = nextToken(source, next + 1);
  return next;
}

/** The keyword or the one character of punctuation that stands before an offset. */
export function tokenBefore(source: Source, offset: number): Range {
  const end = previousToken(source, offset);
  let start = end;
  while (/[a-z]/.test(source.text[start - 1] ?? '')) start--;
  return { start: Math.min(start, end - 1), end };
}

export function isInComment({ comments }: Source, offset: number): boolean {
  return rangeAt(comments, offset) !== undefined;
}
