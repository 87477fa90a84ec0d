import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { foldersAbove } from './listing.ts';
import type { Repository } from './repository.ts';

export interface FileState {
  bytes: Buffer;
  /** Absent for a new file, which gets the system's defaults. */
  access?: { mode: number; uid: number; gid: number };
}

/** One path of the work tree, from one state to another. `null` is no file. */
export interface FileStep {
  path: string;
  before: FileState | null;
  after: FileState | null;
}

/** A file, or its entry in the index, is no longer what the write was worked out on. */
export class ChangedMeanwhile extends Error {
  readonly path: string;

  constructor(path: string) {
    super(`${path} was changed by another program`);
    this.path = path;
  }
}

const TEMPORARY_NAME = /^\.regraft-\d+-\d+\.tmp$/;
const FILES_BETWEEN_CHECKPOINTS = 100;

/** `other` is a link, a pipe or the like. A folder counts as no file: the steps before may be about to empty it. */
export function readState({ root }: Repository, path: string): FileState | null | 'other' {
  return attempt('read', path, () => {
    const stats = statOf(join(root, path));
    if (!stats || stats.isDirectory()) return null;
    if (!stats.isFile()) return 'other';
    const access = { mode: stats.mode & 0o7777, uid: stats.uid, gid: stats.gid };
    return { bytes: fs.readFileSync(join(root, path)), access };
  });
}

/**
 * Gives a {@link readState} that tells these paths apart on any disk. Where letter case is ignored, `Tag.js` would
 * seem to exist already when `tag.js` is renamed to it.
 */
export function stateReader(
  repository: Repository,
  paths: readonly string[],
): (path: string) => ReturnType<typeof readState> {
  const spellings = new Map<string, number>();
  for (const path of new Set(paths)) spellings.set(path.toLowerCase(), (spellings.get(path.toLowerCase()) ?? 0) + 1);
  return (path) => {
    const state = readState(repository, path);
    return state && spellings.get(path.toLowerCase())! > 1 && !isSpelledSo(repository, path) ? null : state;
  };
}

export function sameContent(a: FileState | null | 'other', b: FileState | null): boolean {
  return a && b ? a !== 'other' && a.bytes.equals(b.bytes) : a === b;
}

/** Sorts steps into those whose file is in its first state and those in neither. The rest are done. */
export function triageFileSteps(
  repository: Repository,
  steps: readonly FileStep[],
): { possible: FileStep[]; blocked: string[] } {
  const stateOf = stateReader(
    repository,
    steps.map(({ path }) => path),
  );
  const [possible, blocked]: [FileStep[], string[]] = [[], []];
  for (const { path, before, after } of steps) {
    const now = stateOf(path);
    if (sameContent(now, after)) continue;
    if (now === 'other' || !sameContent(now, before)) blocked.push(path);
    else possible.push({ path, before: now, after: after && { ...after, access: now?.access ?? after.access } });
  }
  return { possible, blocked };
}

export interface PreparedStep extends FileStep {
  /** Holds the new content. */
  temporary?: string;
}

/** Writes each new content to a temporary file on the disk where it will stay. Changes none of the user's files. */
export async function prepareFiles(
  repository: Repository,
  steps: readonly FileStep[],
  checkpoint: () => Promise<void>,
): Promise<PreparedStep[]> {
  const { root } = repository;
  const prepared: PreparedStep[] = [];
  for (const [index, step] of steps.entries()) {
    const { path, before, after } = step;
    if (index % FILES_BETWEEN_CHECKPOINTS === FILES_BETWEEN_CHECKPOINTS - 1) await checkpoint();
    attempt('write', path, () => {
      // A rename would replace a read-only file without complaint.
      if (before) fs.accessSync(join(root, path), fs.constants.W_OK);
      if (!after) return prepared.push(step);
      const folder = before ? dirname(path) : makeFolderFor(repository, path);
      const temporary = join(root, folder, `.regraft-${process.pid}-${index}.tmp`);
      writeNewFile(temporary, after);
      return prepared.push({ ...step, temporary });
    });
  }
  return prepared;
}

/** Gives the new file's folder, or the nearest above it if a file or another letter case is still in that one's way. */
function makeFolderFor(repository: Repository, path: string): string {
  let parent = '.';
  for (const folder of foldersAbove(path).reverse()) {
    if (!statOf(join(repository.root, folder))) fs.mkdirSync(join(repository.root, folder));
    else if (!isFolder(repository, folder)) break;
    parent = folder;
  }
  return parent;
}

