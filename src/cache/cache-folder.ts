import { join, resolve } from 'node:path';

/** Under the git directory that all worktrees share, unless `REGRAFT_CACHE_DIR` names a folder (from the root). */
export function cacheFolder({ root, commonDir }: { root: string; commonDir: string }): string {
  const chosen = process.env['REGRAFT_CACHE_DIR'];
  return chosen ? resolve(root, chosen) : join(commonDir, 'regraft', 'cache');
}
