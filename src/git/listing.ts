import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { BEYOND_ASCII } from '../text/encoding.ts';
import { git, type GitLocation } from './spawn.ts';

/** A file, link or submodule as git records it. */
export interface Entry {
  /** Such as `100644`. */
  mode: string;
  id: string;
}

export interface IndexEntry extends Entry {
  conflicted: boolean;
  skipWorktree: boolean;
  assumeUnchanged: boolean;
}

/**
 * The index as `git ls-files` prints it, one character a byte: sorted records such as `H 100644 <id> 0\t<path>\0`.
 * It is searched as it is, so that a commit of three files does no work for the other thirty thousand.
 */
export type Listing = string;

/** Up to this many paths go on a command line. Git compares each with every entry, and Windows limits the length. */
export const FEW_PATHS = 30;

/** Lists the whole index, or at least the given paths. */
export async function listIndex(where: GitLocation, paths: readonly string[] = []): Promise<Listing> {
  const bytes = bytesOfIndex(where);
  const last = wholeListings.get(where);
  if (bytes && last?.bytes.equals(bytes)) return last.listing;
  const only = paths.length <= FEW_PATHS ? paths : [];
  const listing = (await git(where, ['ls-files', '--stage', '-v', '-z', '--', ...only])).toString('latin1');
  if (bytes && only.length === 0) wholeListings.set(where, { bytes, listing });
  return listing;
}

/** A write lists the index again to see that it has not changed. Comparing its bytes is quicker than asking git. */
const wholeListings = new WeakMap<GitLocation, { bytes: Buffer; listing: Listing }>();

function bytesOfIndex({ indexFile }: GitLocation): Buffer | undefined {
  try {
    return indexFile === undefined ? undefined : readFileSync(indexFile);
  } catch {
    return undefined;
  }
}

export function isRegularFile(entry: Entry | null | undefined): boolean {
  return entry?.mode.startsWith('100') ?? false;
}

/** Of the versions of a conflicted file, gives ours if there is one. */
export function findEntry(listing: Listing, path: string): IndexEntry | undefined {
  const key = encodePath(path);
  let [low, high] = [0, listing.length];
  while (low < high) {
    const end = listing.indexOf('\0', (low + high) >>> 1);
    const start = listing.lastIndexOf('\0', end - 1) + 1;
    if (listing.slice(listing.indexOf('\t', start) + 1, end) < key) low = end + 1;
    else high = start;
  }
  return entryAt(listing, low, key);
}

/** Gives a {@link findEntry} that makes a table of the listing once searching it has cost about as much. */
export function entryFinder(listing: Listing): (path: string) => IndexEntry | undefined {
  let searchesLeft = 100 + listing.length / 2000;
  let starts: Map<string, number> | undefined;
  return (path) => {
    if (!starts && searchesLeft-- > 0) return findEntry(listing, path);
    if (!starts) {
      starts = new Map();
      for (let start = 0, end = 0; start < listing.length; start = end + 1) {
        end = listing.indexOf('\0', start);
        const key = listing.slice(listing.indexOf('\t', start) + 1, end);
        if (!starts.has(key)) starts.set(key, start);
      }
    }
    const key = encodePath(path);
    const start = starts.get(key);
    return start === undefined ? undefined : entryAt(listing, start, key);
  };
}

function entryAt(listing: Listing, start: number, key: string): IndexEntry | undefined {
  const tab = listing.indexOf('\t', start);
  const end = tab + 1 + key.length;
  if (tab === -1 || listing[end] !== '\0' || !listing.startsWith(key, tab + 1)) return undefined;
  const [tag, stage] = [listing[start]!, listing[tab - 1]];
  return (
    (stage === '1' ? entryAt(listing, end + 1, key) : undefined) ?? {
      mode: listing.slice(start + 2, start + 8),
      id: listing.slice(start + 9, tab - 2),
      conflicted: stage !== '0',
      skipWorktree: tag === 'S' || tag === 's',
      assumeUnchanged: tag >= 'a',
    }
  );
}

/** The paths of regular files, in git's order. A name that is not UTF-8 cannot be spelled, and is left out. */
export function regularPaths(listing: Listing): string[] {
  const paths: string[] = [];
  const ascii = !BEYOND_ASCII.test(listing);
  for (let start = 0, end = 0; start < listing.length; start = end + 1) {
    const tab = listing.indexOf('\t', start);
    end = listing.indexOf('\0', tab);
    if (!listing.startsWith('100', start + 2)) continue;
    const path = ascii ? listing.slice(tab + 1, end) : decodePath(listing.slice(tab + 1, end));
    if (path !== undefined && (listing[tab - 1] === '0' || path !== paths.at(-1))) paths.push(path);
  }
  return paths;
}

/** The paths of entries whose file git does not look at: those marked skip-worktree or assume-unchanged. */
export function unwatchedPaths(listing: Listing): string[] {
  return [...listing.matchAll(/(?:^|\0)[Sa-z] 100[^\t]+\t([^\0]+)/g)].flatMap((match) => decodePath(match[1]!) ?? []);
}

function encodePath(path: string): string {
  return BEYOND_ASCII.test(path) ? Buffer.from(path).toString('latin1') : path;
}

/** Takes one character a byte. */
export function decodePath(raw: string): string | undefined {
  if (!BEYOND_ASCII.test(raw)) return raw;
  const bytes = Buffer.from(raw, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : undefined;
}

/** `a/b/c.js` gives `a/b`, then `a`. */
export function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let end = path.lastIndexOf('/'); end > 0; end = path.lastIndexOf('/', end - 1)) folders.push(path.slice(0, end));
  return folders;
}
