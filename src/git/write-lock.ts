import fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { RegraftError } from '../plan/regraft-error.ts';
import { attempt } from './file-steps.ts';
import type { Repository } from './repository.ts';

// Whoever wants to write makes an empty file that names its process, then looks for other such files and withdraws if
// there is one. With a single lock file, two runs could each remove a dead run's lock and the second remove the first's.

const PATIENCE_MS = 30_000;

/** No write takes this long. It ends the claim of a process that cannot be looked up, such as one in a container. */
const LONGEST_WRITE_MS = 120_000;

const claimsOfThisProcess = new Set<string>();

/** Runs `body` while no other regraft writes to this work tree. */
export async function withWriteLock<T>(repository: Repository, body: () => Promise<T>): Promise<T> {
  const folder = folderOf(repository);
  const own = [process.pid, startOf(process.pid) ?? '', Math.random().toString(36).slice(2), machine()].join('_');
  const withdraw = (name: string): void => {
    try {
      fs.unlinkSync(join(folder, name));
    } catch {
      // A claim that stays behind is dead as soon as its process is.
    }
  };
  claimsOfThisProcess.add(own);
  try {
    for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(20 + Math.random() * 80)) {
      const claims = attempt('write', folder, () => {
        fs.mkdirSync(folder, { recursive: true });
        fs.writeFileSync(join(folder, own), '');
        return fs.readdirSync(folder).filter((name) => name !== own);
      });
      const rival = claims.find((name) => isAlive(folder, name));
      if (!rival) {
        claims.forEach(withdraw);
        return await body();
      }
      withdraw(own);
      if (Date.now() > deadline) {
        const message = `Another regraft (process ${rival.split('_')[0]}) is writing to this repository.`;
        throw new RegraftError(message, 'Try again when it has finished.');
      }
    }
  } finally {
    claimsOfThisProcess.delete(own);
    withdraw(own);
  }
}

export function isBeingWritten(repository: Repository): boolean {
  const folder = folderOf(repository);
  return fs.existsSync(folder) && fs.readdirSync(folder).some((name) => isAlive(folder, name));
}

function isAlive(folder: string, claim: string): boolean {
  const [pid, start, , host] = claim.split('_');
  if (!/^[1-9]\d*$/.test(pid!)) return false;
  if (host === machine()) {
    if (Number(pid) === process.pid) return claimsOfThisProcess.has(claim);
    if (start) return startOf(Number(pid)) === start;
    if (!isRunning(Number(pid))) return false;
  }
  const made = fs.statSync(join(folder, claim), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return Date.now() - made < LONGEST_WRITE_MS;
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** When a running process started, where the system says. It tells a process from a later one with the same id. */
function startOf(pid: number): string | undefined {
  try {
    const status = fs.readFileSync(`/proc/${pid}/stat`, 'latin1');
    const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  } catch {
    return undefined;
  }
}

function machine(): string {
  return hostname().replace(/[^a-z\d.-]/gi, '-');
}

function folderOf({ gitDir }: Repository): string {
  return join(gitDir, 'regraft', 'writers');
}
