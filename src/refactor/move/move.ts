import type { Project } from '../../api/project.ts';
import type { MoveStep } from '../step.ts';
import { folderOfStep, parseTarget, pathFrom } from '../target.ts';
import { moveDeclaration } from './declaration.ts';
import { moveFiles } from './files.ts';

export function move(project: Project, step: MoveStep): void {
  const folder = folderOfStep(project);
  const { names, from } = parseTarget(step.move, folder);
  // The name of a file may itself have a `#` in it.
  if ((names ?? from) && !project.has(pathFrom(folder, step.move))) moveDeclaration(project, step);
  else moveFiles(project, pathFrom(folder, step.move), pathFrom(folder, step.to), /[/\\]$/.test(step.to));
}
