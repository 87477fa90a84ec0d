import {
  carryOutFileSteps,
  type FileStep,
  type PreparedStep,
  prepareFiles,
  removeTemporaryFiles,
  triageFileSteps,
} from './file-steps.ts';
import { type IndexUpdate, refreshIndex, storeStagedContent, triageIndexUpdate, updateIndex } from './index-steps.ts';
import { moveRefs, type RefMove, triageRefMoves } from './ref-steps.ts';
import type { Repository } from './repository.ts';

/** Everything that one write changes. Each step holds both its states, so a transaction can be turned round. */
export interface Transaction {
  files: FileStep[];
  /** Folders that the new files need, and folders to remove if the steps leave them empty. */
  folders: { made: string[]; emptied: string[] };
  /** The last is for the index that outlives the command. */
  indexes: IndexUpdate[];
  refs: RefMove[];
}

/**
 * Does the steps, and stops at the first that fails. All that needs space or a lock comes first, so that what is left
 * once the first file has been replaced is renames. `checkpoint` may throw to stop it. Until the transaction is
 * `journaled`, it only starts git and stores blobs, to which nothing refers yet.
 */
export async function carryOut(
  repository: Repository,
  transaction: Transaction,
  checkpoint: () => Promise<void>,
  journaled: Promise<unknown> = Promise.resolve(),
): Promise<void> {
  const { files, folders, indexes, refs } = transaction;
  const preparing = journaled.then(() => prepareFiles(repository, files, checkpoint));
  const ready = whenStored(storeStagedContent(repository, indexes), preparing);
  for (const update of indexes) await updateIndex(repository, update, ready);
  const prepared = await ready;
  await checkpoint();
  await carryOutFileSteps(repository, prepared, folders, checkpoint);
  await moveRefs(repository, refs);
  await Promise.all(indexes.map((update) => refreshIndex(repository, update)));
  await checkpoint();
}

/** Waits for the new blobs and the temporary files. If one of the two fails, it still waits for the other. */
async function whenStored(storing: Promise<void>, preparing: Promise<PreparedStep[]>): Promise<PreparedStep[]> {
  const [stored, prepared] = await Promise.allSettled([storing, preparing]);
  if (prepared.status === 'rejected') throw prepared.reason;
  if (stored.status === 'rejected') throw stored.reason;
  return prepared.value;
}

export interface Reversal {
  /** Takes back each step that was done and still stands. */
  transaction: Transaction;
  /** Files that are neither as they were before the transaction nor as it left them. */
  editedFiles: string[];
  movedRefs: string[];
}

/**
 * Works out from the state of things how to take back a transaction, however far it got, and clears away its
 * temporary files. Rolling back a failed write, recovering from a killed one and undoing a finished one are all this.
 */
export async function reversalOf(repository: Repository, done: Transaction): Promise<Reversal> {
  removeTemporaryFiles(repository, done.files);
  const files = triageFileSteps(repository, done.files.map(turnRound));
  const moves = done.refs.map(({ name, from, to }) => ({ name, from: to, to: from }));
  const [refs, ...indexes] = await Promise.all([
    triageRefMoves(repository, moves),
    ...done.indexes.map(({ indexFile, steps }) =>
      triageIndexUpdate(repository, { indexFile, steps: steps.map(turnRound) }),
    ),
  ]);
  const folders = { made: done.folders.emptied, emptied: done.folders.made };
  return {
    transaction: { files: files.possible, folders, indexes, refs: refs.possible },
    editedFiles: files.blocked,
    movedRefs: refs.blocked,
  };
}

export async function rollBack(repository: Repository, done: Transaction): Promise<void> {
  await carryOut(repository, (await reversalOf(repository, done)).transaction, async () => {});
}

function turnRound<Step extends { before: unknown; after: unknown }>(step: Step): Step {
  return { ...step, before: step.after, after: step.before };
}
