import { childAt, childrenOf, isNode, type Node, walk, withoutParentheses } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { isStatementType } from './kinds.ts';
import { outermost, statementAround } from './positions.ts';
import { isLayout } from './traits.ts';

export type Relation = 'inside' | 'has' | 'follows' | 'precedes';

export interface Reach {
  /** `neighbor` looks one step only; a test looks up to and including the first node that passes it. */
  stopBy: 'end' | 'neighbor' | ((node: Node) => boolean);
  field: string | undefined;
}

/** Whether `test` holds for some node that is in this relation to a match. Nearer nodes are tried first. */
export function someRelative(
  source: Source,
  relation: Relation,
  nodes: readonly Node[],
  reach: Reach,
  test: (node: Node) => boolean,
): boolean {
  if (nodes.length === 0) return false;
  if (relation === 'inside') return someAncestor(source, nodes[0]!, reach, test);
  if (relation === 'has') return nodes.some((node) => someDescendant(node, reach, test));
  return someSibling(source, relation === 'follows' ? nodes[0]! : nodes.at(-1)!, relation, reach, test);
}

function stopsAt({ stopBy }: Reach, node: Node): boolean {
  return stopBy === 'neighbor' || (stopBy !== 'end' && stopBy(node));
}

function someAncestor(source: Source, node: Node, reach: Reach, test: (node: Node) => boolean): boolean {
  const above = (inner: Node) => source.slotOf(outermost(source, inner));
  for (let slot = above(node); slot; slot = above(slot.parent)) {
    if ((reach.field === undefined || reach.field === slot.key) && test(slot.parent)) return true;
    if (stopsAt(reach, slot.parent)) break;
  }
  return false;
}

function someDescendant(node: Node, reach: Reach, test: (node: Node) => boolean): boolean {
  const children = reach.field === undefined ? childrenOf(node) : [childAt(node, reach.field) ?? []].flat();
  let found = false;
  for (const child of children) {
    if (!child) continue;
    walk(withoutParentheses(child), (inner) => {
      found ||= test(inner);
      return !found && (inner.type === 'ChainExpression' || !stopsAt(reach, inner));
    });
  }
  return found;
}

function someSibling(
  source: Source,
  node: Node,
  relation: Relation,
  reach: Reach,
  test: (node: Node) => boolean,
): boolean {
  let slot = source.slotOf(outermost(source, node));
  // Code that is in no list, as the call in `const a = f()`, has the siblings of its statement.
  if (slot?.index === undefined) {
    let statement: Node | undefined = node;
    while (statement && !(isStatementType(statement.type) && source.slotOf(statement)?.index !== undefined)) {
      statement = source.parentOf(statement);
    }
    slot = statement && source.slotOf(statementAround(source, statement) ?? statement);
  }
  if (slot?.index === undefined) return false;
  const siblings = childAt(slot.parent, slot.key) as readonly (Node | null)[];
  const step = relation === 'follows' ? -1 : 1;
  for (let index = slot.index + step; index >= 0 && index < siblings.length; index += step) {
    const sibling = siblings[index];
    if (!sibling || isLayout(sibling)) continue;
    if (guisesOf(sibling).some(test)) return true;
    if (guisesOf(sibling).some((guise) => stopsAt(reach, guise))) break;
  }
  return false;
}

/** A statement also counts as the expression that it consists of, or the declaration that it exports. */
function guisesOf(sibling: Node): Node[] {
  let inner: Node | null = sibling;
  if (sibling.type === 'ExpressionStatement') inner = sibling.expression;
  else if (isNode(sibling, 'ExportNamedDeclaration', 'ExportDefaultDeclaration')) inner = sibling.declaration;
  inner = withoutParentheses(inner ?? sibling);
  if (inner.type === 'ChainExpression') inner = inner.expression;
  return inner === sibling ? [sibling] : [sibling, inner];
}
