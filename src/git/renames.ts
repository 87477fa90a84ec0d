import { append } from '../plan/group-by.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';

/** A line that so many deleted files hold says nothing about which of them a new file came from. */
const COMMON_LINE_HOLDERS = 20;

/**
 * Tells which new files are deleted ones under another name: by equal content, then by at least half their lines.
 * Git's own detection would miss a file that was moved and not yet added. Gives new paths by old path.
 */
export function findRenames(
  before: Snapshot,
  after: Snapshot,
  paths: readonly string[],
  isText: (path: string) => boolean,
): Map<string, string> {
  const deleted = paths.filter((path) => !after.has(path));
  const added = deleted.length === 0 ? [] : paths.filter((path) => !before.has(path));
  const renames = new Map<string, string>();
  if (added.length === 0) return renames;

  const taken = new Set<string>();
  const pairBy = (keyOf: (snapshot: Snapshot, path: string) => string | undefined): void => {
    const free = new Map<string | undefined, string[]>();
    for (const path of deleted.toReversed()) if (!renames.has(path)) append(free, keyOf(before, path), path);
    for (const path of added) {
      const old = taken.has(path) ? undefined : free.get(keyOf(after, path))?.pop();
      if (old === undefined) continue;
      renames.set(old, path);
      taken.add(path);
    }
  };
  pairBy((snapshot, path) => snapshot.id(path) + path.slice(path.lastIndexOf('/') + 1));
  pairBy((snapshot, path) => snapshot.id(path));

  const olds = deleted.filter((path) => !renames.has(path) && isText(path));
  const news = added.filter((path) => !taken.has(path) && isText(path));
  for (const { from, to } of similarPairs(before, olds, after, news)) {
    if (renames.has(from) || taken.has(to)) continue;
    renames.set(from, to);
    taken.add(to);
  }
  return renames;
}

/** The most alike first. */
function similarPairs(before: Snapshot, olds: string[], after: Snapshot, news: string[]) {
  if (olds.length === 0 || news.length === 0) return [];
  const holders = new Map<string, string[]>();
  const sizes = new Map<string, number>();
  before.prefetch(olds);
  for (const path of olds) {
    const lines = linesOf(before, path);
    sizes.set(path, lines.length);
    for (const line of lines) append(holders, line, path);
  }
  after.prefetch(news);
  const pairs = news.flatMap((to) => {
    const lines = linesOf(after, to).map((line) => holders.get(line) ?? []);
    const common = lines.filter((paths) => paths.length > COMMON_LINE_HOLDERS).length;
    const shared = new Map<string, number>();
    for (const paths of lines) {
      if (paths.length <= COMMON_LINE_HOLDERS)
        for (const from of paths) shared.set(from, (shared.get(from) ?? common) + 1);
    }
    return [...shared]
      .map(([from, count]) => ({ from, to, likeness: count / Math.max(lines.length, sizes.get(from)!) }))
      .filter(({ likeness }) => likeness >= 0.5);
  });
  return pairs.sort((a, b) => b.likeness - a.likeness);
}

function linesOf(snapshot: Snapshot, path: string): string[] {
  const lines = (snapshot.read(path)?.toString('latin1') ?? '').split('\n');
  // Moving a file changes how its imports climb to their targets, and little else.
  return [...new Set(lines.map((line) => line.trim().replace(/(['"])\.\.?\/[^'"]*\/|(['"])\.\.?\//g, '$1$2')))].filter(
    Boolean,
  );
}
