import type { ModuleGraph } from '../modules/graph.ts';
import { outline } from '../modules/summarize.ts';
import { occurrences, reachOf } from '../modules/uses.ts';
import type { Related } from '../plan/diagnostic.ts';
import { starredFrom } from './declared-elsewhere.ts';
import type { Past } from './describe.ts';
import type { Problem } from './problem.ts';

/**
 * Where clients ask for a name that came through an `export *` whose file a change has taken away. They are no errors
 * of their own, since mending the star mends them all; but whoever deletes the star instead has these to deal with.
 */
export function lostThroughStar(past: Past, after: ModuleGraph, problem: Problem): Related[] {
  if (problem.cause !== 'no-file' || problem.formerly === undefined) return [];
  const { path: barrel, formerly, range } = problem;
  const { stars, requests } = outline(after.source(barrel)!);
  if (!stars.some(({ request }) => requests[request]!.start === range?.start)) return [];

  const passedOn = past.graph.exportsOf(formerly).names.filter((name) => name !== 'default');
  const lostByModule = new Map<string, ReadonlySet<string>>();
  const lostBy = (module: string): ReadonlySet<string> => {
    if (!lostByModule.has(module)) {
      const kept = new Set(after.exportsOf(module).names);
      const isLost = (name: string): boolean =>
        !kept.has(name) && past.graph.resolveExport(past.pathOf(module), name).kind !== 'missing';
      lostByModule.set(module, new Set(starredFrom(after, module).has(barrel) ? passedOn.filter(isLost) : []));
    }
    return lostByModule.get(module)!;
  };

  return occurrences(after, reachOf(after, [barrel]).clients, (target, { names, bound }) => {
    const steps = after.trace(target, names);
    const last = steps.at(-1);
    return last && steps.length > bound && lostBy(last.module).has(last.name) ? { index: steps.length - 1 } : undefined;
  }).map(({ path, use, index }) => ({
    ...after.source(path)!.placeOf(use.ranges[index]!),
    message: `\`${use.names[index]}\` came from ${formerly}`,
  }));
}
