import { findEntry } from './listing.ts';
import type { GitSnapshot } from './snapshots.ts';
import { git } from './spawn.ts';

/** The sizes of files as the index has them, which no checkout's line endings and no unstaged edit can change. */
export async function storedSizes(snapshot: GitSnapshot, paths: readonly string[]): Promise<Map<string, number>> {
  const { repository, listing } = snapshot.share();
  const ids = paths.map((path) => findEntry(listing, path)?.id);
  const input = ids.map((id) => (id ? `${id}\n` : '')).join('');
  const answer = await git(repository, ['cat-file', '--buffer', '--batch-check=%(objectsize)'], { input });
  const sizes = answer.toString().split('\n').values();
  return new Map(paths.map((path, index) => [path, (ids[index] && Number(sizes.next().value)) || 0]));
}
