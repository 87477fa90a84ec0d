import type { SourceFile } from 'yuku';
import type { Node } from './nodes.ts';
import { COUNTS, HEADER_WORDS, NODE_WORDS } from './raw-layout.ts';

// A rule looks into a few of a file's functions, and building the others would cost more than the parse. The parser
// builds a node with all that is below it, so a list that can wait is passed off as empty, and is given its items when
// they are first read.

interface Decoder {
  program(): Node;
  nodeOf(index: number): Node;
  parentIndex(index: number): number;
}

/** By tag, the one list of a block, an array, an object, a variable declaration, and the body of a class, a type, an enum or a namespace. */
const LIST_KEYS: readonly (string | undefined)[] = Object.assign(Array.from<undefined>({ length: 256 }), {
  4: 'body',
  5: 'body',
  14: 'elements',
  15: 'properties',
  28: 'body',
  66: 'declarations',
  127: 'members',
  136: 'body',
  140: 'members',
  143: 'body',
});
/** Where a node has its list, the list's length, and its range. */
const [LIST, LENGTH, START, END] = [1, 2, 10, 11];
/** Putting off a list with fewer characters costs more than building it. */
const SHORTEST_LIST = 100;

const ITEMS = Symbol();
type Items = (Node | null)[];
type Holder = Node & { [ITEMS]: Items | (() => Items) };

/** One getter serves all nodes. One for each would be made in the old generation, and keep its tree from being freed. */
const ON_DEMAND = {
  get(this: Holder): Items {
    const items = this[ITEMS];
    return Array.isArray(items) ? items : (this[ITEMS] = items());
  },
};

/** Like `decode()`, but the long lists of its tree are filled when they are read. */
export function decodeSparsely(words: Int32Array, decode: () => SourceFile): SourceFile {
  const decoderOf = (file: SourceFile): Decoder => (file as unknown as { syntax: Decoder }).syntax;
  const root = words[COUNTS.root]!;
  // A decoder that knows which node is the root builds every node with it, and only such a one can tell parents.
  words[COUNTS.root] = -1;
  const file = decode();
  words[COUNTS.root] = root;
  const { nodeOf } = decoderOf(file);
  let built: Node | undefined;
  let rooted: Decoder | undefined;
  const program = (): Node => (built ??= new Builder(words, nodeOf).program(root));
  Object.assign(decoderOf(file), {
    program,
    nodeOf: (index) => (index === root ? program() : nodeOf(index)),
    parentIndex: (index) => (rooted ??= decoderOf(decode())).parentIndex(index),
  } satisfies Decoder);
  return file;
}

class Builder {
  readonly #words: Int32Array;
  readonly #nodeOf: Decoder['nodeOf'];
  /** The nodes whose lists may wait. Each is followed by those within it. */
  readonly #holders: number[] = [];

  constructor(words: Int32Array, nodeOf: Decoder['nodeOf']) {
    this.#words = words;
    this.#nodeOf = nodeOf;
  }

  program(root: number): Node {
    const words = this.#words;
    // A node is written after its children.
    for (let index = root, at = rowOf(root); index >= 0; index--, at -= NODE_WORDS) {
      const isLong = words[at + END]! - words[at + START]! >= SHORTEST_LIST;
      if (isLong && LIST_KEYS[words[at]! & 255] !== undefined) this.#holders.push(index);
    }
    return this.#build([root], 0, 0)[0]!;
  }

  /** Builds nodes that lie after `start`, but for the outermost of their lists, whose holders are from `first` on. */
  #build(indexes: ArrayLike<number>, first: number, start: number): Items {
    const words = this.#words;
    const holders = this.#holders;
    const lengths = new Map<number, number>();
    for (let place = first, end = Infinity; place < holders.length; place++) {
      const at = rowOf(holders[place]!);
      if (words[at + START]! < start) break;
      if (words[at + START]! >= end) continue;
      lengths.set(place, words[at + LENGTH]!);
      words[at + LENGTH] = 0;
      end = words[at + START]!;
    }
    const items = Array.from(indexes, (index) => (index === -1 ? null : this.#nodeOf(index)));
    lengths.forEach((length, place) => {
      this.#nodeOf(holders[place]!);
      words[rowOf(holders[place]!) + LENGTH] = length;
    });
    lengths.forEach((length, place) => this.#putOff(place, length));
    return items;
  }

  #putOff(place: number, length: number): void {
    const words = this.#words;
    const index = this.#holders[place]!;
    const at = rowOf(index);
    const holder = this.#nodeOf(index);
    const key = LIST_KEYS[words[at]! & 255]!;
    // It may have been built whole, for a question about scopes.
    if ((holder as unknown as Record<string, Items>)[key]!.length === length) return;
    const list = rowOf(words[COUNTS.nodes]!) + words[at + LIST]!;
    const build = (): Items => this.#build(words.subarray(list, list + length), place + 1, words[at + START]!);
    Object.defineProperty(holder, key, ON_DEMAND);
    Object.defineProperty(holder, ITEMS, { value: build, writable: true });
  }
}

function rowOf(index: number): number {
  return HEADER_WORDS + index * NODE_WORDS;
}
