import type { Project } from '../api/project.ts';
import { type RunOptions, runScript } from '../api/run-script.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import { contentsAfter, emptyPlan, type Plan } from '../plan/plan.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { AlreadyDone } from './already-done.ts';
import { loadRefactoring, readStep } from './catalogue.ts';
import type { Scouts } from './rename/scouting.ts';
import { isTakenFurther, takesPlaceOf } from './step-chains.ts';
import type { Step } from './step.ts';
import { NoSuchTarget, parseTarget } from './target.ts';

export type { Step };

interface StepOptions extends RunOptions {
  /** Makes a request that has already been carried out an error, as it is for a command. */
  strict?: boolean | undefined;
  /** The steps that follow in the same codemod. */
  later?: readonly Step[] | undefined;
  /** Makes a target that is not there a warning: code may go its way long after a step, and commits must go on. */
  lenient?: boolean | undefined;
  scouts?: Scouts | undefined;
}

/** The plan of one refactoring, whose paths start at `options.folder`. A refusal has diagnostics and no changes. */
export async function runStep(graph: ModuleGraph, step: Step, options: StepOptions): Promise<Plan> {
  // A refactoring that skipped one use because of a suppression comment would leave wrong code.
  const { isSuppressed: _, ...unsuppressed } = options;
  const { later = [] } = options;
  const refactoring = await loadWithScouts(step, options.scouts);
  const planOn = (state: ModuleGraph): Promise<Plan> =>
    runScript(state, unsuppressed, refactoring).catch((thrown: unknown) => {
      if (thrown instanceof AlreadyDone && !options.strict) return emptyPlan();
      if (!(thrown instanceof NoSuchTarget) || options.strict) throw thrown;
      if (isTakenFurther(state, step, later, options.folder)) return emptyPlan();
      return withoutTarget(step, thrown, options);
    });
  for (const next of later.filter((each) => takesPlaceOf(each, step, options.folder))) {
    if (await isDone(graph, next, unsuppressed)) return emptyPlan();
  }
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

/** A rename may have hundreds of clients to read. */
async function loadWithScouts(step: Step, scouts: Scouts | undefined): Promise<(project: Project) => unknown> {
  if (!scouts || !('rename' in step)) return loadRefactoring(step);
  const { rename } = await import('./rename/rename.ts');
  const { scoutClients } = await import('./rename/scouting.ts');
  return async (project) => rename(project, step, await scoutClients(project, step, scouts));
}

async function isDone(graph: ModuleGraph, step: Step, options: RunOptions): Promise<boolean> {
  return runScript(graph, options, await loadRefactoring(step)).then(
    () => false,
    (thrown: unknown) => {
      if (thrown instanceof RegraftError) return thrown instanceof AlreadyDone;
      throw thrown;
    },
  );
}

function withoutTarget(step: Step, missing: NoSuchTarget, { codemod, folder, lenient }: StepOptions): Plan {
  const { kind, target } = readStep(step);
  const message = `The step \`${kind}: ${target}\` of ${codemod} has no target: ${missing.message}`;
  const hint = missing.hint ?? 'If it has served its purpose, take it out.';
  if (!lenient) throw new NoSuchTarget(message, hint);
  const place = { file: parseTarget(target, folder).path, line: 1, column: 1, excerpt: '' };
  const warning: Diagnostic = { ...place, code: 'no-target', severity: 'warning', message, hint, codemod, related: [] };
  return { ...emptyPlan(), diagnostics: [warning] };
}

/** Whether a step says what it means by a position, which may mean something else once it is carried out. */
function countsPlaces(step: Step): boolean {
  const parameters = 'reorder-params' in step ? step.order : 'remove-param' in step ? [step.name] : [];
  return /:\d+$|:\d+-\d+$/.test(readStep(step).target) || parameters.some((each) => /^\d+$/.test(String(each)));
}
