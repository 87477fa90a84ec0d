import { checkAll, checkChange, type CheckOptions } from '../check/check.ts';
import { CHECK_CODES } from '../check/codes.ts';
import { withoutSuppressed } from '../enforce/suppressed-problems.ts';
import type { Change } from '../git/select.ts';
import { ModuleGraph } from '../modules/graph.ts';
import { type Diagnostic, formatPlace } from '../plan/diagnostic.ts';
import { changedPaths, contentsAfter, type FileChange } from '../plan/plan.ts';
import { type Context, ignoring } from './context.ts';

/** Every problem of the selected files and of their clients. */
export async function allProblems(context: Context): Promise<Diagnostic[]> {
  return withoutSuppressed(await checkAll(context.graph, context.files, optionsOf(context)), context.graph.snapshot);
}

/** The problems that the selected change and these changes on top of it introduce together. */
export async function newProblems(context: Context, changes: readonly FileChange[]): Promise<Diagnostic[]> {
  const { graph, selection } = context;
  const contents = contentsAfter(changes);
  const after = graph.after(contents);
  const against = (change: Change | undefined): Promise<Diagnostic[]> => {
    const before = change ? new ModuleGraph(change.before, graph.options) : graph;
    const paths = [...new Set([...(change?.paths ?? []), ...contents.keys()])].sort();
    return checkChange(before, after, paths, { ...optionsOf(context), moved: movesOf(change, changes) });
  };

  let problems = await against(selection.change);
  // A merge is to blame only for what none of its parents had.
  for (const parent of selection.otherParents) {
    if (problems.length === 0) break;
    const alsoNew = new Set((await against(parent)).map(identityOf));
    problems = problems.filter((problem) => alsoNew.has(identityOf(problem)));
  }
  return withoutSuppressed(problems, after.snapshot);
}

/** The problems that changes introduce by themselves, into the files of any graph. */
export async function problemsAfter(
  context: Context,
  before: ModuleGraph,
  changes: readonly FileChange[],
): Promise<Diagnostic[]> {
  const after = before.after(contentsAfter(changes));
  const options = { ...optionsOf(context), moved: movesOf(undefined, changes) };
  return withoutSuppressed(await checkChange(before, after, changedPaths(changes), options), after.snapshot);
}

/** What is left of the check under `--no-check`: no file is written that would no longer parse. */
export async function newSyntaxErrors({ graph, warm }: Context, changes: readonly FileChange[]): Promise<Diagnostic[]> {
  const after = graph.after(contentsAfter(changes));
  const paths = changedPaths(changes);
  await warm(after.snapshot, paths);
  const broken = paths.filter((path) => after.summary(path).format === 'broken');
  if (broken.length === 0) return [];
  const levels = Object.fromEntries(
    CHECK_CODES.map((code) => [code, code === 'syntax-error' ? 'error' : 'off'] as const),
  );
  return checkChange(graph, after, paths, { warm, levels, moved: movesOf(undefined, changes) });
}

function optionsOf({ config, warm }: Context): CheckOptions {
  const { ignore = [], ...levels } = config.check ?? {};
  const ignored = [config.ignore ?? [], ignore].map((globs) => ignoring([globs].flat(), config.folder));
  return { warm, levels, isIgnored: (path) => ignored.some((matches) => matches(path)) };
}

/** New paths by old path, through git's renames and then the plan's moves. */
export function movesOf(change: Change | undefined, changes: readonly FileChange[]): Map<string, string> {
  const moves = new Map(changes.flatMap((each) => (each.kind === 'move' ? [[each.path, each.to]] : [])));
  const renamed = [...(change?.renames ?? [])].map(([from, to]) => [from, moves.get(to) ?? to] as const);
  return new Map([...moves, ...renamed]);
}

export function identityOf(problem: Diagnostic): string {
  return `${problem.code} ${formatPlace(problem)}`;
}
