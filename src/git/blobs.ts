import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Repository } from './repository.ts';
import { gitSync, tryGitSync } from './spawn.ts';

const BLOBS_A_BATCH = 400;
const BYTES_KEPT = 32 * 2 ** 20;

/** Reads blobs in batches, in the order in which they were announced, and keeps only the latest. */
export class BlobReader {
  readonly #repository: Repository;
  readonly #loaded = new Map<string, Buffer>();
  #bytesLoaded = 0;
  #announced: readonly string[] = [];

  constructor(repository: Repository) {
    this.#repository = repository;
  }

  announce(ids: readonly string[]): void {
    if (ids.length > 0) this.#announced = ids;
  }

  /** A blob that can be had without starting git. */
  peek(id: string): Buffer | undefined {
    return this.#loaded.get(id);
  }

  /** `path` is for the message if the blob cannot be had. */
  read(id: string, path: string): Buffer {
    if (!this.#loaded.has(id)) {
      const at = this.#announced.indexOf(id);
      this.#load(at === -1 ? [id] : this.#announced.slice(at, at + BLOBS_A_BATCH));
    }
    const bytes = this.#loaded.get(id);
    if (bytes) return bytes;
    throw new RegraftError(
      `git does not have the content of ${path}.`,
      isPartialClone(this.#repository)
        ? 'This is a partial clone, and its remote did not answer. Try again when it does, or commit with --no-verify.'
        : 'The repository may be damaged: run `git fsck`.',
    );
  }

  #load(wanted: readonly string[]): void {
    for (const [id, bytes] of this.#loaded) {
      if (this.#bytesLoaded <= BYTES_KEPT) break;
      this.#loaded.delete(id);
      this.#bytesLoaded -= bytes.length;
    }
    let ids = [...new Set(wanted)].filter((id) => !this.#loaded.has(id));
    if (ids.length > 1 && isPartialClone(this.#repository)) ids = fetchMissing(this.#repository, ids);
    const { stdout } = tryGitSync(this.#repository, ['cat-file', '--batch', '--buffer'], asLines(ids));
    for (let at = 0; at < stdout.length;) {
      const start = stdout.indexOf(10, at) + 1 || stdout.length;
      const [id = '', type, size] = stdout.toString('latin1', at, start - 1).split(' ');
      at = type === 'blob' ? start + Number(size) + 1 : start;
      if (type !== 'blob' || at > stdout.length) continue;
      this.#loaded.set(id, stdout.subarray(start, at - 1));
      this.#bytesLoaded += Number(size);
    }
  }
}

function isPartialClone({ commonDir }: Repository): boolean {
  const packs = join(commonDir, 'objects', 'pack');
  return existsSync(packs) && readdirSync(packs).some((name) => name.endsWith('.promisor'));
}

/** Left to itself, `cat-file` makes one round trip to the remote for each missing blob. Gives the ids now present. */
function fetchMissing(repository: Repository, ids: readonly string[]): string[] {
  const listPresent = ['rev-list', '--objects', '--missing=allow-any', '--ignore-missing', '--stdin'];
  const present = new Set(gitSync(repository, listPresent, asLines(ids)).toString().split(/\s+/));
  const missing = ids.filter((id) => !present.has(id));
  if (missing.length === 0) return [...ids];
  const config = tryGitSync(repository, ['config', '--get-regexp', String.raw`^remote\..*\.promisor$`]);
  const remote = /^remote\.(.*)\.promisor/m.exec(config.stdout.toString())?.[1];
  if (remote === undefined) return [...ids];
  const quietly = ['--no-tags', '--no-write-fetch-head', '--recurse-submodules=no', '--no-auto-gc'];
  const fetch = ['-c', 'fetch.negotiationAlgorithm=noop', 'fetch', ...quietly, '--filter=blob:none', '--stdin'];
  const fetched = tryGitSync(repository, [...fetch, '--', remote], asLines(missing)).status === 0;
  return ids.filter((id) => fetched || present.has(id));
}

function asLines(ids: readonly string[]): string {
  return ids.map((id) => `${id}\n`).join('');
}
