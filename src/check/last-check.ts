import { ModuleGraph } from '../modules/graph.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';
import { isSourcePath } from '../syntax/languages.ts';
import { affectedBy, mayConfigure } from './affected.ts';
import type { Problem } from './problem.ts';

interface LastCheck {
  aliases: string;
  paths: string[];
  /** Empty for a file whose content cannot matter. */
  ids: string[];
  /** The files that were left out, as ignored. */
  skipped: string[];
  suspects: Problem[];
}

/** What the last whole check leaves to do. */
export interface Remainder {
  /** To be examined in full. */
  stale: Set<string>;
  /** What the rules found in the other files. What excuses it is never remembered. */
  suspects: Problem[];
  upToDate: boolean;
}

/** Above this share of changed files, working out what they affect is more than it saves. */
const MOST_CHANGED = 0.25;

/** Treats what has happened since the last whole check as a change. Gives nothing if all has to be examined. */
export async function sinceLastCheck(
  graph: ModuleGraph,
  isWanted: (path: string) => boolean,
  warm: (paths: string[]) => Promise<void>,
): Promise<Remainder | undefined> {
  const { snapshot, store } = graph;
  const stored = store.lastCheck();
  const last = stored === undefined ? undefined : (JSON.parse(stored) as LastCheck);
  if (last?.aliases !== aliasesOf(graph) || last.skipped.some(isWanted)) return undefined;
  const ids = new Map(last.paths.map((path, index) => [path, last.ids[index]!]));
  const changed = snapshot.paths().filter((path) => ids.get(path) !== idOf(snapshot, path));
  const added = changed.filter((path) => !ids.has(path)).length;
  if (snapshot.paths().length - added < ids.size)
    for (const path of last.paths) if (!snapshot.has(path)) changed.push(path);
  if (changed.length === 0) return { stale: new Set(), suspects: last.suspects, upToDate: true };
  if (changed.length > ids.size * MOST_CHANGED + 1 || changed.some(mayConfigure)) return undefined;

  // Of the files that have changed, only the summaries are left.
  const before: Snapshot = {
    ...snapshot,
    paths: () => last.paths,
    has: (path) => ids.has(path),
    id: (path) => ids.get(path),
  };
  if (store.lacking(before, changed).length > 0) return undefined;
  await warm(changed);
  const { clients, rerouted } = await affectedBy(new ModuleGraph(before, graph.options), graph, changed, warm);
  // The worklist finds what can have gone wrong. A new file of any kind may also have put something right.
  const stale = new Set([...changed, ...clients, ...(rerouted ? last.suspects.map(({ path }) => path) : [])]);
  return { stale, suspects: last.suspects.filter(({ path }) => !stale.has(path)), upToDate: false };
}

/** `suspects` are all that the rules find in the wanted files, before any level or excuse. */
export function rememberCheck(
  graph: ModuleGraph,
  isWanted: (path: string) => boolean,
  suspects: readonly Problem[],
): void {
  const { snapshot, store } = graph;
  store.setLastCheck(() =>
    JSON.stringify({
      aliases: aliasesOf(graph),
      paths: [...snapshot.paths()],
      ids: snapshot.paths().map((path) => idOf(snapshot, path)),
      skipped: graph.modules().filter((path) => !isWanted(path)),
      suspects: suspects.map((each) =>
        'request' in each ? { ...each, request: { ...each.request, uses: [] } } : each,
      ),
    } satisfies LastCheck),
  );
}

function aliasesOf({ options }: ModuleGraph): string {
  return JSON.stringify(options.aliases ?? {});
}

function idOf(snapshot: Snapshot, path: string): string {
  return isSourcePath(path) || mayConfigure(path) ? (snapshot.id(path) ?? '') : '';
}
