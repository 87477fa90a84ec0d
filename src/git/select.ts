import type { Diagnostic } from '../plan/diagnostic.ts';
import { attributeValues } from './attributes.ts';
import {
  type CommitAgainstIndex,
  compareIndexWith,
  compareWorkTree,
  inspectUnwatched,
  isInstalled,
} from './differences.ts';
import { aboutFile } from './file-diagnostic.ts';
import { type Entry, findEntry, listIndex, type Listing } from './listing.ts';
import { expandPaths } from './named-paths.ts';
import { findRenames } from './renames.ts';
import type { Repository } from './repository.ts';
import { incomingCommits, mergeBase } from './revisions.ts';
import { type Differences, type GitSnapshot, reopenSnapshot } from './snapshots.ts';

/** `staged` and `commit` read the index, the others the work tree. `commit` is the hook's: it minds merges. */
export type SelectionMode = 'all' | 'changed' | 'staged' | 'since' | 'commit';

export interface SelectionRequest {
  mode: SelectionMode;
  /** For `since`. */
  ref?: string;
  /** As the user typed them. They narrow `files`, and nothing else. */
  paths?: readonly string[];
  /** Which files the caller can work on. No others are selected, or get a notice. */
  accepts?: (path: string) => boolean;
  /** For `all`: only the snapshot is wanted, so no file is selected. */
  isSnapshotOnly?: boolean;
}

/** How the selection's snapshot differs from an earlier commit. */
export interface Change {
  before: GitSnapshot;
  /** Every file edited, added or deleted, of whatever kind; sorted. */
  paths: string[];
  /** New paths by old path. Both are among `paths`. */
  renames: ReadonlyMap<string, string>;
}

export interface Selection {
  snapshot: GitSnapshot;
  /** The files to work on, sorted. */
  files: string[];
  /** Absent for `all`. */
  change?: Change;
  /** In a merge, the change against each parent but `HEAD`. A problem is new only if it is new against all. */
  otherParents: Change[];
  /** Files that were left out, and why. */
  notices: Diagnostic[];
  /** It is known that no tracked file differs from `HEAD`. */
  isCommitted: boolean;
}

/** What git has to say about the index, the work tree and the commits to compare them with. */
interface Survey {
  listing: Listing;
  bases: CommitAgainstIndex[];
  /** Absent if the selection reads the index. */
  unstaged: Differences | undefined;
  isCommitted: boolean;
}

/** Stands for a file that is there and cannot be looked into, as a link does. */
const OPAQUE: Entry = { mode: '120000', id: '' };

/** Takes a snapshot and chooses the files of it to work on. */
export async function select(repository: Repository, request: SelectionRequest): Promise<Selection> {
  const { accepts = () => true } = request;
  const surveying = survey(repository, request);
  if (request.isSnapshotOnly) {
    const found = await surveying;
    return { ...snapshotsOf(repository, found, accepts), files: [], notices: [], isCommitted: found.isCommitted };
  }
  const choosing = surveying.then((found) => choose(repository, request, found));
  const candidates = choosing.then(({ files, change }) => change?.paths.filter(accepts) ?? files);
  const [found, selection, filters] = await Promise.all([
    surveying,
    choosing,
    attributeValues(repository, 'filter', candidates, request.mode === 'commit' ? 'working-tree-encoding' : undefined),
  ]);
  if (filters.size === 0) return selection;

  const filtered = selection.files.filter((path) => filters.has(path));
  const notices = filtered.map((path) =>
    skipped(path, `Skipped: git stores this file through the \`${filters.get(path)}\` filter.`),
  );
  // What git stores for such a file is a pointer or a cipher, so the check must not compare its versions either.
  const opaque = selection.change ? [...filters.keys()].filter(selection.snapshot.has) : [];
  return {
    ...selection,
    ...snapshotsOf(repository, found, accepts, opaque),
    files: selection.files.filter((path) => !filters.has(path)),
    notices: [...selection.notices, ...notices],
  };
}

