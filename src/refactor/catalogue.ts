import type { Project } from '../api/project.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Step, Steps } from './step.ts';

/** Checks its preconditions, then edits. It refuses through the project, or throws `AlreadyDone`. */
type Refactoring<Of> = (project: Project, step: Of) => void;

/** Only the one that is asked for gets loaded. */
const REFACTORINGS: { [Kind in keyof Steps]?: () => Promise<Refactoring<Steps[Kind]>> } = {
  rename: async () => (await import('./rename/rename.ts')).rename,
};

/** Which refactoring a step asks for, and on what. */
export function readStep(step: Step): { kind: keyof Steps; target: string } {
  const [kind, target] = Object.entries(step).find(([key]) => Object.hasOwn(REFACTORINGS, key)) ?? [];
  if (typeof target === 'string') return { kind: kind as keyof Steps, target };
  const hint = `A step names one of ${Object.keys(REFACTORINGS).join(', ')}, with a target such as src/money.ts#fee.`;
  throw new RegraftError(`${JSON.stringify(step)} is not a refactoring.`, hint);
}

export async function loadRefactoring(step: Step): Promise<(project: Project) => void> {
  const refactoring = (await REFACTORINGS[readStep(step).kind]!()) as Refactoring<Step>;
  return (project) => refactoring(project, step);
}
