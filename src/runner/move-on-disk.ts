import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { aboutFile } from '../git/file-diagnostic.ts';
import { foldersUpFrom } from '../modules/resolve/paths.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import type { Plan } from '../plan/plan.ts';
import type { MoveStep } from '../refactor/step.ts';
import { pathFrom } from '../refactor/target.ts';
import type { Context } from './context.ts';

/** What no snapshot shows of a move: that git would lose sight of a file, and what a folder leaves behind. */
export async function objectionsOnDisk(context: Context, step: MoveStep, plan: Plan): Promise<Diagnostic[]> {
  if (plan.changes.length === 0) return [];
  const from = pathFrom(context.repository.prefix, step.move);
  const message = 'This stays behind, since git ignores it or it is a link or a submodule.';
  const left = leftBehind(context, from).map((path) => ({
    ...aboutFile(path, 'warning', 'left-behind', message, 'Move it by hand.'),
    group: 'left behind',
  }));
  return [...(await ignoredArrival(context, step, plan)), ...left];
}

async function ignoredArrival({ graph }: Context, { force }: MoveStep, { changes }: Plan): Promise<Diagnostic[]> {
  const arrivals = changes.flatMap((change) => {
    if (change.kind === 'move') return { from: change.path, to: change.to };
    return change.kind === 'create' ? { from: '', to: change.path } : [];
  });
  const ignored = await graph.options.surroundings!.ignored(arrivals.flatMap(({ from, to }) => [from, to]));
  const lost = arrivals.find(({ from, to }) => ignored.has(to) && !ignored.has(from));
  if (!lost) return [];
  const message = `Git ignores ${lost.to}, so it would be missing from the next commit.`;
  const hint = force ? 'Add it with `git add --force`.' : 'Choose another path, or go ahead with `--force`.';
  return [aboutFile(lost.from || lost.to, force ? 'warning' : 'error', 'ignored-path', message, hint)];
}

/** What a folder holds on the disk and not in the snapshot. A folder that is wholly of that kind counts as one. */
function leftBehind({ graph, root }: Context, folder: string): string[] {
  const known = new Set(
    graph.snapshot.paths().flatMap((path) => (path.startsWith(`${folder}/`) ? foldersUpFrom(path) : [])),
  );
  const pending = known.has(folder) && existsSync(join(root, folder)) ? [folder] : [];
  const left: string[] = [];
  for (const each of pending) {
    for (const entry of readdirSync(join(root, each), { withFileTypes: true })) {
      const path = `${each}/${entry.name}`;
      if (entry.isDirectory() && known.has(path)) pending.push(path);
      else if (!known.has(path) && (!entry.isDirectory() || readdirSync(join(root, path)).length > 0)) left.push(path);
    }
  }
  return left;
}
