import { append } from '../plan/group-by.ts';
import { childAt, isNode, type Node, type Slot } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { extentOf } from './extent.ts';
import { isBody, isList } from './goals.ts';
import { type Operation, placementOf } from './operations.ts';
import {
  commentEndingAt,
  findPunctuation,
  nextToken,
  previousToken,
  skipBlank,
  skipBlankBack,
  tokenBefore,
} from './trivia.ts';

/** Parents that are nothing without their child. */
const SHELLS =
  /^(?:ExpressionStatement|ParenthesizedExpression|TSParenthesizedType|ChainExpression|AwaitExpression|Export(?:Named|Default)Declaration|TSExportAssignment|LabeledStatement|TSTypeAnnotation|Decorator|TSParameterProperty|SpreadElement|RestElement|JSX(?:ExpressionContainer|SpreadAttribute|SpreadChild))$/;

/** What has to go for a node to go: the statement of an expression, the `export` of a declaration, and so on. */
export function unitOfRemoval(source: Source, node: Node): Node {
  for (let slot = source.slotOf(node); slot; slot = source.slotOf(node)) {
    const { parent, key, index } = slot;
    const isShell = SHELLS.test(parent.type) && index === undefined && key !== 'label' && key !== 'source';
    // `<a b={c}>` without `c` is not `<a b>`, which says `true`.
    const isValue = node.type === 'JSXExpressionContainer' && parent.type === 'JSXAttribute';
    if (!isValue && (!isShell || (key === 'typeAnnotation' && parent.type === 'RestElement'))) break;
    node = parent;
  }
  return node;
}

