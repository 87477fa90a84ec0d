import type { PreparedCodemod } from '../codemod/prepare.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';
import type { InputFile } from './batch.ts';
import type { SentSummary } from './jobs.ts';
import { Pool, type PoolOptions } from './pool.ts';
import { Station, type StationParts } from './station.ts';

/** From so many files on, the order in which they are taken matters less than that all threads read. */
const MANY_FILES = 300;
const USUAL_FILE_BYTES = 8000;

/** What it takes to work out a plan and to check it, with or without a repository. */
export interface Engine {
  root: string;
  graph: ModuleGraph;
  codemods: readonly PreparedCodemod[];
  pool: Pool;
  /** Whether a commit is waiting on the result. */
  isHook?: boolean;
  /** Summarizes on the pool those of the files that the graph's store does not know yet. `onEarly` hears of some of them. */
  warm(snapshot: Snapshot, paths: readonly string[], onEarly?: (path: string) => void): Promise<void>;
}

export function createEngine(
  parts: StationParts & Pick<Engine, 'codemods'>,
  options: Omit<PoolOptions, 'station'> = {},
): Engine {
  const pool = new Pool({ ...options, station: new Station(parts) });
  const { store } = parts.graph;
  return {
    root: parts.root,
    graph: parts.graph,
    codemods: parts.codemods,
    pool,
    async warm(snapshot, paths, onEarly) {
      const lacking = store.lacking(snapshot, paths);
      if (lacking.length === 0) return;
      const keep = (results: readonly [string, SentSummary][], heard?: (path: string) => void): void => {
        for (const [path, summary] of results) {
          store.put(snapshot, path, summary);
          heard?.(path);
        }
      };
      const isOwn = snapshot === parts.graph.snapshot && lacking.length >= MANY_FILES;
      const files = isOwn ? unread(lacking, USUAL_FILE_BYTES) : readEach(snapshot, lacking);
      keep(await pool.map({ kind: 'summarize' }, files, lacking.length, onEarly && ((early) => keep(early, onEarly))));
    },
  };
}

/** Files of the engine's own snapshot, which each thread is to read for itself, with nothing for each that fails the test. */
export function* unread(
  paths: readonly string[],
  weight: number,
  test?: (path: string) => boolean,
): Generator<InputFile | undefined> {
  const bytes = Buffer.alloc(0);
  for (const path of paths) yield !test || test(path) ? { path, bytes, weight } : undefined;
}

/** The files one by one, with nothing for each that is gone or fails the test. */
export function* readEach(
  snapshot: Snapshot,
  paths: readonly string[],
  test?: (file: InputFile) => boolean,
): Generator<InputFile | undefined> {
  snapshot.prefetch(paths);
  for (const path of paths) {
    const bytes = snapshot.peek(path);
    yield bytes && (!test || test({ path, bytes })) ? { path, bytes: Buffer.from(bytes) } : undefined;
  }
}
