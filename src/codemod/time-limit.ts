import { RegraftError } from '../plan/regraft-error.ts';
import { TIME_HINT } from './failure.ts';

let sandbox: { work?: () => unknown } | undefined;

/** Runs synchronous work in this thread, and breaks it off when the time is up. */
export function withinTime<T>(seconds: number, work: () => T): T {
  const vm = process.getBuiltinModule('node:vm');
  sandbox ??= vm.createContext();
  sandbox.work = work;
  try {
    return vm.runInContext('work()', sandbox, { timeout: Math.ceil(seconds * 1000) }) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new RegraftError(`it did not finish in ${seconds} seconds`, TIME_HINT);
  }
}
