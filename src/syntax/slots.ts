import { forEachChild, type Node, type Slot, walk } from './nodes.ts';

/** After this many searches, one pass over the whole tree is the cheaper way to answer the rest. */
const SEARCHES_BEFORE_INDEXING = 48;

/** Finds the parents of nodes. Most files are asked about a few nodes only, so it starts by descending to each. */
export class Slots {
  readonly #root: Node;
  readonly #slots = new Map<Node, Slot>();
  #searches = 0;

  constructor(root: Node) {
    this.#root = root;
  }

  of(node: Node): Slot | undefined {
    if (node === this.#root || this.#searches === Infinity || this.#slots.has(node)) return this.#slots.get(node);
    if (++this.#searches <= SEARCHES_BEFORE_INDEXING) this.#descendTo(node);
    // A descent also misses a node that lies outside its parent's range, as a decorator before `export` does.
    if (!this.#slots.has(node)) this.#indexAll();
    return this.#slots.get(node);
  }

  #descendTo(target: Node): void {
    const pending = [this.#root];
    for (let next = pending.pop(); next && next !== target; next = pending.pop()) {
      const parent = next;
      forEachChild(parent, (child, key, index) => {
        if (child.start > target.start || child.end < target.end) return;
        this.#slots.set(child, { parent, key, index });
        pending.push(child);
      });
    }
  }

  #indexAll(): void {
    this.#searches = Infinity;
    walk(this.#root, (parent) =>
      forEachChild(parent, (child, key, index) => this.#slots.set(child, { parent, key, index })),
    );
  }
}
