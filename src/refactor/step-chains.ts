import type { ModuleGraph } from '../modules/graph.ts';
import { baseNameOf, joinPath, pathWithin } from '../modules/resolve/paths.ts';
import { readStep } from './catalogue.ts';
import type { Step } from './step.ts';
import { parseTarget, pathFrom } from './target.ts';

// A step can tell by itself that it has been carried out only while its result is where it left it. These functions
// tell when a later step of the same codemod is the reason that it is not.

/** A file or folder, and the names that lead to something in it. */
interface Address {
  path: string;
  names: readonly string[];
}

/** Whether a later step renames, moves or removes what this one leaves, or the file that holds that. */
export function isTakenFurther(graph: ModuleGraph, step: Step, later: readonly Step[], folder = ''): boolean {
  return resultsOf(step, folder).some(({ path, names }) =>
    later.some((next) => {
      if (!Object.keys(next).some((key) => /^(?:rename|move|delete|inline|lift|demote)$/.test(key))) return false;
      const target = targetOf(next, folder);
      if (target.names.length > 0) return target.path === path && target.names.every((name, at) => names[at] === name);
      const isInside = pathWithin(target.path, path) !== undefined || pathWithin(path, target.path) !== undefined;
      return 'move' in next && (isInside || target.path === path) && !graph.snapshot.has(path);
    }),
  );
}

/** Whether one step puts something where another finds its target, as `rate` to `fee` does after `fee` to `toll`. */
export function takesPlaceOf(next: Step, step: Step, folder = ''): boolean {
  const { path, names } = targetOf(step, folder);
  const isVacating = 'rename' in step || 'move' in step || 'delete' in step || 'inline' in step;
  const isArriving = 'rename' in next || 'move' in next;
  return (
    isVacating &&
    isArriving &&
    resultsOf(next, folder).some((each) => each.path === path && `${each.names}` === `${names}`)
  );
}

function targetOf(step: Step, folder: string): Address {
  const { path, names = [] } = parseTarget(readStep(step).target, folder);
  return { path, names };
}

/** Where a step's subject may be once it is carried out. A file that is moved to a folder goes into it. */
function resultsOf(step: Step, folder: string): Address[] {
  const { path, names } = targetOf(step, folder);
  if ('rename' in step) return [{ path, names: [...names.slice(0, -1), step.to] }];
  if (!('move' in step)) return [{ path, names }];
  const to = pathFrom(folder, step.to);
  return (names.length > 0 ? [to] : [to, joinPath(to, baseNameOf(path))]).map((each) => ({ path: each, names }));
}
