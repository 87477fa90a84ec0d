import { type RunOptions, runScript } from '../api/run-script.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import { contentsAfter, emptyPlan, type Plan } from '../plan/plan.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';
import { AlreadyDone } from './already-done.ts';
import { loadRefactoring, readStep } from './catalogue.ts';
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
  const refactoring = await loadRefactoring(step);
  const planOn = (state: ModuleGraph): Promise<Plan> =>
    runScript(state, unsuppressed, refactoring).catch((thrown: unknown) => {
      if (thrown instanceof AlreadyDone && !options.strict) return emptyPlan();
      throw thrown;
    });
  const plan = await planOn(graph);
  if (options.strict || plan.changes.length === 0 || !countsPlaces(step)) return plan;

  // In a hook, `delete: a.js:3:7` would take whatever has moved up to that place, on every commit.
  const again = await planOn(graph.after(contentsAfter(plan.changes))).catch((thrown: unknown) => {
    if (thrown instanceof RegraftError) return emptyPlan();
    throw thrown;
  });
  if (again.changes.length === 0) return plan;
  const { kind, target } = readStep(step);
  throw new RegraftError(
    `The step \`${kind}: ${target}\` of ${options.codemod} would change the code again each time that it runs.`,
    'Give names instead of positions, as in file#outer.inner.',
  );
}

/** Whether a step says what it means by a position, which may mean something else once it is carried out. */
function countsPlaces(step: Step): boolean {
  const parameters = 'reorder-params' in step ? step.order : 'remove-param' in step ? [step.name] : [];
  return /:\d+$|:\d+-\d+$/.test(readStep(step).target) || parameters.some((each) => /^\d+$/.test(String(each)));
}
