import { Worker } from 'node:worker_threads';
import { codemodFailure, TIME_HINT } from '../codemod/failure.ts';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import type { Batch, Share } from './batch.ts';
import type { Job } from './jobs.ts';
import type { StationSetup } from './station-setup.ts';

export interface WorkerData {
  setup: StationSetup;
  /** What the worker is doing, readable even while it hangs: a count of its steps, its file and its codemod. */
  activity: Int32Array;
}

export interface Request {
  job: Job;
  batch: Batch;
}

export type Reply = { share: Share } | { failure: { message: string; hint: string | undefined; expected: boolean } };

const WATCH_MS = 100;
/** A script's second phase acts on all files at once, so it gets this many times the limit for one. */
const ACT_ALLOWANCE = 30;

/** One worker thread, watched for a codemod that hangs, exits or runs out of memory. */
export class Thread {
  readonly #setup: StationSetup;
  readonly #worker: Worker;
  readonly #activity = new Int32Array(new SharedArrayBuffer(12)).fill(-1);
  readonly #pending: (Request & { resolve(share: Share): void; reject(error: Error): void })[] = [];
  #death: Error | undefined;

  constructor(setup: StationSetup) {
    this.#setup = setup;
    // The package's own name finds the built worker from any chunk of the bundle.
    const manifest = process
      .getBuiltinModule('node:module')
      .createRequire(import.meta.url)
      .resolve('regraft/package.json');
    this.#worker = new Worker(manifest.replace(/package\.json$/, 'dist/worker.js'), {
      workerData: { setup, activity: this.#activity } satisfies WorkerData,
      resourceLimits: { maxOldGenerationSizeMb: setup.limits.workerMemoryMb, maxYoungGenerationSizeMb: 96 },
      execArgv: [],
    });
    this.#worker.on('message', (reply: Reply) => {
      const request = this.#pending.shift();
      if ('share' in reply) return request?.resolve(reply.share);
      const { message, hint, expected } = reply.failure;
      request?.reject(expected ? new RegraftError(message, hint) : new Error(message));
    });
    this.#worker.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') return this.#die(messageOf(error));
      this.#die(
        `it used more than ${setup.limits.workerMemoryMb} MB of memory`,
        'If it needs more, raise `limits.workerMemoryMb` in the config.',
      );
    });
    this.#worker.on('exit', (status) => this.#die(`it ended its thread with status ${status}`));
  }

  drain(job: Job, batch: Batch, onTick: () => void): Promise<Share> {
    if (this.#death) return Promise.reject(this.#death);
    const seconds = this.#setup.limits.secondsPerFile * (job.kind === 'act' ? ACT_ALLOWANCE : 1);
    let [step, idleMs] = [-1, 0];
    // Counting ticks, not the clock, keeps a laptop's sleep from looking like a hang.
    const watch = setInterval(() => {
      onTick();
      const [now, , codemod] = this.#activity;
      idleMs = now === step && this.#setup.codemods[codemod!]?.runsCode ? idleMs + WATCH_MS : 0;
      step = now!;
      if (idleMs >= seconds * 1000) this.#die(`it did not finish in ${seconds} seconds`, TIME_HINT);
    }, WATCH_MS);
    return new Promise<Share>((resolve, reject) => {
      this.#pending.push({ job, batch, resolve, reject });
      this.#worker.postMessage({ job, batch } satisfies Request);
    }).finally(() => clearInterval(watch));
  }

  stop(): void {
    for (const request of this.#pending.splice(0)) request.resolve([]);
    this.#worker.unref();
    void this.#worker.terminate();
  }

  #die(cause: string, hint?: string): void {
    const [, file, codemod] = this.#activity;
    const path = this.#pending[0]?.batch.paths[file!];
    const name = this.#setup.codemods[codemod!]?.name;
    this.#death ??= name
      ? codemodFailure(name, path, cause, hint)
      : new RegraftError(`A worker thread stopped${path ? ` on ${path}` : ''}: ${cause}`, hint);
    for (const request of this.#pending.splice(0)) request.reject(this.#death);
    this.stop();
  }
}
