import type { Code } from '../edit/code.ts';
import { valueOfMarkup } from '../edit/markup.ts';
import { previousToken } from '../edit/trivia.ts';
import { childAt, isNode, type Node, withoutParentheses } from '../syntax/nodes.ts';
import { isIdentifierName } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import { rangeOf } from '../text/ranges.ts';
import { type Capture, textOfCapture } from './captures.ts';
import { essenceOf } from './equality.ts';
import { isDeclaring } from './extras.ts';
import { isStatementType } from './kinds.ts';
import { outermost } from './positions.ts';
import type { Refusal } from './refusal.ts';
import { childShape, itemsAt, type Shape } from './shape.ts';
import { endOfName } from './token-edits.ts';
import { holdsKey, isLayout, labelOf, stringValueOf, traitOf } from './traits.ts';
import { quote } from './wording.ts';

// What goes into one hole of a replacement. A capture may play another role there than it did in the pattern: a
// statement may become an operand, a parameter an argument, the text of a JSX element a string.

interface Filling {
  code: Code;
  /** Whether it shows the captured nodes whole, with their annotations and the edits inside them. */
  whole: boolean;
  /** Whether it brings the comments around them. */
  withComments?: boolean;
}

type Role = 'name' | 'tag' | 'binding' | 'value' | 'type' | 'same';

function roleOf(hole: Shape): Role {
  const { type, key, parent } = hole;
  if (type === 'JSXIdentifier') return 'tag';
  if (type === 'TSTypeReference') return 'type';
  if (type !== 'Identifier') return 'same';
  if (!parent) return 'value';
  if (holdsKey(parent.node, key) || (key === 'property' && !traitOf(parent.node, 'computed'))) return 'name';
  if (isDeclaring(hole) || key === 'id') return 'binding';
  if (key === 'left') return /^(?:Binary|Logical)/.test(parent.type) ? 'value' : 'binding';
  const isInPattern = /Pattern$|^RestElement$/.test(parent.type) || parent.parent?.type === 'ObjectPattern';
  return isInPattern && key !== 'right' && key !== 'key' ? 'binding' : 'value';
}

export function fillHole(source: Source, hole: Shape, capture: Capture, withComments: boolean): Filling | Refusal {
  const { nodes, run } = capture;
  const text = (): string => textOfCapture(source, capture);
  const misfit = (what: string, at = rangeOf(nodes)): Refusal => ({
    code: 'would-drop',
    message: `The replacement needs ${what} where the match has ${quote(source.textOf(at))}`,
    cause: { at, message: `This cannot stand as ${what}.` },
    final: true,
  });
  if (hole.quoted) {
    if (capture.shape.quoted && nodes[0]!.type === hole.type) return { code: nodes[0]!, whole: true };
    if (hole.key === 'property' && nodes[0]?.type === 'PrivateIdentifier') return misfit('a public name');
    const mark = hole.reading.text[hole.start]!;
    return { code: mark + textWithin(source, capture, hole) + mark, whole: false };
  }
  // The editor knows whether children that replace their element land among other children.
  const role = !hole.parent && capture.shape.key === 'children' ? 'same' : roleOf(hole);
  if (hole.type === 'PrivateIdentifier') return { code: `#${text().replace(/^#/, '')}`, whole: false };
  if (capture.shape.quoted && hole.type !== 'JSXText') {
    return isIdentifierName(text()) ? { code: text(), whole: false } : misfit('a name');
  }
  if (capture.shape.quoted) return { code: text().replace(/[{}<>]/g, (mark) => `{'${mark}'}`), whole: false };
  if (role === 'name' || role === 'tag') {
    const name = essenceOf(nodes[0]!);
    const isKey = hole.key === 'key' && name.type === 'Literal';
    const isPath = role === 'tag' && /^[\w$.:-]+$/.test(source.textOf(name)) && name.type !== 'Literal';
    if (name.type === 'Identifier') return { code: name.name, whole: false };
    if (isNode(name, 'JSXIdentifier') && hole.key === 'key' && name.name.includes('-')) {
      return { code: `'${name.name}'`, whole: false };
    }
    const fits = isKey || isPath || name.type === 'PrivateIdentifier' || isIdentifierName(source.textOf(name));
    return fits ? { code: source.textOf(name), whole: false } : misfit('a name');
  }

  const parts = nodes.map((node) => inRole(source, node, role, hole, capture));
  const unfit = parts.indexOf(undefined);
  if (unfit !== -1)
    return misfit(role === 'type' ? 'a type' : role === 'same' ? 'a name' : 'an expression', nodes[unfit]);
  if (parts.some((part, index) => part !== nodes[index])) {
    const whole = parts.every((part) => typeof part !== 'string');
    return {
      code: run ? { items: parts as Code[] } : parts[0]!,
      whole: whole && nodes[0]?.type !== 'AssignmentPattern',
    };
  }
  if (
    run &&
    withComments &&
    hole.key === 'children' &&
    capture.shape.key === 'children' &&
    isOnlyChild(capture.shape)
  ) {
    return { code: { nodes: withLayoutAround(source, nodes, hole) }, whole: true };
  }
  const becomesArgument = hole.key === 'arguments' && capture.shape.key !== 'arguments';
  const embedded = nodes.map((node) => {
    const outer = capture.shape.parent ? outermost(source, node) : node;
    return becomesArgument ? withoutOwnParentheses(source, outer) : outer;
  });
  return { code: { nodes: embedded, withComments }, whole: true, withComments };
}

