import { isNode, type Node, walk } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import { ancestorsOf } from './enclosing.ts';

function bindsThis(node: Node): boolean {
  return isNode(
    node,
    'FunctionDeclaration',
    'FunctionExpression',
    'PropertyDefinition',
    'AccessorProperty',
    'StaticBlock',
  );
}

/** The uses of `this`, `super`, `arguments` and `new.target` in some code that get their meaning outside it. */
export function receiverUsesIn(source: Source, nodes: readonly Node[]): Node[] {
  const found: Node[] = [];
  const visit = (node: Node): boolean => {
    if (bindsThis(node)) {
      if (isNode(node, 'PropertyDefinition', 'AccessorProperty') && node.computed) walk(node.key, visit);
      return false;
    }
    const isReceiver =
      isNode(node, 'ThisExpression', 'Super') ||
      (node.type === 'JSXIdentifier' && node.name === 'this') ||
      (node.type === 'MetaProperty' && node.meta.name === 'new') ||
      (node.type === 'Identifier' && node.name === 'arguments' && !!source.semantics.referenceOf(node));
    if (isReceiver) found.push(node);
    return true;
  };
  for (const node of nodes) walk(node, visit);
  return found;
}

/** What gives `this` and `arguments` their meaning at a node. */
export function receiverOwnerOf(source: Source, node: Node): Node {
  return ancestorsOf(source, node).find(bindsThis) ?? source.program;
}
