import { groupBy } from './group-by.ts';

/** Things sorted into sets that can only be merged. A thing never mentioned is alone in its set. */
export class DisjointSets<T> {
  readonly #parents = new Map<T, T>();

  /** The member that stands for this thing's whole set. */
  leaderOf(thing: T): T {
    let leader = thing;
    while (this.#parents.has(leader)) leader = this.#parents.get(leader)!;
    for (let at = thing; at !== leader;) {
      const parent = this.#parents.get(at)!;
      this.#parents.set(at, leader);
      at = parent;
    }
    return leader;
  }

  merge(things: readonly T[]): void {
    for (const thing of things) {
      const [leader, other] = [this.leaderOf(things[0]!), this.leaderOf(thing)];
      if (leader !== other) this.#parents.set(other, leader);
    }
  }

  /** The given things by set, in the order given. */
  setsOf(things: Iterable<T>): T[][] {
    return [...groupBy(things, (thing) => this.leaderOf(thing)).values()];
  }
}
