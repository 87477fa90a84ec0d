import { type Diagnostic, hasErrors } from '../plan/diagnostic.ts';
import { changedPaths, type FileChange, type Rewrite } from '../plan/plan.ts';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { ChangedMeanwhile, foldersOf } from './file-steps.ts';
import { stepsForIndex } from './index-target.ts';
import { pendingRun } from './interrupted.ts';
import { forget, forgetOldRuns, setState, writeJournal } from './journal.ts';
import { type RefMove, withBranchNames } from './ref-steps.ts';
import type { Repository } from './repository.ts';
import { holdingSignals } from './signals.ts';
import { carryOut, rollBack, type Transaction } from './transaction.ts';
import { unencodableChanges } from './unencodable.ts';
import { staleFile, stepsForWorkTree } from './work-tree-target.ts';
import { assertWritablePaths } from './writable-paths.ts';
import { withWriteLock } from './write-lock.ts';

export interface WriteOptions {
  /** What the changes were worked out on. Changes to the index reach the work tree too, around its unstaged edits. */
  target: 'work-tree' | 'index';
  /** What `regraft undo --list` calls this run. */
  label: string;
  /** The plan's. They tell how far the code that each edit depends on reaches. */
  rewrites?: readonly Rewrite[];
  /** Branches to move in the same transaction. */
  refs?: readonly RefMove[];
}

export interface WriteResult {
  /** If not, nothing at all has changed: there was nothing to write, or `diagnostics` has an error that says why. */
  written: boolean;
  diagnostics: Diagnostic[];
}

const LONGEST_LABEL = 200;

/** Writes all of the changes or none. A failure of git or the disk throws, after everything has been put back. */
export async function writePlan(
  repository: Repository,
  changes: readonly FileChange[],
  { target, label, rewrites = [], refs = [] }: WriteOptions,
): Promise<WriteResult> {
  assertWritablePaths(repository, changedPaths(changes));
  const unencodable = unencodableChanges(changes);
  if (unencodable.length > 0 || changes.length + refs.length === 0) return { written: false, diagnostics: unencodable };

  return withWriteLock(repository, async () => {
    const interrupted = pendingRun(repository);
    if (interrupted) throw new RegraftError(interrupted.message, interrupted.hint);
    const { files, indexes, diagnostics } =
      target === 'index'
        ? await stepsForIndex(repository, changes, rewrites)
        : await stepsForWorkTree(repository, changes);
    if (hasErrors(diagnostics)) {
      return { written: false, diagnostics: diagnostics.filter(({ severity }) => severity === 'error') };
    }
    const folders = foldersOf(repository, files);
    try {
      await transact(repository, label, { files, folders, indexes, refs: await withBranchNames(repository, refs) });
      return { written: true, diagnostics };
    } catch (error) {
      if (error instanceof ChangedMeanwhile) return { written: false, diagnostics: [staleFile(error.path)] };
      throw error;
    }
  });
}

function transact(repository: Repository, label: string, transaction: Transaction): Promise<void> {
  return holdingSignals(async (checkpoint) => {
    const shortLabel = label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL)}…` : label;
    const journaled = writeJournal(repository, shortLabel.replace(/\s+/g, ' '), transaction);
    try {
      await carryOut(repository, transaction, checkpoint, journaled);
      setState(repository, await journaled, 'done');
    } catch (error) {
      // If it is the journal that failed, nothing has been begun.
      const run = await journaled;
      try {
        await rollBack(repository, transaction);
        forget(repository, run);
      } catch (second) {
        throw new RegraftError(
          `${messageOf(error)} Putting things back failed too. ${messageOf(second)}`,
          'Once the cause is mended, run `regraft undo` to restore every file.',
        );
      }
      throw error instanceof RegraftError
        ? new RegraftError(`${error.message} Nothing was changed.`, error.hint)
        : error;
    }
    try {
      forgetOldRuns(repository);
    } catch {
      // The write is done, and the next one will tidy up.
    }
  });
}
