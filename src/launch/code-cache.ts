import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

// V8 compiles a function when it is first called, so a cache holds only the paths that its runs took. Adding every path
// would make it slow to load, so it samples: the first runs, the first to reach each milestone, and some later ones.

const FIRST_RUNS = 2;
const MOST_RUNS = 20;
/** Runs in quick succession are likely to take the same path. */
const SAMPLE_EVERY_MS = 120_000;
/** Where the header has its fields. V8 copies data that does not start at a multiple of eight. */
const [RUNS, LENGTH, CHECKSUM, TIME, MILESTONES, DATA] = [0, 4, 8, 12, 20, 24];

interface Stored {
  runs: number;
  time: number;
  reached: Uint8Array;
  data: Buffer;
}

/** A script, compiled with the bytecode that earlier runs left at `cachePath`, a name that no other text may have. */
export class CodeCache {
  readonly script: Script;
  /** For the script to fill in: 1 for each milestone that it, or a run in the cache, has reached. */
  readonly reached: Uint8Array = new Uint8Array(DATA - MILESTONES);
  readonly #path: string;
  readonly #reachedBefore = Buffer.alloc(DATA - MILESTONES);
  #runs = 0;
  #isSample = true;

  constructor(filename: string, cachePath: string) {
    const stored = load(cachePath);
    this.#path = cachePath;
    this.script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: stored?.data });
    if (!stored || this.script.cachedDataRejected) return;
    this.#runs = stored.runs;
    this.#isSample = stored.runs < (Date.now() - stored.time > SAMPLE_EVERY_MS ? MOST_RUNS : FIRST_RUNS);
    this.reached.set(stored.reached);
    this.#reachedBefore.set(stored.reached);
  }

  get isWorthSaving(): boolean {
    return this.#isSample || !this.#reachedBefore.equals(this.reached);
  }

  /** Stores the bytecode of all that has run so far. It never fails. */
  save(): void {
    this.#reachedBefore.set(this.reached);
    this.#isSample = false;
    replace(this.#path, () => {
      const data = this.script.createCachedData();
      const header = Buffer.alloc(DATA);
      header.writeUInt32LE(this.#runs + 1, RUNS);
      header.writeUInt32LE(data.length, LENGTH);
      header.writeInt32LE(checksum(data), CHECKSUM);
      header.writeDoubleLE(Date.now(), TIME);
      header.set(this.reached, MILESTONES);
      return Buffer.concat([header, data]);
    });
  }
}

function load(path: string): Stored | undefined {
  try {
    const bytes = readFileSync(path);
    const data = bytes.subarray(DATA);
    // V8 trusts what it is given, and would crash on a damaged file.
    const isWhole = bytes.readUInt32LE(LENGTH) === data.length && bytes.readInt32LE(CHECKSUM) === checksum(data);
    if (!isWhole) return undefined;
    const reached = bytes.subarray(MILESTONES, DATA);
    return { runs: bytes.readUInt32LE(RUNS), time: bytes.readDoubleLE(TIME), reached, data };
  } catch {
    return undefined;
  }
}

function replace(path: string, content: () => Buffer): void {
  const temporary = `${path}.${process.pid}.${Math.random().toString(36).slice(2)}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    // In a folder that cannot be written, this fails before any work is done.
    writeFileSync(temporary, '');
    writeFileSync(temporary, content());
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
