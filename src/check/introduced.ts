import { groupBy } from '../plan/group-by.ts';
import type { Problem } from './problem.ts';

/** A problem with what is needed to know it again in another version of its file. */
export interface Sighting {
  problem: Problem;
  line: number;
  lineText: string;
}

/**
 * The problems of a file that it did not have before. Positions say little across an edit, so problems are paired by
 * what they are about: first those whose lines read the same, then the rest.
 */
export function withoutOld(
  now: readonly Sighting[],
  old: readonly Sighting[],
  renamed: (formerPath: string) => string,
): Sighting[] {
  const same = (path: string): string => path;
  let [unmatched, spare] = [[...now], [...old]];
  const pairBy = (keyOf: (sighting: Sighting, present: (path: string) => string) => string | undefined): void => {
    const olds = groupBy(spare, (sighting) => keyOf(sighting, renamed));
    unmatched = unmatched.filter((sighting) => {
      const key = keyOf(sighting, same);
      if (key === undefined) return true;
      // A file that could not be found is one problem, however many imports name it.
      return !(sighting.problem.cause === 'no-file' ? olds.get(key)?.length : olds.get(key)?.pop());
    });
    spare = [...olds.values()].flat();
  };
  pairBy((sighting, present) => `${identityOf(sighting.problem, present)}\0${sighting.lineText}`);
  pairBy(({ problem }, present) => identityOf(problem, present));
  // A file that moves keeps a broken import either as it was written or as leading to the same nowhere.
  pairBy(({ problem }) =>
    problem.cause === 'no-file' && problem.formerly === undefined ? problem.subject : undefined,
  );
  pairBy(({ problem }) =>
    problem.cause === 'no-name' ? `${problem.subject}\0${problem.request.specifier}` : undefined,
  );
  // A rename changes the name that an old problem is about, and leaves it on its line.
  pairBy(({ problem, line }) =>
    problem.cause === 'no-name' || problem.cause === 'no-file' ? undefined : `${problem.cause} ${line}`,
  );
  return unmatched;
}

function identityOf(problem: Problem, present: (path: string) => string): string {
  if (problem.cause === 'syntax') return 'syntax';
  if (problem.cause === 'no-file')
    return `file\0${problem.missing.tried[0]?.replace(/(?:\/index)?(?:\.[cm]?[jt]sx?)?$/, '') ?? problem.subject}`;
  // `import { a }` and `ns.a` miss the same thing.
  return `${problem.cause}\0${problem.subject}\0${'module' in problem ? present(problem.module) : ''}`;
}
