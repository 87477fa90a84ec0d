import { type RunOptions, runScript } from '../api/run-script.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import { emptyPlan, type Plan } from '../plan/plan.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';
import { AlreadyDone } from './already-done.ts';
import { loadRefactoring } from './catalogue.ts';
import type { Step } from './step.ts';

export type { Step };

export interface StepOptions extends RunOptions {
  /** Makes a request that has already been carried out an error, as it is for a command. */
  strict?: boolean | undefined;
  /** Summarizes many files at once, ahead of their use. */
  warm?: ((snapshot: Snapshot, paths: readonly string[]) => Promise<void>) | undefined;
}

/** The plan of one refactoring, whose paths start at `options.folder`. A refusal has diagnostics and no changes. */
export async function runStep(graph: ModuleGraph, step: Step, options: StepOptions): Promise<Plan> {
  // A refactoring that skipped one use because of a suppression comment would leave wrong code.
  const { isSuppressed: _, ...unsuppressed } = options;
  try {
    return await runScript(graph, unsuppressed, await loadRefactoring(step));
  } catch (thrown) {
    if (thrown instanceof AlreadyDone && !options.strict) return emptyPlan();
    throw thrown;
  }
}
