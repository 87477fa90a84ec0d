import type { SharedSnapshot } from '../git/snapshots.ts';
import type { InputFile } from './batch.ts';
import type { Crew } from './crew.ts';
import type { Job, ResultOf } from './jobs.ts';
import { type Helper, Offers } from './offers.ts';
import type { Progress } from './progress.ts';
import type { Station } from './station.ts';

/** Starting a thread costs about as much as parsing this much code, so less is done without one. */
const BYTES_PER_THREAD = 2_500_000;
/** Workers get each batch as soon as it is full, to work on while the rest is being read. */
const BATCH_BYTES = 2_000_000;
/** Bounds the memory for files that wait to be parsed. */
const MOST_WAITING_BYTES = 48_000_000;

export interface PoolOptions {
  progress?: Progress | undefined;
  /** The main thread's own means of doing jobs. */
  station: Station;
  /** Without, all is done in the main thread. `snapshot` is that of the station's graph. */
  workers?: { crew: Crew; snapshot: SharedSnapshot } | undefined;
}

/**
 * Runs a job over many files. All threads, the main one among them, take files from one queue in shared memory,
 * largest first; results come back in the order of the input, so they do not depend on who did what.
 */
export class Pool {
  readonly #options: PoolOptions;

  constructor(options: PoolOptions) {
    this.#options = options;
  }

  /**
   * `files` is read as the work goes on, and gives nothing for each of its `total` that needs no work. `onEarly`
   * gets those results that are ready early, so that the main thread can make a start on them while workers are busy.
   */
  async map<J extends Job>(
    job: J,
    files: Iterable<InputFile | undefined>,
    total: number,
    onEarly?: (results: ResultOf<J>[]) => void,
  ): Promise<ResultOf<J>[]> {
    const { station, workers, progress } = this.#options;
    const placement = workers ? station.placementOf(job) : 'main';
    const offers = new Offers<ResultOf<J>>(job);
    const results: ResultOf<J>[][] = [];
    const waiting: InputFile[] = [];
    // How far the input has been read, offered and done.
    const bytes = { read: 0, offered: 0, done: 0 };
    const count = { read: 0, done: 0 };
    let threads = 0;

    const report = (): void => {
      progress?.(
        job.kind,
        Math.min(total - 1, count.done + Math.floor((count.read - count.done) * offers.taken)),
        total,
      );
    };
    const offerWaiting = (): void => {
      offers.add(waiting.splice(0), this.#helpers(job, threads, report));
      bytes.offered = bytes.read;
    };
    const finishOffers = async (): Promise<void> => {
      offerWaiting();
      if (placement !== 'workers') await offers.work(station, report, onEarly);
      results.push(await offers.finish());
      [count.done, bytes.done] = [count.read, bytes.read];
    };

    try {
      for (const file of files) {
        count.read++;
        if (!file) continue;
        waiting.push(file);
        bytes.read += file.weight ?? file.bytes.length;
        threads = Math.max(threads, this.#threadsFor(placement, bytes.read, waiting.length));
        // Threads boot while the rest is being read.
        if (threads > (workers?.crew.threads.length ?? 0)) await workers!.crew.growTo(threads);
        if (bytes.read >= BYTES_PER_THREAD) workers?.crew.tiering.beSparing(true);
        // A job is copied with each batch, and one that holds earlier stages' files can be large.
        const full = onEarly ? 2 * BATCH_BYTES : BATCH_BYTES << offers.count;
        if (bytes.read - bytes.done >= MOST_WAITING_BYTES) await finishOffers();
        else if (threads > 0 && bytes.read - bytes.offered >= full) offerWaiting();
      }
      await finishOffers();
    } catch (error) {
      offers.abandon();
      this.close();
      throw error;
    } finally {
      progress?.(job.kind, total, total);
    }
    return results.flat() as ResultOf<J>[];
  }

  close(): void {
    this.#options.workers?.crew.dismiss();
  }

  /** How many workers so much work is worth. Those that are there already cost nothing. */
  #threadsFor(placement: ReturnType<Station['placementOf']>, bytes: number, files: number): number {
    if (placement === 'main') return 0;
    const { crew } = this.#options.workers!;
    // A script's cost per byte is unknown, and often many times the parser's.
    if (placement === 'workers') return Math.min(crew.jobs, files, 1 + Math.floor((10 * bytes) / BYTES_PER_THREAD));
    const wanted = Math.max(crew.threads.length, Math.min(files, Math.floor(bytes / BYTES_PER_THREAD)));
    return wanted === 0 ? 0 : Math.min(crew.jobs - 1, wanted);
  }

  #helpers(job: Job, threads: number, onTick: () => void): Helper[] {
    const { workers } = this.#options;
    if (!workers) return [];
    return workers.crew.threads
      .slice(0, threads)
      .map((thread) => (batch) => thread.drain({ job, batch, snapshot: workers.snapshot }, onTick));
  }
}
