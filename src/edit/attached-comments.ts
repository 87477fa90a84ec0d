import type { Comment, Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { extentOf } from './extent.ts';
import {
  commentEndingAt,
  commentStartingAt,
  endsLine,
  lineBreaksIn,
  skipBlankBack,
  skipSpaces,
  startsLine,
} from './trivia.ts';

const NEXT_LINE =
  /^[\s*/]*(?:@ts-(?:expect-error|ignore)|[\w-]+-disable-next-line|(?:prettier|biome|oxfmt|deno-lint|regraft)-ignore(?!-(?:file|all|start|end))|(?:istanbul|c8|v8) ignore (?:next|if|else)|tslint:disable-next-line)\b/;
const SAME_LINE = /^\s*(?:[\w-]+[-:]disable-line\b|NOSONAR)/;
const FILE_WIDE =
  /copyright|\(c\)|©|licen[sc]e|^\/\s*<(?:reference|amd)|@(?:ts-(?:no)?check|flow|jsx\w*|file(?:overview)?|module|packageDocumentation|preserve|format|generated|(?:vitest|jest)-environment)\b|^!|^\s*(?:[\w-]+-(?:disable|env)(?![\w-])|eslint\s|globals?\s|[\w-]+-ignore-(?:file|all)|istanbul ignore file)/i;

/** Whether the comment tells a tool about the line below it, and so must stay above that code or go with it. */
export function governsNextLine({ value }: Pick<Comment, 'value'>): boolean {
  return NEXT_LINE.test(value);
}

export function governsOwnLine(comment: Comment): boolean {
  return SAME_LINE.test(comment.value);
}

/**
 * The comments that belong to what starts at an offset: those before it on its line, and those right above with no
 * blank line between. The header of a file belongs to no statement.
 */
export function commentsBefore(source: Source, offset: number): Comment[] {
  const { text } = source;
  const comments: Comment[] = [];
  let [start, settled] = [offset, 0];
  for (;;) {
    const comment = commentEndingAt(source, skipBlankBack(text, start));
    if (!comment || lineBreaksIn(text, comment.end, start) > 1) break;
    comments.push(comment);
    start = comment.start;
    // One that has code before it and a line break after it trails that code.
    if (startsLine(text, start) || lineBreaksIn(text, comment.end, offset) === 0) settled = comments.length;
  }
  comments.length = settled;
  const header = opensFile(source, offset) ? comments.findIndex(({ value }) => FILE_WIDE.test(value)) : -1;
  if (header === -1) return comments.reverse();
  // A licence in line comments runs on past the line that names it.
  let own = header;
  const runsOn = comments[header]!.type === 'Line' && /copyright|\(c\)|©|licen[sc]e/i.test(comments[header]!.value);
  while (runsOn && own > 0 && comments[own - 1]!.type === 'Line' && !governsNextLine(comments[own - 1]!)) own--;
  return comments.slice(0, own).reverse();
}

function opensFile(source: Source, offset: number): boolean {
  const first = source.program.body[0];
  return !!first && offset <= first.start;
}

/** The comments behind an offset, if nothing else follows on that line. */
export function commentsBehind(source: Source, offset: number): Comment[] {
  const comments = inlineCommentsAfter(source, offset);
  return endsLine(source.text, comments.at(-1)?.end ?? offset) ? comments : [];
}

/** Those behind it, or those between it and the comma or bracket that ends it, as in `f(a /* x *\/, b)`. */
export function commentsAfterItem(source: Source, offset: number): Comment[] {
  const comments = inlineCommentsAfter(source, offset);
  const next = source.text[skipSpaces(source.text, comments.at(-1)?.end ?? offset)];
  return /[,)\]]/.test(next ?? '') ? comments : commentsBehind(source, offset);
}

export function inlineCommentsAfter(source: Source, offset: number): Comment[] {
  const comments: Comment[] = [];
  for (let next; (next = commentStartingAt(source, skipSpaces(source.text, offset))); offset = next.end) {
    comments.push(next);
  }
  return comments;
}

/** The comments that a reader takes to be about a node: right above or before it, and behind it on its last line. */
export function attachedComments(source: Source, node: Node): { leading: Comment[]; trailing: Comment[] } {
  const { start, end } = extentOf(source, node);
  const near = commentsAfterItem(source, end);
  const next = skipSpaces(source.text, near.at(-1)?.end ?? end);
  const trailing = /[,;]/.test(source.text[next] ?? '') ? [...near, ...commentsBehind(source, next + 1)] : near;
  return { leading: commentsBefore(source, start), trailing };
}

export function withAttachedComments(source: Source, { start, end }: Range): Range {
  return {
    start: commentsBefore(source, start)[0]?.start ?? start,
    end: commentsAfterItem(source, end).at(-1)?.end ?? end,
  };
}
