import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';

export interface RecordLimits {
  /** How many hexadecimal digits at the start of a key choose its file. */
  digits: 1 | 2;
  /** A file that grows past this many bytes drops its oldest records. */
  shardBytes: number;
}

interface Shard {
  bytes: Buffer;
  /** Where the line of each key starts, once the shard has been asked often enough. */
  starts: Map<string, number> | undefined;
  searches: number;
  used: Set<string>;
  added: Map<string, string>;
}

const [NEWLINE, TAB] = [10, 9];
const NO_BYTES = Buffer.alloc(0);
const CHECKSUM_LENGTH = 8;
const SEARCHES_BEFORE_INDEXING = 2;
const ABANDONED_AFTER_MS = 60 * 60 * 1000;

/**
 * Strings on disk, by keys that start with a content hash. Neither may hold a line break, nor a key a tab.
 *
 * Records are spread over files by their keys, so a run reads only the files that it asks about. A record is one line,
 * `checksum key TAB value`, and is only ever appended. Two processes therefore need no lock: a line that is torn,
 * damaged or foreign fails its checksum and counts as absent. No failure of the disk is an error.
 */
export class RecordStore {
  readonly #folder: string;
  readonly #limits: RecordLimits;
  readonly #shards = new Map<string, Shard>();
  #exists: boolean | undefined;

  constructor(folder: string, limits: RecordLimits) {
    this.#folder = folder;
    this.#limits = limits;
  }

  get(key: string): string | undefined {
    const shard = this.#shardOf(key);
    const added = shard.added.size > 0 ? shard.added.get(key) : undefined;
    const start = added === undefined && shard.bytes.length > 0 ? startOf(shard, key) : undefined;
    if (start === undefined) return added;
    const { bytes } = shard;
    const record = bytes.subarray(start + CHECKSUM_LENGTH, bytes.indexOf(NEWLINE, start));
    if (Number.parseInt(bytes.toString('latin1', start, start + CHECKSUM_LENGTH), 16) !== crc32(record))
      return undefined;
    shard.used.add(key);
    return record.toString('utf8', key.length + 1);
  }

  put(key: string, value: string): void {
    this.#shardOf(key).added.set(key, value);
  }

  /** Writes what has been put since the last flush. */
  flush(): void {
    const changed = [...this.#shards].filter(([, { added }]) => added.size > 0);
    this.#exists = undefined;
    if (changed.length > 0) attempt(() => mkdirSync(this.#folder, { recursive: true }));
    for (const [name, shard] of changed) {
      // The first line break ends whatever a writer that was killed has left.
      const lines = Buffer.from(`\n${[...shard.added].map(([key, value]) => lineOf(key, value)).join('')}`);
      const path = join(this.#folder, name);
      if (shard.bytes.length + lines.length <= this.#limits.shardBytes) attempt(() => appendFileSync(path, lines));
      else attempt(() => this.#replace(path, Buffer.concat([...this.#worthKeeping(shard, lines.length), lines])));
      this.#shards.delete(name);
    }
  }

  #shardOf(key: string): Shard {
    const name = key.slice(0, this.#limits.digits);
    let shard = this.#shards.get(name);
    if (shard) return shard;
    const path = `${this.#folder}/${name}`;
    // An exception for each file of an empty cache would cost more than asking.
    const bytes =
      ((this.#exists ??= existsSync(this.#folder)) && existsSync(path) && attempt(() => readFileSync(path))) ||
      NO_BYTES;
    shard = { bytes, starts: undefined, searches: 0, used: new Set(), added: new Map() };
    this.#shards.set(name, shard);
    return shard;
  }

  /** The records that this run used, then the newest, oldest first and up to three quarters of the limit. */
  #worthKeeping({ bytes, starts = startsIn(bytes), used }: Shard, taken: number): Buffer[] {
    const ranked = [...starts].sort(
      ([a, aStart], [b, bStart]) => Number(used.has(b)) - Number(used.has(a)) || bStart - aStart,
    );
    const lines = ranked.map(([, start]) => bytes.subarray(start, bytes.indexOf(NEWLINE, start) + 1));
    let room = this.#limits.shardBytes * 0.75 - taken;
    return lines.filter((line) => (room -= line.length) >= 0).reverse();
  }

  #replace(path: string, bytes: Buffer): void {
    for (const name of readdirSync(this.#folder).filter((each) => each.endsWith('.tmp'))) {
      const leftover = join(this.#folder, name);
      attempt(() => Date.now() - statSync(leftover).mtimeMs > ABANDONED_AFTER_MS && rmSync(leftover));
    }
    const temporary = `${path}.${process.pid}.tmp`;
    writeFileSync(temporary, bytes);
    renameSync(temporary, path);
  }
}

/** Where the last whole line of a key starts. */
function startOf(shard: Shard, key: string): number | undefined {
  const { bytes } = shard;
  if (shard.searches++ < SEARCHES_BEFORE_INDEXING) {
    const at = bytes.lastIndexOf(`${key}\t`, undefined, 'latin1');
    if (at === -1) return undefined;
    const start = at - CHECKSUM_LENGTH;
    if (bytes[start - 1] === NEWLINE && bytes.includes(NEWLINE, at)) return start;
  }
  return (shard.starts ??= startsIn(bytes)).get(key);
}

function startsIn(bytes: Buffer): Map<string, number> {
  const starts = new Map<string, number>();
  for (let start = 0, end = bytes.indexOf(NEWLINE); end !== -1; start = end + 1, end = bytes.indexOf(NEWLINE, start)) {
    const tab = end - start > CHECKSUM_LENGTH ? bytes.indexOf(TAB, start) : end;
    if (tab === -1) break;
    if (tab < end) starts.set(bytes.toString('latin1', start + CHECKSUM_LENGTH, tab), start);
  }
  return starts;
}

function lineOf(key: string, value: string): string {
  const record = `${key}\t${value}`;
  return `${crc32(record).toString(16).padStart(CHECKSUM_LENGTH, '0')}${record}\n`;
}

/** A cache that cannot be read or written only makes the run slower. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