async function survey(repository: Repository, { mode, ref = 'HEAD' }: SelectionRequest): Promise<Survey> {
  const compareWithBases = async () => {
    if (mode === 'all') return [];
    const base = mode === 'since' ? await mergeBase(repository, ref) : 'HEAD';
    const bases = [base, ...(mode === 'commit' ? incomingCommits(repository) : [])];
    return Promise.all(bases.map((commit) => compareIndexWith(repository, commit)));
  };
  const [status, listing, bases] = await Promise.all([
    mode === 'staged' || mode === 'commit' ? undefined : compareWorkTree(repository),
    listIndex(repository),
    compareWithBases(),
  ]);
  return { listing, bases, unstaged: status?.unstaged, isCommitted: status?.isCommitted ?? false };
}

function snapshotsOf(
  repository: Repository,
  { listing, bases, unstaged }: Survey,
  accepts: (path: string) => boolean,
  opaque: readonly string[] = [],
): Pick<Selection, 'snapshot' | 'change' | 'otherParents'> {
  const open = (differing: Iterable<[string, Entry | null]>, workTree: boolean): GitSnapshot => {
    const differences = new Map(differing);
    for (const path of opaque) differences.set(path, OPAQUE);
    return reopenSnapshot({ repository, listing, differences, workTree });
  };
  const snapshot = unstaged
    ? open([...inspectUnwatched(repository, listing), ...unstaged], true)
    : open(
        bases[0]!.intended.map((path) => [path, null]),
        false,
      );
  const [change, ...otherParents] = bases.map(({ committed }): Change => {
    const before = open(committed, false);
    const differs = (path: string): boolean =>
      before.has(path) !== snapshot.has(path) || before.id(path) !== snapshot.id(path);
    const paths = [...new Set([...committed.keys(), ...(unstaged?.keys() ?? [])])].filter(differs).sort();
    return { before, paths, renames: findRenames(before, snapshot, paths, accepts) };
  });
  return { snapshot, change, otherParents };
}

async function choose(repository: Repository, request: SelectionRequest, found: Survey): Promise<Selection> {
  const { paths = [], accepts = () => true } = request;
  const { snapshot, change, otherParents } = snapshotsOf(repository, found, accepts);
  const unspellable = found.bases[0]?.unspellable ?? [];
  const notices = unspellable.filter(accepts).map((path) => skipped(path, "Skipped: the file's name is not UTF-8."));

  let files = change ? change.paths.filter(snapshot.has) : snapshot.paths();
  for (const parent of otherParents) {
    const differing = new Set(parent.paths);
    files = files.filter((path) => differing.has(path));
  }
  if (paths.length > 0) {
    const deleted = change?.paths.filter((path) => !snapshot.has(path)) ?? [];
    const named = await expandPaths(repository, snapshot, deleted, paths);
    files = files.filter((path) => named.files.has(path));
    for (const path of named.opaque) notices.push(skipped(path, 'Skipped: links and submodules are not followed.'));
  }
  if (!paths.some((path) => path.includes('node_modules'))) files = files.filter((path) => !isInstalled(path));
  files = files.filter(accepts);

  const { listing, differences, workTree } = snapshot.share();
  const unavailable = new Set(
    files.filter((path) => (workTree ? differences.get(path)?.id : findEntry(listing, path)?.conflicted)),
  );
  const [first] = unavailable;
  if (first !== undefined) {
    const others = unavailable.size > 1 ? `, with ${unavailable.size - 1} more` : '';
    const reason = workTree ? 'not checked out' : 'a conflict is not resolved yet';
    notices.push(skipped(first, `Skipped${others}: ${reason}.`));
  }
  const available = files.filter((path) => !unavailable.has(path));
  return { snapshot, files: available, change, otherParents, notices, isCommitted: found.isCommitted };
}

function skipped(path: string, message: string): Diagnostic {
  return aboutFile(path, 'info', 'skipped-file', message);
}
