import type { Node } from '../syntax/nodes.ts';
import { type Binding, BindingFlags, type Reference, type Scope, type Space } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import type { Range } from '../text/edits.ts';

/** One place where a binding is declared. */
interface Declared {
  binding: Binding;
  node: Node;
}

const sortedReferences = new WeakMap<Source, readonly Reference[]>();
const sortedDeclarations = new WeakMap<Source, readonly Declared[]>();
const referencesByName = new WeakMap<Source, Map<string, Reference[]>>();

export function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

function within<T extends { node: Node }>(sorted: readonly T[], { start, end }: Range): T[] {
  return sorted.slice(
    firstIndexWhere(sorted, ({ node }) => node.start >= start),
    firstIndexWhere(sorted, ({ node }) => node.start >= end),
  );
}

const byStart = (a: { node: Node }, b: { node: Node }): number => a.node.start - b.node.start;

/** Every use of a name in a range, in the order of the text. */
export function referencesIn(source: Source, range: Range): Reference[] {
  if (!sortedReferences.has(source)) sortedReferences.set(source, source.semantics.references.toSorted(byStart));
  return within(sortedReferences.get(source)!, range);
}

const askedOnce = new WeakSet<Source>();

/** Every use of a name in the file, whatever it refers to. */
export function referencesNamed(source: Source, name: string): readonly Reference[] {
  let index = referencesByName.get(source);
  if (!index) {
    // A new name is mostly nowhere in the file. Asking about many is what the index is for.
    const isAbsent = !askedOnce.has(source) && !source.text.includes(name) && !source.text.includes('\\u');
    askedOnce.add(source);
    if (isAbsent) return [];
    referencesByName.set(source, (index = new Map()));
    for (const reference of source.semantics.references) {
      if (index.has(reference.name)) index.get(reference.name)!.push(reference);
      else index.set(reference.name, [reference]);
    }
  }
  return index.get(name) ?? [];
}

/** The bindings that have a declaration in a range, at any depth. */
export function bindingsIn(source: Source, range: Range): Binding[] {
  if (!sortedDeclarations.has(source)) {
    const all = source.semantics.bindings.flatMap((binding) => binding.declarations.map((node) => ({ binding, node })));
    sortedDeclarations.set(source, all.sort(byStart));
  }
  return [...new Set(within(sortedDeclarations.get(source)!, range).map(({ binding }) => binding))];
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

const indexes = new WeakMap<Source, Map<string, Binding[]>>();

/** The bindings of a name in all scopes. Asking a scope instead takes a step for each name that it has. */
export function bindingsNamed(source: Source, name: string): readonly Binding[] {
  let index = indexes.get(source);
  if (!index) {
    indexes.set(source, (index = new Map<string, Binding[]>()));
    for (const binding of source.semantics.bindings) {
      if (!index.get(binding.name)?.push(binding)) index.set(binding.name, [binding]);
    }
  }
  return index.get(name) ?? [];
}
