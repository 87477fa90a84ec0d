import { setImmediate as nextTurn } from 'node:timers/promises';
import { abandon, type Batch, drain, filesTaken, type InputFile, pack, type Share } from './batch.ts';
import type { Job } from './jobs.ts';
import type { Station } from './station.ts';

/** Sets another thread to work on a batch. */
export type Helper = (batch: Batch) => Promise<Share>;

/** A batch, and what each thread will have done of it. */
interface Offer {
  batch: Batch;
  shares: Promise<Share>[];
}

/** The batches of one job that the threads are working on. */
export class Offers<Result> {
  readonly #job: Job;
  #offers: Offer[] = [];

  constructor(job: Job) {
    this.#job = job;
  }

  get count(): number {
    return this.#offers.length;
  }

  /** The part of their files that some thread has taken. */
  get taken(): number {
    const sum = (of: (batch: Batch) => number): number => this.#offers.reduce((all, { batch }) => all + of(batch), 0);
    return sum(filesTaken) / (sum(({ paths }) => paths.length) || 1);
  }

  add(files: readonly InputFile[], helpers: readonly Helper[]): void {
    if (files.length === 0) return;
    const batch = pack(files);
    const shares = helpers.map((help) => help(batch));
    // A failure is met when the batch's turn comes.
    for (const share of shares) share.catch(() => this.abandon());
    this.#offers.push({ batch, shares });
  }

  /** Joins in the work. `onEarly` gets the results of each batch that is complete before the last. */
  async work(station: Station, onStep: () => void, onEarly?: (results: Result[]) => void): Promise<void> {
    const complete: Result[][] = [];
    for (const offer of this.#offers) {
      offer.shares.push(Promise.resolve(await drain(station, this.#job, offer.batch, onStep)));
      if (!onEarly) continue;
      resultsOf<Result>(offer).then(
        (results) => complete.push(results),
        () => {},
      );
      // The workers' replies are read between turns of the event loop.
      if (offer.shares.length > 1) await nextTurn();
      for (const results of complete.splice(0)) onEarly(results);
    }
  }

  /** Waits for all batches, and forgets them. */
  async finish(): Promise<Result[]> {
    const results = await Promise.all(this.#offers.map(resultsOf<Result>));
    this.#offers = [];
    return results.flat() as Result[];
  }

  abandon(): void {
    for (const { batch } of this.#offers) abandon(batch);
  }
}

/** Not `Promise.all`: nobody waits for a thread that was still booting when the others emptied the queue. */
function resultsOf<Result>({ batch, shares }: Offer): Promise<Result[]> {
  const results: Result[] = [];
  let missing = batch.paths.length;
  return new Promise((resolve, reject) => {
    for (const share of shares) {
      share.then((done) => {
        for (const [index, result] of done) results[index] = result as Result;
        if ((missing -= done.length) === 0) resolve(results.filter((result) => result !== undefined));
      }, reject);
    }
  });
}
