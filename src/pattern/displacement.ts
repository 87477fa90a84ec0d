import { attachedComments } from '../edit/attached-comments.ts';
import { spansLines } from '../edit/trivia.ts';
import type { Node, NodeOfType } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { contains } from '../text/ranges.ts';
import { holeNamesIn, isSameShape } from './alignment.ts';
import { allShapes, childShape, isListItem, type Shape } from './shape.ts';
import type { Form } from './template.ts';

// Where the smallest edit is the wrong one: comments and line breaks would stay in place while their code moves.

/** Whether a capture with comments goes to another list. Were it replaced, they would describe its successor. */
export function takesCommentsAway(
  source: Source,
  { shape, nodes }: { shape: Shape; nodes: readonly Node[] },
  successors: readonly Shape[],
  replacement: Form,
): boolean {
  const name = shape.hole?.name;
  if (name === undefined || nodes.length === 0 || /^(?:children|expressions)$/.test(shape.key)) return false;
  if (successors.some((other) => holeNamesIn(other).has(name))) return false;
  if (!allShapes(replacement.shapes).some((use) => use.hole?.name === name && isListItem(use))) return false;
  const [first, last] = [attachedComments(source, nodes[0]!), attachedComments(source, nodes.at(-1)!)];
  return first.leading.length + last.trailing.length > 0;
}

/** When two blocks change places, each goes whole, with the comments in it. */
export function isMovedBlock(pattern: Form, before: Shape, after: Shape): boolean {
  if (before.type !== 'BlockStatement' || holeNamesIn(after).size === 0 || isSameShape(before, after)) return false;
  return allShapes(pattern.shapes).some((other) => isSameShape(other, after) && !contains(before, other));
}

/** The line break in a chain belongs to its receiver. It would be odd after the `_` of `_.map(list, f)`. */
export function leavesLineOfChain(
  source: Source,
  { object, property }: NodeOfType<'MemberExpression'>,
  before: Shape,
  after: Shape,
): boolean {
  const name = childShape(before, 'object')!.hole?.name;
  if (name === undefined || holeNamesIn(childShape(after, 'object')!).has(name)) return false;
  return spansLines(source, { start: object.end, end: property.start });
}