/** The parentheses of a call take the place of those in `return (a + b)`, unless they hold a comment or are a JSDoc cast. */
function withoutOwnParentheses(source: Source, outer: Node): Node {
  const inner = withoutParentheses(outer);
  const margins = { start: previousToken(source, outer.start), end: outer.end };
  return source.commentsIn(margins).length > source.commentsIn(inner).length ? outer : inner;
}

function isOnlyChild({ parent }: Shape): boolean {
  return itemsAt(parent!, 'children').length === 1;
}

/** JSX children with the comments and spaces among and around them. Line breaks stay out if the hole has its own. */
function withLayoutAround(source: Source, nodes: readonly Node[], { reading, start }: Shape): Node[] {
  if (nodes.length === 0) return [];
  const { parent, key, index } = source.slotOf(nodes[0]!)!;
  const siblings = childAt(parent, key) as Node[];
  let [from, to] = [index!, source.slotOf(nodes.at(-1)!)!.index! + 1];
  while (isLayout(siblings[from - 1] ?? null)) from--;
  while (isLayout(siblings[to] ?? null)) to++;
  const isBreak = (node: Node): boolean => node.type === 'JSXText' && isLayout(node) && node.value.includes('\n');
  if (/\n[ \t]*$/.test(reading.text.slice(0, start))) {
    if (isBreak(siblings[from]!)) from++;
    if (isBreak(siblings[to - 1]!)) to--;
  }
  return siblings.slice(from, to);
}

