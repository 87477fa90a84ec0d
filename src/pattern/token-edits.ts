import type { Code } from '../edit/code.ts';
import { extentOf } from '../edit/extent.ts';
import { childAt, isNode, type Node, type NodeOfType } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { TextEdit } from '../text/edits.ts';
import type { Shape } from './shape.ts';
import { isModifier, traitOf, type TraitValue } from './traits.ts';

// Edits that change one keyword or operator of a node and leave the rest of its text alone.

/** In the order in which they are written. */
export const MODIFIER_KEYS: readonly string[] = [
  'declare',
  'accessibility',
  'static',
  'abstract',
  'override',
  'readonly',
  'const',
  'async',
];

/** Operators that bind equally, so that exchanging them never calls for parentheses. */
const PEERS = [/^[=!]==?$/, /^[<>]=?$/];

export function changedTraits(before: Shape, after: Shape): string[] {
  const keys = new Set([...before.traits, ...after.traits].map(([key]) => key));
  return [...keys].filter((key) => traitOf(before.node, key) !== traitOf(after.node, key));
}

export function canEditTrait(before: Shape, after: Shape, key: string): boolean {
  const { type } = before;
  switch (key) {
    case 'operator': {
      const operators = [before, after].map(({ node }) => String(traitOf(node, key)));
      return type === 'AssignmentExpression' || PEERS.some((peers) => operators.every((text) => peers.test(text)));
    }
    case 'kind':
      return type === 'VariableDeclaration';
    case 'optional':
      return /^(?:Identifier|MemberExpression|CallExpression|PropertyDefinition|TSPropertySignature)$/.test(type);
    case 'importKind':
    case 'exportKind':
      return type === 'ImportDeclaration' || isNode(before.node, 'ExportAllDeclaration');
    default:
      return MODIFIER_KEYS.includes(key) && type !== 'TSMappedType';
  }
}

/** The word that a modifier is written as. */
export function modifierWord(key: string, value: TraitValue): string {
  if (key === 'optional' || key === 'definite') return key === 'optional' ? '?' : '!';
  return typeof value === 'string' ? value : key;
}

export function traitEdit(source: Source, node: Node, key: string, value: TraitValue): TextEdit {
  const old = String(traitOf(node, key));
  if (key === 'operator') {
    const start = indexOfToken(source, old, (childAt(node, 'left') as Node).end);
    return { start, end: start + old.length, text: String(value) };
  }
  if (key === 'kind') {
    const start = indexOfToken(source, old, node.start);
    return { start, end: start + old.length, text: String(value) };
  }
  if (key === 'optional')
    return isModifier(node.type, key) ? markEdit(source, node, value) : linkEdit(source, node, value);
  const owner = key === 'async' ? methodOf(source, node) : node;
  const { start, end } = modifierRange(source.text, owner, key);
  return { start, end, text: value ? `${modifierWord(key, value)} ` : '' };
}

/** A binary expression with another operator, and the same line breaks and comments around it. */
export function withOperator(
  source: Source,
  node: NodeOfType<'BinaryExpression' | 'LogicalExpression'>,
  operator: string,
): Code {
  const { text } = source;
  const at = indexOfToken(source, node.operator, node.left.end);
  const [before, after] = [
    text.slice(node.left.end, at),
    text.slice(at + node.operator.length, extentOf(source, node.right).start),
  ];
  const space = /\w/.test(operator) ? ' ' : '';
  const between = (before || space) + operator + (after || space);
  if (!between.includes('\n')) return [node.left, between, node.right];
  const indent = /^[ \t]*/.exec(source.lines.text(source.lines.position(node.start).line))![0];
  return [node.left, between.replaceAll('\r\n', '\n').replaceAll(`\n${indent}`, '\n'), node.right];
}

/** `async` is a trait of a method's function, but is written before the method's name. */
function methodOf(source: Source, node: Node): Node {
  const parent = source.parentOf(node);
  return isNode(parent, 'MethodDefinition') || (isNode(parent, 'Property') && parent.method) ? parent : node;
}

/** Where a modifier is written, with the space after it, or the empty range where it would be. */
export function modifierRange(text: string, node: Node, key: string): { start: number; end: number } {
  if (key === 'importKind' || key === 'exportKind') {
    const [written = '', head = ''] = /^((?:(?:im|ex)port\b\s*)?)(?:type\b\s*)?/.exec(
      text.slice(node.start, node.end),
    )!;
    const start = node.start + (node.type.endsWith('Specifier') ? 0 : head.length);
    return { start, end: traitOf(node, key) ? node.start + written.length : start };
  }
  const decorators = (childAt(node, 'decorators') ?? []) as readonly Node[];
  const limit = ((childAt(node, 'key') ?? childAt(node, 'parameter')) as Node | undefined)?.start ?? node.end;
  const word =
    /\s*(declare|public|private|protected|static|abstract|override|readonly|const(?=\s+enum)|async)\b\s*|\s*/y;
  word.lastIndex = Math.max(node.start, decorators.at(-1)?.end ?? 0);
  for (;;) {
    const found = word.exec(text)!;
    const start = found.index + found[0].length - found[0].trimStart().length;
    const own = found[1]?.startsWith('p') ? 'accessibility' : found[1];
    if (own === undefined || start >= limit) return { start, end: start };
    if (own === key) return { start, end: word.lastIndex };
    if (MODIFIER_KEYS.indexOf(own) > MODIFIER_KEYS.indexOf(key)) return { start, end: start };
  }
}

/** Where the name of a member or a parameter ends, which is where `?` and an annotation go. */
export function endOfName(text: string, node: Node): number {
  const key = childAt(node, 'key') as Node | undefined;
  if (key) return traitOf(node, 'computed') ? text.indexOf(']', key.end) + 1 : key.end;
  const annotation = childAt(node, 'typeAnnotation') as Node | null | undefined;
  let end = annotation?.start ?? node.end;
  while (/[\s?!]/.test(text[end - 1]!)) end--;
  return end;
}

function markEdit(source: Source, node: Node, value: TraitValue): TextEdit {
  const end = endOfName(source.text, node);
  const start = value ? end : indexOfToken(source, '?', end);
  return { start, end: value ? start : start + 1, text: value ? '?' : '' };
}

/** Between `a.b` and `a?.b`, `a[b]` and `a?.[b]`, `a()` and `a?.()`. */
function linkEdit(source: Source, node: Node, value: TraitValue): TextEdit {
  const { end } = (childAt(node, 'object') ?? childAt(node, 'callee')) as Node;
  const isDotted = node.type === 'MemberExpression' && !node.computed;
  if (value) {
    const start = isDotted ? indexOfToken(source, '.', end) : end;
    return { start, end: start, text: isDotted ? '?' : '?.' };
  }
  const start = indexOfToken(source, '?.', end);
  return { start, end: start + (isDotted ? 1 : 2), text: '' };
}

/** The first place from an offset on where some text stands outside a comment. */
function indexOfToken(source: Source, token: string, from: number): number {
  const pattern = new RegExp(`//.*|/\\*[^]*?\\*/|(${token.replace(/\W/g, '\\$&')})`, 'g');
  pattern.lastIndex = from;
  let found = pattern.exec(source.text);
  while (found && found[1] === undefined) found = pattern.exec(source.text);
  return found!.index;
}
