import { isNode, type Node, type Slot } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import { isExpressionType, isStatementType, isTypeNodeType } from './kinds.ts';
import type { Matcher, Then } from './matcher.ts';
import type { Category } from './readings.ts';
import type { Form } from './template.ts';
import { itemsOf, traitOf } from './traits.ts';

/** Matches a form at a node, which is the first of the match if the form is a run of siblings. */
export function matchForm(matcher: Matcher, form: Form, node: Node, then: Then): boolean {
  const { shapes, category } = form;
  const { source } = matcher;
  const first = shapes[0]!;
  if (node.type === 'ParenthesizedExpression' || node.type === 'TSParenthesizedType') return false;
  // The position is looked at last, since most nodes fail sooner and finding a parent has a cost.
  if (shapes.length === 1) return matcher.node(first, node, () => standsAs(source, node, category) && then());
  const slot = source.slotOf(node);
  if (!slot || !standsAs(source, node, category)) return false;
  if (slot.index === undefined || (first.hole?.run && slot.index > 0)) return false;
  const siblings = itemsOf(slot.parent, slot.key);
  const index = slot.key === 'children' ? firstIndexWhere(siblings, (item) => item!.start >= node.start) : slot.index;
  return siblings[index] === node && matcher.items(shapes, siblings, index, false, then);
}

/** Whether a node has the role of a category where it stands: the `b` of `a.b` is no expression. */
export function standsAs(source: Source, node: Node, category: Category): boolean {
  const slot = source.slotOf(node);
  if (!slot) return false;
  const { parent, key } = slot;
  switch (category) {
    case 'expression':
      return (isExpressionType(node.type) || node.type === 'JSXIdentifier') && isValueSlot(source, node, slot);
    case 'statement':
      return isStatementType(node.type);
    case 'type':
      return isTypeNodeType(node.type);
    case 'object property':
      return parent.type === 'ObjectExpression';
    case 'class member':
      return parent.type === 'ClassBody';
    case 'type member':
      return isNode(parent, 'TSInterfaceBody', 'TSTypeLiteral');
    case 'JSX attribute':
      return key === 'attributes' && parent.type === 'JSXOpeningElement';
    case 'JSX child':
      return key === 'children';
    default:
      return true;
  }
}

function isValueSlot(source: Source, node: Node, { parent, key }: Slot): boolean {
  if (node.type === 'ChainExpression') return false;
  if (isNode(node, 'JSXIdentifier') || parent.type === 'JSXMemberExpression') {
    return parent.type !== 'JSXClosingElement' && source.semantics.referenceOf(node) !== null;
  }
  switch (key) {
    case 'key':
    case 'property':
      return traitOf(parent, 'computed') === true;
    case 'value':
      return !(parent.type === 'MethodDefinition' || (parent.type === 'Property' && isMethod(parent)));
    case 'id':
      return parent.type !== 'TSEnumMember';
    case 'right':
      return parent.type !== 'TSQualifiedName';
    case 'argument':
      return source.parentOf(parent)?.type !== 'TSLiteralType';
    case 'imported':
    case 'exported':
      return !('local' in parent) || parent.local.start !== node.start;
    case 'label':
    case 'literal':
    case 'meta':
    case 'qualifier':
    case 'typeName':
      return false;
    default:
      return true;
  }
}

function isMethod(property: Node & { type: 'Property' }): boolean {
  return property.method || property.kind !== 'init';
}

/** The node with the parentheses around it, and the marker of an optional chain that ends with it. */
export function outermost(source: Source, node: Node): Node {
  for (let parent = source.parentOf(node); ; parent = source.parentOf(node)) {
    if (!isNode(parent, 'ParenthesizedExpression', 'TSParenthesizedType', 'ChainExpression')) return node;
    node = parent;
  }
}

/** The statement that consists of this expression or exports this declaration, if there is one. */
export function statementAround(source: Source, node: Node): Node | undefined {
  const parent = source.parentOf(outermost(source, node));
  if (isNode(parent, 'ExpressionStatement')) return parent;
  const isExport = isNode(parent, 'ExportNamedDeclaration', 'ExportDefaultDeclaration');
  return isExport && isStatementType(node.type) ? parent : undefined;
}
