import { childAt, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { extentOf } from './extent.ts';
import { findPunctuation, nextToken, previousToken } from './trivia.ts';

/** Where the parentheses around a function's parameters are; nothing for `x => …`. */
export function parameterParentheses(source: Source, owner: Node): Range | undefined {
  const params = (childAt(owner, 'params') ?? []) as readonly Node[];
  if (params.length > 0) {
    const open = previousToken(source, extentOf(source, params[0]!).start) - 1;
    if (open < owner.start || source.text[open] !== '(') return undefined;
    return { start: open, end: findPunctuation(source, params.at(-1)!.end, ')') + 1 };
  }
  const named = (childAt(owner, 'typeParameters') ?? childAt(owner, 'id') ?? childAt(owner, 'key')) as Node | undefined;
  const start = findPunctuation(source, named?.end ?? owner.start, '(');
  return { start, end: nextToken(source, start + 1) + 1 };
}
