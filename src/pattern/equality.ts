import { childAt, isNode, type Node, withoutParentheses } from '../syntax/nodes.ts';
import { fieldKeysOf, holdsKey, itemsOf, keyNameOf, labelOf, traitKeysOf, traitOf } from './traits.ts';

/** Whether two trees are the same but for spacing, comments, quotes and redundant parentheses. */
export function isSameCode(first: Node, second: Node): boolean {
  const pending: (Node | null | undefined)[] = [first, second];
  while (pending.length > 0) {
    const [right, left] = [pending.pop(), pending.pop()];
    if (!left || !right) {
      if (left || right) return false;
      continue;
    }
    const [a, b] = [withoutParentheses(left), withoutParentheses(right)];
    if (a.type !== b.type || labelOf(a) !== labelOf(b)) return false;
    for (const node of [a, b]) {
      for (const key of traitKeysOf(node)) if (traitOf(a, key) !== traitOf(b, key)) return false;
    }
    for (const key of fieldKeysOf(a.type)) {
      const [inA, inB] = [childAt(a, key), childAt(b, key)];
      if (Array.isArray(inA) || Array.isArray(inB)) {
        const [itemsA, itemsB] = [itemsOf(a, key), itemsOf(b, key)];
        if (itemsA.length !== itemsB.length) return false;
        for (let index = 0; index < itemsA.length; index++) pending.push(itemsA[index], itemsB[index]);
      } else if (!(holdsKey(a, key) && isSameKey(inA as Node, inB as Node))) pending.push(inA as Node, inB as Node);
    }
  }
  return true;
}

function isSameKey(a: Node, b: Node): boolean {
  return keyNameOf(a) !== undefined && keyNameOf(a) === keyNameOf(b);
}

/** Whether a hole may stand for both: as `($X) => $X` does in `(a: T) => a`, or `<$T>(x: $T)` in `<A>(x: A)`. */
export function isSameCapture(first: Node | null, second: Node | null): boolean {
  if (!first || !second) return first === second;
  const [a, b] = [essenceOf(first), essenceOf(second)];
  const isName = (node: Node): boolean => isNode(node, 'Identifier', 'JSXIdentifier');
  return isName(a) && isName(b) ? labelOf(a) === labelOf(b) : isSameCode(a, b);
}

/** The name or expression in a node that adds only a role to it, such as the statement `a;` or the property `{ a }`. */
export function essenceOf(node: Node): Node {
  node = withoutParentheses(node);
  switch (node.type) {
    case 'ChainExpression':
    case 'ExpressionStatement':
    case 'JSXExpressionContainer':
      return essenceOf(node.expression);
    case 'TSTypeReference':
      return node.typeArguments ? node : node.typeName;
    case 'TSTypeParameter':
      return node.name;
    case 'Property':
      return node.shorthand && node.value.type === 'Identifier' ? node.value : node;
    case 'ImportSpecifier':
      return node.imported.start === node.local.start ? node.local : node;
    case 'ExportSpecifier':
      return node.exported.start === node.local.start ? node.local : node;
    default:
      return node;
  }
}
