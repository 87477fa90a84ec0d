import { type Project, runOf } from '../../api/project.ts';
import { foldersUpFrom, pathWithin } from '../../modules/resolve/paths.ts';
import { importersAffectedBy, updateConfigs, updateImporter } from '../move/importers.ts';
import { newPathOf, type Passage } from '../move/relocation.ts';
import type { History } from './history.ts';

/** Mends the specifiers into and out of files that have moved, and the paths in the configs that have not. */
export function followMoves(project: Project, { before, moved }: History): void {
  const run = runOf(project);
  const moves = { before, files: moved, folder: movedFolder(moved, run.graph.snapshot.paths()), isPast: true };
  const settled = run.graph.snapshot.paths().filter((path) => before.snapshot.has(path));
  const relocation = { ...moves, after: run.graph.after(updateConfigs(run, moves, settled)) };
  for (const from of importersAffectedBy(relocation))
    updateImporter(run, relocation, { from, to: newPathOf(moves, from) });
}

/** The outermost folder that is gone, and whose files have all gone to one other. Aliases that name it follow it. */
function movedFolder(moved: ReadonlyMap<string, string>, paths: readonly string[]): Passage | undefined {
  const remaining = new Set(paths.flatMap((path) => foldersUpFrom(path)));
  const tried = new Set<string>();
  for (const [path, moveTo] of moved) {
    for (const from of foldersUpFrom(path).toReversed()) {
      const rest = path.slice(from.length);
      if (from === path || remaining.has(from) || tried.has(from) || !moveTo.endsWith(rest)) continue;
      tried.add(from);
      const to = moveTo.slice(0, -rest.length);
      const agrees = ([old, now]: [string, string]): boolean =>
        pathWithin(from, old) === undefined || now === to + old.slice(from.length);
      if ([...moved].every(agrees)) return { from, to };
    }
  }
  return undefined;
}
