import { childAt, isNode, type Node, withoutParentheses } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { isSameCapture } from './equality.ts';
import { childShape, type Field, type ImportedName, isGap, type Shape } from './shape.ts';
import { holdsKey, itemsOf, keyNameOf, labelOf, stringValueOf, traitOf } from './traits.ts';

type Items = readonly (Node | null)[];

/** The code that one shape matched: `items[from]` up to `items[to]`. Only a run has other than one. */
export interface Pairing {
  shape: Shape;
  items: Items;
  from: number;
  to: number;
}

/** What must hold besides. A matcher tries other ways to match until this gives `true`. */
export type Then = () => boolean;

/** Where a pattern and code parted, for `explain`. */
export interface Mismatch {
  shape: Shape;
  node: Node | undefined;
  /** `trait:async`, `field:alternate`, `list:arguments`, `type`, `label`, `unequal`, `import` or `shadowed`. */
  reason: string;
  /** How many shapes had matched by then. */
  progress: number;
}

/** Whether an expression refers to an imported name, or to a member of it. */
type RefersTo = (node: Node, imported: ImportedName, member?: string) => boolean;

/** How often one rule may backtrack in one file. A larger file earns it more. */
const FREE_TRIES = 2_000_000;

/** Thrown when a pattern has too many ways to match for all to be tried. */
export class TooManyWays extends Error {}

/** Matches shapes against the nodes of one file, with backtracking. Its depth is bounded by the pattern's size. */
export class Matcher {
  readonly source: Source;
  /** What has matched so far. A failure leaves it as it was. */
  readonly trail: Pairing[] = [];
  /** Set this to learn the mismatch that came furthest. */
  furthest: Mismatch | null | undefined;
  readonly #refersTo: RefersTo;
  #triesLeft: number;

  constructor(source: Source, refersTo: RefersTo) {
    this.source = source;
    this.#refersTo = refersTo;
    this.#triesLeft = FREE_TRIES + source.text.length * 4;
  }

  node(shape: Shape, outer: Node, then: Then): boolean {
    const node = withoutParentheses(outer);
    if (shape.hole) return this.#hole(shape, node, then);
    if (shape.imported) {
      return this.#refersTo(node, shape.imported)
        ? this.#bindOne(shape, node, then)
        : this.#fail(shape, node, 'import');
    }
    if (this.#structure(shape, node, then)) return true;
    if (shape.type !== 'MemberExpression' && shape.type !== 'TSQualifiedName' && shape.type !== 'JSXMemberExpression') {
      return false;
    }
    // `fs.readFile` also matches a `readFile` that was imported by name.
    const [qualifier, member] = [shape.fields[0]?.child?.imported, shape.fields[1]?.child?.label];
    if (!qualifier || member === undefined || traitOf(shape.node, 'computed')) return false;
    return this.#refersTo(node, qualifier, member) && this.#bindOne(shape, node, then);
  }

  /** Matches shapes against items from `from` on. Unless `toEnd`, items may be left over. */
  items(shapes: readonly Shape[], items: Items, from: number, toEnd: boolean, then: Then, index = 0): boolean {
    const shape = shapes[index];
    if (!shape) return (!toEnd || from === items.length) && then();
    const rest = (next: number): boolean => this.items(shapes, items, next, toEnd, then, index + 1);
    if (!shape.hole?.run || shape.quoted) {
      const item = items[from];
      if (!item) return item === null && isGap(shape) && rest(from + 1);
      return this.node(shape, declarationIn(item, shape), () => rest(from + 1));
    }
    let [needed, isLastRun] = [0, true];
    for (let later = index + 1; later < shapes.length; later++) {
      if (shapes[later]!.hole?.run && !shapes[later]!.quoted) isLastRun = false;
      else needed++;
    }
    const last = items.length - needed;
    const isForced = isLastRun && (toEnd || needed === 0);
    for (let to = isForced ? Math.max(from, last) : from; to <= last; to++) {
      if (!isForced) this.countTry();
      if (shape.type === 'ImportSpecifier' && to > from && items[from]!.type !== shape.type) break;
      if (this.#capture({ shape, items, from, to }, () => rest(to))) return true;
    }
    return false;
  }

  /** For each choice that may have to be taken back. */
  countTry(): void {
    if (--this.#triesLeft < 0) throw new TooManyWays();
  }

  /** The first place where a hole of this name matched. */
  captured(name: string): Pairing | undefined {
    return this.trail.find(({ shape }) => shape.hole?.name === name);
  }

  #structure(shape: Shape, node: Node, then: Then): boolean {
    const isKey = shape.label !== undefined && shape.parent && holdsKey(shape.parent.node, shape.key);
    if (isKey && keyNameOf(shape.node) !== undefined) {
      return keyNameOf(node) === shape.label ? this.#bindOne(shape, node, then) : this.#fail(shape, node, 'label');
    }
    const isTag = !shape.parent && shape.type === 'Identifier' && node.type === 'JSXIdentifier';
    if (node.type !== shape.type && !isTag) return this.#fail(shape, node, 'type');
    if (shape.label !== undefined && shape.label !== labelOf(node)) return this.#fail(shape, node, 'label');
    if (shape.global && this.source.semantics.bindingOf(node)) return this.#fail(shape, node, 'shadowed');
    return this.#hasTraits(shape, node) && this.#bindOne(shape, node, () => this.#fields(shape, node, 0, then));
  }

  #hasTraits(shape: Shape, node: Node): boolean {
    for (const [key, value] of shape.traits) {
      if (traitOf(node, key) !== value) return this.#fail(shape, node, `trait:${key}`);
    }
    return true;
  }

  #fields(shape: Shape, node: Node, index: number, then: Then): boolean {
    const field: Field | undefined = shape.fields[index];
    if (!field) return then();
    const rest = (): boolean => this.#fields(shape, node, index + 1, then);
    if (field.items) {
      const items = itemsOf(node, field.key);
      const fixed = field.items.reduce((count, item) => count + Number(!item.hole?.run || item.quoted), 0);
      const fits = fixed === field.items.length ? items.length === fixed : items.length >= fixed;
      return fits ? this.items(field.items, items, 0, true, rest) : this.#fail(shape, node, `list:${field.key}`);
    }
    const child = childAt(node, field.key) as Node | null | undefined;
    if (field.child && child) return this.node(field.child, child, rest);
    if (field.child && !child && this.#mayBeAbsent(field.child)) return this.#absent(field.child, rest);
    return field.child || child ? this.#fail(shape, node, `field:${field.key}`) : rest();
  }

  /** `f<$$$T>()` matches `f()`, as `f($$$A)` does. */
  #mayBeAbsent({ type, fields }: Shape): boolean {
    const isList = type === 'TSTypeParameterInstantiation' || type === 'TSTypeParameterDeclaration';
    return isList && fields[0]!.items!.every((item) => item.hole?.run);
  }

