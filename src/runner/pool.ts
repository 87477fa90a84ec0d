import { availableParallelism } from 'node:os';
import { abandon, type Batch, drain, filesTaken, type InputFile, pack } from './batch.ts';
import type { Job, ResultOf } from './jobs.ts';
import type { Progress } from './progress.ts';
import type { StationSetup } from './station-setup.ts';
import type { Station } from './station.ts';
import type { Thread } from './thread.ts';

/** Starting a thread costs about as much as parsing this much code, so less is done without one. */
const BYTES_PER_THREAD = 2_500_000;
/** Bounds the memory for files that wait to be parsed. */
const BYTES_PER_BATCH = 48_000_000;

export interface PoolOptions {
  /** How many files may be worked on at once. */
  jobs?: number | undefined;
  progress?: Progress | undefined;
  /** The main thread's own means of doing jobs. */
  station: Station;
  /** What a worker needs to build a station like it. Without, no worker is started. */
  setup: (() => StationSetup) | undefined;
}

/**
 * Runs a job over many files. All threads, the main one among them, take files from one queue in shared memory,
 * largest first; results come back in the order of the input, so they do not depend on who did what.
 */
export class Pool {
  readonly #options: PoolOptions;
  readonly #threads: Promise<Thread>[] = [];

  constructor(options: PoolOptions) {
    this.#options = options;
  }

  /** `files` is read as the work goes on, and gives nothing for each of its `total` that needs no work. */
  async map<J extends Job>(job: J, files: Iterable<InputFile | undefined>, total: number): Promise<ResultOf<J>[]> {
    const { station, setup, progress, jobs = availableParallelism() } = this.#options;
    const placement = setup ? station.placementOf(job) : 'main';
    const isolated = placement === 'workers';
    // A script's cost per byte is unknown, and often many times the parser's.
    const share = isolated ? BYTES_PER_THREAD / 10 : BYTES_PER_THREAD;
    const most = placement === 'main' ? 0 : isolated ? jobs : jobs - 1;
    const results: ResultOf<J>[][] = [];
    let [waiting, waitingBytes, bytes, read, threads] = [[] as InputFile[], 0, 0, 0, 0];
    let done = 0;

    const runWaiting = async (): Promise<void> => {
      const batch = pack(waiting);
      const [from, count] = [done, waiting.length];
      [waiting, waitingBytes, done] = [[], 0, read];
      const report = (): void =>
        progress?.(
          job.kind,
          Math.min(total - 1, from + Math.floor(((done - from) * filesTaken(batch)) / count)),
          total,
        );
      results.push(await this.#run(job, batch, threads, isolated, report));
    };

    try {
      for (const file of files) {
        read++;
        if (!file) continue;
        waiting.push(file);
        waitingBytes += file.bytes.length;
        bytes += file.bytes.length;
        // Threads boot while the rest is being read.
        threads = Math.min(
          most,
          Math.max(threads, Math.min(waiting.length, Math.floor(bytes / share) + Number(isolated))),
        );
        while (this.#threads.length < threads) this.#threads.push(this.#startThread());
        if (waitingBytes >= BYTES_PER_BATCH) await runWaiting();
      }
      if (waiting.length > 0) await runWaiting();
    } finally {
      progress?.(job.kind, total, total);
    }
    return results.flat() as ResultOf<J>[];
  }

  async close(): Promise<void> {
    for (const thread of await Promise.all(this.#threads.splice(0))) thread.stop();
  }

  async #startThread(): Promise<Thread> {
    const { Thread } = await import('./thread.ts');
    return new Thread(this.#options.setup!());
  }

  async #run<J extends Job>(
    job: J,
    batch: Batch,
    count: number,
    isolated: boolean,
    report: () => void,
  ): Promise<ResultOf<J>[]> {
    const threads = await Promise.all(this.#threads.slice(0, count));
    const shares = threads.map((thread) => thread.drain(job, batch, report));
    if (!isolated) shares.push(drain(this.#options.station, job, batch, report));
    const results: ResultOf<J>[] = [];
    let missing = batch.paths.length;
    try {
      // Not `Promise.all`: nobody waits for a thread that was still booting when the others emptied the queue.
      await new Promise<void>((resolve, reject) => {
        for (const share of shares) {
          share.then((done) => {
            for (const [index, result] of done) results[index] = result as ResultOf<J>;
            if ((missing -= done.length) === 0) resolve();
          }, reject);
        }
      });
    } catch (error) {
      abandon(batch);
      await this.close();
      throw error;
    }
    return results;
  }
}
