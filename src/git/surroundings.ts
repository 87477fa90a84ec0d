import { lstatSync, realpathSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { foldersAbove } from './listing.ts';
import type { Repository } from './repository.ts';
import type { GitSnapshot } from './snapshots.ts';
import { joinWithNul, splitAtNul, tryGit } from './spawn.ts';

/** What lies around a snapshot. The check asks only about files that it did not find. */
export interface Surroundings {
  /** Those of the paths that git ignores, whether or not they exist. */
  ignored(paths: readonly string[]): Promise<ReadonlySet<string>>;
  /** Whether the path is a link or a submodule, or lies below one. */
  isOpaque(path: string): boolean;
  isOnDisk(path: string): boolean;
  /** Whether code in the folder can reach an installed package of this name, other than a link to a workspace. */
  isInstalled(name: string, folder: string): boolean;
}

export function surroundingsOf(repository: Repository, snapshot: GitSnapshot): Surroundings {
  const { root } = repository;
  const verdicts = new Map<string, boolean>();
  const kinds = new Map<string, 'file' | 'link' | undefined>();
  const kindOf = (path: string): 'file' | 'link' | undefined => {
    if (!kinds.has(path)) kinds.set(path, kindOnDisk(join(root, path)));
    return kinds.get(path);
  };
  const isOpaque = (path: string): boolean =>
    snapshot.isOpaque(path) || [path, ...foldersAbove(path)].some((each) => each !== '' && kindOf(each) === 'link');
  return {
    isOpaque,
    isOnDisk: (path) => kindOf(path) === 'file',
    async ignored(paths) {
      // Git gives up on the whole list if one path leads through a link.
      const asked = [...new Set(paths)].filter(
        (path) => path !== '' && !path.includes('\0') && !verdicts.has(path) && !isOpaque(path),
      );
      if (asked.length > 0) {
        // With `./`, a name that starts with a colon is not read as a pathspec's magic.
        const input = joinWithNul(asked.map((path) => `./${path}`));
        const env = { GIT_LITERAL_PATHSPECS: undefined };
        const { status, stdout } = await tryGit(repository, ['check-ignore', '--no-index', '--stdin', '-z'], {
          input,
          env,
        });
        const ignored = new Set(splitAtNul(stdout));
        // If git cannot say, silence is the smaller fault.
        for (const path of asked) verdicts.set(path, ignored.has(`./${path}`) || (status !== 0 && status !== 1));
      }
      return new Set(paths.filter((path) => verdicts.get(path)));
    },
    isInstalled(name, folder) {
      for (let above = join(root, folder); ; above = dirname(above)) {
        if ([name, `@types/${name}`].some((each) => isInstalledAt(join(above, 'node_modules', each)))) return true;
        if (above === dirname(above)) return false;
      }
    },
  };
}

function kindOnDisk(path: string): 'file' | 'link' | undefined {
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    return stats?.isSymbolicLink() ? 'link' : stats?.isFile() ? 'file' : undefined;
  } catch {
    return undefined;
  }
}

function isInstalledAt(path: string): boolean {
  try {
    return realpathSync(path).split(sep).includes('node_modules');
  } catch {
    return false;
  }
}
