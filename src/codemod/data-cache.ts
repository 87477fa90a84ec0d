import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';

const MOST_ENTRIES = 500;

interface Stored {
  build: string;
  entries: [name: string, { text: string; value: unknown }][];
}

/**
 * Remembers what YAML and JSON files held once validated. Loading the YAML parser and the validator would otherwise be
 * the largest part of a hook's time. An entry counts only for the very same text and the very same build of regraft.
 */
export class DataCache {
  readonly #path: string | undefined;
  #entries: Map<string, Stored['entries'][number][1]> | undefined;

  /** Without a path, nothing is remembered. */
  constructor(path: string | undefined) {
    this.#path = path;
  }

  async remember<T>(name: string, text: string, work: () => Promise<T>): Promise<T> {
    if (!this.#path) return work();
    const entries = (this.#entries ??= new Map(load(this.#path)));
    const known = entries.get(name);
    if (known?.text === text && known.value) return known.value as T;
    const value = await work();
    entries.delete(name);
    save(this.#path, [...entries.set(name, { text, value })].slice(-MOST_ENTRIES));
    return value;
  }
}

function build(): string {
  const { mtimeMs, ctimeMs, size } = statSync(fileURLToPath(import.meta.url));
  return [import.meta.url, mtimeMs, ctimeMs, size].join();
}

function load(path: string): Stored['entries'] {
  try {
    const stored = JSON.parse(readFileSync(path, 'utf8')) as Stored;
    return stored.build === build() ? [...new Map(stored.entries)] : [];
  } catch {
    return [];
  }
}

function save(path: string, entries: Stored['entries']): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, JSON.stringify({ build: build(), entries } satisfies Stored));
    renameSync(`${path}.${process.pid}`, path);
  } catch {
    // A cache that cannot be written only costs time.
  }
}
