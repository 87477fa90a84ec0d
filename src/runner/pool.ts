import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { abandon, type Batch, drain, filesTaken, type InputFile, pack, type Share } from './batch.ts';
import type { Job, ResultOf } from './jobs.ts';
import type { Progress } from './progress.ts';
import type { StationSetup } from './station-setup.ts';
import type { Station } from './station.ts';
import type { Thread } from './thread.ts';
import { optimizeSparingly } from './tiering.ts';

/** Starting a thread costs about as much as parsing this much code, so less is done without one. */
const BYTES_PER_THREAD = 2_500_000;
/** Workers get each batch as soon as it is full, to work on while the rest is being read. */
const BATCH_BYTES = 4_000_000;
/** Bounds the memory for files that wait to be parsed. */
const MOST_WAITING_BYTES = 48_000_000;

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
  readonly #threads: Thread[] = [];
  #restoreTiering: (() => void) | undefined;

  constructor(options: PoolOptions) {
    this.#options = options;
  }

  /**
   * `files` is read as the work goes on, and gives nothing for each of its `total` that needs no work. `onResults`
   * gets those results that are ready early, so that the main thread can make a start on them while workers are busy.
   */
  async map<J extends Job>(
    job: J,
    files: Iterable<InputFile | undefined>,
    total: number,
    onResults?: (results: ResultOf<J>[]) => void,
  ): Promise<ResultOf<J>[]> {
    const { station, setup, progress, jobs = availableParallelism() } = this.#options;
    const placement = setup ? station.placementOf(job) : 'main';
    const isolated = placement === 'workers';
    // A script's cost per byte is unknown, and often many times the parser's.
    const share = isolated ? BYTES_PER_THREAD / 10 : BYTES_PER_THREAD;
    const most = placement === 'main' ? 0 : isolated ? jobs : jobs - 1;
    const results: ResultOf<J>[][] = [];
    let offers: Offer[] = [];
    let waiting: InputFile[] = [];
    let [bytes, offeredBytes, doneBytes, threads] = [0, 0, 0, isolated ? 0 : Math.min(most, this.#threads.length)];
    let [read, done] = [0, 0];

    const report = (): void => {
      const count = (of: (batch: Batch) => number): number => offers.reduce((sum, { batch }) => sum + of(batch), 0);
      const part = count(filesTaken) / (count(({ paths }) => paths.length) || 1);
      progress?.(job.kind, Math.min(total - 1, done + Math.floor((read - done) * part)), total);
    };
    const offerWaiting = (): void => {
      if (waiting.length === 0) return;
      const batch = pack(waiting);
      [waiting, offeredBytes] = [[], bytes];
      const shares = this.#threads.slice(0, threads).map((thread) => thread.drain(job, batch, report));
      // A failure is met when the batch's turn comes.
      for (const share of shares) share.catch(() => offers.forEach((offer) => abandon(offer.batch)));
      offers.push({ batch, shares });
    };
    const finishOffers = async (): Promise<void> => {
      offerWaiting();
      const finished: ResultOf<J>[][] = [];
      for (const { batch, shares } of isolated ? [] : offers) {
        shares.push(Promise.resolve(await drain(station, job, batch, progress ? report : () => {})));
        if (!onResults) continue;
        resultsOf({ batch, shares }).then(
          (each) => finished.push(each as ResultOf<J>[]),
          () => {},
        );
        // The workers' replies are read between turns of the event loop.
        if (threads > 0) await nextTurn();
        for (const each of finished.splice(0)) onResults(each);
      }
      results.push(...((await Promise.all(offers.map(resultsOf))) as ResultOf<J>[][]));
      [offers, done, doneBytes] = [[], read, bytes];
    };

    try {
      for (const file of files) {
        read++;
        if (!file) continue;
        waiting.push(file);
        bytes += file.weight ?? file.bytes.length;
        if (bytes >= BYTES_PER_THREAD) this.#restoreTiering ??= optimizeSparingly();
        // Threads boot while the rest is being read.
        threads = Math.min(
          most,
          Math.max(threads, Math.min(waiting.length, Math.floor(bytes / share) + Number(isolated))),
        );
        while (this.#threads.length < threads) await this.#startThread();
        // A job is copied with each batch, and one that holds earlier stages' files can be large.
        const full = onResults ? BATCH_BYTES : BATCH_BYTES << offers.length;
        if (bytes - doneBytes >= MOST_WAITING_BYTES) await finishOffers();
        else if (threads > 0 && bytes - offeredBytes >= full) offerWaiting();
      }
      await finishOffers();
    } catch (error) {
      for (const { batch } of offers) abandon(batch);
      this.close();
      throw error;
    } finally {
      progress?.(job.kind, total, total);
    }
    return results.flat();
  }

  close(): void {
    for (const thread of this.#threads.splice(0)) thread.stop();
    this.#restoreTiering?.();
    this.#restoreTiering = undefined;
  }

  async #startThread(): Promise<void> {
    const { Thread } = await import('./thread.ts');
    this.#threads.push(new Thread(this.#options.setup!()));
  }
}

/** A batch, and what each thread will have done of it. */
interface Offer {
  batch: Batch;
  shares: Promise<Share>[];
}

/** Not `Promise.all`: nobody waits for a thread that was still booting when the others emptied the queue. */
function resultsOf({ batch, shares }: Offer): Promise<unknown[]> {
  const results: unknown[] = [];
  let missing = batch.paths.length;
  return new Promise((resolve, reject) => {
    for (const share of shares) {
      share.then((done) => {
        for (const [index, result] of done) results[index] = result;
        if ((missing -= done.length) === 0) resolve(results);
      }, reject);
    }
  });
}
