import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { decodePath, type Entry, findEntry, type Listing, unwatchedPaths } from './listing.ts';
import type { Repository } from './repository.ts';
import { git, outputOf, tryGit } from './spawn.ts';

const EMPTY = {
  sha1: { blob: 'e69de29bb2d1d6434b8b29ae775ad8c2e48c5391', tree: '4b825dc642cb6eb9a060e54bf8d69288fbee4904' },
  sha256: {
    blob: '473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813',
    tree: '6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321',
  },
};

export interface CommitAgainstIndex {
  /** What the commit holds wherever the index holds something else. */
  committed: Map<string, Entry | null>;
  /** Paths that `git add -N` announced. The index lists them as empty files, and a commit leaves them out. */
  intended: string[];
  /** Changed paths that are not UTF-8, as well as they can be shown. */
  unspellable: string[];
}

/** Compares the index with a commit. Before the first commit, `HEAD` is an empty one. */
export async function compareIndexWith(repository: Repository, commit: string): Promise<CommitAgainstIndex> {
  const records = await diffIndex(repository, commit, '--ita-visible-in-index');
  const result: CommitAgainstIndex = { committed: new Map(), intended: [], unspellable: [] };
  for (const { raw, before } of records) {
    const path = decodePath(raw);
    if (path === undefined) result.unspellable.push(Buffer.from(raw, 'latin1').toString());
    else result.committed.set(path, before);
  }
  const empty = records.filter(({ after }) => after?.id === EMPTY[repository.objectFormat].blob);
  if (empty.length > 0) {
    const staged = await diffIndex(repository, commit, '--ita-invisible-in-index');
    const real = new Set(staged.filter(({ after }) => after).map(({ raw }) => raw));
    result.intended = empty.flatMap(({ raw }) => (real.has(raw) ? [] : (decodePath(raw) ?? [])));
  }
  return result;
}

/** Plumbing, unlike `git diff`, ignores the user's settings for colour, order, renames and relative paths. */
async function diffIndex(repository: Repository, commit: string, intentFlag: string) {
  const against = (tree: string) => ['diff-index', '--cached', '--raw', '-z', '--no-renames', intentFlag, tree, '--'];
  let result = await tryGit(repository, against(commit));
  if (result.status !== 0 && commit === 'HEAD' && result.stderr.includes('bad revision')) {
    result = await tryGit(repository, against(EMPTY[repository.objectFormat].tree));
  }
  const fields = outputOf(against(commit), result).toString('latin1').split('\0');
  const entry = (mode = '', id = ''): Entry | null => (mode === '000000' ? null : { mode, id });
  return Array.from({ length: fields.length >> 1 }, (_, index) => {
    const [oldMode, newMode, oldId, newId] = fields[2 * index]!.slice(1).split(' ');
    return { raw: fields[2 * index + 1]!, before: entry(oldMode, oldId), after: entry(newMode, newId) };
  });
}

export interface WorkTreeStatus {
  /** The paths at which git sees the work tree differ from the index, with what lies there. */
  unstaged: Map<string, Entry | null>;
  /** No tracked file differs from `HEAD`, in the index or on disk. */
  isCommitted: boolean;
}

export async function compareWorkTree(repository: Repository): Promise<WorkTreeStatus> {
  const flags = ['--porcelain=v2', '-z', '--untracked-files=all', '--no-renames', '--ignore-submodules=all'];
  const output = await git(repository, ['status', ...flags]);
  const found = new Map<string, Entry | null>();
  const records = output.toString('latin1').split('\0');
  for (const record of records) {
    const fieldsBeforePath = { '1': 8, u: 10, '?': 1 }[record[0] ?? ''];
    if (fieldsBeforePath === undefined || (record[0] === '1' && record[3] === '.')) continue;
    const fields = record.split(' ');
    const path = decodePath(fields.slice(fieldsBeforePath).join(' '))?.replace(/\/$/, '');
    // Installed packages are nobody's source, even where no .gitignore says so.
    if (path === undefined || (record[0] === '?' && isInstalled(path))) continue;
    if (record[0] !== '1') found.set(path, entryOnDisk(repository, path, record.endsWith('/')));
    else found.set(path, fields[5] === '000000' ? null : { mode: fields[5]!, id: '' });
  }
  return { unstaged: found, isCommitted: records.every((record) => record === '' || record[0] === '?') };
}

/** What lies at the paths that git does not look at. A file left out of a sparse checkout keeps its entry. */
export function inspectUnwatched(repository: Repository, listing: Listing): Map<string, Entry | null> {
  return new Map(
    unwatchedPaths(listing).map((path) => {
      const { mode, id, skipWorktree } = findEntry(listing, path)!;
      return [path, entryOnDisk(repository, path, false) ?? (skipWorktree ? { mode, id } : null)];
    }),
  );
}

export function isInstalled(path: string): boolean {
  return path.startsWith('node_modules/') || path.includes('/node_modules/');
}

function entryOnDisk({ root }: Repository, path: string, isRepository: boolean): Entry | null {
  if (isRepository) return { mode: '160000', id: '' };
  try {
    const stats = lstatSync(join(root, path), { throwIfNoEntry: false });
    if (stats?.isSymbolicLink()) return { mode: '120000', id: '' };
    return stats?.isFile() ? { mode: '100644', id: '' } : null;
  } catch {
    return null;
  }
}