/** Deletes first, so that a path is free before another file, a folder or another letter case takes it. */
export async function carryOutFileSteps(
  repository: Repository,
  steps: readonly PreparedStep[],
  folders: { emptied: readonly string[] },
  checkpoint: () => Promise<void>,
): Promise<void> {
  const { root } = repository;
  let count = 0;
  const carryOutStep = async ({ path, before, temporary }: PreparedStep): Promise<void> => {
    if (++count % FILES_BETWEEN_CHECKPOINTS === 0) await checkpoint();
    const target = join(root, path);
    if (temporary && dirname(temporary) !== dirname(target)) {
      attempt('write', path, () => fs.mkdirSync(dirname(target), { recursive: true }));
    }
    if (!sameContent(readState(repository, path), before)) throw new ChangedMeanwhile(path);
    if (temporary) attempt('write', path, () => whenReleased(() => fs.renameSync(temporary, target)));
    else attempt('delete', path, () => whenReleased(() => fs.unlinkSync(target)));
  };
  for (const step of steps) if (!step.temporary) await carryOutStep(step);
  for (const folder of folders.emptied.toSorted().reverse()) {
    try {
      fs.rmdirSync(join(root, folder));
    } catch {
      // It still holds something.
    }
  }
  for (const step of steps) if (step.temporary) await carryOutStep(step);
}

/** The folders that the steps make and those that they may empty. The one that the user's shell is in stays. */
export function foldersOf(repository: Repository, steps: readonly FileStep[]): { made: string[]; emptied: string[] } {
  const above = (chosen: FileStep[]): string[] => [...new Set(chosen.flatMap(({ path }) => foldersAbove(path)))];
  const needed = new Set(above(steps.filter(({ after }) => after)));
  return {
    made: above(steps.filter(({ before }) => !before)).filter((folder) => !isFolder(repository, folder)),
    emptied: above(steps.filter(({ after }) => !after)).filter(
      (folder) => !needed.has(folder) && !repository.prefix.startsWith(`${folder}/`),
    ),
  };
}

/** Only the holder of the write lock may call this: any temporary file is then its own or a dead run's. */
export function removeTemporaryFiles({ root }: Repository, steps: readonly FileStep[]): void {
  for (const folder of new Set(['.', ...steps.flatMap(({ path }) => foldersAbove(path))])) {
    attempt('tidy', folder, () => {
      if (!statOf(join(root, folder))?.isDirectory()) return;
      for (const name of fs.readdirSync(join(root, folder))) {
        if (TEMPORARY_NAME.test(name)) fs.unlinkSync(join(root, folder, name));
      }
    });
  }
}

/** Runs an action on the disk, and puts a failure into the user's terms. */
export function attempt<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw diskFailure(verb, path, error);
  }
}

export function diskFailure(verb: string, path: string, error: unknown): RegraftError {
  if (error instanceof RegraftError) return error;
  const cause = /^E[A-Z]+: ([^,]+)/.exec(messageOf(error))?.[1] ?? messageOf(error);
  return new RegraftError(`Cannot ${verb} ${path}: ${cause}.`);
}

export function statOf(absolute: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(absolute, { throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOTDIR') return undefined;
    throw error;
  }
}

function isFolder(repository: Repository, path: string): boolean {
  return Boolean(statOf(join(repository.root, path))?.isDirectory()) && isSpelledSo(repository, path);
}

function isSpelledSo({ root }: Repository, path: string): boolean {
  return fs.realpathSync.native(join(root, path)).normalize().endsWith(join(path).normalize());
}

function writeNewFile(absolute: string, { bytes, access }: FileState): void {
  const descriptor = fs.openSync(absolute, 'wx', access?.mode);
  try {
    fs.writeFileSync(descriptor, bytes);
    if (!access) return;
    const made = fs.fstatSync(descriptor);
    if (made.uid !== access.uid || made.gid !== access.gid) {
      try {
        fs.fchownSync(descriptor, access.uid, access.gid);
      } catch {
        // Only root may give a file away, and root in a container is who needs to.
      }
    }
    if ((made.mode & 0o7777) !== access.mode) fs.fchmodSync(descriptor, access.mode);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** On Windows a file cannot be replaced while a virus scanner or an indexer has it open, which they do briefly. */
function whenReleased(action: () => void): void {
  for (let pause = 10; ; pause *= 2) {
    try {
      return action();
    } catch (error) {
      const busy = /^(?:EPERM|EACCES|EBUSY)$/.test((error as NodeJS.ErrnoException).code ?? '');
      if (process.platform !== 'win32' || !busy || pause > 1000) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}