/** The node itself if it can play the role as it is, else code that says the same there, or nothing. */
function inRole(source: Source, node: Node, role: Role, hole: Shape, capture: Capture): Code | undefined {
  if (role === 'type') return node.type === 'TSTypeParameter' ? node.name.name : node;
  if (role === 'binding') {
    const isAnnotated = childShape(hole, 'typeAnnotation') ?? childShape(capture.shape, 'typeAnnotation');
    if (isNode(node, 'Property', 'ImportSpecifier') && essenceOf(node) !== node) return labelOf(essenceOf(node));
    return isDeclaring(hole) && !isAnnotated ? node : withoutAnnotation(source, node);
  }
  if (role === 'same' && hole.type !== node.type && TAKES_A_NAME.has(hole.type) && TAKES_A_NAME.has(node.type)) {
    return respelled(source, node, hole);
  }
  if (role === 'same') return hole.key === capture.shape.key ? node : withoutAnnotation(source, node);
  switch (node.type) {
    case 'Identifier':
      return withoutAnnotation(source, node);
    case 'JSXIdentifier':
    case 'JSXMemberExpression':
      return /^[a-z][^.]*$|-/.test(source.textOf(node)) ? `'${source.textOf(node)}'` : source.textOf(node);
    case 'ExpressionStatement':
    case 'JSXExpressionContainer':
      return node.expression;
    case 'JSXText':
      return JSON.stringify(valueOfMarkup(node.value));
    case 'Literal':
      return source.parentOf(node)?.type === 'JSXAttribute' && /[&\\\n]/.test(node.raw!)
        ? JSON.stringify(node.value)
        : node;
    case 'AssignmentPattern':
      return node.left.type === 'Identifier' ? node.left.name : undefined;
    case 'RestElement':
      return node.argument.type === 'Identifier' ? `...${node.argument.name}` : undefined;
    case 'TSParameterProperty':
      return inRole(source, node.parameter, role, hole, capture);
    case 'ArrayPattern':
    case 'ObjectPattern':
      return undefined;
    case 'Property':
    case 'ImportSpecifier':
    case 'ExportSpecifier':
    case 'TSTypeParameter':
      return essenceOf(node) === node ? undefined : labelOf(essenceOf(node));
    default: {
      const isBody = hole.key === 'body' && node.type === 'BlockStatement';
      const isStatement = !hole.parent || hole.parent.type === 'ExpressionStatement';
      return isStatementType(node.type) && !isBody && !isStatement ? undefined : node;
    }
  }
}

const TAKES_A_NAME: ReadonlySet<string> = new Set(['ImportSpecifier', 'Property']);

/** The `a as b` of an import is the `a: b` of a destructuring. */
function respelled(source: Source, node: Node, hole: Shape): Code | undefined {
  if (essenceOf(node) !== node && !traitOf(node, 'importKind')) return node;
  if (node.type === 'ImportSpecifier') {
    return node.importKind === 'type' ? undefined : `${source.textOf(node.imported)}: ${node.local.name}`;
  }
  const isPlain = node.type === 'Property' && !node.computed && node.value.type === 'Identifier';
  return isPlain && hole.type === 'ImportSpecifier'
    ? `${source.textOf(node.key)} as ${source.textOf(node.value)}`
    : undefined;
}

function withoutAnnotation(source: Source, node: Node): Code {
  if (!isNode(node, 'Identifier', 'ObjectPattern', 'ArrayPattern', 'RestElement')) return node;
  if (!childAt(node, 'typeAnnotation') && !traitOf(node, 'optional') && !node.decorators?.length) return node;
  return node.type === 'Identifier' ? node.name : source.text.slice(node.start, endOfName(source.text, node));
}

/** The text of a capture, escaped to stand inside a string, a template, a name or a comment of a replacement. */
export function textWithin(source: Source, capture: Capture, token: Shape | undefined): string {
  const [node] = capture.nodes;
  const written = textOfCapture(source, capture);
  const value = (capture.shape.quoted ? stringValueOf(node) : undefined) ?? written;
  if (!token) return written.replace(/\s*\n\s*/g, ' ').replaceAll('*/', '* /');
  if (token.type === 'TemplateLiteral' || token.type === 'TemplateElement') {
    return capture.shape.quoted && node!.type === 'TemplateLiteral' ? written : value.replace(/[\\`]|\$\{/g, '\\$&');
  }
  if (token.type !== 'Literal') return written;
  const mark = token.reading.text[token.start]!;
  if (token.parent?.type === 'JSXAttribute') return value.replaceAll(mark, mark === '"' ? '&quot;' : '&apos;');
  const escaped = JSON.stringify(value).slice(1, -1);
  return mark === '"' ? escaped : escaped.replaceAll('\\"', '"').replaceAll("'", "\\'");
}
