import { staticName } from '../modules/read/reading.ts';
import { isNode, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';

/** The `a.b` around `a`, as an expression, a type or a JSX tag. */
export function memberAround(source: Source, node: Node): Node | undefined {
  const slot = source.slotOf(node);
  const isMember = isNode(slot?.parent, 'MemberExpression', 'JSXMemberExpression', 'TSQualifiedName');
  return isMember && (slot!.key === 'object' || slot!.key === 'left') ? slot!.parent : undefined;
}

/** The `b` of `a.b` or `a['b']`. */
export function nameOfMember(member: Node): string | undefined {
  if (member.type === 'TSQualifiedName') return member.right.name;
  if (member.type === 'JSXMemberExpression') return member.property.name;
  return member.type === 'MemberExpression' ? staticName(member.property, member.computed) : undefined;
}

/** The whole of `a.b.c`, from its `a`. */
export function wholePathFrom(source: Source, node: Node): Node {
  for (let slot = source.slotOf(node); slot?.key === 'object'; slot = source.slotOf(node)) node = slot.parent;
  return node;
}

/** What may stand around the target of an assignment, as in `(a.b as any) = 1`. */
const WRAPPER = /^(?:Parenthesized|Chain|TS(?:As|Satisfies|NonNull))Expression$|^TSTypeAssertion$/;

/** Whether a member is assigned to or deleted. */
export function isWritten(source: Source, member: Node): boolean {
  const { parent, key } = source.slotOf(member)!;
  if (WRAPPER.test(parent.type)) return isWritten(source, parent);
  if (parent.type === 'UnaryExpression') return parent.operator === 'delete';
  if (parent.type === 'Property') return key === 'value' && source.parentOf(parent)?.type === 'ObjectPattern';
  const assigns = isNode(parent, 'AssignmentExpression', 'AssignmentPattern', 'ForInStatement', 'ForOfStatement');
  return (assigns && key === 'left') || isNode(parent, 'UpdateExpression', 'ArrayPattern', 'RestElement');
}
