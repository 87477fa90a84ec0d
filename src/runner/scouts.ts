import type { PlainClient } from '../refactor/rename/plain-client.ts';
import type { Scouts } from '../refactor/rename/scouting.ts';
import { type Engine, readEach } from './engine.ts';

/** Reading a file and scanning it takes about as long as summarizing this much code. */
const WEIGHT_OF_A_SCAN = 3000;
const NO_BYTES = Buffer.alloc(0);

/** Reads for a rename on the engine's pool. */
export function scoutsOf({ graph, pool }: Engine): Scouts {
  const { store } = graph;
  return {
    async warmIndex() {
      const paths = store.unscanned(graph.snapshot, graph.modules());
      const files = paths.map((path) => ({ path, bytes: NO_BYTES, weight: WEIGHT_OF_A_SCAN }));
      for (const [path, specifiers] of await pool.map({ kind: 'scan' }, files, files.length))
        store.putSpecifiers(graph.snapshot, path, specifiers);
    },
    async scout(snapshot, paths, from, to) {
      const lacking = new Set(store.lacking(snapshot, paths));
      const known = new Set(paths.filter((path) => !lacking.has(path)));
      const reports = await pool.map({ kind: 'scout', from, to, known }, readEach(snapshot, paths), paths.length);
      const scouted = new Map<string, PlainClient | 'silent'>();
      for (const { path, summary, found, after } of reports) {
        if (summary) store.put(snapshot, path, summary);
        // The check finds this only if the plan comes to just that text.
        if (after) store.putAhead(after.id, path, after.summary);
        if (found) scouted.set(path, found);
      }
      return scouted;
    },
  };
}
