import { type File, insideOf } from '../../api/file.ts';
import { importedNames } from '../../api/imported-names.ts';
import type { Project } from '../../api/project.ts';
import { addImport, removeImport } from '../../edit/imports.ts';
import { markupMentions } from '../../names/markup.ts';
import { freeReferences } from '../../names/scope.ts';
import type { Node } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import type { Range } from '../../text/edits.ts';
import { contains } from '../../text/ranges.ts';
import { implicitUseOf } from '../implicit-uses/first-use.ts';
import type { Doubts } from '../typing/doubts.ts';
import { note, sourceOf } from './site.ts';

/**
 * Looks after the names whose last use is in code that goes. Such an import goes too, though its module is still loaded
 * if that may matter. `kept` are bindings that new code uses, or that go themselves; `leaving` are imports that go in any case. Gives the imports that are gone.
 */
export function tidyLeftovers(
  project: Project,
  file: File,
  gone: readonly Range[],
  doubts: Doubts,
  kept: ReadonlySet<Binding> = new Set(),
  leaving: readonly Binding[] = [],
): Binding[] {
  const source = sourceOf(file);
  const references = gone.flatMap((range) => freeReferences(source, range));
  const supplied = new Set([...insideOf(file).reserved].map((spelling) => spelling.split('.')[0]));
  const lost = new Set<Node>(references.map(({ node }) => node));
  const unused = [...new Set(references.flatMap(({ binding }) => binding ?? []))].filter(
    (binding) =>
      !kept.has(binding) &&
      !supplied.has(binding.name) &&
      !binding.has(BindingFlags.Exported) &&
      !markupMentions(source).has(binding.name) &&
      !implicitUseOf(file, binding) &&
      binding.references.every(
        ({ node, isWrite }) => isWrite || lost.has(node) || isInOwnDefinition(file, binding, node),
      ),
  );
  const imports = importedNames(source);
  const removed = imports.flatMap(({ local }) => (unused.includes(local) || leaving.includes(local) ? local : []));
  removeImports(project, file, removed);

  const options = project.compilerOptions(file.path);
  for (const binding of unused) {
    const isForbidden =
      options[
        binding.has(BindingFlags.Parameter | BindingFlags.TypeParameter) ? 'noUnusedParameters' : 'noUnusedLocals'
      ];
    if (!isForbidden || imports.some(({ local }) => local === binding)) continue;
    const last = { file, node: binding.references.findLast(({ node }) => lost.has(node))!.node };
    doubts.add(
      { file, node: binding.declarations[0]! },
      `\`${binding.name}\` would be left unused`,
      note(last, 'its last use'),
    );
  }
  return removed;
}

/** To TypeScript, a file that has lost its last `import` and `export` is a script, whose names are global. */
export function keepAsModule(file: File, gone: readonly Range[], removedImports: readonly Binding[]): void {
  const { imports, exports } = sourceOf(file).semantics;
  if (!file.isTypeScript || file.format !== 'esm' || insideOf(file).reserved.size > 0) return;
  const keepsImport = imports.some(
    ({ local, kind }) => kind !== 'require' && kind !== 'dynamic' && !(local && removedImports.includes(local)),
  );
  const keepsExport = exports.some(({ node }) => !gone.some((range) => contains(range, node)));
  if (!keepsImport && !keepsExport && !/^\s*(?:import|export)\b/m.test(insideOf(file).editor.text())) {
    file.insertInto(file.program, 'body', 'export {};');
  }
}

function isInOwnDefinition(file: File, binding: Binding, use: Node): boolean {
  const definition = file.parent(binding.declarations.at(-1)!)!;
  return binding.has(BindingFlags.Function) && contains(definition, use);
}

/** A statement that loses all its names stays as `import 'x'` if loading `x` does anything. */
export function removeImports(project: Project, file: File, bindings: readonly Binding[]): void {
  const source = sourceOf(file);
  const imports = importedNames(source);
  const leaving = imports.filter(({ local }) => bindings.includes(local));
  for (const { local, item, specifier, isType } of leaving) {
    const path = project.resolve(specifier, file.path);
    const isLast = imports.every((other) => other.specifier !== specifier || other.isType || leaving.includes(other));
    // TypeScript drops an import whose names are not used as values.
    const isLoaded = !isType && (!file.isTypeScript || local.references.some((use) => !use.inTypePosition));
    const staysLoaded = isLast && isLoaded && path !== undefined && project.loadingHasSideEffects(path);
    insideOf(file).alwaysEdit((editor) => {
      removeImport(editor, item);
      if (staysLoaded) addImport(editor, { specifier, at: item });
    });
  }
}
