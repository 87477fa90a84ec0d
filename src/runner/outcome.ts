import type { BaselineTally } from '../enforce/baseline.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import type { Plan } from '../plan/plan.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';

/** What became of a plan: all that a report needs. */
export interface Outcome {
  plan: Plan;
  /** All that there is to say: the plan's own diagnostics, then the check's, then the write's. */
  diagnostics: Diagnostic[];
  /**
   * - `written`: the plan's changes, if it has any, are made.
   * - `branched`: they are committed on new branches, and no file is touched.
   * - `previewed`: they passed the check, and writing was not asked for.
   * - `refused`: a refusal, the check or a changed file stopped them all.
   * - `inspected`: the code was only judged as it is; the plan's rewrites are among the diagnostics.
   */
  state: 'written' | 'branched' | 'previewed' | 'refused' | 'inspected';
  /** The files that the places refer to. */
  snapshot: Snapshot;
  /** How many source files were selected, for a command that selects. */
  selected?: number;
  /** Further lines for the end of the summary. */
  notes: string[];
  /** What is left in the baseline, if there is one. */
  baseline?: BaselineTally[];
  /** The commits that the plan was, or would be, made into. */
  batches?: BatchMade[];
}

export interface BatchMade {
  label: string;
  changed: string[];
  commit: string | undefined;
  branch: string | undefined;
}