export function isRemovable(source: Source, node: Node): boolean {
  const slot = source.slotOf(node);
  if (!slot) return false;
  if (isBody(slot) || isArrowBody(slot)) return true;
  if (!isList(slot) || isOutsideBraces(node)) return rangesOfChild(source, slot, node) !== undefined;
  const { parent, key } = slot;
  if (isNode(parent, 'TemplateLiteral', 'TSTemplateLiteralType', 'TSIndexSignature')) return false;
  if (parent.type === 'SequenceExpression' && source.parentOf(parent)?.type !== 'ParenthesizedExpression') {
    // What comes to be first would follow `return` on another line, or open a statement with a brace.
    const opensOddly = ({ start }: Node): boolean =>
      /^(?:\{|(?:async|function|class)\b)/.test(source.text.slice(start, start + 9));
    if (slot.index === 0 && (source.commentsIn(parent).length > 0 || parent.expressions.some(opensOddly))) return false;
  }
  return key !== 'declarations' || !isNode(source.parentOf(parent), 'ForInStatement', 'ForOfStatement');
}

export function isArrowBody({ parent, key }: Slot): boolean {
  return parent.type === 'ArrowFunctionExpression' && key === 'body';
}

export function isOutsideBraces(node: Node): boolean {
  return isNode(node, 'ImportDefaultSpecifier', 'ImportNamespaceSpecifier');
}

/** The text that goes with a child that its parent can do without, such as `= 1`; nothing if it cannot. */
export function rangesOfChild(source: Source, { parent, key }: Slot, node: Node): Range[] | undefined {
  const range = extentOf(source, node);
  const introduced = (): Range[] => withSpaceBefore(source, [tokenBefore(source, range.start), range]);
  if (isOutsideBraces(node) && parent.type === 'ImportDeclaration') {
    if (parent.specifiers[0] !== node) return introduced();
    const next = nextToken(source, node.end);
    const end = source.text[next] === ',' ? next + 1 : next + 'from'.length;
    return [range, { start: next, end }].map(({ start, end }) => ({ start, end: skipBlank(source.text, end) }));
  }
  switch (key) {
    case 'init':
    case 'test':
    case 'update':
      if (parent.type === 'ForStatement') return withSpaceBefore(source, [range]);
      return parent.type === 'VariableDeclarator' && mayLackValue(source, parent) ? introduced() : undefined;
    case 'value':
      return /^(?:PropertyDefinition|AccessorProperty|JSXAttribute)$/.test(parent.type) ? introduced() : undefined;
    case 'right':
      return parent.type === 'AssignmentPattern' ? introduced() : undefined;
    case 'initializer':
    case 'default':
    case 'options':
      return introduced();
    case 'constraint':
      return parent.type === 'TSTypeParameter' ? introduced() : undefined;
    case 'alternate':
      return parent.type === 'IfStatement' ? introduced() : undefined;
    case 'superClass':
      return withSpaceBefore(source, [
        tokenBefore(source, range.start),
        { start: range.start, end: ((childAt(parent, 'superTypeArguments') as Node | null) ?? node).end },
      ]);
    case 'finalizer':
      return childAt(parent, 'handler') ? introduced() : undefined;
    case 'handler':
      return childAt(parent, 'finalizer') ? withSpaceBefore(source, [range]) : undefined;
    case 'param': {
      const close = findPunctuation(source, node.end, ')');
      return withSpaceBefore(source, [tokenBefore(source, range.start), range, { start: close, end: close + 1 }]);
    }
    case 'argument':
      return isNode(parent, 'ReturnStatement') || (parent.type === 'YieldExpression' && !parent.delegate)
        ? withSpaceBefore(source, [range])
        : undefined;
    case 'label':
      return isNode(parent, 'BreakStatement', 'ContinueStatement') ? withSpaceBefore(source, [range]) : undefined;
    case 'id':
      return isNode(parent, 'FunctionExpression', 'ClassExpression') ? withSpaceBefore(source, [range]) : undefined;
    case 'typeAnnotation':
    case 'returnType': {
      if (
        node.type !== 'TSTypeAnnotation' ||
        isNode(parent, 'TSFunctionType', 'TSConstructorType', 'TSTypePredicate', 'TSIndexSignature')
      )
        return undefined;
      // `let a!` is allowed only with a type.
      const mark = previousToken(source, range.start);
      return withSpaceBefore(source, source.text[mark - 1] === '!' ? [{ start: mark - 1, end: mark }, range] : [range]);
    }
    case 'typeArguments':
    case 'typeParameters':
    case 'superTypeArguments':
      return [range];
    default:
      return undefined;
  }
}

function mayLackValue(source: Source, declarator: Node & { type: 'VariableDeclarator' }): boolean {
  const declaration = source.parentOf(declarator);
  return (
    declarator.id.type === 'Identifier' &&
    isNode(declaration, 'VariableDeclaration') &&
    /^(?:let|var)$/.test(declaration.kind)
  );
}

/** The line break that ends a line comment stays. */
export function withSpaceBefore(source: Source, ranges: readonly Range[]): Range[] {
  return ranges.map(({ start, end }) => {
    const before = skipBlankBack(source.text, start);
    return { start: commentEndingAt(source, before)?.type === 'Line' ? start : before, end };
  });
}

const DECLARED = [
  'VariableDeclarator',
  'ImportSpecifier',
  'ImportDefaultSpecifier',
  'ImportNamespaceSpecifier',
] as const;

/** Puts the removal of a declaration in place of those of all its declarators or specifiers. */
export function withEmptiedDeclarations(source: Source, operations: readonly Operation[]): readonly Operation[] {
  const byDeclaration = new Map<Node, Operation[]>();
  for (const operation of operations) {
    if (!isNode(operation.nodes[0], ...DECLARED) || operation.kind === 'fill') continue;
    const declaration = source.parentOf(operation.nodes[0])!;
    append(byDeclaration, declaration, operation);
  }
  const result = new Set(operations);
  for (const [declaration, members] of byDeclaration) {
    const removed = new Set(members.flatMap(({ nodes }) => nodes));
    const removals = members.filter((member) => member.kind === 'remove');
    const all = (childAt(declaration, 'declarations') ?? childAt(declaration, 'specifiers')) as Node[];
    // `import {} from 'a'` is whole, and still loads the module.
    if (removals.length < members.length || removed.size < all.length || all[0]!.type === 'ImportSpecifier') continue;
    for (const member of members) result.delete(member);
    const tags = [...new Set(members.flatMap((member) => member.tags))];
    result.add({ ...removals[0]!, ...placementOf(source, [unitOfRemoval(source, declaration)]), tags });
  }
  return [...result];
}
