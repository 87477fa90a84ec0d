import type { Finding } from '../enforce/findings.ts';
import type { Plan } from '../plan/plan.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';

/** What the formats for other programs are made from. */
export interface FindingsReport {
  /** Sorted by place. */
  findings: readonly Finding[];
  /** It holds the fixes. */
  plan: Plan;
  /** The files before the plan. */
  snapshot: Snapshot;
}
