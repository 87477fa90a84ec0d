import type { Diagnostic } from '../plan/diagnostic.ts';
import { groupBy } from '../plan/group-by.ts';
import { joinParts } from '../plan/parts.ts';
import { changedPaths, type FileChange, type Plan } from '../plan/plan.ts';

/** The problems that some changes introduce, where the changes of `earlier`, to other files, are already made. */
export type Check = (changes: readonly FileChange[], earlier?: readonly FileChange[]) => Promise<Diagnostic[]>;

/**
 * Finds what some parts of a plan need of the other parts, by asking the check. Each link is a list of parts that must
 * go together, with at least one from either side. There is none if `chosen` passes alone, or if no other part helps.
 */
export async function missingLinks(chosen: readonly Plan[], all: readonly Plan[], check: Check): Promise<Plan[][]> {
  const errorsOf = async (parts: readonly Plan[]): Promise<Diagnostic[]> =>
    (await check(joinParts(parts).changes)).filter(({ severity }) => severity === 'error');
  const errors = await errorsOf(chosen);
  if (errors.length === 0) return [];

  const inside = new Set(chosen);
  const touching = groupBy(
    all.flatMap((part) => changedPaths(part.changes).map((path) => ({ path, part }))),
    ({ path }) => path,
  );
  const namedBy = ({ file, related }: Diagnostic): Plan[] =>
    [file, ...related.map((place) => place.file)].flatMap((path) => {
      const parts = touching.get(path) ?? [];
      return parts.length === 1 ? [parts[0]!.part] : [];
    });
  const crosses = (link: Plan[]): boolean => new Set(link.map((part) => inside.has(part))).size === 2;
  const evident = errors.map(namedBy).filter(crosses);
  if (evident.length > 0) return evident;

  // The error does not name both sides, as when a barrel stands between them.
  const error = errors[0]!;
  const fails = async (parts: readonly Plan[]): Promise<boolean> =>
    (await errorsOf(parts)).some((other) => isSameProblem(error, other));
  const others = all.filter((part) => !inside.has(part));
  const cure = await firstDecisive(others, async (some) => !(await fails([...chosen, ...some])));
  if (!cure) return [];
  const cause = (await firstDecisive(chosen, fails))!;
  // What else the cause breaks is linked now, which spares a search for each of a module's hundred clients.
  const alike = (await errorsOf([cause])).map((other) => [cause, ...namedBy(other)]);
  return [[cause, cure], ...alike.filter(crosses)];
}

/** Lines may differ, since other edits of the file move them. */
function isSameProblem(a: Diagnostic, b: Diagnostic): boolean {
  return a.code === b.code && a.file === b.file && a.message === b.message;
}

/** The last item of the shortest prefix that passes a test, which the empty prefix is known to fail. */
async function firstDecisive<T>(items: readonly T[], test: (prefix: T[]) => Promise<boolean>): Promise<T | undefined> {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (await test(items.slice(0, middle + 1))) high = middle;
    else low = middle + 1;
  }
  return items[low];
}
