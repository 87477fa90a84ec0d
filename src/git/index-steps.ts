import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { RegraftError } from '../plan/regraft-error.ts';
import { ChangedMeanwhile } from './file-steps.ts';
import { FEW_PATHS, findEntry, type IndexEntry, listIndex } from './listing.ts';
import type { Repository } from './repository.ts';
import { joinWithNul, outputOf, tryGit } from './spawn.ts';
import { storeBlobs } from './store-blobs.ts';

/** An entry with its content, which git may have discarded by the time of an undo. */
export interface StagedFile extends IndexEntry {
  bytes: Buffer;
}

export interface IndexStep {
  path: string;
  before: StagedFile | null;
  after: StagedFile | null;
}

export interface IndexUpdate {
  indexFile: string;
  steps: IndexStep[];
}

const LOCK_PATIENCE_MS = 2000;

/**
 * `git commit <path>` commits from a temporary index, while the real one waits in its lock file. Unless that gets the
 * fix as well, it shows the unfixed text as staged once the commit is done.
 */
export function indexInWaiting({ indexFile }: Repository): string | undefined {
  const waiting = join(dirname(indexFile), 'index.lock');
  return /^next-index-\d+\.lock$/.test(basename(indexFile)) && existsSync(waiting) ? waiting : undefined;
}

export function storeStagedContent(repository: Repository, updates: readonly IndexUpdate[]): Promise<void> {
  const staged = updates.flatMap(({ steps }) => steps.flatMap(({ after }) => after ?? []));
  return storeBlobs(repository, [...new Map(staged.map(({ id, bytes }) => [id, bytes])).values()]);
}

/** Keeps the steps whose entry is in its first state. Whatever else has been staged since is left alone. */
export async function triageIndexUpdate(repository: Repository, update: IndexUpdate): Promise<IndexUpdate> {
  const { indexFile, steps } = update;
  if (steps.length === 0) return update;
  const listing = await listIndex(
    { ...repository, indexFile },
    steps.map(({ path }) => path),
  );
  return {
    indexFile,
    steps: steps.filter(({ path, before }) => {
      const entry = findEntry(listing, path);
      return entry?.id === before?.id && !entry?.conflicted;
    }),
  };
}

/** Git starts at once, but is given the entries only when all is `ready`, and none if that fails. */
export async function updateIndex(repository: Repository, update: IndexUpdate, ready: Promise<unknown>): Promise<void> {
  const { indexFile, steps } = update;
  // An interrupted `git commit` takes its temporary index away. Making it anew would leave a lock that nobody holds.
  if (steps.length === 0 || isAbandoned(indexFile)) return;
  const run = async (flags: string[], records: string[], beforeRetry?: () => Promise<void>): Promise<void> => {
    const args = ['update-index', '-z', ...flags];
    for (const deadline = Date.now() + LOCK_PATIENCE_MS; ; await beforeRetry?.()) {
      const input = ready.then(() => joinWithNul(records));
      // Nothing may still be under way when a failure is rolled back.
      const result = await tryGit({ ...repository, indexFile }, args, { input, isQuiet: true }).finally(() => ready);
      if (result.status === 0 || !result.stderr.includes(".lock': File exists")) return void outputOf(args, result);
      if (Date.now() > deadline) {
        throw new RegraftError(
          `Another git process is using the index: ${indexFile}.lock exists.`,
          'Try again when it has finished. If no git process is running, delete that file.',
        );
      }
      await sleep(100);
    }
  };

  const removals = steps.filter(({ after }) => !after).map(({ path, before }) => `0 ${before!.id}\t${path}`);
  const entries = steps.flatMap(({ path, after }) => (after ? `${after.mode} ${after.id}\t${path}` : []));
  await run(['--index-info'], [...removals, ...entries], async () => {
    const intact = new Set((await triageIndexUpdate(repository, update)).steps);
    const changed = steps.find((step) => !intact.has(step));
    if (changed) throw new ChangedMeanwhile(changed.path);
  });
  // A replaced entry has lost its flags.
  for (const [flag, key] of [
    ['--skip-worktree', 'skipWorktree'],
    ['--assume-unchanged', 'assumeUnchanged'],
  ] as const) {
    const paths = steps.filter(({ after }) => after?.[key]).map(({ path }) => path);
    if (paths.length > 0) await run([flag, '--stdin'], paths);
  }
}

/** Lets git see that the replaced entries match their files. Failing is harmless: the next `git status` does it. */
export async function refreshIndex(repository: Repository, { indexFile, steps }: IndexUpdate): Promise<void> {
  const paths = steps.filter(({ after }) => after && !after.skipWorktree).map(({ path }) => path);
  if (paths.length === 0 || isAbandoned(indexFile)) return;
  const args =
    paths.length <= FEW_PATHS
      ? ['add', '--refresh', '--', ...paths]
      : ['update-index', '-q', '--ignore-submodules', '--unmerged', '--refresh'];
  await tryGit({ ...repository, indexFile }, args, { isQuiet: true });
}

function isAbandoned(indexFile: string): boolean {
  return indexFile.endsWith('.lock') && !existsSync(indexFile);
}
