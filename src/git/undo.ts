import type { Diagnostic } from '../plan/diagnostic.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { aboutFile } from './file-diagnostic.ts';
import { ChangedMeanwhile } from './file-steps.ts';
import { forget, type Heading, listRuns, readHeading, readTransaction, type Run, setState } from './journal.ts';
import type { Repository } from './repository.ts';
import { holdingSignals } from './signals.ts';
import { carryOut, reversalOf, rollBack, type Transaction } from './transaction.ts';
import { assertWritablePaths } from './writable-paths.ts';
import { withWriteLock } from './write-lock.ts';

export interface RecordedRun extends Heading {
  interrupted: boolean;
}

export interface UndoOptions {
  /** Works out what would be restored, and restores nothing. */
  dry?: boolean;
  /** Leaves alone what has changed since the run and restores the rest, instead of refusing. */
  skipEdited?: boolean;
}

export interface UndoResult {
  run: RecordedRun;
  /** What takes the run back. */
  transaction: Transaction;
  written: boolean;
  diagnostics: Diagnostic[];
}

/** The runs that can be undone, in the order in which they would be. */
export function undoableRuns(repository: Repository): RecordedRun[] {
  return startedRuns(repository).map((run) => describe(repository, run));
}

/** Takes back the latest run, whether it finished or was killed. Gives nothing if there is none. */
export function undoLatestRun(repository: Repository, options: UndoOptions = {}): Promise<UndoResult | undefined> {
  return withWriteLock(repository, async () => {
    const [run] = startedRuns(repository);
    if (!run) return undefined;
    const recorded = readTransaction(repository, run);
    assertWritablePaths(
      repository,
      recorded.files.map(({ path }) => path),
    );
    const { transaction, editedFiles, movedRefs } = await reversalOf(repository, recorded);
    const diagnostics = [
      ...editedFiles.map((path) => changedSince(path, 'This file has been edited since that run', options)),
      ...movedRefs.map((name) => changedSince(name, 'This branch has moved since that run, or is in use', options)),
    ];
    const result = { run: describe(repository, run), transaction, written: false, diagnostics };
    if (options.dry || (diagnostics.length > 0 && !options.skipEdited)) return result;
    try {
      await restore(repository, run, transaction);
      return { ...result, written: true };
    } catch (error) {
      if (!(error instanceof ChangedMeanwhile)) throw error;
      return { ...result, diagnostics: [changedSince(error.path, 'This file was edited during the undo', {})] };
    }
  });
}

/** An undo needs no journal of its own. Killed, it leaves the run half done, which the next undo takes back. */
function restore(repository: Repository, run: Run, transaction: Transaction): Promise<void> {
  return holdingSignals(async (checkpoint) => {
    const pending = setState(repository, run, 'pending');
    try {
      await carryOut(repository, transaction, checkpoint);
      forget(repository, pending);
    } catch (error) {
      await rollBack(repository, transaction);
      setState(repository, pending, run.state);
      throw error instanceof RegraftError
        ? new RegraftError(`${error.message} Nothing was undone.`, error.hint)
        : error;
    }
  });
}

function startedRuns(repository: Repository): Run[] {
  return listRuns(repository).filter(({ state }) => state !== 'draft');
}

function describe(repository: Repository, run: Run): RecordedRun {
  return { ...readHeading(repository, run), interrupted: run.state === 'pending' };
}

function changedSince(path: string, what: string, { skipEdited }: UndoOptions): Diagnostic {
  if (skipEdited) return aboutFile(path, 'warning', 'edited-since', `${what}, and stays as it is.`);
  const hint = '`regraft undo --skip-edited` leaves it as it is and restores the rest.';
  return aboutFile(path, 'error', 'edited-since', `${what}, so nothing was undone.`, hint);
}
