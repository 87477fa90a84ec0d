import { staticName } from '../modules/read/reading.ts';
import { isNode, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';

/** The `a.b` around `a`, as an expression, a type or a JSX tag. */
export function memberAround(source: Source, node: Node): Node | undefined {
  const slot = source.slotOf(node);
  const isMember = isNode(slot?.parent, 'MemberExpression', 'JSXMemberExpression', 'TSQualifiedName');
  return isMember && (slot!.key === 'object' || slot!.key === 'left') ? slot!.parent : undefined;
}

export function nameOfMember(member: Node): string | undefined {
  if (member.type === 'MemberExpression') return staticName(member.property, member.computed);
  return member.type === 'TSQualifiedName'
    ? member.right.name
    : isNode(member, 'JSXMemberExpression')
      ? member.property.name
      : undefined;
}

export function isWritten(source: Source, member: Node): boolean {
  const { parent, key } = source.slotOf(member)!;
  if (parent.type === 'UnaryExpression') return parent.operator === 'delete';
  if (parent.type === 'Property') return key === 'value' && source.parentOf(parent)?.type === 'ObjectPattern';
  const assigns = isNode(parent, 'AssignmentExpression', 'AssignmentPattern', 'ForInStatement', 'ForOfStatement');
  return (assigns && key === 'left') || isNode(parent, 'UpdateExpression', 'ArrayPattern', 'RestElement');
}
