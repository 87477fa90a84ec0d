import type { ModuleGraph } from '../modules/graph.ts';
import { isBeyondRepository } from '../modules/resolve/paths.ts';
import { isSameUse, useKey } from '../modules/summarize.ts';
import type { ModuleRequest, ModuleSummary } from '../modules/summary.ts';
import { reachOf, targetsOf } from '../modules/uses.ts';
import { comparePlaces } from '../plan/diagnostic.ts';
import { groupBy } from '../plan/group-by.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';
import { isSourcePath } from '../syntax/languages.ts';
import { affectedBy } from './affected.ts';
import type { Levels } from './codes.ts';
import type { CheckDiagnostic, Past } from './describe.ts';
import { Examination } from './examination.ts';
import { isExcusedByCode } from './excuses.ts';
import { introducedIn } from './introduced.ts';
import { lostThroughStar } from './lost-through-star.ts';
import { rememberCheck, sinceLastCheck } from './last-check.ts';
import type { Problem } from './problem.ts';
import { findProblems, type Formerly } from './rules.ts';
import { lostDeclarations } from './unbound.ts';

export interface CheckOptions {
  /** Fills the graph's store with the summaries of these files. It is given only ones that the store lacks. */
  warm?: ((snapshot: Snapshot, paths: string[], onEarly?: (path: string) => void) => Promise<void>) | undefined;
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
  const isWanted = (path: string): boolean => isReported(path, options);
  const remainder = await sinceLastCheck(graph, isWanted, warm);
  const files = graph.modules().filter((path) => (!remainder || remainder.stale.has(path)) && isWanted(path));
  // While workers summarize, this thread can resolve. Otherwise they would sit idle through all of that afterwards.
  await warmUp(graph, files, options, (path) => {
    for (const request of graph.summary(path).requests) graph.resolveRequest(request, path);
  });
  const suspects = [
    ...(remainder?.suspects ?? []),
    ...files.flatMap((path) => findProblems(graph, path, graph.summary(path))),
  ];
  if (!remainder?.upToDate) rememberCheck(graph, isWanted, suspects);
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

  const { clients, altered, rerouted } = await affectedBy(before, after, changed, (paths) =>
    warmUp(after, paths, options),
  );
  const formerly: Formerly = (request, path) => {
    const found = before.resolveRequest(request, past.pathOf(path));
    return found.kind === 'file' ? found : undefined;
  };
  const later = new Examination(after, options.levels, past, rerouted ? formerly : undefined);
  const files = [...new Set([...edited, ...clients])].filter((path) => isReported(path, options));
  const suspects = files.flatMap((path) => {
    const isClient = clients.has(path);
    if (origins.has(path) || (isClient && !altered)) return later.suspect(path);
    const mayMeanOtherwise = (request: ModuleRequest): boolean =>
      isClient && targetsOf(after, request, path).some((target) => altered!.has(target));
    return later.suspect(path, unsettledIn(after.summary(path), before.summary(path), mayMeanOtherwise));
  });

  const introduced = await introducedIn(await later.filesWith(suspects), {
    past,
    after,
    moved,
    formerPaths: changed.filter((path) => isSourcePath(path) && before.snapshot.has(path)),
    earlier: new Examination(before, options.levels),
    later,
  });
  // An export of a name that is gone, or a type used as a value, has been reported as that.
  const reported = new Set(introduced.map(({ path, subject }) => `${path}\0${subject}`));
  before.snapshot.prefetch(edited.map(past.pathOf));
  const lost = edited
    .filter((path) => options.levels?.['unbound-name'] !== 'off' && isReported(path, options))
    .flatMap((path) => lostDeclarations(before, after, past.pathOf(path), path))
    .filter((problem) => !reported.has(`${problem.path}\0${problem.subject}`))
    .filter((problem) => !isExcusedByCode(after.source(problem.path)!, problem));
  const byFile = groupBy([...introduced, ...lost], ({ path }) => path);
  const described = [...byFile].flatMap(([path, problems]) =>
    later.describe(path, problems).map((diagnostic, index) => {
      const losses = lostThroughStar(past, after, problems[index]!).filter(({ file }) => isReported(file, options));
      return { ...diagnostic, related: [...diagnostic.related, ...losses] };
    }),
  );
  return described.sort(comparePlaces);
}

function isReported(path: string, { isIgnored }: CheckOptions): boolean {
  return !isBeyondRepository(path) && !isIgnored?.(path);
}

async function warmUp(
  graph: ModuleGraph,
  paths: readonly string[],
  { warm }: CheckOptions,
  onEarly?: (path: string) => void,
): Promise<void> {
  const lacking = graph.store.lacking(graph.snapshot, paths);
  if (lacking.length === 0) return;
  if (warm) await warm(graph.snapshot, lacking, onEarly);
  else graph.snapshot.prefetch(lacking);
}

/** The imports and uses that a file did not have. The others are as they were while their modules stay the same. */
function unsettledIn(
  now: ModuleSummary,
  old: ModuleSummary,
  mayMeanOtherwise: (request: ModuleRequest) => boolean,
): ModuleRequest[] {
  const keyOf = ({ kind, specifier }: ModuleRequest): string => `${kind} ${specifier}`;
  let had: Map<string, ModuleRequest[]> | undefined;
  return now.requests.flatMap((request, index) => {
    if (mayMeanOtherwise(request)) return request;
    if (isSameRequest(request, old.requests[index])) return [];
    const formers = (had ??= groupBy(old.requests, keyOf)).get(keyOf(request));
    if (!formers) return request;
    const known = new Set(formers.flatMap(({ uses }) => uses.map(useKey)));
    const uses = request.uses.filter((use) => !known.has(useKey(use)));
    return uses.length === 0 ? [] : { ...request, uses };
  });
}

function isSameRequest(a: ModuleRequest, b: ModuleRequest | undefined): boolean {
  if (a === b) return true;
  if (a.kind !== b?.kind || a.specifier !== b.specifier || a.uses.length !== b.uses.length) return false;
  return a.uses.every((use, index) => isSameUse(use, b.uses[index]!));
}
