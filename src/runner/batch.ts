import type { Job } from './jobs.ts';
import type { Station } from './station.ts';

export interface InputFile {
  path: string;
  bytes: Buffer;
  /** For a file that is yet to be read, whose `bytes` are empty: the work that it stands for, as so many bytes to parse. */
  weight?: number;
}

/** Files in shared memory, with the queue from which every thread takes its next one. */
export interface Batch {
  paths: string[];
  bytes: SharedArrayBuffer;
  /** File `i` lies from `offsets[i]` to `offsets[i + 1]`. */
  offsets: number[];
  /** Its files come without their bytes. */
  isUnread: boolean;
  /** Largest first, so that no thread is left alone with a big file at the end. */
  order: number[];
  /** How far into `order` the threads have come. */
  cursor: Int32Array;
}

/** Results, each with the index of its file. There is none for an unread file that is gone. */
export type Share = [index: number, result: unknown][];

export function pack(files: readonly InputFile[]): Batch {
  const offsets = [0];
  for (const file of files) offsets.push(offsets.at(-1)! + file.bytes.length);
  const bytes = new SharedArrayBuffer(offsets.at(-1)!);
  const view = new Uint8Array(bytes);
  files.forEach((file, index) => view.set(file.bytes, offsets[index]));
  return {
    paths: files.map(({ path }) => path),
    bytes,
    offsets,
    isUnread: files[0]?.weight !== undefined,
    order: [...files.keys()].sort((a, b) => files[b]!.bytes.length - files[a]!.bytes.length),
    cursor: new Int32Array(new SharedArrayBuffer(4)),
  };
}

export function filesTaken({ cursor, order }: Batch): number {
  return Math.min(Atomics.load(cursor, 0), order.length);
}

/** Empties the queue, so that every thread stops after its current file. */
export function abandon({ cursor, order }: Batch): void {
  Atomics.store(cursor, 0, order.length);
}

/** Works on files until the queue is empty. `onStep` hears of each file, and of each codemod that starts on it. */
export async function drain(
  station: Station,
  job: Job,
  batch: Batch,
  onStep: (file: number, codemod?: number) => void,
): Promise<Share> {
  const { paths, bytes, offsets, order, cursor } = batch;
  const work = station.start(job);
  const read = batch.isUnread ? station.reader(paths) : undefined;
  const share: Share = [];
  for (;;) {
    const index = order[Atomics.add(cursor, 0, 1)];
    if (index === undefined) return share;
    onStep(index);
    const path = paths[index]!;
    const own = read ? read(path) : Buffer.from(bytes, offsets[index], offsets[index + 1]! - offsets[index]!);
    share.push([index, own && (await work({ path, bytes: own }, (codemod) => onStep(index, codemod)))]);
  }
}
