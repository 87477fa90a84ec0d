import type { Node } from '../syntax/nodes.ts';
import type { Binding, Reference, Scope } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import { isVar, referencesNamed } from './scope.ts';

/** Why a name cannot be given: every case is one of three, and has two places. */
export type Conflict =
  /** `other`, declared at `node`, has the name in the same scope. */
  | { kind: 'clash'; node: Node; other: Binding }
  /** The use at `node` would refer to `other`, which is declared further in. */
  | { kind: 'captured'; node: Node; other: Binding }
  /** The use at `node` of `other`, which is declared further out or is a global, would refer to the new name. */
  | { kind: 'shadows'; node: Node; other: Binding | undefined };

/** What would change meaning if a binding were given another name in its own file. */
export function renameConflicts(source: Source, binding: Binding, name: string): Conflict[] {
  if (name === binding.name) return [];
  const homes = isVar(binding) ? binding.declarations.map((node) => source.semantics.scopeOf(node)) : [];
  const clashes = clashesIn(source, binding.scope, name, homes);
  if (clashes.length > 0) return clashes;

  const captured = binding.references.flatMap(({ scope, space, node }): Conflict[] => {
    const other = scope.lookup(name, space);
    return other && isNearer(other, binding, { scope, space }) ? [{ kind: 'captured', node, other }] : [];
  });
  const shadowed = referencesNamed(source, name).filter((reference) => {
    const { scope, space, binding: other } = reference;
    const reaches = binding.scope.contains(scope) || scope.lookup(binding.name, space) === binding;
    return reaches && binding.visibleIn(space) && (!other || isNearer(binding, other, reference));
  });
  return [...captured, ...shadowed.map(shadows)];
}

/**
 * What would change meaning if a name were newly declared in a scope, and used in place of the nodes `uses`.
 * The name is taken to be both a value and a type, as an import is.
 */
export function declarationConflicts(
  source: Source,
  scope: Scope,
  name: string,
  uses: readonly Node[] = [],
): Conflict[] {
  const clashes = clashesIn(source, scope, name, []);
  if (clashes.length > 0) return clashes;
  const isInner = (other: Binding | null): other is Binding => !!other && scope.contains(other.scope);
  const captured = uses.flatMap((node): Conflict[] => {
    const other = source.semantics.scopeOf(node).lookup(name, 'any');
    return isInner(other) ? [{ kind: 'captured', node, other }] : [];
  });
  const shadowed = referencesNamed(source, name).filter((use) => scope.contains(use.scope) && !isInner(use.binding));
  return [...captured, ...shadowed.map(shadows)];
}

function shadows({ node, binding }: Reference): Conflict {
  return { kind: 'shadows', node, other: binding ?? undefined };
}

/** `homes` are the blocks in which a `var` is written: it clashes with the names of each block that it rises through. */
function clashesIn(source: Source, scope: Scope, name: string, homes: readonly Scope[]): Conflict[] {
  const others = new Set<Binding | null | undefined>([scope.find(name)]);
  if (scope.kind === 'functionBody') others.add(scope.parent?.find(name));
  if (scope.kind === 'function') others.add(bodyScopeOf(source, scope)?.find(name));
  for (const home of homes) {
    for (let block: Scope | null = home; block && block !== scope; block = block.parent) others.add(block.find(name));
  }
  const risen = scope.hoistTarget.find(name);
  const isWrittenInside = (node: Node): boolean => scope.contains(source.semantics.scopeOf(node));
  if (risen && isVar(risen) && risen.declarations.some(isWrittenInside)) others.add(risen);
  // Another block of the same namespace or enum.
  const shared = scope.lookup(name, 'any');
  if (shared && shared !== scope.parent?.lookup(name, 'any')) others.add(shared);
  return [...others].flatMap((other) => (other ? [{ kind: 'clash', node: other.declarations[0]!, other }] : []));
}

function bodyScopeOf(source: Source, { node }: Scope): Scope | undefined {
  const body = 'body' in node ? (node.body as Node | null) : null;
  return body?.type === 'BlockStatement' ? source.semantics.scopeOf(body) : undefined;
}

/** Whether a lookup from a scope comes to `first` before it comes to `second`. */
function isNearer(first: Binding, second: Binding, { scope, space }: Pick<Reference, 'scope' | 'space'>): boolean {
  for (const at of scope.ancestors()) {
    const isFoundHere = (binding: Binding): boolean =>
      binding.scope === at ||
      (at.lookup(binding.name, space) === binding && at.parent?.lookup(binding.name, space) !== binding);
    if (isFoundHere(second)) return false;
    if (isFoundHere(first)) return true;
  }
  return false;
}
