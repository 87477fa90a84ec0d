import { closeSync, lstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { blobId } from '../snapshot/blob-id.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';
import { BlobReader } from './blobs.ts';
import { type Entry, entryFinder, foldersAbove, isRegularFile, type Listing, regularPaths } from './listing.ts';
import type { Repository } from './repository.ts';

/** An entry without an id stands for whatever the disk holds; `null` for no file. */
export type Differences = ReadonlyMap<string, Entry | null>;

/** All that makes a snapshot, in a form that can be sent to a worker. Every snapshot is the index with differences. */
export interface SharedSnapshot {
  repository: Repository;
  listing: Listing;
  differences: Differences;
  /** Whether files are read as they are on disk, rather than as git stores them. */
  workTree: boolean;
}

export interface GitSnapshot extends Snapshot {
  share(): SharedSnapshot;
  /** Whether the path is a link or a submodule, or lies below one. What it holds cannot be known. */
  isOpaque(path: string): boolean;
}

/** Makes a snapshot from its data, in this thread or another. */
export function reopenSnapshot(shared: SharedSnapshot): GitSnapshot {
  const { repository, listing, differences, workTree } = shared;
  const blobs = new BlobReader(repository);
  const findEntry = entryFinder(listing);
  const hashed = new Map<string, string | undefined>();
  let paths: string[] | undefined;

  const entryOf = (path: string) => (differences.has(path) ? differences.get(path) : findEntry(path));
  const has = (path: string): boolean => isRegularFile(entryOf(path));
  // In the work tree, an entry that has an id of its own is a file outside the sparse checkout.
  const isOnDisk = (path: string): boolean => workTree && !differences.get(path)?.id;

  function read(path: string, readFile: ReadFile = readFileSync): Buffer | undefined {
    const entry = entryOf(path);
    if (!entry || !isRegularFile(entry)) return undefined;
    if (isOnDisk(path)) return readFromDisk(repository, path, readFile);
    return blobs.peek(entry.id) ?? checkedOutCopy(repository, path, entry.id) ?? blobs.read(entry.id, path);
  }

  return {
    has,
    read: (path) => read(path),
    peek: (path) => read(path, peekAtFile),
    paths() {
      if (paths) return paths;
      paths = regularPaths(listing);
      if (differences.size > 0) paths = paths.filter((path) => !differences.has(path));
      for (const [path, entry] of differences) if (isRegularFile(entry)) paths.push(path);
      return paths.sort();
    },
    id(path) {
      const entry = entryOf(path);
      if (!entry || !isRegularFile(entry)) return undefined;
      if (entry.id) return entry.id;
      if (!hashed.has(path)) {
        const bytes = read(path);
        hashed.set(path, bytes && blobId(bytes, repository.objectFormat));
      }
      return hashed.get(path);
    },
    prefetch(wanted) {
      blobs.announce(wanted.flatMap((path) => (!isOnDisk(path) && entryOf(path)?.id) || []));
    },
    isOpaque: (path) => [path, ...foldersAbove(path)].some((each) => Boolean(entryOf(each)) && !has(each)),
    share: () => shared,
  };
}

type ReadFile = (absolute: string) => Buffer;

let scratch: Buffer | undefined;

/** Saves asking for the size and allocating, which are most of the cost of reading a small file. */
function peekAtFile(absolute: string): Buffer {
  scratch ??= Buffer.allocUnsafeSlow(2 ** 20);
  const descriptor = openSync(absolute, 'r');
  try {
    for (let length = 0; length < scratch.length;) {
      const more = readSync(descriptor, scratch, length, scratch.length - length, null);
      if (more === 0) return scratch.subarray(0, length);
      length += more;
    }
  } finally {
    closeSync(descriptor);
  }
  return readFileSync(absolute);
}

function readFromDisk({ root }: Repository, path: string, readFile: ReadFile): Buffer | undefined {
  try {
    return readFile(`${root}/${path}`);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new RegraftError(`Cannot read ${path}: ${messageOf(error)}`);
  }
}

/** The file on disk, if its hash proves it to be the blob. That costs a hundredth of what starting git does. */
function checkedOutCopy({ root, objectFormat }: Repository, path: string, id: string): Buffer | undefined {
  try {
    if (!lstatSync(join(root, path), { throwIfNoEntry: false })?.isFile()) return undefined;
    const bytes = readFileSync(join(root, path));
    if (blobId(bytes, objectFormat) === id) return bytes;
    if (!bytes.includes('\r\n')) return undefined;
    const normalized = Buffer.from(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1');
    return blobId(normalized, objectFormat) === id ? normalized : undefined;
  } catch {
    return undefined;
  }
}
