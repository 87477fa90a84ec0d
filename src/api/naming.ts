import { equalUpToRenaming, fingerprint } from '../names/equivalence.ts';
import { declaredBindings, freeReferences, referencesIn, scopeAround, visibleBindings } from '../names/scope.ts';
import { whyInvalidName, whyInvalidNameFor } from '../names/validity.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import { nodesCovering } from '../syntax/node-at.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Binding as Declared, Scope } from '../syntax/semantics.ts';
import { rangeOf } from '../text/ranges.ts';
import { type Binding, unwrapBinding, type Use, wrapBinding, wrapUse } from './binding.ts';
import { offsetOf, type Point } from './finding.ts';
import { localRenameRefusals, renameLocally } from './local-rename.ts';
import type { OpenFile } from './open-file.ts';

/** TypeScript keeps the names of values and of types apart. A class, an enum and an import are both. */
export type Space = 'value' | 'type';

export interface Names {
  /**
   * What an identifier declares or refers to. Nothing for a global, and for the name of a property.
   *
   * @example
   * const isImported = file.names.bindingOf(call.callee)?.kind === 'import';
   */
  bindingOf(identifier: Node): Binding | undefined;

  /**
   * What a name would refer to in place of a node or at a point; by default at the top level.
   *
   * @example
   * const isGlobal = !file.names.lookup('console', call);
   */
  lookup(name: string, at?: Node | Point, space?: Space): Binding | undefined;

  /**
   * The bindings that can be named in place of a node or at a point, innermost first.
   *
   * @example
   * const types = file.names.visible(node, 'type').map(({ name }) => name);
   */
  visible(at: Node | Point, space?: Space): Binding[];

  /**
   * The bindings that a node gives to the code around it: `f` but not `x`, for `function f(x) {}`.
   *
   * @example
   * const topLevel = file.names.declared(file.program);
   */
  declared(node: Node, space?: Space): Binding[];

  /**
   * The uses, in a node or in neighbours, of names that are declared elsewhere or are global.
   *
   * @example
   * const captured = file.names.free(callback, 'value').filter(({ binding }) => binding && !binding.isTopLevel);
   */
  free(target: Node | readonly Node[], space?: Space): Use[];

  /**
   * Whether a node has a use of a binding in it.
   *
   * @example
   * if (!file.names.isUsedIn(index, loop.body)) simplify(loop);
   */
  isUsedIn(binding: Binding, node: Node): boolean;

  /**
   * Whether a name may be declared at all, or be that of a given binding: a JSX component's may not be in lower case.
   *
   * @example
   * file.names.isValid('class'); // false
   */
  isValid(name: string, binding?: Binding): boolean;

  /**
   * A valid name like `base` that the file has nowhere, and that no earlier call gave.
   *
   * @example
   * const result = file.names.fresh('result'); // 'result2', if 'result' is taken
   */
  fresh(base: string): string;

  /**
   * Whether two nodes, of any files, differ only in layout and in the names that they themselves declare.
   *
   * @example
   * file.names.equal(first, second); // true of `(a) => a + n` and `(b) => b + n`
   */
  equal(a: Node, b: Node): boolean;

  /**
   * A short text that nodes share if they are `equal`. It may change with the version of regraft.
   *
   * @example
   * const prints = file.find('FunctionDeclaration').map(file.names.fingerprint);
   */
  fingerprint(node: Node): string;

  /**
   * Why a binding cannot have another name in this file: `invalid-name`, `name-clash` or `capture`, with both places.
   *
   * @example
   * if (file.names.conflicts(binding, 'error').length === 0) file.names.rename(binding, 'error');
   */
  conflicts(binding: Binding, name: string): Diagnostic[];

  /**
   * Renames a binding in this file, or refuses with its `conflicts`. Object keys stay, and so does the name under which
   * it is imported or exported: the `rename` refactoring changes that in every client.
   *
   * @example
   * file.names.rename(binding, 'error'); // `{ e }` becomes `{ e: error }`
   */
  rename(binding: Binding, name: string): void;

  /**
   * Gives a fresh name to each local that is in the way of a name at a place, so that new code there can use the name
   * for something global or at the top level.
   *
   * @example
   * file.names.vacate('console', call);
   * file.wrap(call, (inner) => code`console.log(${inner})`);
   */
  vacate(name: string, at: Node | Point): void;
}

function scopeAt(file: OpenFile, at: Node | Point): Scope {
  const { source } = file;
  if (typeof at === 'object' && 'type' in at) return scopeAround(source, file.own(at));
  const start = offsetOf(source, at);
  const inner = nodesCovering(source.program, { start, end: start }).findLast(
    (node) => node.start < start && start < node.end,
  );
  return inner && inner !== source.program ? source.semantics.scopeOf(inner) : source.semantics.rootScope;
}

export function naming(file: OpenFile): Names {
  const wrap = (binding: Declared): Binding => wrapBinding(file.source, binding);
  const unwrap = (binding: Binding): Declared => unwrapBinding(file.source, binding);
  return {
    bindingOf(identifier) {
      const found = file.source.semantics.bindingOf(file.own(identifier));
      return found ? wrap(found) : undefined;
    },
    lookup(name, at = file.source.program, space = 'value') {
      const found = scopeAt(file, at).lookup(name, space);
      return found ? wrap(found) : undefined;
    },
    visible: (at, space) => visibleBindings(file.source, scopeAt(file, at), space).map(wrap),
    declared: (node, space) =>
      declaredBindings(file.source, file.own(node))
        .filter((binding) => binding.visibleIn(space ?? 'any'))
        .map(wrap),
    free(target, space) {
      const nodes = [target].flat().map((node) => file.own(node));
      return freeReferences(file.source, rangeOf(nodes))
        .filter(
          (use) =>
            !space || use.space === 'any' || (use.space === 'type' || use.space === 'namespace') === (space === 'type'),
        )
        .map((use) => wrapUse(file.source, use));
    },
    isUsedIn(binding, node) {
      const declared = unwrap(binding);
      return referencesIn(file.source, file.own(node)).some((use) => use.binding === declared);
    },
    isValid: (name, binding) =>
      !(binding ? whyInvalidNameFor(file.source, unwrap(binding), name) : whyInvalidName(name)),
    fresh: (base) => file.fresh(base),
    equal: (a, b) => equalUpToRenaming(file.ownerOf(a).source, a, file.ownerOf(b).source, b),
    fingerprint: (node) => fingerprint(file.source, file.own(node)),
    conflicts: (binding, name) => localRenameRefusals(file, unwrap(binding), name),
    rename: (binding, name) => renameLocally(file, unwrap(binding), name),
    vacate(name, at) {
      for (const scope of scopeAt(file, at).ancestors()) {
        if (scope === file.source.semantics.rootScope) break;
        const local = scope.find(name);
        if (local) renameLocally(file, local, file.renamed.get(local) ?? file.fresh(name));
      }
    },
  };
}
