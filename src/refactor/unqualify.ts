import { isBuiltin } from 'node:module';
import { insideOf } from '../api/file.ts';
import { memberAround, nameOfMember } from '../api/members.ts';
import { type Project, runOf } from '../api/project.ts';
import { unqualify as importMembers } from '../api/qualifying.ts';
import { addImport } from '../edit/imports.ts';
import type { Node } from '../syntax/nodes.ts';
import { AlreadyDone } from './already-done.ts';
import { implicitUseOf } from './implicit-uses/first-use.ts';
import { importAt, type ImportSubject, refuseOtherMeaning } from './parts/import-subject.ts';
import { note, refuse } from './parts/site.ts';
import type { UnqualifyStep } from './step.ts';

/**
 * Imports by name the members that a file takes from a namespace, with an alias where a name is taken. The namespace
 * stays only if it has another use.
 *
 * No member is assigned to, and each name means what the member did. A required module has finished loading.
 */
export function unqualify(project: Project, { unqualify: target, force }: UnqualifyStep): void {
  const subject = importAt(project, target, force);
  const { file, source, binding, label, imported, from } = subject;
  // The default export of one of Node's modules has the same members as its namespace.
  if (imported.name !== '*' && !(imported.name === 'default' && isBuiltin(from)))
    throw new AlreadyDone(
      `${label} is not a namespace.`,
      'The target is the `a` of `import * as a` or of `const a = require(…)`.',
    );
  const { graph } = runOf(project);
  const members = binding.references.flatMap(({ node: qualifier }) => {
    const node = memberAround(source, qualifier);
    const name = node && nameOfMember(node);
    // To read a member that is not there gives `undefined`; to import it is an error.
    const isMissing = name !== undefined && project.has(from) && graph.resolveExport(from, name).kind === 'missing';
    return name === undefined || isMissing ? [] : { node: node!, name };
  });
  if (members.length === 0) throw new AlreadyDone(`No export is reached through ${label} by its name.`);
  if (!force) {
    for (const { name, node } of members) refuseOtherMeaning(project, subject, name, node);
    refuseUnfinishedModule(project, subject, members[0]!.node);
  }

  const names = members.map(({ name }) => name);
  importMembers(insideOf(file), { ...imported, name: '*', from }, names);
  // To ask for an import that is to go keeps it.
  const kept = { specifier: imported.specifier, imported: imported.name, local: binding.name };
  if (implicitUseOf(file, binding)) insideOf(file).alwaysEdit((editor) => addImport(editor, kept));
}

/** In a cycle, `require` gives an object that is filled later. */
function refuseUnfinishedModule(project: Project, subject: ImportSubject, use: Node): void {
  const { file, imported, from } = subject;
  if (!imported.isCommonJs || !project.has(from)) return;
  const loaded = new Set([from]);
  for (const module of loaded) for (const server of project.servers(module)) loaded.add(server);
  if (!loaded.has(file.path)) return;
  const message = `${from} requires this file in turn, so its exports may not be there yet when they would be taken.`;
  refuse(subject, 'side-effect', message, note({ file, node: use }, 'now it is read only here'));
}
