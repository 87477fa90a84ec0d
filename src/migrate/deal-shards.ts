import { digest } from '../enforce/fingerprint.ts';

/** So that empty files are spread too. */
const BYTES_PER_FILE = 100;
/** How far above an even share a shard may grow before files go elsewhere than their names send them. */
const SLACK = 1.02;

/**
 * Deals files to shards, and tells the shard of any path, dealt or not. A file goes where the hash of its name sends
 * it unless that shard is full. Balancing by size alone would deal most files anew after any edit, and the cache that
 * a shard's job keeps would be of little use.
 */
export function dealShards(sizes: ReadonlyMap<string, number>, count: number): (path: string) => number {
  const files = [...sizes]
    .map(([path, size]) => ({ path, weight: size + BYTES_PER_FILE }))
    .sort((a, b) => b.weight - a.weight || (a.path < b.path ? -1 : 1));
  const capacity = (files.reduce((sum, { weight }) => sum + weight, 0) / count) * SLACK;
  const home = (path: string): number => Number.parseInt(digest(path, 8), 16) % count;
  const loads = Array.from({ length: count }, () => 0);
  const dealt = new Map<string, number>();
  for (const { path, weight } of files) {
    let shard = home(path);
    if (loads[shard]! + weight > capacity) shard = loads.indexOf(Math.min(...loads));
    loads[shard]! += weight;
    dealt.set(path, shard);
  }
  return (path) => (dealt.get(path) ?? home(path)) + 1;
}
