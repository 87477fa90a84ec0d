import { type Heading, listRuns, readHeading } from './journal.ts';
import type { Repository } from './repository.ts';
import { isBeingWritten } from './write-lock.ts';

export interface InterruptedRun extends Heading {
  message: string;
  hint: string;
}

/** A run that was killed while it was writing, and has not been undone. */
export function interruptedRun(repository: Repository): InterruptedRun | undefined {
  const isPending = listRuns(repository).some(({ state }) => state === 'pending');
  return isPending && !isBeingWritten(repository) ? pendingRun(repository) : undefined;
}

/** For the holder of the write lock, to whom any pending run is a dead one. */
export function pendingRun(repository: Repository): InterruptedRun | undefined {
  const run = listRuns(repository).find(({ state }) => state === 'pending');
  if (!run) return undefined;
  const heading = readHeading(repository, run);
  return {
    ...heading,
    message: `An earlier run (${heading.label}) was interrupted while writing, and may have left files half changed.`,
    hint: 'Run `regraft undo` to put every file back as it was before that run.',
  };
}
