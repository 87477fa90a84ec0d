import { isFunction } from '../../api/nodes.ts';
import { isNode, type Node, walk } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';

/** From the parent up to the program. */
export function ancestorsOf(source: Source, node: Node): Node[] {
  const found: Node[] = [];
  for (let at = source.parentOf(node); at; at = source.parentOf(at)) found.push(at);
  return found;
}

/** Whether what is inside runs at another time than what is around: a function, or the value of a field. */
export function isDeferred(node: Node): boolean {
  return isFunction(node) || (isNode(node, 'PropertyDefinition', 'AccessorProperty') && !node.static);
}

/** The function or field in whose run a node is evaluated; else the program. */
export function activationOf(source: Source, node: Node): Node {
  let at = source.parentOf(node);
  while (at && !isDeferred(at)) at = source.parentOf(at);
  return at ?? source.program;
}

/** The places where some code suspends the function that it is in. */
export function suspensionsIn(nodes: readonly Node[]): Node[] {
  return ownNodesIn(nodes).filter(
    (node) =>
      isNode(node, 'AwaitExpression', 'YieldExpression') ||
      (node.type === 'ForOfStatement' && node.await) ||
      (node.type === 'VariableDeclaration' && node.kind === 'await using'),
  );
}

/** All nodes of some code but those inside its functions. */
export function ownNodesIn(nodes: readonly Node[]): Node[] {
  const found: Node[] = [];
  for (const root of nodes) walk(root, (node) => found.push(node) > 0 && !isDeferred(node));
  return found;
}

/** The statements that a node holds in a list. */
export function statementsOf(node: Node | undefined): readonly Node[] | undefined {
  if (isNode(node, 'Program', 'BlockStatement', 'StaticBlock', 'TSModuleBlock')) return node.body;
  return node?.type === 'SwitchCase' ? node.consequent : undefined;
}

/** The nearest statement around a node, or the node itself, that stands in a list of statements. */
export function listedStatementOf(source: Source, node: Node): Node {
  for (
    let slot = source.slotOf(node)!;
    slot.index === undefined || !statementsOf(slot.parent);
    slot = source.slotOf(node)!
  ) {
    node = slot.parent;
  }
  return node;
}

/** The first signature of an overloaded function, before which alone something can be put; else the statement. */
export function firstOverloadOf(source: Source, statement: Node): Node {
  const declared = 'declaration' in statement && statement.declaration ? statement.declaration : statement;
  const id = isNode(declared, 'FunctionDeclaration', 'TSDeclareFunction') ? declared.id : undefined;
  const first = id && source.semantics.bindingOf(id)?.declarations[0];
  return first && source.parentOf(first)?.type === 'TSDeclareFunction' ? listedStatementOf(source, first) : statement;
}

export function isLoop(node: Node): boolean {
  return isNode(node, 'ForStatement', 'ForInStatement', 'ForOfStatement', 'WhileStatement', 'DoWhileStatement');
}
