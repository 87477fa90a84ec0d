import { forEachChild, type Node, type Slot, walk } from './nodes.ts';

/** Finds the parents of nodes. Most files are asked about a few nodes only, so it starts by descending to each. */
export class Slots {
  readonly #root: Node;
  readonly #slots = new Map<Node, Slot>();
  /** How many more nodes the descents may pass before one pass over the whole tree is the cheaper way. */
  #allowance: number;
  #isComplete = false;

  constructor(root: Node) {
    this.#root = root;
    this.#allowance = root.end - root.start;
  }

  of(node: Node): Slot | undefined {
    if (node === this.#root || this.#isComplete || this.#slots.has(node)) return this.#slots.get(node);
    if (this.#allowance > 0) this.#descendTo(node);
    // A descent also misses a node that lies outside its parent's range, as a decorator before `export` does.
    if (!this.#slots.has(node)) this.#indexAll();
    return this.#slots.get(node);
  }

  #descendTo(target: Node): void {
    const pending = [this.#root];
    for (let next = pending.pop(); next && next !== target; next = pending.pop()) {
      const parent = next;
      forEachChild(parent, (child, key, index) => {
        this.#allowance--;
        if (child.start > target.start || child.end < target.end) return;
        this.#slots.set(child, { parent, key, index });
        pending.push(child);
      });
    }
  }

  #indexAll(): void {
    this.#isComplete = true;
    walk(this.#root, (parent) =>
      forEachChild(parent, (child, key, index) => this.#slots.set(child, { parent, key, index })),
    );
  }
}
