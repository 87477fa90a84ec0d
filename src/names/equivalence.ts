import { childAt, childKeys, type Node, withoutParentheses } from '../syntax/nodes.ts';
import type { Binding } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import { bindingsIn, isAlsoMember } from './scope.ts';

/** Fields that say how code is spelled, not what it means. */
const SPELLING = new Set(['type', 'start', 'end', 'raw', 'shorthand', 'comments', 'name', 'value', 'sourceType']);

/** Whether two fragments, of one file or two, differ only in layout and in the names that they themselves declare. */
export function equalUpToRenaming(a: Source, aNode: Node, b: Source, bNode: Node): boolean {
  return canonicalForm(a, aNode) === canonicalForm(b, bNode);
}

/** A short hash that two fragments share if they are {@link equalUpToRenaming}. */
export function fingerprint(source: Source, node: Node): string {
  const { createHash } = process.getBuiltinModule('node:crypto');
  return createHash('sha1').update(canonicalForm(source, node)).digest('hex').slice(0, 20);
}

/** The tree in prefix order, with each name that it declares replaced by the order of its first appearance. */
function canonicalForm(source: Source, root: Node): string {
  const bound = new Set(bindingsIn(source, root).filter((binding) => !isAlsoMember(source, binding)));
  const numbers = new Map<Binding | string, number>();
  const numberOf = (key: Binding | string): string => {
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return `#${numbers.get(key)}`;
  };

  const parts: string[] = [];
  const pending: (Node | string)[] = [root];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === 'string') {
      parts.push(next);
      continue;
    }
    const node = withoutParentheses(next);
    const keys = childKeys(node.type);
    parts.push(node.type, ...flagsOf(node, keys));
    if ('name' in node && typeof node.name === 'string') {
      const binding = source.semantics.bindingOf(node);
      parts.push(binding && bound.has(binding) ? numberOf(binding) : node.name);
    } else if (!keys.includes('value') && 'value' in node) parts.push(valueOf(node));

    pending.push(')');
    for (const key of keys.toReversed()) {
      const child = childAt(node, key);
      if (!child) continue;
      if ('type' in child) {
        const label = key === 'label' && child.type === 'Identifier' && node.type !== 'TSNamedTupleMember';
        const isBound = label && (node.type === 'LabeledStatement' || numbers.has(child.name));
        pending.push(isBound ? numberOf(child.name) : child, key);
      } else if (child.length > 0) {
        for (const item of child.toReversed()) if (!isLayout(item)) pending.push(item ?? 'hole');
        pending.push(key);
      }
    }
  }
  return parts.join(' ');
}

/** A flag that is off is left out, since JavaScript's nodes lack the fields that TypeScript's have. */
function flagsOf(node: Node, children: readonly string[]): string[] {
  return Object.entries(node)
    .filter(([key, value]) => value && typeof value !== 'object' && !SPELLING.has(key) && !children.includes(key))
    .filter(([, value]) => value !== 'value')
    .map(([key, value]) => `${key}=${JSON.stringify(value)}`)
    .sort();
}

function valueOf(node: Node & { value: unknown }): string {
  if (node.type === 'TemplateElement') return JSON.stringify(node.value.raw);
  if (node.type === 'JSXText') return JSON.stringify(node.value.replace(/\s*\n\s*/g, '\n'));
  if ('regex' in node && node.regex) return JSON.stringify(node.regex);
  return `${typeof node.value}:${JSON.stringify(String(node.value))}`;
}

function isLayout(node: Node | null): boolean {
  return node?.type === 'JSXText' && /^[ \t\r]*\n[ \t\r\n]*$/.test(node.value);
}
