import { isNode, type Node } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';

function isWrapper(node: Node | undefined): node is Node & { expression: Node } {
  return isNode(
    node,
    'ParenthesizedExpression',
    'TSAsExpression',
    'TSNonNullExpression',
    'TSSatisfiesExpression',
    'TSTypeAssertion',
  );
}

/** An expression without the parentheses and type assertions around it, none of which does anything when it runs. */
export function withoutWrappers(node: Node): Node {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** The reverse of {@link withoutWrappers}. */
export function withWrappers(source: Source, node: Node): Node {
  for (let parent = source.parentOf(node); isWrapper(parent); parent = source.parentOf(node)) node = parent;
  return node;
}

/** Whether an expression is called, so that it makes a difference to `this` whether it is a member of something. */
export function isCallee(source: Source, node: Node): boolean {
  const slot = source.slotOf(withWrappers(source, node));
  return slot?.key === 'tag' || (slot?.key === 'callee' && slot.parent.type === 'CallExpression');
}

export function isMember(node: Node): boolean {
  const inner = withoutWrappers(node);
  return (inner.type === 'ChainExpression' ? inner.expression : inner).type === 'MemberExpression';
}
