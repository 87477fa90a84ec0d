import { type Diagnostic, hasErrors } from '../plan/diagnostic.ts';
import { bytesAfter, bytesBefore, changedPaths, type FileChange, pathAfter, type Rewrite } from '../plan/plan.ts';
import { blobId } from '../snapshot/blob-id.ts';
import { decodeText, encodeText } from '../text/encoding.ts';
import { Lines } from '../text/lines.ts';
import { BlobReader } from './blobs.ts';
import { recodedPaths, toCheckoutForm, toStoredForm } from './checkout-encoding.ts';
import { aboutFile } from './file-diagnostic.ts';
import { type FileState, sameContent, stateReader } from './file-steps.ts';
import { indexInWaiting, type IndexUpdate, type StagedFile } from './index-steps.ts';
import { findEntry, type IndexEntry, listIndex, type Listing } from './listing.ts';
import type { Repository } from './repository.ts';
import { clashesWithEditsSetAside } from './set-aside.ts';
import { inexpressible, type Outcome, pathTaken, staleFile, type Steps, stepsByPath } from './work-tree-target.ts';

/** A change with what every version of its file needs to know. */
interface Fix {
  change: FileChange;
  before: Buffer | undefined;
  after: Buffer | undefined;
  rewrites: ReadonlyMap<string, Rewrite>;
}

const NEW_ENTRY: IndexEntry = {
  mode: '100644',
  id: '',
  conflicted: false,
  skipWorktree: false,
  assumeUnchanged: false,
};

/**
 * The steps for changes that were worked out on staged content. The index gets exactly the changes. The files on disk
 * get them around whatever unstaged edits they have, which neither reach the index nor are lost.
 */
export async function stepsForIndex(
  repository: Repository,
  changes: readonly FileChange[],
  allRewrites: readonly Rewrite[],
): Promise<Steps> {
  const paths = changedPaths(changes);
  const waiting = indexInWaiting(repository);
  const [listing, waitingListing, recoded] = await Promise.all([
    listIndex(repository, paths),
    waiting && listIndex({ ...repository, indexFile: waiting }, paths),
    recodedPaths(repository, paths),
  ]);
  const rewrites = new Map(allRewrites.map((rewrite) => [rewrite.id, rewrite]));
  const fixes = changes.map((change) => ({ change, before: bytesBefore(change), after: bytesAfter(change), rewrites }));
  const diagnostics = await clashesWithEditsSetAside(repository, changes);

  const indexes = [await stage(repository, repository.indexFile, listing, fixes, diagnostics)];
  if (waiting && !hasErrors(diagnostics)) {
    indexes.push(await stage(repository, waiting, waitingListing!, fixes, diagnostics));
  }
  if (hasErrors(diagnostics)) return { files: [], indexes: [], diagnostics };

  const stateOf = stateReader(repository, paths);
  const outcomes: Outcome<FileState>[] = [];
  for (const fix of fixes) {
    const state = fix.before ? stateOf(fix.change.path) : null;
    // The file is outside a sparse checkout, or its removal is itself an unstaged edit.
    if (state === 'other' || (fix.before && !state)) continue;
    const outcome = await onDisk(repository, fix, state, recoded, diagnostics);
    if (outcome) outcomes.push(outcome);
  }
  const { steps, occupied } = stepsByPath(outcomes, (path) => stateOf(path) !== null);
  return {
    files: steps.filter(({ before, after }) => !sameContent(before, after)),
    indexes,
    diagnostics: [...diagnostics, ...occupied.map(pathTaken)],
  };
}

