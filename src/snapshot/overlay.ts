import { blobId } from './blob-id.ts';
import type { Snapshot } from './snapshot.ts';

/** New content by path; `null` where a file is gone. */
export type Contents = ReadonlyMap<string, Buffer | null>;

/** Successive overlays of one run share most of their contents, which are hashed once. */
const ids = new WeakMap<Buffer, string>();

/** A snapshot that differs from `base` by `contents`, which must not change afterwards. */
export function overlay(base: Snapshot, contents: Contents): Snapshot {
  if (contents.size === 0) return base;
  let paths: readonly string[] | undefined;
  const has = (path: string): boolean => (contents.has(path) ? contents.get(path) !== null : base.has(path));
  return {
    has,
    paths() {
      if (paths) return paths;
      const differing = [...contents.keys()].filter((path) => has(path) !== base.has(path));
      return (paths = differing.length === 0 ? base.paths() : [...base.paths(), ...differing].filter(has).sort());
    },
    id(path) {
      const bytes = contents.get(path);
      if (!bytes) return bytes === null ? undefined : base.id(path);
      if (!ids.has(bytes)) ids.set(bytes, blobId(bytes));
      return ids.get(bytes);
    },
    read: (path) => (contents.has(path) ? (contents.get(path) ?? undefined) : base.read(path)),
    peek: (path) => (contents.has(path) ? (contents.get(path) ?? undefined) : base.peek(path)),
    prefetch: (wanted) => base.prefetch(wanted.filter((path) => !contents.has(path))),
  };
}

const EMPTY: Snapshot = {
  paths: () => [],
  has: () => false,
  id: () => undefined,
  read: () => undefined,
  peek: () => undefined,
  prefetch() {},
};

/** A snapshot of the given files and no others. */
export function memorySnapshot(files: Readonly<Record<string, string | Buffer>>): Snapshot {
  return overlay(EMPTY, new Map(Object.entries(files).map(([path, content]) => [path, Buffer.from(content)])));
}
