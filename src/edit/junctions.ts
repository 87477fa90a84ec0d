import { rangeAt } from '../text/ranges.ts';
import { isWordAt } from '../text/words.ts';
import { governsNextLine } from './attached-comments.ts';
import type { Ending } from './extent.ts';
import { literalAt } from './literal-text.ts';
import { newlineAt, type PlacedMark, type Printed } from './output.ts';
import type { TaggedEdit } from './smallest-edits.ts';
import { styleOf } from './style.ts';
import {
  commentEndingAt,
  endsLine,
  isLineBreak,
  LINE_BREAK,
  skipLineBreakBack,
  skipSpaces,
  skipSpacesBack,
  startsLine,
} from './trivia.ts';

/** What a statement or field without its semicolon would take in from the next line. */
const RUNS_ON: Record<Ending, RegExp> = {
  statement: /^(?:[([`/<*]|\+(?!\+)|-(?!-))/,
  field: /^(?:[([*<]|in(?:stanceof)?(?![\w$]))/,
  modifier: /^/,
  closed: /(?!)/,
};

const GLUED = /^(?:\+\+|--|\/\/|\/\*|<<|<!|[!>]=|\?\.|\.\.)$/;
const TRIVIA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;

/** The insertions into the printed text that its marks call for, now that all tokens are in their places. */
export function settleJunctions(printed: Printed): TaggedEdit[] {
  const { text, marks } = printed;
  const insertions: (TaggedEdit & { rank: number })[] = [];
  const insert = (offset: number, content: string, { tags }: PlacedMark, rank = 1): void => {
    const lines = content.includes('\n')
      ? content.replace(
          /\r\n|\n/g,
          newlineAt(text, offset, () => styleOf(printed.file).newline),
        )
      : content;
    insertions.push({ start: offset, end: offset, text: lines, tags: [...tags], rank });
  };
  const commented = new Set<number>();
  let [spaced, ended, broken] = [-1, -1, -1];
  for (const mark of marks) {
    const { offset } = mark;
    if (mark.kind === 'comment') {
      const [place, content] = placeComment(printed, mark, commented);
      insert(place, content, mark, mark.place === 'behind' || mark.place === 'below' ? 2 : 1);
    } else if (mark.kind === 'break') {
      if (offset <= broken || endsLine(text, offset)) continue;
      insert((broken = offset), `\n${indentOf(text, offset)}`, mark, 3);
      insertions.at(-1)!.end = skipSpaces(text, offset);
    } else if (mark.kind === 'gap') {
      if (offset > spaced && offset > ended && glues(text, offset)) insert((spaced = offset), ' ', mark);
    } else if (offset > ended) {
      const place = semicolonFor(printed, offset, mark.ending);
      if (place === undefined) continue;
      insert(place, ';', mark, place === offset ? 0 : 1);
      ended = skipTrivia(text, offset);
    }
  }
  return insertions.sort((a, b) => a.start - b.start || a.rank - b.rank);
}

function skipTrivia(text: string, offset: number): number {
  TRIVIA.lastIndex = offset;
  return offset + TRIVIA.exec(text)![0].length;
}

/** Whether the characters that meet at an offset would be read as one token, as in `return` + `a` or `-` + `-1`. */
function glues(text: string, offset: number): boolean {
  const [before, after] = [text[offset - 1], text[offset]];
  if (before === undefined || after === undefined) return false;
  const endsComment = before === '/' && text[offset - 2] === '*';
  const isInWord = (at: number): boolean => isWordAt(text, at) || /[\\\ud800-\udfff]/.test(text[at]!);
  if (isInWord(offset))
    return (
      isInWord(offset - 1) ||
      (!endsComment &&
        /^[/.]in(?:stanceof)?(?![\w$])|^[/.](?:as|satisfies|of)\s/.test(text.slice(offset - 1, offset + 11)) &&
        (before === '/' || /\d/.test(text[offset - 2] ?? '')))
    );
  return (
    !endsComment &&
    GLUED.test(before + after) &&
    !(before === '?' && /\d/.test(text[offset + 1] ?? '')) &&
    !text.startsWith('...', offset - 3) &&
    !(before === '<' && after === '!' && !text.startsWith('!--', offset))
  );
}

function semicolonFor({ text, file }: Printed, offset: number, ending: Ending): number | undefined {
  const next = skipTrivia(text, offset);
  const ahead = text.slice(next, next + 12);
  if (ahead === '' || ahead[0] === ';' || ahead[0] === '}' || (file.scripts && /^(?:<\/script|---)/.test(ahead)))
    return undefined;
  if (!LINE_BREAK.test(text.slice(offset, next))) return offset;
  if (!RUNS_ON[ending].test(ahead)) return undefined;
  // Code without semicolons puts the one that it needs at the start of the line that needs it.
  return ending === 'statement' && styleOf(file).semicolons !== true && startsLine(text, next) ? next : offset;
}

function lineStartIn(text: string, offset: number): number {
  while (offset > 0 && !isLineBreak(text[offset - 1])) offset--;
  return offset;
}

function indentOf(text: string, offset: number): string {
  const start = lineStartIn(text, offset);
  return text.slice(start, skipSpaces(text, start));
}

/** A comment that needs the end of a line goes to that of the line it is on, so that no `return` loses its value. */
function placeComment(
  printed: Printed,
  comment: PlacedMark & { kind: 'comment' },
  commented: Set<number>,
): [offset: number, text: string] {
  const { text } = printed;
  const { offset, place } = comment;
  if (place !== 'before' && place !== 'after') {
    const indent = indentOf(text, offset);
    const body = comment.text.trimEnd().replace(/(?:\r\n?|\n)[ \t]*(?=\*)/g, `\n${indent} `);
    let edge = offset;
    if (place === 'above') {
      edge = lineStartIn(text, offset);
      // One that governs the line stays right above it.
      for (let above; edge > 0 && !governsNextLine({ value: body }); edge = above) {
        above = lineStartIn(text, skipLineBreakBack(text, edge));
        if (!/^\s*\/[/*]/.test(text.slice(above, edge)) || !governsNextLine({ value: text.slice(above, edge) })) break;
      }
      if (edge === 0 ? !printed.file.scripts : isInCode(printed, skipLineBreakBack(text, edge)))
        return [edge, `${indent}${body}\n`];
    } else {
      while (edge < text.length && !isLineBreak(text[edge])) edge++;
      const isSafe = edge === text.length ? !printed.file.scripts : isInCode(printed, edge);
      // Behind another line comment, it would become a part of that one.
      const isBelow =
        place === 'below' || commented.has(edge) || body.includes('\n') || text.slice(offset, edge).includes('//');
      commented.add(edge);
      if (isSafe) return [Math.max(offset, skipSpacesBack(text, edge)), isBelow ? `\n${indent}${body}` : ` ${body}`];
    }
  }
  const block = comment.text.startsWith('//')
    ? `/*${comment.text.slice(2).trimEnd().replaceAll('*/', '* /')} */`
    : comment.text.replace(/\s*[\r\n]\s*/g, ' ');
  if (comment.isMarkup) return [offset, `{${block}}`];
  return [
    offset,
    place === 'before' || place === 'above' ? `${text[offset - 1] === '/' ? ' ' : ''}${block} ` : ` ${block}`,
  ];
}

/** Whether the line break at an offset is between tokens, and not in a string, a comment or markup. */
function isInCode({ lines }: Printed, offset: number): boolean {
  const stretch = rangeAt(lines, offset);
  if (!stretch) return true;
  const { source, origin, start } = stretch;
  if (!source) return false;
  const at = origin + offset - start;
  if (source.scripts && !source.scripts.some((script) => script.start <= at && at < script.end)) return false;
  const comment = commentEndingAt(source, at);
  return !literalAt(source, at) && !(comment?.type === 'Block' && comment.end > at);
}
