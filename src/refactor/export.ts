import { wrapBinding } from '../api/binding.ts';
import { insideOf } from '../api/file.ts';
import type { Project } from '../api/project.ts';
import { addAssignedExport } from '../edit/exports.ts';
import { isTopLevel } from '../names/scope.ts';
import { isIdentifierName } from '../syntax/semantics.ts';
import { AlreadyDone } from './already-done.ts';
import { globalUsesOf, refuseBlindSpots } from './parts/blind-spots.ts';
import { declaredHere, misuse, refuse, subjectAt, subjectOf } from './parts/site.ts';
import { refuseInvalidName } from './parts/user-input.ts';
import type { ExportStep } from './step.ts';

/**
 * Exports a top-level name, in the way that the file exports its others.
 *
 * The name is free among the exports of the module and its barrels. A script, which this turns into a module, has no
 * global that another file uses.
 */
export function exportDefinition(project: Project, { export: target, as, force }: ExportStep): void {
  const subject = subjectAt(project, target, { keepImport: true });
  const { file, source, binding, label } = subject;
  if (!isTopLevel(source, binding))
    throw misuse(subject, `${label} is not at the top level.`, '`regraft refactor lift --top` takes it there.');
  if (source.scripts) throw misuse(subject, 'what a component exports is up to its framework.', 'Move it to a module.');
  const name = as ?? binding.name;
  const wrapped = wrapBinding(source, binding);
  if (file.exports.namesOf(wrapped).includes(name)) throw new AlreadyDone(`${label} is exported already.`);
  // A reserved word will do for an export.
  if (!isIdentifierName(name)) refuseInvalidName(subject, name);
  const [clash] = file.exports.clashes(name);
  if (clash)
    refuse(
      subject,
      'name-clash',
      `${label} cannot be exported as \`${name}\`, which is taken.`,
      clash,
      'Give another name after the target.',
    );
  const node = source.program.body.find(({ type }) => type === 'TSExportAssignment');
  if (node)
    refuse(
      { file, node },
      'cannot-follow',
      'A module with `export =` can have no other export.',
      declaredHere(subject),
    );
  for (const each of source.semantics.rootScope.bindings) {
    const global = subjectOf(file, each);
    refuseBlindSpots(global, globalUsesOf(project, global), force);
  }

  // A file that neither imports nor exports shows no style, but its package may leave no choice.
  const mustAssign =
    file.format === 'script' &&
    file.path.endsWith('.js') &&
    project.packageOf(file.path)?.manifest['type'] === 'commonjs';
  if (mustAssign) insideOf(file).alwaysEdit((editor) => addAssignedExport(editor, { local: binding.name, name }));
  else file.exports.add(wrapped, { as: name });
}
