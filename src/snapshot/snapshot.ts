import { type DecodedText, decodeText } from '../text/encoding.ts';

/**
 * The regular files of a repository at one moment: a commit, the index, the work tree, or one of those after a plan.
 * Paths use `/` and start at the repository's root. Links and submodules are not listed.
 */
export interface Snapshot {
  /** Every path, sorted. */
  paths(): readonly string[];
  has(path: string): boolean;
  /** Equal ids mean equal text, line endings aside. */
  id(path: string): string | undefined;
  read(path: string): Buffer | undefined;
  /** A cheaper `read`, whose bytes are good only until the next `peek` at any snapshot. */
  peek(path: string): Buffer | undefined;
  /** Announces reads, so that a snapshot for which each read is costly can make them together. */
  prefetch(paths: readonly string[]): void;
}

export function readText(snapshot: Snapshot, path: string): DecodedText | undefined {
  const bytes = snapshot.read(path);
  return bytes && decodeText(bytes);
}
