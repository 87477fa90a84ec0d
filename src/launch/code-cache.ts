import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

/** V8 compiles a function when it is first called, so a cache grows with each run that takes another path. */
const MOST_RUNS = 4;
/** The number of runs that made the cache, the length of V8's data and its checksum. V8 copies data that is not aligned. */
const HEADER_BYTES = 16;

export interface Compiled {
  script: Script;
  /** Stores the bytecode of all that has run so far, and never fails. Absent once the cache is settled. */
  save: (() => void) | undefined;
}

/** Compiles a script with the bytecode that earlier runs left at `cachePath`, a name that no other text may have. */
export function compile(filename: string, cachePath: string): Compiled {
  const cached = load(cachePath);
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: cached?.data });
  const runs = cached && !script.cachedDataRejected ? cached.runs : 0;
  return { script, save: runs < MOST_RUNS ? () => save(cachePath, script, runs + 1) : undefined };
}

function load(path: string): { runs: number; data: Buffer } | undefined {
  try {
    const bytes = readFileSync(path);
    const data = bytes.subarray(HEADER_BYTES);
    // V8 trusts what it is given, and would crash on a damaged file.
    const isWhole = bytes.readUInt32LE(4) === data.length && bytes.readInt32LE(8) === checksum(data);
    return isWhole ? { runs: bytes.readUInt32LE(0), data } : undefined;
  } catch {
    return undefined;
  }
}

function save(path: string, script: Script, runs: number): void {
  const temporary = `${path}.${process.pid}.${Math.random().toString(36).slice(2)}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    // In a folder that cannot be written, this fails before any work is done.
    writeFileSync(temporary, '');
    const data = script.createCachedData();
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt32LE(runs, 0);
    header.writeUInt32LE(data.length, 4);
    header.writeInt32LE(checksum(data), 8);
    writeFileSync(temporary, Buffer.concat([header, data]));
    renameSync(temporary, path);
  } catch {
    try {
      rmSync(temporary, { force: true });
    } catch {
      // Without a cache, the next start is only slower.
    }
  }
}

function checksum(data: Buffer): number {
  return process.getBuiltinModule('node:zlib').crc32(data) | 0;
}
