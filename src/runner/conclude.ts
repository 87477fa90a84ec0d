import { join } from 'node:path';
import { unencodableChanges } from '../git/unencodable.ts';
import { assertWritablePaths } from '../git/writable-paths.ts';
import { type Diagnostic, hasErrors } from '../plan/diagnostic.ts';
import { changedPaths, type Plan } from '../plan/plan.ts';
import { newProblems, newSyntaxErrors } from './checking.ts';
import type { Context } from './context.ts';
import type { Outcome } from './outcome.ts';
import { explainProblems } from './repair.ts';
import { spoiledFiles } from './spoiled-files.ts';

export interface Conclusion {
  dry?: boolean | undefined;
  /** `false` leaves only the check that the result parses. */
  check?: boolean | undefined;
  typecheck?: boolean | undefined;
  /** What `undo --list` calls the run; by default, the command line. */
  label?: string | undefined;
  /** The config's formatter has been over the plan already. */
  isFormatted?: boolean | undefined;
  jobs?: number | undefined;
}

/** The end of every command that changes code: formats and checks the plan, then writes all of it or nothing. */
export async function conclude(context: Context, unformatted: Plan, conclusion: Conclusion): Promise<Outcome> {
  const plan = await formatted(context, unformatted, conclusion);
  const problems = await problemsOf(context, plan, conclusion);
  if (hasErrors(problems)) return outcomeOf(context, plan, 'refused', problems);
  if (conclusion.dry) return outcomeOf(context, plan, 'previewed', problems);
  if (plan.changes.length === 0) return outcomeOf(context, plan, 'written', problems);

  // The workers' memory is freed while the files are being written.
  context.pool.close();
  const { writePlan } = await import('../git/write-plan.ts');
  // The cache is saved while the write waits for the disk.
  setImmediate(() => context.graph.store.flush());
  const { written, diagnostics } = await writePlan(context.repository, plan.changes, {
    target: context.mode === 'staged' || context.mode === 'commit' ? 'index' : 'work-tree',
    label: labelOf(conclusion),
    rewrites: plan.rewrites,
  });
  return outcomeOf(context, plan, written ? 'written' : 'refused', [...problems, ...diagnostics]);
}

/** The plan after the config's formatter, if it has one. */
export async function formatted(
  { config, root }: Context,
  plan: Plan,
  { isFormatted, jobs }: Conclusion,
): Promise<Plan> {
  if (config.formatter === undefined || isFormatted || plan.changes.length === 0) return plan;
  const { formatPlan } = await import('../migrate/formatter.ts');
  return formatPlan(plan, { formatter: config.formatter, root, folder: join(root, config.folder), jobs });
}

export function labelOf({ label }: Conclusion): string {
  return label ?? ['regraft', ...process.argv.slice(2)].join(' ');
}

/** All that speaks against writing a plan. Only an error among them stops it. */
export async function problemsOf(
  context: Context,
  plan: Plan,
  { check = true, typecheck }: Conclusion,
): Promise<Diagnostic[]> {
  const { changes } = plan;
  assertWritablePaths(context.repository, changedPaths(changes));
  const found = await (check ? newProblems(context, changes) : newSyntaxErrors(context, changes));
  const problems = [
    ...unencodableChanges(changes),
    ...spoiledFiles(changes),
    ...(await explainProblems(context, found, plan)),
  ];
  if (!typecheck || hasErrors(problems) || changes.length === 0) return problems;
  const { newTypeErrors } = await import('../api/types/new-type-errors.ts');
  return [...problems, ...newTypeErrors(context.root, context.graph.snapshot, plan)];
}

export function outcomeOf(
  context: Context,
  plan: Plan,
  state: Outcome['state'],
  problems: readonly Diagnostic[],
): Outcome {
  // A file that does not parse is met by the codemods and by the check.
  const broken = new Set(problems.flatMap(({ code, file }) => (code === 'syntax-error' ? file : [])));
  const own = plan.diagnostics.filter(({ code, file }) => code !== 'syntax-error' || !broken.has(file));
  return {
    plan,
    state,
    diagnostics: [...own, ...problems],
    snapshot: context.graph.snapshot,
    notes: [...context.notes],
  };
}
