import type { ModuleGraph } from '../modules/graph.ts';
import { isBeyondRepository } from '../modules/resolve/paths.ts';
import { useKey } from '../modules/summarize.ts';
import type { ModuleRequest, ModuleSummary } from '../modules/summary.ts';
import { reachOf, targetsOf } from '../modules/uses.ts';
import { comparePlaces } from '../plan/diagnostic.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';
import { isSourcePath } from '../syntax/languages.ts';
import { affectedBy } from './affected.ts';
import type { Levels } from './codes.ts';
import type { CheckDiagnostic, Past } from './describe.ts';
import { Examination } from './examination.ts';
import { isExcusedByCode } from './excuses.ts';
import { type Sighting, withoutOld } from './introduced.ts';
import { rememberCheck, sinceLastCheck } from './last-check.ts';
import type { Problem } from './problem.ts';
import { findProblems, type Formerly } from './rules.ts';
import { lostDeclarations } from './unbound.ts';

export interface CheckOptions {
  /** Fills the graph's store with the summaries of these files. It is given only ones that the store lacks. */
  warm?: ((snapshot: Snapshot, paths: string[]) => Promise<void>) | undefined;
  levels?: Levels | undefined;
  /** Files whose problems are not reported. They still serve their clients. */
  isIgnored?: ((path: string) => boolean) | undefined;
  /** New paths by old ones. */
  moved?: ReadonlyMap<string, string> | undefined;
}

/** Every problem of these files, and those that other files have with what these export. */
export async function checkAll(
  graph: ModuleGraph,
  paths: readonly string[],
  options: CheckOptions = {},
): Promise<CheckDiagnostic[]> {
  const selected = new Set(paths.filter(isSourcePath));
  const unselected = graph.modules().filter((path) => !selected.has(path));
  const isWhole = unselected.every((path) => !isReported(path, options));
  if (!isWhole) await warmUp(graph, [...selected], options);
  const reach = isWhole ? undefined : reachOf(graph, [...selected]);
  const concerns = (problem: Problem): boolean =>
    selected.has(problem.path) ||
    ('module' in problem &&
      targetsOf(graph, problem.request, problem.path).some((target) => reach?.barrels.has(target)));
  const found = reach
    ? [...new Set([...selected, ...reach.clients])].flatMap((path) => findProblems(graph, path, graph.summary(path)))
    : await suspectEverywhere(graph, options);
  const examination = new Examination(graph, options.levels);
  const suspects = found.filter(
    (problem) => concerns(problem) && isReported(problem.path, options) && options.levels?.[problem.code] !== 'off',
  );
  const diagnostics: CheckDiagnostic[] = [];
  for (const path of await examination.filesWith(suspects)) {
    const problems = (await examination.locate(path)).map(({ problem }) => problem);
    diagnostics.push(...examination.describe(path, problems.filter(concerns)));
  }
  return diagnostics.sort(comparePlaces);
}

/** Applies the rules to every file for which the last whole check no longer holds. */
async function suspectEverywhere(graph: ModuleGraph, options: CheckOptions): Promise<Problem[]> {
  const warm = (paths: string[]): Promise<void> => warmUp(graph, paths, options);
  const remainder = await sinceLastCheck(graph, warm);
  const files = graph
    .modules()
    .filter((path) => (!remainder || remainder.stale.has(path)) && !isBeyondRepository(path));
  await warm(files);
  const suspects = [
    ...(remainder?.suspects ?? []),
    ...files.flatMap((path) => findProblems(graph, path, graph.summary(path))),
  ];
  if (!remainder?.upToDate) rememberCheck(graph, suspects);
  return suspects;
}

/** The problems that a change introduces, wherever they show. Their places are those after the change. */
export async function checkChange(
  before: ModuleGraph,
  after: ModuleGraph,
  changedPaths: readonly string[],
  options: CheckOptions = {},
): Promise<CheckDiagnostic[]> {
  const moved = options.moved ?? new Map<string, string>();
  const origins = new Map([...moved].map(([from, to]) => [to, from]));
  const past: Past = { graph: before, pathOf: (path) => origins.get(path) ?? path };
  const changed = [...new Set([...changedPaths, ...moved.keys(), ...moved.values()])];
  const edited = changed.filter((path) => isSourcePath(path) && after.snapshot.has(path));
  await warmUp(after, edited, options);
  await warmUp(before, changed, options);

  const { clients, rerouted } = await affectedBy(before, after, changed, (paths) => warmUp(after, paths, options));
  const formerly: Formerly = (request, path) => {
    const found = before.resolveRequest(request, past.pathOf(path));
    return found.kind === 'file' ? found : undefined;
  };
  const examination = new Examination(after, options.levels, past, rerouted ? formerly : undefined);
  const files = [...new Set([...edited, ...clients])].filter((path) => isReported(path, options));
  const suspects = files.flatMap((path) => {
    const isSettled = !clients.has(path) && !origins.has(path);
    return examination.suspect(
      path,
      after.summary(path),
      isSettled ? newIn(after.summary(path), before.summary(path)) : undefined,
    );
  });

  const earlier = new Examination(before, options.levels);
  const gone = changed.filter((path) => isSourcePath(path) && !after.snapshot.has(path) && !moved.has(path));
  const introduced = new Map<string, Problem[]>();
  for (const path of await examination.filesWith(suspects)) {
    // A new file may be an old one that was moved and changed too much for git to see it.
    const formerPaths = before.snapshot.has(past.pathOf(path)) ? [past.pathOf(path)] : gone;
    const old: Sighting[] = [];
    for (const formerPath of formerPaths) old.push(...(await earlier.locate(formerPath)));
    const fresh = withoutOld(await examination.locate(path), old, (formerPath) => moved.get(formerPath) ?? formerPath);
    introduced.set(
      path,
      fresh.filter((sighting) => !wasHidden(past, after, sighting)).map(({ problem }) => problem),
    );
  }
  for (const path of options.levels?.['unbound-name'] === 'off'
    ? []
    : edited.filter((each) => isReported(each, options))) {
    const known = introduced.get(path) ?? [];
    const lost = lostDeclarations(before, after, past.pathOf(path), path).filter(
      (problem) =>
        !known.some(({ subject }) => subject === problem.subject) && !isExcusedByCode(after.source(path)!, problem),
    );
    if (lost.length > 0) introduced.set(path, [...known, ...lost]);
  }
  return [...introduced].flatMap(([path, problems]) => examination.describe(path, problems)).sort(comparePlaces);
}

function isReported(path: string, { isIgnored }: CheckOptions): boolean {
  return !isBeyondRepository(path) && !isIgnored?.(path);
}

async function warmUp(graph: ModuleGraph, paths: readonly string[], { warm }: CheckOptions): Promise<void> {
  const lacking = graph.store.lacking(graph.snapshot, paths);
  if (lacking.length === 0) return;
  if (warm) await warm(graph.snapshot, lacking);
  else graph.snapshot.prefetch(lacking);
}

/** The imports and uses that a file did not have. The others are as they were while their modules stay the same. */
function newIn(now: ModuleSummary, old: ModuleSummary): ModuleRequest[] {
  const had = new Set(
    old.requests.flatMap(({ kind, specifier, uses }) => [
      `${kind} ${specifier}`,
      ...uses.map((use) => `${kind} ${specifier}\0${useKey(use)}`),
    ]),
  );
  return now.requests.flatMap((request) => {
    const key = `${request.kind} ${request.specifier}`;
    const uses = request.uses.filter((use) => !had.has(`${key}\0${useKey(use)}`));
    return had.has(key) && uses.length === 0 ? [] : { ...request, uses };
  });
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