  #absent(list: Shape, then: Then): boolean {
    return this.items(list.fields[0]!.items!, [], 0, true, then);
  }

  #hole(shape: Shape, node: Node, then: Then): boolean {
    const isText = node.type === 'TemplateLiteral' ? shape.hole!.run || node.quasis.length === 1 : isString(node);
    if (shape.quoted && (node.type !== shape.type || !isText)) return this.#fail(shape, node, 'type');
    if (node.type === 'JSXEmptyExpression' || (shape.type === 'PrivateIdentifier' && node.type !== shape.type)) {
      return this.#fail(shape, node, 'type');
    }
    if (shape.type === 'ImportSpecifier' && node.type !== shape.type) return this.#fail(shape, node, 'type');
    const binding = { shape, items: [node], from: 0, to: 1 };
    return this.#hasTraits(shape, node) && this.#capture(binding, () => this.#fields(shape, node, 0, then));
  }

  #capture(binding: Pairing, then: Then): boolean {
    const name = binding.shape.hole!.name;
    const earlier = name === undefined ? undefined : this.captured(name);
    if (!earlier || isSamePairing(earlier, binding)) return this.#bind(binding, then);
    return this.#fail(binding.shape, binding.items[binding.from] ?? undefined, 'unequal');
  }

  #bindOne(shape: Shape, node: Node, then: Then): boolean {
    return this.#bind({ shape, items: [node], from: 0, to: 1 }, then);
  }

  #bind(binding: Pairing, then: Then): boolean {
    this.trail.push(binding);
    if (then()) return true;
    this.trail.pop();
    return false;
  }

  #fail(shape: Shape, node: Node | undefined, reason: string): false {
    const progress = this.trail.length;
    if (this.furthest !== undefined && progress > (this.furthest?.progress ?? -1)) {
      this.furthest = { shape, node, reason, progress };
    }
    return false;
  }
}

function isString(node: Node): boolean {
  return stringValueOf(node) !== undefined;
}

/** In a list of statements, `export` is a modifier like any other. */
function declarationIn(item: Node, shape: Shape): Node {
  const isBare = isNode(item, 'ExportNamedDeclaration') && !shape.hole && shape.type !== item.type;
  return isBare && !childShape(shape, 'declaration') ? (item.declaration ?? item) : item;
}

function isSamePairing(a: Pairing, b: Pairing): boolean {
  if (a.to - a.from !== b.to - b.from) return false;
  if (a.shape.quoted !== b.shape.quoted) {
    const [first, second] = [a.items[a.from], b.items[b.from]];
    return !!first && !!second && keyNameOf(first) !== undefined && keyNameOf(first) === keyNameOf(second);
  }
  for (let index = 0; index < a.to - a.from; index++) {
    if (!isSameCapture(a.items[a.from + index] ?? null, b.items[b.from + index] ?? null)) return false;
  }
  return true;
}
