import { memoize } from '../plan/memoize.ts';
import { childrenOf, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import type { Range } from '../text/edits.ts';
import { rangeAt, unionOf } from '../text/ranges.ts';

/** A text without this word has no suppression, and need not be parsed to find out. */
export const SUPPRESSION_WORD = 'regraft-ignore';

/** One `// regraft-ignore a, b: reason` or `// regraft-ignore-file` comment. */
interface Suppression {
  comment: Range;
  /** Codemods, or codes of the check. None means every codemod. */
  names: string[];
  /** A finding is suppressed if it starts in this range. */
  covers: Range;
}

const DIRECTIVE = /^\/[/*][\s/*]*regraft-ignore(-file)?(?![\w-])(.*)/;
const REASON = /:|\s(?:--|[-–—]\s)|\*\//;

/** Whether a comment tells this codemod to leave alone the code that starts at `offset`. */
export function isSuppressed(codemod: string, source: Source, offset: number): boolean {
  return isSuppressedByName(codemod, source, offset) || isSuppressedByName(undefined, source, offset);
}

/** Counts only the comments that have this name, or with `undefined` those that have none. */
export function isSuppressedByName(name: string | undefined, source: Source, offset: number): boolean {
  return rangeAt(coveredRanges(source, name), offset) !== undefined;
}

/** Whether a `regraft-ignore-file` comment is meant for this codemod. */
export function isFileSuppressed(codemod: string, source: Source): boolean {
  return isSuppressed(codemod, source, Number.MAX_SAFE_INTEGER);
}

export function suppressionsOf(source: Source): Suppression[] {
  if (!source.text.includes(SUPPRESSION_WORD)) return [];
  const children = new Map<Node, Node[]>();
  const childrenInOrder = (node: Node): Node[] => {
    if (!children.has(node))
      children.set(
        node,
        childrenOf(node)
          .filter(isCode)
          .sort((a, b) => a.start - b.start),
      );
    return children.get(node)!;
  };
  return source.comments.flatMap(({ start, end }) => {
    const comment = { start, end };
    const [found, wholeFile, rest = ''] = DIRECTIVE.exec(source.textOf(comment)) ?? [];
    if (!found) return [];
    const names = rest.split(REASON, 1)[0]!.match(/[^\s,]+/g) ?? [];
    const covers = wholeFile ? { start: 0, end: Infinity } : subjectOf(comment, source, childrenInOrder);
    return [{ comment, names, covers }];
  });
}

const coverageOf = memoize((source: Source) => ({
  all: suppressionsOf(source),
  byName: new Map<string | undefined, Range[]>(),
}));

/** Sorted and disjoint. */
function coveredRanges(source: Source, name: string | undefined): Range[] {
  const { all, byName } = coverageOf(source);
  if (!byName.has(name)) {
    const relevant = all.filter(({ names }) => (name === undefined ? names.length === 0 : names.includes(name)));
    byName.set(name, unionOf(relevant.map(({ covers }) => covers)));
  }
  return byName.get(name)!;
}

/**
 * The code that a comment speaks of: the next statement or, among members, properties, arguments or JSX children, the
 * next of those. A comment at the end of a line speaks of that line, and must not silence the statement below it.
 */
function subjectOf(comment: Range, source: Source, childrenInOrder: (node: Node) => Node[]): Range {
  let [parent, grandparent]: [Node, Node | undefined] = [source.program, undefined];
  for (;;) {
    const siblings = childrenInOrder(parent);
    const index = firstIndexWhere(siblings, ({ end }) => end > comment.start);
    const [previous, next] = [siblings[index - 1], siblings[index]];
    if (next && next.start < comment.start) {
      [parent, grandparent] = [next, parent];
      continue;
    }
    // In a chain, the call of the method below the comment starts where the whole chain starts.
    if (parent.type === 'MemberExpression') return grandparent?.type === 'CallExpression' ? grandparent : parent;

    const lineOf = (offset: number): number => source.lines.position(offset).line;
    const { line, column } = source.lines.position(comment.start);
    const precedesOnLine = next && lineOf(next.start) === lineOf(comment.end);
    if (previous && previous.type !== 'JSXOpeningElement' && lineOf(previous.end) === line && !precedesOnLine) {
      return { start: Math.min(previous.start, comment.start - column + 1), end: comment.start };
    }
    // From the comment on, since a decorator before `export` lies outside its statement's range.
    return { start: comment.end, end: next?.end ?? comment.end };
  }
}

/** Between JSX children, white space and the braces around a comment are nodes too. */
function isCode(node: Node): boolean {
  if (node.type === 'JSXText') return node.value.trim() !== '';
  return node.type !== 'JSXExpressionContainer' || node.expression.type !== 'JSXEmptyExpression';
}
