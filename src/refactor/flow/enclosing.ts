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

/** What gives `this` and `arguments` their meaning at a node. */
export function receiverOwnerOf(source: Source, node: Node): Node {
  return ancestorsOf(source, node).find(bindsThis) ?? source.program;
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
export function bare(node: Node): Node {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** The reverse of {@link bare}. */
export function wrapped(source: Source, node: Node): Node {
  for (let parent = source.parentOf(node); isWrapper(parent); parent = source.parentOf(node)) node = parent;
  return node;
}

/** Whether an expression is called, so that it makes a difference to `this` whether it is a member of something. */
export function isCallee(source: Source, node: Node): boolean {
  const slot = source.slotOf(wrapped(source, node));
  return slot?.key === 'tag' || (slot?.key === 'callee' && slot.parent.type === 'CallExpression');
}

export function isMember(node: Node): boolean {
  const inner = bare(node);
  return (inner.type === 'ChainExpression' ? inner.expression : inner).type === 'MemberExpression';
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
