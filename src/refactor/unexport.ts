import type { File } from '../api/file.ts';
import { type Project, runOf } from '../api/project.ts';
import { type ExportItem, exportItems } from '../edit/export-items.ts';
import { isSameOrigin } from '../modules/export-table.ts';
import { escapesOf, reachOf, usesOf } from '../modules/uses.ts';
import { contentsAfter } from '../plan/plan.ts';
import { type Binding, BindingFlags } from '../syntax/semantics.ts';
import type { Range } from '../text/edits.ts';
import { contains } from '../text/ranges.ts';
import { AlreadyDone } from './already-done.ts';
import { ownExportUses } from './parts/all-uses.ts';
import { hiddenUsesOf } from './parts/hidden-uses.ts';
import { exportedValue } from './parts/import-subject.ts';
import { keepAsModule, removeImports } from './parts/leftovers.ts';
import { declaredHere, misuse, note, type Site, sourceOf, subjectOf, subjectUnlessGone } from './parts/site.ts';
import type { UnexportStep } from './step.ts';
import { locate } from './target.ts';
import { Doubts } from './typing/doubts.ts';

/**
 * Stops exporting a name. Its declaration stays; in a barrel, only the re-export goes.
 *
 * No module imports or re-exports it from here, and no namespace that has it is used as a whole.
 */
export function unexport(project: Project, { unexport: target, force }: UnexportStep): void {
  const { file, names } = exportsAt(project, target);
  const items = exportItems(sourceOf(file)).filter(({ name }) => names.includes(name));
  for (const { name, node, local } of items) {
    const value = !local && exportedValue(node);
    if (value && value.type !== 'MemberExpression' && value.type !== 'Identifier')
      throw misuse({ file, node }, `\`${name}\` has no declaration that could stay.`, 'Give its value a name first.');
  }

  const exported = file.exports.list().filter(({ name }) => names.includes(name));
  file.exports.remove(...names);
  const doubts = new Doubts(project);
  const locals = [...new Set(items.flatMap(({ local }) => local ?? []))];
  const unused = locals.filter((local) => isOnlyExported(file, local, items));
  const imports = unused.filter((local) => local.has(BindingFlags.Import));
  removeImports(project, file, imports);
  keepAsModule(
    file,
    items.map(({ node }) => node),
    imports,
  );
  for (const { name, node } of exported) refuseIfUsed(project, { file, node }, name, force);

  const { noUnusedLocals, declaration, composite } = project.compilerOptions(file.path);
  for (const local of locals.filter((each) => !imports.includes(each))) {
    const subject = subjectOf(file, local);
    if (noUnusedLocals && unused.includes(local))
      doubts.add(subject, `${subject.label} would be left unused`, declaredHere(subject));
    if ((declaration || composite) && !unused.includes(local) && local.visibleIn('type'))
      doubts.add(
        subject,
        `the declarations of another module may have to name ${subject.label}`,
        declaredHere(subject),
      );
  }
  doubts.settle(force);
}

/** A target means an export of its own file: by that name, or by the name of what is exported. */
function exportsAt(project: Project, target: string): { file: File; names: string[] } {
  const { file, names: [name, inner] = [], start } = locate(project, target);
  const items = exportItems(sourceOf(file));
  if (name !== undefined && inner === undefined && project.exportsOf(file.path).includes(name))
    return { file, names: [name] };
  const place = start !== undefined && { start, end: start + 1 };
  const listed = place && items.find(({ node }) => node.type === 'ExportSpecifier' && contains(node, place));
  if (listed) return { file, names: [listed.name] };
  const subject = subjectUnlessGone(project, target, { keepImport: true });
  const names = items.flatMap((item) => (item.local === subject.binding ? item.name : []));
  if (names.length === 0) throw new AlreadyDone(`${file.path} does not export ${subject.label}.`);
  return { file, names: [...new Set(names)] };
}

function isOnlyExported(file: File, local: Binding, leaving: readonly ExportItem[]): boolean {
  const isKept = exportItems(sourceOf(file)).some((item) => item.local === local && !leaving.includes(item));
  return !isKept && local.references.every((use) => leaving.some(({ node }) => contains(node, use.node)));
}

/** A use may reach the same thing by another way, so each is looked up again in the modules as they would be. */
function refuseIfUsed(project: Project, exported: Site, name: string, force: boolean | undefined): void {
  const run = runOf(project);
  const { graph } = run;
  const { file } = exported;
  const related = [note(exported, 'it is exported here')];
  const refuseUse = (path: string, range: Range): never =>
    project.file(path).refuse(range, `\`${name}\` is still used here.`, { code: 'still-used', related });
  const own = ownExportUses(file, name).find(({ node }) => node.start !== exported.node.start);
  if (own) refuseUse(file.path, own.node);
  const found = graph.resolveExport(file.path, name);
  const after = graph.after(contentsAfter(run.plan().changes));
  // What is re-exported from a package has no origin to follow, and the check finds its users.
  if (found.kind !== 'found') return;
  for (const use of usesOf(graph, found.origin)) {
    const now = after.resolveExport(use.module, use.name);
    if (now.kind !== 'found' || !isSameOrigin(now.origin, found.origin)) refuseUse(use.path, use.range);
  }
  const { barrels } = reachOf(graph, [file.path]);
  const escapes = escapesOf(graph, found.origin)
    .filter(({ module }) => barrels.has(module))
    .map(({ path, use }) => ({ file: project.file(path), range: use, reason: 'its module is used as a whole' }));
  const [spot] = force ? [] : [...escapes, ...hiddenUsesOf(project, file, name)];
  spot?.file.refuse(spot.range, `\`${name}\` may be used here: ${spot.reason}.`, {
    code: 'cannot-follow',
    related,
    hint: 'If this does not need it, use --force.',
  });
}
