import { childAt, childrenOf, isNode, type Node, type Slot, walk, withoutParentheses } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { isStatementType } from './kinds.ts';
import { outermost, statementAround } from './positions.ts';
import { isLayout } from './traits.ts';

export type Relation = 'inside' | 'has' | 'follows' | 'precedes';

export interface Reach {
  /** `neighbor` looks one step only; a test looks up to and including the first node that passes it. */
  stopBy: 'end' | 'neighbor' | ((node: Node) => boolean);
  field: string | undefined;
  /** For a test that depends on nothing but its node: what a search gave once it had come to a node. */
  answers: WeakMap<Node, boolean> | undefined;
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

/** Goes along a path until `decide` has an answer. Searches that join a path already gone take the answer from there. */
function search<T extends { node: Node }>(
  path: Iterable<T>,
  { answers }: Reach,
  decide: (step: T) => boolean | undefined,
): boolean {
  const passed: Node[] = [];
  let answer: boolean | undefined;
  for (const step of path) {
    passed.push(step.node);
    answer = answers?.get(step.node) ?? decide(step);
    if (answer !== undefined) break;
  }
  if (answers) for (const node of passed) answers.set(node, answer ?? false);
  return answer ?? false;
}

function* upwards(source: Source, node: Node): Iterable<Slot & { node: Node }> {
  for (let slot; (slot = source.slotOf(outermost(source, node))); node = slot.parent) yield { node, ...slot };
}

function* onwards(siblings: readonly (Node | null)[], from: number, step: number): Iterable<{ node: Node }> {
  for (let index = from + step; index >= 0 && index < siblings.length; index += step) {
    const sibling = siblings[index];
    if (sibling && !isLayout(sibling)) yield { node: sibling };
  }
}

function someAncestor(source: Source, start: Node, reach: Reach, test: (node: Node) => boolean): boolean {
  return search(upwards(source, start), reach, ({ parent, key }) => {
    if ((reach.field === undefined || reach.field === key) && test(parent)) return true;
    return stopsAt(reach, parent) ? false : undefined;
  });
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
  return search(onwards(siblings, slot.index, step), reach, ({ node: sibling }) => {
    const guises = guisesOf(sibling);
    if (guises.some(test)) return true;
    return guises.some((guise) => stopsAt(reach, guise)) ? false : undefined;
  });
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
