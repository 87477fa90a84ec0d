import { writeSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { drain } from './batch.ts';
import { prepareStation } from './station-setup.ts';
import type { Station } from './station.ts';
import type { Reply, Request, WorkerData } from './thread.ts';
import { Tiering } from './tiering.ts';

/** The cache of the thread's code. It is saved before results are sent, since the thread may be stopped right after. */
export interface Bytecode {
  isWorthSaving: boolean;
  save(): void;
}

/** Answers the main thread's requests, one after another. */
export function serve(bytecode: Bytecode): void {
  const { setup, activity, tiering: state } = workerData as WorkerData;
  const tiering = new Tiering(state);
  if (setup.codemods.some(({ runsCode }) => runsCode)) {
    // What a codemod prints must not land in the report, nor be lost when the thread is stopped.
    process.stdout.write = process.stderr.write = (chunk: string | Uint8Array): boolean => {
      writeSync(2, Buffer.from(chunk));
      return true;
    };
  }
  const announce = (file: number, codemod = -1): void => activity.set([activity[0]! + 1, file, codemod]);
  // This runs while the main thread is still asking git about the files.
  const preparing = prepareStation(setup, () => import('../index.ts'));
  // A failure is met by the first request.
  preparing.catch(() => {}).finally(() => tiering.release());
  let station: Promise<Station> | undefined;
  let queue = Promise.resolve();

  async function answer({ job, batch, snapshot }: Request): Promise<void> {
    try {
      station ??= preparing.then((open) => open(snapshot!));
      const share = await drain(await station, job, batch, announce);
      if (share.length > 0 && bytecode.isWorthSaving) {
        tiering.hold();
        bytecode.save();
        tiering.release();
      }
      parentPort!.postMessage({ share } satisfies Reply);
    } catch (error) {
      if (process.env['REGRAFT_DEBUG']) console.error(error);
      const expected = error instanceof RegraftError;
      const failure = { message: messageOf(error), hint: expected ? error.hint : undefined, expected };
      parentPort!.postMessage({ failure } satisfies Reply);
    }
    announce(-1);
  }

  parentPort!.on('message', (request: Request) => (queue = queue.then(() => answer(request))));
}
