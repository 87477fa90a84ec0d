import fs from 'node:fs';
import { join } from 'node:path';
import { RegraftError } from '../plan/regraft-error.ts';
import { attempt, diskFailure } from './file-steps.ts';
import type { Repository } from './repository.ts';
import type { Transaction } from './transaction.ts';

// A journal is one file, `<git directory>/regraft/runs/<number>.<state>`: a line of JSON with the heading, a line of
// JSON with the transaction, then the contents, which the transaction gives as `{ "offset", "length" }`.

const VERSION = 1;
const RUNS_KEPT = 20;
const BYTES_KEPT = 500 * 2 ** 20;

/** `draft` until the journal is safely on disk, `pending` while the user's files are changing, then `done`. */
type State = 'draft' | 'pending' | 'done';

export interface Run {
  number: number;
  state: State;
}

export interface Heading {
  version: number;
  /** The command, as the user would know it. */
  label: string;
  /** In ISO 8601. */
  time: string;
  /** How many paths it changed. */
  paths: number;
}

/** The newest first. */
export function listRuns(repository: Repository): Run[] {
  const folder = folderOf(repository);
  const names = fs.existsSync(folder) ? attempt('read', folder, () => fs.readdirSync(folder)) : [];
  return names
    .flatMap((name) => {
      const [, number, state] = /^(\d+)\.(draft|pending|done)$/.exec(name) ?? [];
      return state ? { number: Number(number), state: state as State } : [];
    })
    .sort((a, b) => b.number - a.number);
}

/** Records a transaction that is about to start, and waits until the disk has it. Needs the write lock. */
export async function writeJournal(repository: Repository, label: string, transaction: Transaction): Promise<Run> {
  const offsets = new Map<Buffer, number>();
  let size = 0;
  const locate = <Step extends { bytes: Buffer }>(state: Step | null) => {
    if (!state) return null;
    if (!offsets.has(state.bytes)) {
      offsets.set(state.bytes, size);
      size += state.bytes.length;
    }
    return { ...state, bytes: { offset: offsets.get(state.bytes), length: state.bytes.length } };
  };
  const [files, index] = [transaction.files, transaction.indexes.at(-1)?.steps ?? []].map((steps) =>
    steps.map(({ path, before, after }) => ({ path, before: locate(before), after: locate(after) })),
  );
  const paths = new Set([...files!, ...index!].map(({ path }) => path)).size;
  const heading: Heading = { version: VERSION, label, time: new Date().toISOString(), paths };
  const body = { files, index, folders: transaction.folders, refs: transaction.refs, size };
  const lines = Buffer.from(`${JSON.stringify(heading)}\n${JSON.stringify(body)}\n`);

  const runs = listRuns(repository);
  for (const abandoned of runs) if (abandoned.state === 'draft') forget(repository, abandoned);
  const run: Run = { number: (runs[0]?.number ?? 0) + 1, state: 'draft' };
  try {
    fs.mkdirSync(folderOf(repository), { recursive: true });
    await writeDurably(fileOf(repository, run), [lines, ...offsets.keys()]);
    return setState(repository, run, 'pending');
  } catch (error) {
    forget(repository, run);
    throw diskFailure('write', 'the journal', error);
  }
}

/** The process is free for other work while the disk is waited for. */
async function writeDurably(file: string, parts: readonly Buffer[]): Promise<void> {
  // It holds the content of files that others may have no right to read.
  const descriptor = fs.openSync(file, 'w', 0o600);
  try {
    for (const bytes of parts) fs.writeFileSync(descriptor, bytes);
    await new Promise<void>((resolve, reject) => fs.fsync(descriptor, (error) => (error ? reject(error) : resolve())));
  } finally {
    fs.closeSync(descriptor);
  }
}

export function setState(repository: Repository, run: Run, state: State): Run {
  const next = { ...run, state };
  attempt('write', 'the journal', () => fs.renameSync(fileOf(repository, run), fileOf(repository, next)));
  return next;
}

export function forget(repository: Repository, run: Run): void {
  const file = fileOf(repository, run);
  if (fs.existsSync(file)) attempt('delete', 'the journal', () => fs.unlinkSync(file));
}

/** Keeps the latest run whatever its size. */
export function forgetOldRuns(repository: Repository): void {
  let bytes = 0;
  for (const [age, run] of listRuns(repository).entries()) {
    bytes += fs.statSync(fileOf(repository, run)).size;
    if (run.state === 'done' && age > 0 && (age >= RUNS_KEPT || bytes > BYTES_KEPT)) forget(repository, run);
  }
}

export function readHeading(repository: Repository, run: Run): Heading {
  return parse(repository, run, (file) => {
    const descriptor = fs.openSync(file, 'r');
    try {
      const start = Buffer.alloc(65_536);
      fs.readSync(descriptor, start);
      return headingOf(file, start);
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

/** Whichever index the run wrote to has become the repository's own since, or was discarded by git. */
export function readTransaction(repository: Repository, run: Run): Transaction {
  return parse(repository, run, (file) => {
    const whole = fs.readFileSync(file);
    headingOf(file, whole);
    const start = whole.indexOf(10) + 1;
    const end = whole.indexOf(10, start);
    const contents = whole.subarray(end + 1);
    const { files, index, folders, refs, size } = JSON.parse(whole.toString('utf8', start, end), (key, value) =>
      key === 'bytes' ? contents.subarray(value.offset, value.offset + value.length) : value,
    );
    if (size !== contents.length) throw new SyntaxError('cut short');
    return { files, folders, refs, indexes: [{ indexFile: repository.indexFile, steps: index }] };
  });
}

function headingOf(file: string, start: Buffer): Heading {
  const heading = JSON.parse(start.toString('utf8', 0, start.indexOf(10))) as Heading;
  if (heading.version === VERSION) return heading;
  throw new RegraftError(
    `The journal ${file} has version ${heading.version}, and this regraft reads version ${VERSION}.`,
    'Run `regraft undo` with the regraft that wrote it.',
  );
}

function parse<T>(repository: Repository, run: Run, read: (file: string) => T): T {
  const file = fileOf(repository, run);
  return attempt('read', file, () => {
    try {
      return read(file);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      throw new RegraftError(`The journal ${file} is damaged.`, 'That run cannot be undone. Delete the file to go on.');
    }
  });
}

function folderOf({ gitDir }: Repository): string {
  return join(gitDir, 'regraft', 'runs');
}

function fileOf(repository: Repository, { number, state }: Run): string {
  return join(folderOf(repository), `${number}.${state}`);
}
