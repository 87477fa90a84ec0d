import { Worker } from 'node:worker_threads';
import { codemodFailure, TIME_HINT } from '../codemod/failure.ts';
import type { SharedSnapshot } from '../git/snapshots.ts';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import type { Batch, Share } from './batch.ts';
import type { Job } from './jobs.ts';
import type { StationSetup } from './station-setup.ts';
import type { Tiering } from './tiering.ts';

export interface WorkerData {
  setup: StationSetup;
  /** What the worker is doing, readable even while it hangs: a count of its steps, its file and its codemod. */
  activity: Int32Array;
  /** The state of the crew's {@link Tiering}, which is held for the worker until it has booted. */
  tiering: Int32Array;
}

export interface Request {
  job: Job;
  batch: Batch;
  /** Only a thread's first request has it. */
  snapshot: SharedSnapshot | undefined;
}

export type Reply = { share: Share } | { failure: { message: string; hint: string | undefined; expected: boolean } };

const WATCH_MS = 100;
/** A script's second phase acts on all files at once, so it gets this many times the limit for one. */
const ACT_ALLOWANCE = 30;
/** What a busy thread may add to the process through no fault of a codemod: mostly its young garbage. */
const SLACK_MB = 128;

let busyThreads = 0;

/**
 * A heap's limit stops a worker gently only if it is reached in small steps; an array that outgrows it aborts the whole
 * process, and buffers do not count at all. So the memory of a user's code is watched, and the heap's limit lies beyond.
 */
function heapLimitMb({ limits: { workerMemoryMb }, codemods }: StationSetup): number {
  return codemods.some(({ runsCode }) => runsCode) ? 2 * workerMemoryMb + 1024 : workerMemoryMb;
}

/** One worker thread, watched for a codemod that hangs, exits or runs out of memory. */
export class Thread {
  readonly #setup: StationSetup;
  readonly #worker: Worker;
  readonly #activity = new Int32Array(new SharedArrayBuffer(12)).fill(-1);
  readonly #pending: (Pick<Request, 'batch'> & { resolve(share: Share): void; reject(error: Error): void })[] = [];
  #death: Error | undefined;
  #hasSnapshot = false;

  constructor(setup: StationSetup, tiering: Tiering) {
    this.#setup = setup;
    tiering.hold();
    // The package's own name finds the built worker from any chunk of the bundle.
    const manifest = process
      .getBuiltinModule('node:module')
      .createRequire(import.meta.url)
      .resolve('regraft/package.json');
    this.#worker = new Worker(manifest.replace(/package\.json$/, 'dist/worker.cjs'), {
      workerData: { setup, activity: this.#activity, tiering: tiering.state } satisfies WorkerData,
      resourceLimits: { maxOldGenerationSizeMb: heapLimitMb(setup), maxYoungGenerationSizeMb: 96 },
      execArgv: [],
    });
    this.#worker.on('message', (reply: Reply) => {
      const request = this.#pending.shift();
      if ('share' in reply) return request?.resolve(reply.share);
      const { message, hint, expected } = reply.failure;
      request?.reject(expected ? new RegraftError(message, hint) : new Error(message));
    });
    this.#worker.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') this.#dieOfMemory();
      else this.#die(messageOf(error));
    });
    this.#worker.on('exit', (status) => this.#die(`it ended its thread with status ${status}`));
    // One that never gets work must not keep the process alive.
    this.#worker.unref();
  }

  drain({ job, batch, snapshot }: Request, onTick: () => void): Promise<Share> {
    if (this.#death) return Promise.reject(this.#death);
    const seconds = this.#setup.limits.secondsPerFile * (job.kind === 'act' ? ACT_ALLOWANCE : 1);
    let [step, idleMs, startMb] = [-1, 0, 0];
    busyThreads++;
    this.#worker.ref();
    // Counting ticks, not the clock, keeps a laptop's sleep from looking like a hang.
    const watch = setInterval(() => {
      onTick();
      const [now, , codemod] = this.#activity;
      idleMs = now === step && this.#setup.codemods[codemod!]?.runsCode ? idleMs + WATCH_MS : 0;
      step = now!;
      const usedMb = process.memoryUsage.rss() / 2 ** 20;
      if (idleMs === 0) startMb = usedMb;
      if (usedMb - startMb > this.#setup.limits.workerMemoryMb + SLACK_MB * busyThreads) this.#dieOfMemory();
      else if (idleMs >= seconds * 1000) this.#die(`it did not finish in ${seconds} seconds`, TIME_HINT);
    }, WATCH_MS);
    return new Promise<Share>((resolve, reject) => {
      this.#pending.push({ batch, resolve, reject });
      this.#worker.postMessage({ job, batch, snapshot: this.#hasSnapshot ? undefined : snapshot } satisfies Request);
      this.#hasSnapshot = true;
    }).finally(() => {
      clearInterval(watch);
      busyThreads--;
    });
  }

  stop(): void {
    for (const request of this.#pending.splice(0)) request.resolve([]);
    this.#worker.unref();
    void this.#worker.terminate();
  }

  #dieOfMemory(): void {
    this.#die(
      `it used more than ${this.#setup.limits.workerMemoryMb} MB of memory`,
      'If it needs more, raise `limits.workerMemoryMb` in the config.',
    );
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
