import { SEARCH } from '../codemod/choose-codemods.ts';
import type { Reviewer } from '../migrate/review.ts';
import type { Shard } from '../migrate/shard.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import type { Plan } from '../plan/plan.ts';
import { hasBaseline } from './baseline-path.ts';
import { problemsAfter } from './checking.ts';
import { outcomeOf } from './conclude.ts';
import { type Context, ignoring } from './context.ts';
import { deliver, type Delivery } from './deliver.ts';
import type { Outcome } from './outcome.ts';
import { withRepairs } from './repair.ts';
import { planCodemods, type Planned } from './stages.ts';

export interface RunOptions extends Delivery {
  repair?: boolean | undefined;
  shard?: Shard | undefined;
  /** A file to save the plan in, instead of writing it. */
  plan?: string | undefined;
  /** Who chooses among the changes. */
  reviewer?: Reviewer | undefined;
}

/** The whole pipeline after the selection: transform, check, write. */
export async function runCodemods(whole: Context, options: RunOptions): Promise<Outcome> {
  const searching = whole.codemods.length === 1 && whole.codemods[0]!.name === SEARCH;
  const planFiles = (context: Context) => planSelected(context, searching || whole.mode === 'commit');
  const { context, planned, shard } = options.shard
    ? await (await import('./sharding.ts')).planShard(whole, options.shard, options.plan !== undefined, planFiles)
    : { context: whole, planned: await planFiles(whole), shard: undefined };
  const { plan, refused, stats } = planned;
  let outcome: Outcome;
  if (refused || searching) outcome = outcomeOf(context, plan, refused ? 'refused' : 'inspected', []);
  else {
    const chosen = await choose(context, plan, options);
    outcome =
      options.plan === undefined
        ? await deliver(context, chosen, options)
        : await (await import('./saved-plans.ts')).savePlan(context, chosen, options.plan, shard, options);
  }

  for (const [name, count] of stats) outcome.notes.push(`${name}: ${count}`);
  const idle = plan.changes.length + outcome.diagnostics.length === 0;
  if (idle && context.mode === 'all' && !shard) outcome.notes.push(...hintsForIdleRun(context));
  return { ...outcome, selected: context.files.length };
}

/** What is to be written of a plan: in the hook only what is new, then any repairs, then what the reviewer accepts. */
async function choose(context: Context, plan: Plan, { repair, reviewer, check }: RunOptions): Promise<Plan> {
  if (context.mode === 'commit' && plan.rewrites.length + plan.diagnostics.length > 0 && hasBaseline(context)) {
    plan = (await import('./baseline.ts')).withoutKnown(context, plan, { allFiles: false, allCodemods: true }).plan;
  }
  if (repair) plan = await withRepairs(context, plan);
  if (!reviewer) return plan;
  const { review } = await import('../migrate/review.ts');
  return review(
    plan,
    async (changes) => (check === false ? [] : problemsAfter(context, context.graph, changes)),
    reviewer,
  );
}

/**
 * What the codemods would do to the selected files. That a file could not be read is an error unless `lenient`, which is
 * for commands where the check decides: a file that was broken before must not stop a commit.
 */
export async function planSelected(context: Context, lenient: boolean): Promise<Planned> {
  const planned = await planCodemods(context, context.files);
  const { check = {}, folder } = context.config;
  const isFixture = ignoring([check.ignore ?? []].flat(), folder);
  const weighed = (diagnostic: Diagnostic): Diagnostic => {
    if (diagnostic.code !== 'syntax-error' && diagnostic.code !== 'too-complex') return diagnostic;
    const excused = lenient || (check['syntax-error'] ?? 'error') !== 'error' || isFixture(diagnostic.file);
    return excused ? { ...diagnostic, severity: 'warning' } : diagnostic;
  };
  const diagnostics = [...context.selection.notices, ...planned.plan.diagnostics.map(weighed)];
  return { ...planned, plan: { ...planned.plan, diagnostics } };
}

function hintsForIdleRun({ codemods }: Context): string[] {
  if (codemods.length === 0)
    return ['No codemod is configured: name one with -t or -p. `regraft check` lists all problems.'];
  if (!codemods.some(({ rules }) => rules.length > 0)) return [];
  return ['Nothing matched. `regraft explain` shows how a pattern is read, and why a place does not match.'];
}
