import { groupBy } from '../plan/group-by.ts';
import { memoize } from '../plan/memoize.ts';
import type { Node } from '../syntax/nodes.ts';
import { type Binding, BindingFlags, type Reference, type Scope, type Space } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import type { Range } from '../text/edits.ts';

const byStart = (a: { node: Node }, b: { node: Node }): number => a.node.start - b.node.start;

const sortedReferences = memoize(({ semantics }: Source) => semantics.references.toSorted(byStart));
const sortedDeclarations = memoize(({ semantics }: Source) =>
  semantics.bindings.flatMap((binding) => binding.declarations.map((node) => ({ binding, node }))).sort(byStart),
);
const referencesByName = memoize(({ semantics }: Source) => groupBy(semantics.references, ({ name }) => name));
const bindingsByName = memoize(({ semantics }: Source) => groupBy(semantics.bindings, ({ name }) => name));

function within<T extends { node: Node }>(sorted: readonly T[], { start, end }: Range): T[] {
  return sorted.slice(
    firstIndexWhere(sorted, ({ node }) => node.start >= start),
    firstIndexWhere(sorted, ({ node }) => node.start >= end),
  );
}

/** Every use of a name in a range, in the order of the text. */
export function referencesIn(source: Source, range: Range): Reference[] {
  return within(sortedReferences(source), range);
}

const askedOnce = new WeakSet<Source>();

/** Every use of a name in the file, whatever it refers to. */
export function referencesNamed(source: Source, name: string): readonly Reference[] {
  // A new name is mostly nowhere in the file. Asking about many is what the index is for.
  const isAbsent = !askedOnce.has(source) && !source.text.includes(name) && !source.text.includes('\\u');
  askedOnce.add(source);
  if (isAbsent) return [];
  return referencesByName(source).get(name) ?? [];
}

/** The bindings of a name in all scopes. Asking a scope instead takes a step for each name that it has. */
export function bindingsNamed(source: Source, name: string): readonly Binding[] {
  return bindingsByName(source).get(name) ?? [];
}

/** The bindings that have a declaration in a range, at any depth. */
export function bindingsIn(source: Source, range: Range): Binding[] {
  return [...new Set(within(sortedDeclarations(source), range).map(({ binding }) => binding))];
}

/** The uses in a range of names that are declared outside it, or nowhere. */
export function freeReferences(source: Source, range: Range): Reference[] {
  const inner = new Set(bindingsIn(source, range));
  return referencesIn(source, range).filter(({ binding }) => !binding || !inner.has(binding));
}

/** The bindings that a node gives to the code around it: `f` but not `x`, for `function f(x) {}`. */
export function declaredBindings(source: Source, node: Node): Binding[] {
  const parent = source.parentOf(node);
  if (!parent) return [...source.semantics.rootScope.bindings];
  const around = source.semantics.scopeOf(parent);
  return bindingsIn(source, node).filter(({ scope }) => scope.contains(around));
}

/** The scope in which a name is looked up if it is written in place of a node, or next to it. */
export function scopeAround(source: Source, node: Node): Scope {
  const { semantics } = source;
  if (node.type === 'Program') return semantics.rootScope;
  let scope = semantics.scopeOf(node);
  while (scope.node === node && scope.parent) scope = scope.parent;
  return scope;
}

/** What a name would refer to if it were written in place of a node. Nothing for a global. */
export function lookupAt(source: Source, node: Node, name: string, space: Space = 'value'): Binding | undefined {
  return scopeAround(source, node).lookup(name, space) ?? undefined;
}

/** The bindings that can be named in a scope, or in place of a node, innermost first. */
export function visibleBindings(source: Source, at: Node | Scope, space: Space = 'value'): Binding[] {
  const from = 'type' in at ? scopeAround(source, at) : at;
  const visible = new Set<Binding>();
  for (const scope of from.ancestors()) {
    // The blocks of one namespace or enum see each other's members.
    const merged = scope.node.type === 'TSModuleBlock' || scope.node.type === 'TSEnumBody';
    for (const binding of merged ? source.semantics.bindings : scope.bindings) {
      if (from.lookup(binding.name, space) === binding) visible.add(binding);
    }
  }
  return [...visible];
}

export function isTopLevel(source: Source, binding: Binding): boolean {
  return binding.scope === source.semantics.rootScope;
}

/** Whether it is a `var`, which belongs to the whole function however deep its declaration lies. */
export function isVar(binding: Binding): boolean {
  const { FunctionScopedVariable, Parameter, CatchVariable } = BindingFlags;
  return binding.has(FunctionScopedVariable) && !binding.has(Parameter | CatchVariable);
}

/** The identifiers that declare or use a binding, in the order of the text. */
export function occurrencesOf(binding: Binding): Node[] {
  const nodes = new Set([...binding.declarations, ...binding.references.map(({ node }) => node)]);
  return [...nodes].sort((a, b) => a.start - b.start);
}

const PART_OF_PATTERN = new Set(['ObjectPattern', 'ArrayPattern', 'Property', 'RestElement', 'AssignmentPattern']);

/**
 * The node that a declaring identifier belongs to: a function, class, type, enum, namespace, declarator or import
 * item. For a parameter it is the whole parameter, with its default value.
 */
export function definitionOf(source: Source, identifier: Node): Node {
  let node = identifier;
  for (let slot = source.slotOf(node); slot; slot = source.slotOf(node)) {
    if (slot.key === 'params' || slot.key === 'param') return node;
    node = slot.parent;
    if (!PART_OF_PATTERN.has(node.type) && node.type !== 'TSQualifiedName') return node;
  }
  return node;
}

/** Enum members, a namespace's exports and parameter properties are reached by their spelling from outside. */
export function isAlsoMember(source: Source, binding: Binding): boolean {
  if (binding.has(BindingFlags.EnumMember)) return true;
  if (binding.has(BindingFlags.Exported)) return binding.scope.kind === 'tsModule';
  if (!binding.has(BindingFlags.Parameter)) return false;
  const parent = source.parentOf(binding.declarations[0]!);
  return (parent?.type === 'AssignmentPattern' ? source.parentOf(parent) : parent)?.type === 'TSParameterProperty';
}
