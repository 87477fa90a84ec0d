import { childAt, childKeys, type Node, type NodeType } from '../syntax/nodes.ts';

// What makes two nodes the same code, whatever their layout.

/** Fields in which code must agree with a pattern: `async f` is not `f`. */
const TRAITS = new Set(
  'operator prefix kind computed optional async generator method await delegate phase asserts global'.split(' '),
);

/** Fields that code may have though the pattern lacks them, and that a rewrite carries over. */
const MODIFIERS = new Set(
  'accessibility static readonly override declare abstract definite const in out importKind exportKind'.split(' '),
);

/** Children that code may have though the pattern lacks them, and that a rewrite carries over. */
const ANNOTATIONS = new Set(
  'typeArguments superTypeArguments typeParameters typeAnnotation returnType implements decorators'.split(' '),
);

export type TraitValue = string | boolean;

export function traitOf(node: Node, key: string): TraitValue {
  const value = (node as unknown as Record<string, TraitValue | null | undefined>)[key];
  return value === 'value' ? false : (value ?? false);
}

/** The traits and modifiers that a node can have. A node parsed as JavaScript lacks those of TypeScript. */
export function traitKeysOf(node: Node): string[] {
  return Object.keys(node).filter((key) => TRAITS.has(key) || MODIFIERS.has(key));
}

export function isModifier(type: NodeType, key: string): boolean {
  if (key === 'optional') return type !== 'MemberExpression' && type !== 'CallExpression' && type !== 'TSMappedType';
  return MODIFIERS.has(key);
}

export function isAnnotation(type: NodeType, key: string): boolean {
  if (type === 'TSTypeParameter') return key !== 'name';
  if (key === 'attributes') return type !== 'JSXOpeningElement';
  return ANNOTATIONS.has(key) && !(type === 'TSTypePredicate' || type === 'TSMappedType');
}

/** The fields that hold a node's children. A closing tag only repeats the opening one. */
export function fieldKeysOf(type: NodeType): readonly string[] {
  if (type === 'JSXElement') return ['openingElement', 'children'];
  return type === 'JSXFragment' ? ['children'] : childKeys(type);
}

/** The name of a name, and the value of a literal however it is quoted or escaped. */
export function labelOf(node: Node): string | undefined {
  switch (node.type) {
    case 'Identifier':
    case 'JSXIdentifier':
    case 'PrivateIdentifier':
      return node.name;
    case 'Literal':
      if ('regex' in node) return `/${node.regex.pattern}/${node.regex.flags}`;
      if (typeof node.value === 'string') return `"${node.value}`;
      return 'bigint' in node ? `${node.value}n` : String(node.value);
    case 'TemplateElement':
      return node.value.raw.replaceAll('\r\n', '\n');
    case 'JSXText':
      return node.value.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '');
    default:
      return undefined;
  }
}

export function stringValueOf(node: Node | null | undefined): string | undefined {
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

/** Whether this field holds a key, which is the same with quotes as without. */
export function holdsKey(parent: Node, key: string): boolean {
  return key === 'key' && parent.type !== 'TSMappedType' && !traitOf(parent, 'computed');
}

export function keyNameOf(node: Node): string | undefined {
  return node.type === 'Identifier' ? node.name : stringValueOf(node);
}

/** Spacing or a comment among the children of a JSX element. */
export function isLayout(node: Node | null): boolean {
  if (node?.type === 'JSXText') return /^[ \t\r\n]*$/.test(node.value);
  return node?.type === 'JSXExpressionContainer' && node.expression.type === 'JSXEmptyExpression';
}

const NO_ITEMS: readonly (Node | null)[] = [];
const childrenByElement = new WeakMap<Node, readonly (Node | null)[]>();

/** The items of a list that count in a match. */
export function itemsOf(parent: Node, key: string): readonly (Node | null)[] {
  const items = (childAt(parent, key) ?? NO_ITEMS) as readonly (Node | null)[];
  if (key !== 'children') return items;
  if (!childrenByElement.has(parent))
    childrenByElement.set(
      parent,
      items.filter((item) => !isLayout(item)),
    );
  return childrenByElement.get(parent)!;
}
