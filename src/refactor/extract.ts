import { type Project } from '../api/project.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { AlreadyDone } from './already-done.ts';
import { extractConstant } from './extract/constant.ts';
import { extractFunction } from './extract/function.ts';
import { selectionAt } from './extract/selection.ts';
import { isCommand, sourceOf } from './parts/site.ts';
import { refuseInvalidName } from './parts/user-input.ts';
import type { ExtractStep } from './step.ts';
import { folderOfStep, parseTarget } from './target.ts';
import { Doubts } from './typing/doubts.ts';

/** Gives a name to an expression, as a constant or a function, or to some statements, as a function. */
export function extract(project: Project, { extract: target, name, as, force }: ExtractStep): void {
  const { path } = parseTarget(target, folderOfStep(project));
  // Once a step has been carried out, its position means other code. Only the name tells.
  if (
    !isCommand(project) &&
    project.has(path) &&
    sourceOf(project.file(path)).semantics.bindings.some((binding) => binding.name === name)
  ) {
    throw new AlreadyDone(`${path} declares \`${name}\` already.`);
  }
  const selection = selectionAt(project, target, as);
  const site = { file: selection.file, node: selection.nodes[0]! };
  refuseInvalidName(site, name);
  const doubts = new Doubts(project);
  if (selection.isExpression && as !== 'function') extractConstant(project, site, name, doubts);
  else if (as !== 'constant') extractFunction(project, selection, name, doubts);
  else throw new RegraftError(`${target} is not an expression, so it cannot become a constant.`);
  doubts.settle(force);
}
