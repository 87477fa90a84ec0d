import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { contentsAfter, type FileChange, pathAfter, textAfter } from '../plan/plan.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { editsBetween } from '../text/edits-between.ts';
import { type DecodedText, decodeText } from '../text/encoding.ts';
import { BlobReader } from './blobs.ts';
import type { Repository } from './repository.ts';
import { git, type GitLocation, joinWithNul, splitAtNul, tryGit } from './spawn.ts';

export interface CommitDraft {
  message: string;
  changes: readonly FileChange[];
}

/** The scratch index is no checkout of the user's, and the scratch folder knows nothing of run bits. */
const PLAIN_INDEX = ['splitIndex', 'sparseCheckout', 'fsmonitor', 'untrackedCache', 'fileMode', 'ignoreCase'].flatMap(
  (key) => ['-c', `core.${key}=false`],
);

const UNFINISHED = { MERGE_HEAD: 'merge', CHERRY_PICK_HEAD: 'cherry-pick', REVERT_HEAD: 'revert' };

/** The commit that new ones start from. */
export async function baseCommit(repository: Repository): Promise<string> {
  const [head, ...unfinished] = await Promise.all(
    ['HEAD', ...Object.keys(UNFINISHED)].map((name) => tryGit(repository, ['rev-parse', '--verify', '--quiet', name])),
  );
  const operation = Object.values(UNFINISHED).find((_, index) => unfinished[index]!.status === 0);
  if (operation)
    throw new RegraftError(`A ${operation} is under way, so no commit can be made.`, 'Finish or abort it first.');
  if (head!.status !== 0) throw new RegraftError('There is no commit yet to build on.', 'Commit the files first.');
  return head!.stdout.toString().trim();
}

export async function branchNames(repository: Repository): Promise<Set<string>> {
  const names = await git(repository, ['for-each-ref', '--format=%(refname:lstrip=2)', 'refs/heads']);
  return new Set(names.toString().split('\n'));
}

/**
 * Stores a commit for each draft, each on the one before (`stacked`) or each on `base`, and gives their ids. No ref
 * moves. The trees are built from `base` in a scratch index, so nothing staged or unstaged can get into them.
 */
export async function storeCommits(
  repository: Repository,
  base: string,
  drafts: readonly CommitDraft[],
  stacked: boolean,
): Promise<string[]> {
  const scratch = mkdtempSync(join(tmpdir(), 'regraft-commits-'));
  try {
    const [oldEntries, signing] = await Promise.all([
      entriesIn(repository, base),
      tryGit(repository, ['config', '--type=bool', 'commit.gpgSign']),
    ]);
    const sign = signing.stdout.toString().trim() === 'true' ? ['-S'] : [];
    const commits: string[] = [];
    for (const [index, { message, changes }] of drafts.entries()) {
      const parent = (stacked && commits.at(-1)) || base;
      const where = {
        root: join(scratch, String(index)),
        gitDir: repository.gitDir,
        indexFile: join(scratch, 'index'),
      };
      const tree = await storeTree(where, parent, changes, oldEntries);
      const commit = await git(repository, ['commit-tree', ...sign, '-p', parent, tree], { input: message });
      commits.push(commit.toString().trim());
    }
    return commits;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/**
 * Restates changes to files on disk as the changes between what two commits store, which is what the index needs. They
 * differ where git converts line endings or an encoding.
 */
export async function asStored(
  repository: Repository,
  from: string,
  to: string,
  changes: readonly FileChange[],
): Promise<FileChange[]> {
  const textsIn = async (commit: string, paths: string[]): Promise<Map<string, DecodedText>> => {
    const entries = await entriesIn(repository, commit);
    const ids = paths.map((path) => entries.get(path)!.split(' ')[2]!);
    const blobs = new BlobReader(repository);
    blobs.announce(ids);
    return new Map(paths.map((path, index) => [path, decodeText(blobs.read(ids[index]!, path))]));
  };
  const [before, after] = await Promise.all([
    textsIn(
      from,
      changes.flatMap((change) => (change.kind === 'create' ? [] : change.path)),
    ),
    textsIn(
      to,
      changes.flatMap((change) => pathAfter(change) ?? []),
    ),
  ]);
  return changes.map((change) => {
    const fresh = after.get(pathAfter(change) ?? '')?.text ?? '';
    if (change.kind === 'create') return { ...change, text: fresh };
    const { text, encoding } = before.get(change.path)!;
    if (change.kind === 'delete') return { ...change, before: text, encoding };
    if (text === change.before && fresh === textAfter(change)) return { ...change, encoding };
    const edits = editsBetween(text, fresh).map((edit) => ({ ...edit, rewrites: [] }));
    return { ...change, before: text, encoding, edits };
  });
}

/** The new contents pass through a folder, so that git converts their line endings and encoding as `git add` would. */
async function storeTree(
  where: GitLocation,
  parent: string,
  changes: readonly FileChange[],
  oldEntries: ReadonlyMap<string, string>,
): Promise<string> {
  const contents = [...contentsAfter(changes)];
  mkdirSync(where.root);
  for (const [path, bytes] of contents) {
    if (!bytes) continue;
    mkdirSync(dirname(join(where.root, path)), { recursive: true });
    writeFileSync(join(where.root, path), bytes);
  }
  const run = (args: string[], fields?: string[]): Promise<Buffer> =>
    git(where, [...PLAIN_INDEX, ...args], { input: fields && joinWithNul(fields) });
  await run(['read-tree', parent]);
  // A moved file takes its old entry along, for its mode.
  const freed = changes.filter(({ kind }) => kind === 'move' || kind === 'delete');
  const entries = [
    ...freed.map(({ path }) => `0 ${'0'.repeat(parent.length)}\t${path}`),
    ...freed.flatMap((change) => (change.kind === 'move' ? `${oldEntries.get(change.path)}\t${change.to}` : [])),
  ];
  if (entries.length > 0) await run(['update-index', '-z', '--index-info'], entries);
  await run(
    ['update-index', '--add', '-z', '--stdin'],
    contents.flatMap(([path, bytes]) => (bytes ? path : [])),
  );
  return (await run(['write-tree', '--missing-ok'])).toString().trim();
}

/** Each file's `<mode> blob <id>`, by path. */
async function entriesIn(repository: Repository, commit: string): Promise<Map<string, string>> {
  const rows = splitAtNul(await git(repository, ['ls-tree', '-r', '-z', '--full-tree', commit]));
  return new Map(rows.map((row) => [row.slice(row.indexOf('\t') + 1), row.slice(0, row.indexOf('\t'))]));
}
