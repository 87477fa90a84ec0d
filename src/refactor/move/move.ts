import type { Project } from '../../api/project.ts';
import { RegraftError } from '../../plan/regraft-error.ts';
import type { MoveStep } from '../step.ts';
import { folderOfStep, parseTarget, pathFrom } from '../target.ts';
import { moveDeclaration } from './declaration.ts';
import { moveFiles } from './files.ts';
import { moveUndeclared } from './undeclared.ts';

export function move(project: Project, step: MoveStep): void {
  const folder = folderOfStep(project);
  const { names, from } = parseTarget(step.move, folder);
  // The name of a file may itself have a `#` in it.
  const isDeclaration = (names ?? from) && !project.has(pathFrom(folder, step.move));
  const [path, to] = [pathFrom(folder, step.move), pathFrom(folder, step.to)];
  const mark = /[#?]|%[\da-f]{2}/i.exec(to)?.[0];
  if (mark && !step.force && (isDeclaration ? !project.has(to) : !path.includes(mark))) {
    const hint = 'Choose another name, or go ahead with `--force`.';
    throw new RegraftError(
      `${step.to} could not be imported: in a specifier, \`${mark}\` has a meaning of its own.`,
      hint,
    );
  }
  if (!isDeclaration) moveFiles(project, path, to, /[/\\]$/.test(step.to));
  else if (!moveUndeclared(project, step)) moveDeclaration(project, step);
}
