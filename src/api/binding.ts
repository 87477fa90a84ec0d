import { markupMentions } from '../names/markup.ts';
import { definitionOf, isTopLevel } from '../names/scope.ts';
import type { Place } from '../plan/diagnostic.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Node } from '../syntax/nodes.ts';
import { type Binding as Declared, BindingFlags, type Reference } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import { contains } from '../text/ranges.ts';

export type BindingKind =
  | 'var'
  | 'let'
  | 'const'
  | 'using'
  | 'function'
  | 'class'
  | 'parameter'
  | 'import'
  | 'enum'
  | 'enum-member'
  | 'namespace'
  | 'type'
  | 'type-parameter';

/** A declared name. Overloads and merged declarations share one, and the same binding is always the same object. */
export interface Binding {
  readonly name: string;
  /** A `catch` variable is a `parameter`, and an interface a `type`. Of merged declarations, the value decides. */
  readonly kind: BindingKind;
  /** The identifiers that declare it. */
  readonly identifiers: readonly Node[];
  /** For each of those, the function, class, type, declarator, parameter or import item that it belongs to. */
  readonly definitions: readonly Node[];
  /** The node in which it is visible: the program, a function, a block, a loop… */
  readonly scope: Node;
  /** Its uses in this file's code. */
  readonly uses: readonly Use[];
  /** Where the markup of a `.vue`, `.svelte` or `.astro` file may use it. It errs on the side of too many. */
  readonly markupUses: readonly Place[];
  /** Otherwise it is local. */
  readonly isTopLevel: boolean;
  /** Whether anything assigns to it, other than its declaration. */
  readonly isWritten: boolean;
  /** Whether its own definition uses it. */
  readonly isRecursive: boolean;
}

/** One place where a name is read or written. */
export interface Use {
  readonly name: string;
  readonly node: Node;
  /** Nothing for a global. */
  readonly binding: Binding | undefined;
  readonly isWrite: boolean;
  /** Whether it is in a type, and so is gone at run time. */
  readonly isType: boolean;
}

const wrappers = new WeakMap<Declared, Binding>();
const insides = new WeakMap<Binding, { source: Source; declared: Declared }>();

/** The parser's own binding, for use inside regraft. */
export function unwrapBinding(source: Source, binding: Binding): Declared {
  const inside = insides.get(binding);
  if (inside?.source === source) return inside.declared;
  const what = inside ? `\`${binding.name}\` of ${inside.source.path}` : String(binding);
  throw new RegraftError(`${source.path}: expected a binding of this file, but got ${what}.`);
}

export function wrapBinding(source: Source, declared: Declared): Binding {
  const known = wrappers.get(declared);
  if (known) return known;
  let uses: Use[] | undefined;
  const binding: Binding = {
    name: declared.name,
    isTopLevel: isTopLevel(source, declared),
    get kind() {
      return kindOf(source, declared);
    },
    get identifiers() {
      return declared.declarations;
    },
    get definitions() {
      return declared.declarations.map((node) => definitionOf(source, node));
    },
    get scope() {
      return declared.scope.node;
    },
    get uses() {
      return (uses ??= declared.references.map((reference) => wrapUse(source, reference)));
    },
    get markupUses() {
      const ranges = binding.isTopLevel ? markupMentions(source).get(declared.name) : undefined;
      return ranges?.map((range) => source.placeOf(range)) ?? [];
    },
    get isWritten() {
      return declared.references.some(({ isWrite }) => isWrite);
    },
    get isRecursive() {
      return binding.definitions.some((definition) => binding.uses.some(({ node }) => contains(definition, node)));
    },
  };
  wrappers.set(declared, binding);
  insides.set(binding, { source, declared });
  return binding;
}

export function wrapUse(source: Source, { name, node, binding, isWrite, inTypePosition }: Reference): Use {
  return { name, node, binding: binding ? wrapBinding(source, binding) : undefined, isWrite, isType: inTypePosition };
}

const KINDS: readonly [number, BindingKind][] = [
  [BindingFlags.Import, 'import'],
  [BindingFlags.Parameter | BindingFlags.CatchVariable, 'parameter'],
  [BindingFlags.Class, 'class'],
  [BindingFlags.Function, 'function'],
  [BindingFlags.FunctionScopedVariable, 'var'],
  [BindingFlags.Const, 'const'],
  [BindingFlags.BlockScopedVariable, 'let'],
  [BindingFlags.RegularEnum | BindingFlags.ConstEnum, 'enum'],
  [BindingFlags.EnumMember, 'enum-member'],
  [BindingFlags.NamespaceModule, 'namespace'],
  [BindingFlags.TypeParameter, 'type-parameter'],
];

function kindOf(source: Source, declared: Declared): BindingKind {
  const kind = KINDS.find(([flags]) => declared.has(flags))?.[1] ?? 'type';
  if (kind !== 'const') return kind;
  const statement = source.parentOf(definitionOf(source, declared.declarations[0]!));
  return statement?.type === 'VariableDeclaration' && statement.kind.endsWith('using') ? 'using' : 'const';
}
