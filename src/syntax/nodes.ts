import { CHILD_KEYS, type Node, type NodeOfType, type NodeType } from 'yuku';

/** Trees are TS-ESTree, with parentheses kept as `ParenthesizedExpression` and `TSParenthesizedType`. */
export type { Comment, Node, NodeOfType, NodeType, Program } from 'yuku';

/** Where a node stands in its parent: `parent[key]`, or `parent[key][index]` in a list. */
export interface Slot {
  parent: Node;
  key: string;
  index: number | undefined;
}

export const NODE_TYPES: readonly NodeType[] = Object.keys(CHILD_KEYS) as NodeType[];

/** The fields of a node type that hold children, in the order of the text. */
export function childKeys(type: NodeType): readonly string[] {
  return CHILD_KEYS[type] ?? [];
}

/** What one of a node's {@link childKeys} holds. A list has `null` for a hole, as in `[, a]`. */
export function childAt(node: Node, key: string): Node | readonly (Node | null)[] | null | undefined {
  return (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[key];
}

export function forEachChild(node: Node, visit: (child: Node, key: string, index: number | undefined) => void): void {
  for (const key of childKeys(node.type)) {
    const value = childAt(node, key);
    if (!value) continue;
    if ('type' in value) visit(value, key, undefined);
    else for (let index = 0; index < value.length; index++) if (value[index]) visit(value[index]!, key, index);
  }
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  forEachChild(node, (child) => children.push(child));
  return node.type === 'TemplateLiteral' || node.type === 'TSTemplateLiteralType'
    ? children.sort((a, b) => a.start - b.start)
    : children;
}

/**
 * Visits a node, then its descendants in order; `false` from `enter` skips a node's children.
 * It keeps its own stack, since a chain such as `a + b + c + …` is as deep as it is long.
 */
export function walk(root: Node, enter: (node: Node) => boolean | void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (enter(node) === false) continue;
    const keys = childKeys(node.type);
    for (let k = keys.length - 1; k >= 0; k--) {
      const value = childAt(node, keys[k]!);
      if (!value) continue;
      if (!Array.isArray(value)) pending.push(value as Node);
      else for (let i = value.length - 1; i >= 0; i--) if (value[i]) pending.push(value[i]);
    }
  }
}

export function isNode<T extends NodeType>(node: Node | null | undefined, ...types: T[]): node is NodeOfType<T> {
  return !!node && types.includes(node.type as T);
}

export function withoutParentheses(node: Node): Node {
  for (;;) {
    if (node.type === 'ParenthesizedExpression') node = node.expression;
    else if (node.type === 'TSParenthesizedType') node = node.typeAnnotation;
    else return node;
  }
}
