import { type Project, runOf } from '../api/project.ts';
import { Refusal } from '../api/refusal.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import { AlreadyDone } from './already-done.ts';
import { loadRefactoring, readStep } from './catalogue.ts';
import type { Step } from './step.ts';
import { folderOfStep, parseTarget } from './target.ts';

/** Carries out a refactoring as one fix of a script. Gives whether it did. */
export async function takeStepInScript(project: Project, step: Step): Promise<boolean> {
  const run = runOf(project);
  const { kind, target } = readStep(step);
  const { path, from } = parseTarget(target, folderOfStep(project));
  const refactoring = await loadRefactoring(step);
  const finding: Diagnostic = {
    file: path,
    line: from?.line ?? 1,
    column: from && 'column' in from ? from.column : 1,
    code: run.options.codemod,
    severity: run.options.severity,
    message: `${kind} ${target}`,
    related: [],
  };
  let isDone = false;
  run.fix(finding, () => {
    try {
      refactoring(project);
      isDone = true;
    } catch (thrown) {
      // A refusal without reasons withdraws the fix, which would otherwise be left as a finding.
      throw thrown instanceof AlreadyDone ? new Refusal([]) : thrown;
    }
  });
  return isDone;
}
