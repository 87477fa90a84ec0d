import type { RunOptions } from '../api/run-script.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import type { Plan } from '../plan/plan.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';

export type Step = Readonly<Record<string, unknown>>;

export interface StepOptions extends RunOptions {
  warm(snapshot: Snapshot, paths: readonly string[]): Promise<void>;
}

export async function runStep(_graph: ModuleGraph, _step: Step, _options: StepOptions): Promise<Plan> {
  throw new RegraftError('Steps are not available yet.');
}
