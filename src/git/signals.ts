import { RegraftError } from '../plan/regraft-error.ts';

const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Holds back Ctrl-C and its like while `body` runs. After one, `checkpoint` throws, so that `body` can put things back;
 * the signal is then delivered. If `body` was past its last checkpoint, the command ends as if there had been none.
 */
export async function holdingSignals<T>(body: (checkpoint: () => Promise<void>) => Promise<T>): Promise<T> {
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): void => void (received = signal);
  const release = (): void => SIGNALS.forEach((signal) => process.off(signal, note));
  for (const signal of SIGNALS) process.on(signal, note);
  try {
    return await body(async () => {
      // Signals are read when the event loop polls, and the first turn may begin after that.
      await nextTurn();
      await nextTurn();
      if (received) throw new RegraftError('Interrupted.');
    });
  } catch (error) {
    release();
    if (received) process.kill(process.pid, received === 'SIGHUP' ? 'SIGTERM' : received);
    throw error;
  } finally {
    release();
  }
}
