import { isFunction } from '../../api/nodes.ts';
import { definitionOf } from '../../names/scope.ts';
import { isNode, type Node } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import { contains } from '../../text/ranges.ts';
import { ancestorsOf, isDeferred } from './enclosing.ts';
import { withWrappers } from './wrappers.ts';

/**
 * The first offset in `scope` at which the code at any of `nodes` may run. For code in a named function that is where
 * the function is first used, which hoisting may put above it; `Infinity` if it is never used.
 */
export function earliestRun(source: Source, nodes: readonly Node[], scope: Node): number {
  let earliest = Infinity;
  const pending = new Set(nodes);
  const followed = new Set<Node>();
  for (const node of pending) {
    const inner = ancestorsOf(source, node).filter((each) => each !== scope && contains(scope, each));
    const holder = inner.findLast(isDeferred);
    const name = holder && nameOfFunction(source, holder);
    if (!name) earliest = Math.min(earliest, (holder ?? node).start);
    else if (!followed.has(holder)) {
      followed.add(holder);
      for (const use of name.references) if (!use.inTypePosition && use.space !== 'any') pending.add(use.node);
    }
  }
  return earliest;
}

function nameOfFunction(source: Source, node: Node): Binding | undefined {
  if (!isFunction(node)) return undefined;
  const named = node.type === 'FunctionDeclaration' ? node : source.parentOf(withWrappers(source, node));
  const id = isNode(named, 'FunctionDeclaration', 'VariableDeclarator') ? named.id : undefined;
  return (id?.type === 'Identifier' && source.semantics.bindingOf(id)) || undefined;
}

/** The offset from which a binding has its value: its scope's start for what is hoisted whole. */
export function readyAt(source: Source, binding: Binding): number {
  const { Function, Import, Parameter, CatchVariable } = BindingFlags;
  if (binding.has(Function | Import | Parameter | CatchVariable) || !binding.visibleIn('value')) return 0;
  const definition = definitionOf(source, binding.declarations[0]!);
  return definition.type === 'ClassExpression' ? 0 : definition.end;
}

/** Whether the code at a node may run before a binding has been given its value. */
export function mayRunBefore(source: Source, node: Node, binding: Binding): boolean {
  const ready = readyAt(source, binding);
  return ready > 0 && earliestRun(source, [node], binding.scope.node) < ready;
}
