import type { SplitBy } from '../migrate/split.ts';
import type { Plan } from '../plan/plan.ts';
import { conclude, type Conclusion } from './conclude.ts';
import type { Context } from './context.ts';
import type { Outcome } from './outcome.ts';

/** Where a plan goes, if not just into the files. */
export interface Delivery extends Conclusion {
  splitBy?: SplitBy | undefined;
  commit?: boolean | undefined;
  branches?: boolean | undefined;
  /** The subject of the commits. */
  message?: string | undefined;
}

/** Like {@link conclude}, for the commands that can also make commits. */
export async function deliver(context: Context, plan: Plan, delivery: Delivery): Promise<Outcome> {
  const wantsCommits = delivery.commit || delivery.branches || delivery.splitBy !== undefined;
  if (!wantsCommits || plan.changes.length === 0) return conclude(context, plan, delivery);
  return (await import('./commit-plan.ts')).commitPlan(context, plan, delivery);
}
