import { firstIndexWhere } from '../text/binary-search.ts';
import { digest } from '../text/digest.ts';

/** So that empty files are spread too. */
const BYTES_PER_FILE = 100;
/** How far above an even share a shard may be before files go elsewhere than their names send them. */
const SLACK = 1.02;

interface Hand {
  /** The heaviest first. */
  files: { path: string; weight: number }[];
  load: number;
}

/**
 * Deals files to shards, and tells the shard of any path, dealt or not. A file goes where the hash of its name sends
 * it, and then a few large ones even the shards out. Balancing by size alone would deal most files anew after any edit,
 * and the cache that a shard's job keeps would be of little use.
 */
export function dealShards(sizes: ReadonlyMap<string, number>, count: number): (path: string) => number {
  const files = [...sizes]
    .map(([path, size]) => ({ path, weight: size + BYTES_PER_FILE }))
    .sort((a, b) => b.weight - a.weight || (a.path < b.path ? -1 : 1));
  const home = (path: string): number => Number.parseInt(digest(path, 8), 16) % count;
  const hands = Array.from({ length: count }, (): Hand => ({ files: [], load: 0 }));
  for (const file of files) {
    const hand = hands[home(file.path)]!;
    hand.files.push(file);
    hand.load += file.weight;
  }
  const capacity = (hands.reduce((sum, { load }) => sum + load, 0) / count) * SLACK;
  // Every move narrows a gap, so this ends.
  for (let moved = true; moved;) {
    moved = false;
    for (const hand of hands) {
      if (hand.load <= capacity) continue;
      const lightest = hands.reduce((least, other) => (other.load < least.load ? other : least));
      if (moveOne(hand, lightest)) moved = true;
    }
  }
  const dealt = new Map(hands.flatMap((hand, index) => hand.files.map(({ path }) => [path, index] as const)));
  return (path) => (dealt.get(path) ?? home(path)) + 1;
}

/** Moves the file that comes nearest to levelling two shards, if any brings them closer. */
function moveOne(from: Hand, to: Hand): boolean {
  const gap = from.load - to.load;
  const under = firstIndexWhere(from.files, ({ weight }) => weight <= gap / 2);
  const gapAfter = (index: number): number => Math.abs(gap - 2 * (from.files[index]?.weight ?? 0));
  const best = gapAfter(under - 1) < gapAfter(under) ? under - 1 : under;
  if (gapAfter(best) >= gap) return false;
  const file = from.files.splice(best, 1)[0]!;
  to.files.splice(
    firstIndexWhere(to.files, ({ weight }) => weight < file.weight),
    0,
    file,
  );
  from.load -= file.weight;
  to.load += file.weight;
  return true;
}
