import { freeReferences } from '../../names/scope.ts';
import { isNode, type Node } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';
import { contains, rangeOf } from '../../text/ranges.ts';
import { activationOf, listedStatementOf, ownNodesIn } from '../flow/enclosing.ts';
import { receiverUsesIn } from '../flow/receivers.ts';
import { annotationOf, typeOfBinding } from './evident-types.ts';

// TypeScript narrows `x` and `x.a.b` after a test or an assignment. What follows errs on the side of "it may".

/** A use whose type may be narrower than its declaration says, and the code that makes it so. */
export interface Narrowing {
  use: Node;
  cause: Node;
}

/** Whether an expression is, or is an operand of, a condition that tells the compiler about its type. */
export function isTested(source: Source, operand: Node): boolean {
  let isCondition = false;
  for (let slot = source.slotOf(operand); slot; slot = source.slotOf(slot.parent)) {
    const { parent, key } = slot;
    if (key === 'test' || key === 'discriminant' || (parent.type === 'LogicalExpression' && key === 'left'))
      return true;
    // A constant may stand for a condition.
    if (parent.type === 'VariableDeclarator') return isCondition;
    if (parent.type === 'CallExpression') {
      if (/assert|invariant/i.test(source.textOf(parent.callee))) return true;
      isCondition = /(?:^|\.)(?:is|has)[A-Z]/.test(source.textOf(parent.callee));
    } else if (parent.type === 'BinaryExpression' && /^(?:[!=]==?|in|instanceof)$/.test(parent.operator))
      isCondition = true;
    else if (!/^(?:Member|Chain|Parenthesized|Unary|Logical|Assignment|TSNonNull)Expression$/.test(parent.type))
      return false;
  }
  return false;
}

/** Numbers, strings, arrays and functions have nothing to be narrowed to that matters. */
function isNarrowable(source: Source, binding: Binding): boolean {
  if (!binding.has(BindingFlags.Variable | BindingFlags.Parameter | BindingFlags.Import)) return false;
  const type = typeOfBinding(source, binding)?.text ?? '';
  return !/^(?:number|string|bigint|any|['"].*['"]|(?:readonly )?[\w.]+\[\]|\([^()]*\) => .*)$/.test(type);
}

function isAssignedTo(source: Source, node: Node): boolean {
  let slot = source.slotOf(node)!;
  while (slot.key === 'object') slot = source.slotOf(slot.parent)!;
  return slot.key === 'left' && slot.parent.type === 'AssignmentExpression';
}

/** The places that may narrow a variable, or `this`, or a member of either. */
function causesFor(source: Source, use: Node): Node[] {
  const binding = source.semantics.bindingOf(use);
  if (binding && !isNarrowable(source, binding)) return [];
  const uses = binding
    ? binding.references.map(({ node }): Node => node)
    : ownNodesIn([bodyAround(source, use)]).filter(
        (node) => node.type === 'ThisExpression' && firstMember(source, node) === firstMember(source, use),
      );
  const causes = uses.filter((node) => isTested(source, node) || isAssignedTo(source, node));
  const name = binding?.declarations[0];
  const isDeclaredWide =
    name && source.parentOf(name)?.type === 'VariableDeclarator' && isNode(annotationOf(name), 'TSUnionType');
  return isDeclaredWide ? [name, ...causes] : causes;
}

function bodyAround(source: Source, node: Node): Node {
  const activation = activationOf(source, node);
  return 'params' in activation && 'body' in activation && activation.body ? activation.body : activation;
}

function firstMember(source: Source, node: Node): string {
  const parent = source.parentOf(node);
  return parent?.type === 'MemberExpression' ? source.textOf(parent.property) : '';
}

function outerUsesIn(source: Source, nodes: readonly Node[]): Node[] {
  const range = rangeOf(nodes);
  const names = freeReferences(source, range).flatMap(({ binding, node, space }): Node[] =>
    binding && space === 'value' ? [node] : [],
  );
  return [...names, ...receiverUsesIn(source, nodes).filter(({ type }) => type === 'ThisExpression')];
}

/** A narrowing that some code gets from the code before it; with `since`, only from the code after that offset. */
export function narrowingInto(source: Source, nodes: readonly Node[], since = 0): Narrowing | undefined {
  for (const use of outerUsesIn(source, nodes)) {
    const cause = causesFor(source, use).find(
      (node) => node.start >= since && node.end <= nodes[0]!.start && contains(activationOf(source, node), use),
    );
    if (cause) return { use, cause };
  }
  return undefined;
}

/** A narrowing that some code gives to the code after it. */
export function narrowingOutOf(source: Source, nodes: readonly Node[]): Narrowing | undefined {
  const range: Range = rangeOf(nodes);
  const block = source.parentOf(listedStatementOf(source, nodes[0]!))!;
  for (const cause of outerUsesIn(source, nodes)) {
    if (!causesFor(source, cause).includes(cause)) continue;
    const others: readonly Node[] =
      source.semantics.bindingOf(cause)?.references.map(({ node }) => node) ??
      receiverUsesIn(source, [block]).filter((node) => firstMember(source, node) === firstMember(source, cause));
    const use = others.find((node) => node.start >= range.end && contains(activationOf(source, cause), node));
    if (use) return { use, cause };
  }
  return undefined;
}
