import { isAscii } from 'node:buffer';
import type { Diagnostic } from '../plan/diagnostic.ts';
import { bytesAfter, bytesBefore, changedPaths, type FileChange, pathAfter } from '../plan/plan.ts';
import { blobId } from '../snapshot/blob-id.ts';
import { recodedPaths, toCheckoutForm } from './checkout-encoding.ts';
import { aboutFile } from './file-diagnostic.ts';
import { type FileState, type FileStep, sameContent, stateReader } from './file-steps.ts';
import type { IndexUpdate } from './index-steps.ts';
import { findEntry, listIndex } from './listing.ts';
import type { Repository } from './repository.ts';

/** What a plan comes to on one target. An error among the diagnostics means that it must not be written. */
export interface Steps {
  files: FileStep[];
  indexes: IndexUpdate[];
  diagnostics: Diagnostic[];
}

/** What one change does to the file on disk: `before` leaves the change's path, and `after` arrives at its new one. */
export interface Outcome<State> {
  change: FileChange;
  before: State | null;
  after: State | null;
}

/** The steps for changes that were worked out on the files on disk. */
export async function stepsForWorkTree(repository: Repository, changes: readonly FileChange[]): Promise<Steps> {
  const stateOf = stateReader(repository, changedPaths(changes));
  const diagnostics: Diagnostic[] = [];
  const outcomes: Outcome<FileState>[] = [];
  const absent: FileChange[] = [];
  for (const change of changes) {
    const [expected, bytes] = [bytesBefore(change), bytesAfter(change)];
    const before = expected ? stateOf(change.path) : null;
    if (before === 'other') diagnostics.push(staleFile(change.path));
    else if (expected && !before) absent.push(change);
    else if (expected && !sameContent(before, { bytes: expected })) diagnostics.push(staleFile(change.path));
    else outcomes.push({ change, before, after: bytes ? { bytes, access: before?.access } : null });
  }

  const listing =
    absent.length === 0
      ? ''
      : await listIndex(
          repository,
          absent.map(({ path }) => path),
        );
  for (const change of absent) {
    const { path } = change;
    const entry = findEntry(listing, path);
    if (!entry?.skipWorktree || entry.id !== blobId(bytesBefore(change)!, repository.objectFormat)) {
      diagnostics.push(staleFile(path));
    } else if (change.kind === 'edit') {
      const access = entry.mode === '100755' ? { mode: 0o755, uid: -1, gid: -1 } : undefined;
      outcomes.push({ change, before: null, after: { bytes: bytesAfter(change)!, access } });
      const message = 'This file is outside the sparse checkout. It had to change, so it is now on disk.';
      diagnostics.push(aboutFile(path, 'warning', 'not-checked-out', message, 'Stage it with `git add --sparse`.'));
    } else {
      const message = `Cannot ${change.kind} a file that is outside the sparse checkout.`;
      diagnostics.push(aboutFile(path, 'error', 'not-checked-out', message, 'Run `git sparse-checkout add` for it.'));
    }
  }

  // A file of ASCII reads as UTF-8, whichever code page its attributes give it.
  const widened = outcomes.filter(
    ({ before, after }) => after && (!before || (isAscii(before.bytes) && !isAscii(after.bytes))),
  );
  const recoded = await recodedPaths(
    repository,
    widened.map(({ change }) => pathAfter(change)!),
  );
  for (const { change, after } of widened) {
    const path = pathAfter(change)!;
    if (!recoded.has(path) || (change.kind !== 'create' && change.encoding !== 'utf-8')) continue;
    const bytes = await toCheckoutForm(repository, path, after!.bytes);
    if (bytes) after!.bytes = bytes;
    else diagnostics.push(inexpressible(path, recoded.get(path)!));
  }
  const { steps, occupied } = stepsByPath(outcomes, (path) => stateOf(path) !== null);
  return { files: steps, indexes: [], diagnostics: [...diagnostics, ...occupied.map(pathTaken)] };
}

/** Restates outcomes path by path. `occupied` are the new paths that hold a file which no outcome takes away. */
export function stepsByPath<State extends { bytes: Buffer }>(
  outcomes: readonly Outcome<State>[],
  exists: (path: string) => boolean,
): { steps: { path: string; before: State | null; after: State | null }[]; occupied: string[] } {
  const steps = new Map<string, { path: string; before: State | null; after: State | null }>();
  for (const { change, before } of outcomes) {
    if (before) steps.set(change.path, { path: change.path, before, after: null });
  }
  const occupied: string[] = [];
  for (const { change, after } of outcomes) {
    const path = pathAfter(change);
    if (!after || path === undefined) continue;
    const step = steps.get(path);
    if (step ? step.after : exists(path)) occupied.push(path);
    steps.set(path, { path, before: step?.before ?? null, after });
  }
  return { steps: [...steps.values()], occupied };
}

export function staleFile(path: string): Diagnostic {
  const message = 'This file has changed since regraft read it, so nothing was written.';
  return aboutFile(path, 'error', 'stale-file', message, 'Run the command again.');
}

export function pathTaken(path: string): Diagnostic {
  const message = 'A new file would take the place of this one, so nothing was written.';
  return aboutFile(path, 'error', 'file-exists', message, 'Move or delete it, then run the command again.');
}

export function inexpressible(path: string, encoding: string): Diagnostic {
  const message = `The new text cannot be written in ${encoding}, this file's working-tree-encoding.`;
  return aboutFile(path, 'error', 'unknown-encoding', message, 'Spell the text with escapes such as \\u00e9.');
}
