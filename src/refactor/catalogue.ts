import type { Project } from '../api/project.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Step, Steps } from './step.ts';

/** Checks its preconditions, then edits. It refuses through the project, or throws `AlreadyDone`. */
type Refactoring<Of> = (project: Project, step: Of) => void;

/** Only the one that is asked for gets loaded. */
const REFACTORINGS: { [Kind in keyof Steps]: () => Promise<Refactoring<Steps[Kind]>> } = {
  rename: async () => (await import('./rename/rename.ts')).rename,
  move: async () => (await import('./move/move.ts')).move,
  'add-param': async () => (await import('./add-param.ts')).addParam,
  'remove-param': async () => (await import('./remove-param.ts')).removeParam,
  'reorder-params': async () => (await import('./reorder-params.ts')).reorderParams,
  lift: async () => (await import('./lift.ts')).lift,
  demote: async () => (await import('./demote.ts')).demote,
  duplicate: async () => (await import('./duplicate.ts')).duplicate,
  delete: async () => (await import('./delete.ts')).deleteDefinition,
  extract: async () => (await import('./extract.ts')).extract,
  inline: async () => (await import('./inline.ts')).inline,
  qualify: async () => (await import('./qualify.ts')).qualify,
  unqualify: async () => (await import('./unqualify.ts')).unqualify,
  export: async () => (await import('./export.ts')).exportDefinition,
  unexport: async () => (await import('./unexport.ts')).unexport,
  'if-to-switch': async () => (await import('./if-to-switch.ts')).ifToSwitch,
};

/** Which refactoring a step asks for, and on what. */
export function readStep(step: Step): { kind: keyof Steps; target: string } {
  const [kind, target] = Object.entries(step).find(([key]) => Object.hasOwn(REFACTORINGS, key)) ?? [];
  if (typeof target === 'string') return { kind: kind as keyof Steps, target };
  const hint = `A step names one of ${Object.keys(REFACTORINGS).join(', ')}, with a target such as src/money.ts#fee.`;
  throw new RegraftError(`${JSON.stringify(step)} is not a refactoring.`, hint);
}

export async function loadRefactoring(step: Step): Promise<(project: Project) => void> {
  const refactoring = (await REFACTORINGS[readStep(step).kind]()) as Refactoring<Step>;
  return (project) => refactoring(project, step);
}
