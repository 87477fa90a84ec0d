import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

// V8 compiles a function when it is first called, so a cache holds only the paths that its runs took. It is stored anew
// by a run that evaluates a module which none before it did, and by the next few, whose data differs.

const RUNS_TO_SETTLE = 3;
/** The bundle has fewer modules than this. */
const MOST_MODULES = 1024;
/** Where the header has its fields. V8 copies data that does not start at a multiple of eight. */
const [RUNS, LENGTH, CHECKSUM, MODULES, DATA] = [0, 4, 8, 16, 16 + MOST_MODULES];

interface Stored {
  runs: number;
  modules: Uint8Array;
  data: Buffer;
}

/** A script, compiled with the bytecode that earlier runs left at `cachePath`, a name that no other text may have. */
export class CodeCache {
  readonly script: Script;
  /** For the script to fill in: 1 for each module that it, or a run in the cache, has evaluated. */
  readonly modules: Uint8Array = new Uint8Array(MOST_MODULES);
  readonly #path: string;
  readonly #storedModules = Buffer.alloc(MOST_MODULES);
  #runs = 0;
  #hasSaved = false;

  constructor(filename: string, cachePath: string) {
    const stored = load(cachePath);
    this.#path = cachePath;
    this.script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: stored?.data });
    if (!stored || this.script.cachedDataRejected) return;
    this.#runs = stored.runs;
    this.modules.set(stored.modules);
    this.#storedModules.set(stored.modules);
  }

  get isWorthSaving(): boolean {
    return !this.#storedModules.equals(this.modules) || (this.#runs < RUNS_TO_SETTLE && !this.#hasSaved);
  }

  /** Stores the bytecode of all that has run so far. It never fails. */
  save(): void {
    this.#runs = this.#storedModules.equals(this.modules) ? this.#runs + 1 : 1;
    this.#storedModules.set(this.modules);
    this.#hasSaved = true;
    replace(this.#path, () => {
      const data = this.script.createCachedData();
      const header = Buffer.alloc(DATA);
      header.writeUInt32LE(this.#runs, RUNS);
      header.writeUInt32LE(data.length, LENGTH);
      header.writeInt32LE(checksum(data), CHECKSUM);
      header.set(this.modules, MODULES);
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
    return isWhole ? { runs: bytes.readUInt32LE(RUNS), modules: bytes.subarray(MODULES, DATA), data } : undefined;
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
