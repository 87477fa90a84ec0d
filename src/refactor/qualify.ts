import { wrapBinding } from '../api/binding.ts';
import type { Project } from '../api/project.ts';
import { AlreadyDone } from './already-done.ts';
import { implicitUseOf } from './implicit-uses/first-use.ts';
import { refuseBlindSpots } from './parts/blind-spots.ts';
import { importAt, refuseOtherMeaning } from './parts/import-subject.ts';
import { misuse } from './parts/site.ts';
import { refuseConflicts, refuseInvalidName } from './parts/user-input.ts';
import type { QualifyStep } from './step.ts';

/**
 * Writes each use of an imported name as a member of its module's namespace, which is imported if the file lacks it.
 *
 * A name that is given for the namespace is free at each use. No use is in an export list or in markup, and the member
 * means what the name did.
 */
export function qualify(project: Project, { qualify: target, as, force }: QualifyStep): void {
  const subject = importAt(project, target, force);
  const { file, source, binding, label, imported, from } = subject;
  if (imported.name === '*') throw new AlreadyDone(`${label} is a namespace already.`);
  const uses = binding.references.map(({ node }) => node);
  if (uses.length === 0) throw misuse(subject, `nothing uses ${label}.`, '`regraft refactor delete` removes it.');
  const range = implicitUseOf(file, binding);
  refuseBlindSpots(subject, range ? [{ file, range, reason: 'this needs the plain name' }] : [], force);
  if (as !== undefined) {
    refuseInvalidName(subject, as);
    const isFree = as === binding.name || file.imports.spellingsOf({ from, name: '*' }).includes(as);
    if (!isFree) refuseConflicts(project, subject, source.semantics.rootScope, as, uses);
  }
  if (!force) for (const use of uses) refuseOtherMeaning(project, subject, imported.name, use);

  file.imports.qualify(wrapBinding(source, binding), as === undefined ? {} : { as });
}
