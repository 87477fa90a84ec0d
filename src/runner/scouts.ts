import type { FileSpecifiers } from '../modules/scan-specifiers.ts';
import { type PlainClient, summaryAfter } from '../refactor/rename/plain-client.ts';
import type { Scouts } from '../refactor/rename/scouting.ts';
import { type Engine, readEach, unread } from './engine.ts';

/** Reading a file and scanning it takes about as long as summarizing this much code. */
const WEIGHT_OF_A_SCAN = 3000;

/** Reads for a rename on the engine's pool. */
export function scoutsOf({ graph, pool }: Engine): Scouts {
  const { store } = graph;
  return {
    async warmIndex() {
      const paths = graph.modules();
      const files = unread(paths, WEIGHT_OF_A_SCAN, (path) => store.isUnscanned(graph.snapshot, path));
      const keep = (results: FileSpecifiers[]): void =>
        results.forEach(([path, specifiers]) => store.putSpecifiers(graph.snapshot, path, specifiers));
      keep(await pool.map({ kind: 'scan' }, files, paths.length, keep));
    },
    async scout(snapshot, paths, from, to) {
      const lacking = new Set(store.lacking(snapshot, paths));
      const known = new Set(paths.filter((path) => !lacking.has(path)));
      const reports = await pool.map({ kind: 'scout', from, to, known }, readEach(snapshot, paths), paths.length);
      const scouted = new Map<string, PlainClient | 'silent'>();
      for (const { path, summary, found, idAfter } of reports) {
        if (summary) store.put(snapshot, path, summary);
        if (found) scouted.set(path, found);
        if (typeof found !== 'object') continue;
        // The check finds this only if the plan comes to just that text.
        const after = summaryAfter(found, store.summary(snapshot, path), from, to);
        if (after) store.putDerived(idAfter!, path, after);
      }
      return scouted;
    },
  };
}