async function stage(
  repository: Repository,
  indexFile: string,
  listing: Listing,
  fixes: readonly Fix[],
  diagnostics: Diagnostic[],
): Promise<IndexUpdate> {
  const isWaiting = indexFile !== repository.indexFile;
  const staged = (entry: IndexEntry, bytes: Buffer | undefined): StagedFile | null =>
    bytes ? { ...entry, id: blobId(bytes, repository.objectFormat), bytes } : null;
  const outcomes: Outcome<StagedFile>[] = [];
  for (const fix of fixes) {
    const { change } = fix;
    const entry = fix.before ? findEntry(listing, change.path) : NEW_ENTRY;
    const before = entry && staged(entry, fix.before);
    if (entry && !entry.conflicted && (!before || before.id === entry.id)) {
      outcomes.push({ change, before: before ?? null, after: staged(entry, fix.after) });
    } else if (!isWaiting) diagnostics.push(staleFile(change.path));
    else if (entry) {
      // Other content is staged here for a later commit, and needs the fix just as the file on disk does.
      const bytes = new BlobReader(repository).read(entry.id, change.path);
      const carried = await carry(fix, bytes);
      if (carried?.overlap === undefined && carried) {
        outcomes.push({ change, before: { ...entry, bytes }, after: staged(entry, carried.bytes) });
      } else {
        const message = 'This commit needs a fix here, and other changes that are staged for this file are in its way.';
        diagnostics.push(aboutFile(change.path, 'error', 'staged-overlap', message, 'Commit or unstage them first.'));
      }
    }
  }
  const { steps, occupied } = stepsByPath(outcomes, (path) => findEntry(listing, path) !== undefined);
  for (const path of occupied) diagnostics.push(pathTaken(path));
  return { indexFile, steps };
}

async function onDisk(
  repository: Repository,
  fix: Fix,
  state: FileState | null,
  recoded: ReadonlyMap<string, string>,
  diagnostics: Diagnostic[],
): Promise<Outcome<FileState> | undefined> {
  const { change } = fix;
  const to = pathAfter(change);
  const stored =
    state && recoded.has(change.path) ? await toStoredForm(repository, change.path, state.bytes) : state?.bytes;
  const carried = state ? stored && (await carry(fix, stored)) : { bytes: fix.after };
  if (!carried || carried.overlap !== undefined) diagnostics.push(overlapNotice(change, carried?.overlap));
  if (!carried) return to === undefined ? undefined : { change, before: state, after: state };
  if (!carried.bytes || to === undefined) return { change, before: state, after: null };
  if (state && stored?.equals(carried.bytes)) return { change, before: state, after: state };

  let bytes: Buffer | undefined = carried.bytes;
  if (recoded.has(to)) {
    // Git would write the line endings that it prefers, which need not be the ones that the file has.
    const again = state && stored && (await toCheckoutForm(repository, change.path, stored));
    const now = state && decodeText(state.bytes);
    if (now?.encoding.startsWith('utf-16') && !again?.equals(state!.bytes)) {
      bytes = (await carry(fix, state!.bytes))?.bytes;
    } else bytes = await toCheckoutForm(repository, to, bytes);
    if (!bytes) diagnostics.push(inexpressible(to, recoded.get(to)!));
  }
  return bytes && { change, before: state, after: { bytes, access: state?.access } };
}

/**
 * Makes a fix in another version of its file. `overlap` is the offset of the first edit that had to be left out; the
 * result is nothing if no part of the fix can be made.
 */
async function carry(fix: Fix, other: Buffer): Promise<{ bytes: Buffer | undefined; overlap?: number } | undefined> {
  const { change } = fix;
  if (change.kind === 'create' || fix.before?.equals(other)) return { bytes: fix.after };
  const { text, encoding } = decodeText(other);
  if (change.kind === 'delete') {
    return text.replaceAll('\r\n', '\n') === change.before.replaceAll('\r\n', '\n') ? { bytes: undefined } : undefined;
  }
  const isRecoded = (encoding === 'bytes') !== (change.encoding === 'bytes');
  if (isRecoded && change.edits.some((edit) => /[\u0080-\uffff]/.test(edit.text))) return undefined;
  const { carryEdits } = await import('./carry-edits.ts');
  const carried = carryEdits(change.before, change.edits, text, fix.rewrites);
  return { bytes: encodeText(carried.text, encoding), overlap: carried.leftOut[0]?.start };
}

function overlapNotice(change: FileChange, offset: number | undefined): Diagnostic {
  if (change.kind === 'delete') {
    const message = 'This file is deleted in the index. It has unstaged edits, so it stays on disk.';
    return aboutFile(change.path, 'warning', 'unstaged-overlap', message);
  }
  const message = 'The fix is staged, but your unstaged edits overlap it here, so the file on disk keeps your text.';
  const notice = aboutFile(change.path, 'warning', 'unstaged-overlap', message, '`git diff` shows the difference.');
  if (offset === undefined || change.kind === 'create') return notice;
  const lines = new Lines(change.before);
  const position = lines.position(offset);
  return { ...notice, ...position, excerpt: lines.text(position.line) };
}
