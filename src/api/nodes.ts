import { mayHaveSideEffects as mayHaveEffects } from '../names/effects.ts';
import {
  isNode as isOfType,
  type Node,
  type NodeOfType,
  type NodeType,
  withoutParentheses as unwrap,
} from '../syntax/nodes.ts';
import type { Range } from '../text/edits.ts';

/** A node, a comment or any other stretch of text; or neighbours, such as those that `$$$` captures. */
export type Extent = Range | readonly Range[];

/** A function with a body: a declaration, an expression, an arrow, or the `value` of a method. */
export type FunctionNode = NodeOfType<'FunctionDeclaration' | 'FunctionExpression' | 'ArrowFunctionExpression'>;

/**
 * Whether there is a node, and it is of one of these types.
 *
 * @example
 * if (isNode(file.parent(call), 'AwaitExpression', 'ReturnStatement')) return;
 */
export function isNode<Type extends NodeType>(
  node: Node | null | undefined,
  ...types: Type[]
): node is NodeOfType<Type> {
  return isOfType(node, ...types);
}

/**
 * Whether there is a node, and it is a {@link FunctionNode}.
 *
 * @example
 * const isAsync = file.ancestors(call).find(isFunction)?.async;
 */
export function isFunction(node: Node | null | undefined): node is FunctionNode {
  return isOfType(node, 'FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression');
}

/**
 * What is inside any parentheses, which trees keep as `ParenthesizedExpression` and `TSParenthesizedType`.
 *
 * @example
 * const isObject = withoutParentheses(arrow.body).type === 'ObjectExpression';
 */
export function withoutParentheses(node: Node): Node {
  return unwrap(node);
}

/**
 * Whether evaluating some code may be observed: it calls, assigns, awaits or iterates. Reading a property and applying
 * an operator count as harmless.
 *
 * @example
 * if (!mayHaveSideEffects(argument)) file.remove(argument);
 */
export function mayHaveSideEffects(node: Node): boolean {
  return mayHaveEffects(node);
}
