import { childrenOf, isNode, type Node, type Slot } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import { isDeferred, isLoop } from './enclosing.ts';
import { withoutWrappers } from './wrappers.ts';

/**
 * Why a node is not evaluated exactly once when the code around it is. `conditional`: perhaps not at all, or with its
 * exceptions caught. `repeated`: in a loop. `deferred`: at another time.
 */
interface Guard {
  kind: 'conditional' | 'repeated' | 'deferred';
  node: Node;
}

/** The way that evaluation takes from the start of some code to a node inside it. */
interface Approach {
  /** What may be evaluated on the way. A loop is there whole, since its end comes before its next start. */
  before: Node[];
  /** From the innermost. */
  guards: Guard[];
}

export function approachTo(source: Source, target: Node, root: Node): Approach {
  const approach: Approach = { before: [], guards: [] };
  for (let node = target; node !== root; node = source.parentOf(node)!) {
    const slot = source.slotOf(node)!;
    const kind = guardOn(slot);
    if (kind) approach.guards.push({ kind, node: slot.parent });
    for (const earlier of kind === 'repeated' ? [slot.parent] : evaluatedBefore(node, slot))
      approach.before.push(earlier);
  }
  return approach;
}

export function describeGuard({ kind }: Guard): string {
  return {
    conditional: 'only on a condition',
    repeated: 'on each turn of a loop',
    deferred: 'each time that a function runs',
  }[kind];
}

function guardOn({ parent, key }: Slot): Guard['kind'] | undefined {
  if (isDeferred(parent)) return 'deferred';
  if (isLoop(parent)) return key === 'init' || key === 'right' ? undefined : 'repeated';
  return isConditional(parent, key) ? 'conditional' : undefined;
}

function isConditional(parent: Node, key: string): boolean {
  switch (parent.type) {
    case 'IfStatement':
    case 'ConditionalExpression':
      return key !== 'test';
    case 'LogicalExpression':
    case 'AssignmentPattern':
      return key === 'right';
    case 'AssignmentExpression':
      return key === 'right' && /^(?:&&|\|\||\?\?)=$/.test(parent.operator);
    case 'MemberExpression':
    case 'CallExpression':
      return key !== 'object' && key !== 'callee' && mayShortCircuit(parent);
    case 'SwitchStatement':
      return key === 'cases';
    default:
      return isNode(parent, 'TryStatement', 'ObjectPattern', 'ArrayPattern', 'WithStatement');
  }
}

/** Whether there is a `?.` in a chain of members and calls, at or before a link. */
export function mayShortCircuit(link: Node): boolean {
  while (isNode(link, 'MemberExpression', 'CallExpression', 'TSNonNullExpression')) {
    if (link.type !== 'TSNonNullExpression' && link.optional) return true;
    link =
      link.type === 'MemberExpression' ? link.object : link.type === 'CallExpression' ? link.callee : link.expression;
  }
  return false;
}

function evaluatedBefore(node: Node, { parent, key }: Slot): Node[] {
  if (parent.type === 'VariableDeclarator') return key === 'id' && parent.init ? [parent.init] : [];
  if (parent.type === 'AssignmentExpression' && parent.operator === '=') {
    if (isNode(parent.left, 'ObjectPattern', 'ArrayPattern')) return key === 'left' ? [parent.right] : [];
    return key === 'right' && withoutWrappers(parent.left).type === 'MemberExpression'
      ? partsOfMember(parent.left)
      : [];
  }
  if (isNode(parent, 'IfStatement', 'ConditionalExpression')) return key === 'test' ? [] : [parent.test];
  if (isNode(parent, 'ForInStatement', 'ForOfStatement')) return [];
  // All keys of a class come before its static values.
  if (parent.type === 'ClassBody') return parent.body.filter((member) => member !== node);
  const earlier = childrenOf(parent).filter((child) => child.end <= node.start);
  // Which method a call means is taken not to change while its arguments are evaluated.
  return earlier.flatMap((child) =>
    parent.type === 'CallExpression' && child === parent.callee ? partsOfMember(child) : child,
  );
}

function partsOfMember(node: Node): Node[] {
  const member = withoutWrappers(node);
  if (member.type !== 'MemberExpression') return [node];
  return member.computed ? [member.object, member.property] : [member.object];
}
