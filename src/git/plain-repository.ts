import { existsSync, lstatSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';

/** Each of these changes how git finds a repository, or whether it trusts one. */
const VARIABLES = /^GIT_(?:DIR|WORK_TREE|COMMON_DIR|OBJECT_DIRECTORY|TEST_.*)$/;
/** Git looks for these settings in the repository's own config alone. Any sign of one is left for git to read. */
const UNUSUAL_SETTING = /worktree|extensions|bare(?! = false\n)|repositoryformatversion(?! = 0\n)/i;

/**
 * The real path of a folder, if it is the root of a repository as `git init` and `git clone` make one: SHA-1, with
 * everything in its own `.git`, and the user's own. Most commands are given there, and need not start git to learn it.
 */
export function plainRoot(folder: string): string | undefined {
  const user = process.geteuid?.();
  if (user === undefined || Object.keys(process.env).some((name) => VARIABLES.test(name))) return undefined;
  try {
    const root = realpathSync.native(folder);
    const inGit = (name: string): string => join(root, '.git', name);
    const isPlain =
      [root, inGit('.')].map((path) => lstatSync(path)).every((stats) => stats.isDirectory() && stats.uid === user) &&
      ['HEAD', 'objects', 'refs'].every((name) => existsSync(inGit(name))) &&
      !existsSync(inGit('commondir')) &&
      !UNUSUAL_SETTING.test(readFileSync(inGit('config'), 'latin1'));
    return isPlain ? root : undefined;
  } catch {
    return undefined;
  }
}
