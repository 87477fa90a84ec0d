import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { memoize } from '../plan/memoize.ts';
import { RecordStore } from '../cache/record-store.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';
import { admit } from '../syntax/admit.ts';
import { isDeclarationPath, isSourcePath } from '../syntax/languages.ts';
import { Source } from '../syntax/source.ts';
import { packSummary, SUMMARY_VERSION, unpackSummary } from './pack.ts';
import { type FileSpecifiers, scanSpecifiers, specifiersIn } from './scan-specifiers.ts';
import { summarize } from './summarize.ts';
import { type ModuleSummary, OPAQUE } from './summary.ts';

const LAST_CHECK = `0.${SUMMARY_VERSION}`;

/** Parses a file, unless it is no source file, is absent or is one to be left alone. */
export function readSource(snapshot: Snapshot, path: string): Source | undefined {
  const bytes = isSourcePath(path) ? snapshot.read(path) : undefined;
  const admitted = bytes && admit(path, bytes);
  return admitted && !('skipped' in admitted) ? new Source(path, admitted.text) : undefined;
}

/** A worker sends `packSummary` of this to the store's `put`. */
export function summarizeBytes(path: string, bytes: Buffer): ModuleSummary {
  const admitted = admit(path, bytes);
  return 'skipped' in admitted ? OPAQUE : summarize(new Source(path, admitted.text, { sparse: true }));
}

function summarizeFile(snapshot: Snapshot, path: string): ModuleSummary {
  const bytes = snapshot.read(path);
  return bytes ? summarizeBytes(path, bytes) : OPAQUE;
}

/** What the store keeps of a file's specifiers. */
export function packedSpecifiers(bytes: Buffer): string {
  return JSON.stringify(scanSpecifiers(bytes));
}

/** Summaries by the content and kind of their files, so that one store serves any number of snapshots. */
export class SummaryStore {
  /** A string is a packed summary that nothing has asked for yet. */
  readonly #summaries = new Map<string, ModuleSummary | string>();
  readonly #specifiers = new Map<string, string>();
  readonly #disk: { summaries: RecordStore; specifiers: RecordStore; checks: RecordStore } | undefined;

  /** Without a folder, nothing is read from the disk or written to it. */
  constructor(folder?: string) {
    if (folder === undefined) return;
    // Specifiers are wanted for all files or for none, and summaries for a few files or for all.
    this.#disk = {
      summaries: new RecordStore(join(folder, 'summaries'), { digits: 2, shardBytes: 2 ** 19 }),
      specifiers: new RecordStore(join(folder, 'specifiers'), { digits: 1, shardBytes: 2 ** 21 }),
      checks: new RecordStore(join(folder, 'last-check'), { digits: 1, shardBytes: 0 }),
    };
  }

  /** Whether a run has looked at all the files, and has kept in this folder what it learnt. */
  static isIn(folder: string): boolean {
    return ['specifiers', 'last-check'].some((name) => existsSync(join(folder, name)));
  }

  /** Summarizes the file if it has to. */
  summary(snapshot: Snapshot, path: string): ModuleSummary {
    const key = keyOf(snapshot, path);
    if (key === undefined) return OPAQUE;
    const stored = this.#find(key);
    if (typeof stored === 'object') return stored;
    const summary = stored === undefined ? summarizeFile(snapshot, path) : unpackSummary(stored);
    if (stored === undefined) this.#disk?.summaries.put(key, packSummary(summary));
    this.#summaries.set(key, summary);
    return summary;
  }

  /** The source files among `paths` whose summaries are still to be made. */
  lacking(snapshot: Snapshot, paths: readonly string[]): string[] {
    return paths.filter((path) => {
      const key = keyOf(snapshot, path);
      return key !== undefined && this.#find(key) === undefined;
    });
  }

  /** Takes a summary of the file as the snapshot has it, packed or not. */
  put(snapshot: Snapshot, path: string, summary: ModuleSummary | string): void {
    const key = keyOf(snapshot, path);
    if (key === undefined || this.#find(key) !== undefined) return;
    this.#summaries.set(key, summary);
    this.#disk?.summaries.put(key, typeof summary === 'string' ? summary : packSummary(summary));
  }

  /** Takes the summary that a text with this id would have, for this run only: what is cached has been parsed. */
  putDerived(id: string, path: string, summary: ModuleSummary): void {
    this.#summaries.set(keyFor(id, path), summary);
  }

  /** At least the specifiers of each source file among `paths`, without parsing any. */
  specifiers(snapshot: Snapshot, paths: readonly string[]): FileSpecifiers[] {
    const unscanned = paths.filter((path) => this.isUnscanned(snapshot, path));
    snapshot.prefetch(unscanned);
    for (const path of unscanned)
      this.putSpecifiers(snapshot, path, packedSpecifiers(snapshot.peek(path) ?? Buffer.alloc(0)));
    const found: FileSpecifiers[] = [];
    for (const path of paths) {
      const key = keyOf(snapshot, path);
      if (key !== undefined) found.push([path, this.#specifiers.get(key)!]);
    }
    return found;
  }

  /** Whether this is a source file that has to be read for its specifiers. */
  isUnscanned(snapshot: Snapshot, path: string): boolean {
    const key = keyOf(snapshot, path);
    if (key === undefined || this.#specifiers.has(key)) return false;
    const stored = this.#disk?.specifiers.get(key);
    if (stored !== undefined) this.#specifiers.set(key, stored);
    else if (this.#find(key) === undefined) return true;
    else this.putSpecifiers(snapshot, path, JSON.stringify(specifiersIn(this.summary(snapshot, path))));
    return false;
  }

  /** Takes what {@link packedSpecifiers} gave. */
  putSpecifiers(snapshot: Snapshot, path: string, packed: string): void {
    const key = keyOf(snapshot, path)!;
    if (this.#specifiers.has(key)) return;
    this.#specifiers.set(key, packed);
    this.#disk?.specifiers.put(key, packed);
  }

  /** The record of the last whole check, which is the check's to read. */
  lastCheck(): string | undefined {
    return this.#disk?.checks.get(LAST_CHECK);
  }

  setLastCheck(record: () => string): void {
    this.#disk?.checks.put(LAST_CHECK, record());
  }

  /** Writes what is new to the disk. It never fails. */
  flush(): void {
    for (const records of Object.values(this.#disk ?? {})) records.flush();
  }

  #find(key: string): ModuleSummary | string | undefined {
    const known = this.#summaries.get(key);
    if (known !== undefined) return known;
    const stored = this.#disk?.summaries.get(key);
    if (stored !== undefined) this.#summaries.set(key, stored);
    return stored;
  }
}

/** A whole check asks for each file's key several times. */
const keysIn = memoize<Snapshot, Map<string, string | undefined>>(() => new Map());

function keyOf(snapshot: Snapshot, path: string): string | undefined {
  const known = keysIn(snapshot);
  if (known.has(path)) return known.get(path);
  const id = isSourcePath(path) ? snapshot.id(path) : undefined;
  const key = id === undefined ? undefined : keyFor(id, path);
  known.set(path, key);
  return key;
}

function keyFor(id: string, path: string): string {
  return `${id}${isDeclarationPath(path) ? '.d' : ''}${path.slice(path.lastIndexOf('.'))}.${SUMMARY_VERSION}`;
}
