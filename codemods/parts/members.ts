import { type Binding, type File, isNode, type Node } from 'regraft';

/** The name after the dot in `ns.name`. */
interface Member {
  name: string;
  start: number;
  end: number;
}

/** The members that a file reads from a binding. Nothing if it also writes one, or uses the object as a whole. */
export function membersRead(file: File, { uses, markupUses }: Binding): Member[] | undefined {
  const members: Member[] = [];
  for (const { node } of uses) {
    const parent = file.parent(node);
    const isMember = isNode(parent, 'JSXMemberExpression') || (isNode(parent, 'MemberExpression') && !parent.computed);
    const name = isMember ? parent.property : isNode(parent, 'TSQualifiedName') ? parent.right : undefined;
    if (!parent || !name || isWritten(file, parent)) return undefined;
    members.push({ name: file.text(name), start: name.start, end: name.end });
  }
  return markupUses.length === 0 ? members : undefined;
}

/** Whether an expression is assigned to or deleted. */
export function isWritten(file: File, node: Node): boolean {
  const parent = file.parent(node);
  if (isNode(parent, 'ParenthesizedExpression', 'TSNonNullExpression', 'TSAsExpression', 'ChainExpression'))
    return isWritten(file, parent);
  if (isNode(parent, 'AssignmentExpression', 'AssignmentPattern', 'ForInStatement', 'ForOfStatement'))
    return parent.left === node;
  if (isNode(parent, 'Property')) return parent.value === node && file.parent(parent)?.type === 'ObjectPattern';
  return (
    isNode(parent, 'UpdateExpression', 'ArrayPattern', 'RestElement') ||
    (isNode(parent, 'UnaryExpression') && parent.operator === 'delete')
  );
}
