import type { ModuleGraph } from '../modules/graph.ts';
import { groupBy } from '../plan/group-by.ts';
import type { Past } from './describe.ts';
import type { Examination, Sighting } from './examination.ts';
import type { Problem } from './problem.ts';

export interface Comparison {
  past: Past;
  after: ModuleGraph;
  /** New paths by old ones. */
  moved: ReadonlyMap<string, string>;
  /** The changed source files, by the paths that they had. */
  formerPaths: readonly string[];
  earlier: Examination;
  later: Examination;
}

/** The problems of these files that the repository did not have before. */
export async function introducedIn(paths: readonly string[], comparison: Comparison): Promise<Problem[]> {
  const { past, after, moved, formerPaths, earlier, later } = comparison;
  const present = (formerPath: string): string => moved.get(formerPath) ?? formerPath;
  const compare = async (files: readonly string[]): Promise<Pairing> => {
    const existed = (path: string): boolean =>
      past.graph.snapshot.has(past.pathOf(path)) && present(past.pathOf(path)) === path;
    // Asking about all the files at once takes one git process rather than one for each.
    await earlier.filesWith(
      files
        .filter(existed)
        .map(past.pathOf)
        .flatMap((path) => earlier.suspect(path)),
    );
    const pairings: Pairing[] = [];
    for (const path of files) {
      const old = existed(path) ? await earlier.locate(past.pathOf(path)) : [];
      pairings.push(pair({ now: await later.locate(path), old }, WITHIN_A_FILE, present));
    }
    return { now: pairings.flatMap(({ now }) => now), old: pairings.flatMap(({ old }) => old) };
  };

  const suspected = await compare(paths);
  const now = suspected.now.filter((sighting) => !wasHidden(past, after, sighting));
  if (now.length === 0) return [];

  // A problem that has left another file has moved: with a declaration, or with a file whose move git did not see.
  const compared = new Set(paths);
  const old = [
    ...suspected.old,
    ...(await compare(formerPaths.map(present).filter((path) => !compared.has(path)))).old,
  ];
  const isCreated = ({ problem }: Sighting): boolean => !past.graph.snapshot.has(past.pathOf(problem.path));
  const isDeleted = ({ problem }: Sighting): boolean => !after.snapshot.has(present(problem.path));
  const renamed = pair({ now: now.filter(isCreated), old: old.filter(isDeleted) }, WITHIN_A_FILE, present);
  const rest = {
    now: [...renamed.now, ...now.filter((each) => !isCreated(each))],
    old: [...renamed.old, ...old.filter((each) => !isDeleted(each))],
  };
  return pair(rest, BETWEEN_FILES, present).now.map(({ problem }) => problem);
}

interface Pairing {
  now: readonly Sighting[];
  old: readonly Sighting[];
}

/** Sightings with equal keys are one problem. `present` restates a path as it is after the change. */
type KeyOf = (sighting: Sighting, present: (path: string) => string) => string | undefined;

/** Positions say little across an edit, so problems are paired by what they are about, surest likeness first. */
const WITHIN_A_FILE: readonly KeyOf[] = [
  ({ problem, lineText }, present) => `${identityOf(problem, present)}\0${lineText}`,
  ({ problem }, present) => identityOf(problem, present),
  // A file that moves keeps a broken import either as it was written or as leading to the same nowhere.
  ({ problem }) => (problem.cause === 'no-file' && problem.formerly === undefined ? problem.subject : undefined),
  ({ problem }) => (problem.cause === 'no-name' ? `${problem.subject}\0${problem.request.specifier}` : undefined),
  // A rename changes the name that an old problem is about, and leaves it on its line.
  ({ problem: { cause }, line }) => (cause === 'no-name' || cause === 'no-file' ? undefined : `${cause} ${line}`),
];

const BETWEEN_FILES: readonly KeyOf[] = [
  ({ problem }, present) => ('request' in problem ? identityOf(problem, present) : undefined),
];

/** Gives the sightings on either side that have no partner. */
function pair({ now, old }: Pairing, keys: readonly KeyOf[], present: (formerPath: string) => string): Pairing {
  const paired = new Set<Sighting>();
  for (const keyOf of now.length > 0 && old.length > 0 ? keys : []) {
    // A file that could not be found is one problem, however many imports name it.
    const isShared = ({ problem }: Sighting): boolean => problem.cause === 'no-file';
    const olds = groupBy(
      old.filter((each) => isShared(each) || !paired.has(each)),
      (each) => keyOf(each, present),
    );
    now = now.filter((sighting) => {
      const key = keyOf(sighting, (path) => path);
      const alike = (key !== undefined && olds.get(key)) || [];
      const partner = alike.length === 1 && isShared(sighting) ? alike[0] : alike.pop();
      if (partner) paired.add(partner);
      return !partner;
    });
  }
  return { now, old: old.filter((each) => !paired.has(each)) };
}

function identityOf(problem: Problem, present: (path: string) => string): string {
  if (problem.cause === 'syntax') return 'syntax';
  if (problem.cause === 'no-file') {
    return `file\0${problem.missing.tried[0]?.replace(/(?:\/index)?(?:\.[cm]?[jt]sx?)?$/, '') ?? problem.subject}`;
  }
  // `import { a }` and `ns.a` miss the same thing.
  return `${problem.cause}\0${problem.subject}\0${'module' in problem ? present(problem.module) : ''}`;
}

/** Whether a problem was there already, where a syntax error kept it from being seen. */
function wasHidden({ graph: before, pathOf }: Past, after: ModuleGraph, { problem, lineText }: Sighting): boolean {
  const textIfBroken = (path: string): string | undefined =>
    before.summary(pathOf(path)).format === 'broken' ? before.source(pathOf(path))?.text : undefined;
  if (textIfBroken(problem.path)?.includes(lineText)) {
    if (problem.cause === 'no-file') return problem.formerly === undefined;
    return !('module' in problem) || before.snapshot.id(pathOf(problem.module)) === after.snapshot.id(problem.module);
  }
  if (problem.cause !== 'no-name' || textIfBroken(problem.module)?.includes(problem.subject) !== false) return false;
  return before.source(pathOf(problem.path))?.text.includes(lineText) ?? false;
}
