import { importedNames } from '../../api/imported-names.ts';
import type { Editor } from '../../edit/editor.ts';
import { exportItems } from '../../edit/export-items.ts';
import { addExport, addExportItems, isTypeOnly, removeExport } from '../../edit/exports.ts';
import { addImport } from '../../edit/imports.ts';
import { outline } from '../../modules/summarize.ts';
import type { Node } from '../../syntax/nodes.ts';
import type { Binding } from '../../syntax/semantics.ts';
import { Source } from '../../syntax/source.ts';
import { contains } from '../../text/ranges.ts';
import { jsxThatUses } from '../implicit-uses/jsx-factory.ts';
import { dropImports } from './dropped-imports.ts';
import type { Moving } from './moving.ts';

interface Departure {
  /** How the old module names the new one. */
  specifier: string;
  /** Whether the old module is to go on exporting the subject. */
  forwards: boolean;
  /** What it must begin to export. */
  exposed: ReadonlyMap<Binding, string>;
}

/** Takes the moved code out of its module, with the imports that only it used. */
export function depart(moving: Moving, editor: Editor, { specifier, forwards, exposed }: Departure): void {
  const { cargo, order, isCommonJs, exportedAs } = moving;
  const { source, subject, parts } = cargo;
  const typeOnly = isTypeOnly(subject);
  for (const part of parts) editor.remove(part, { withComments: true });
  for (const [binding, name] of exposed) addExport(editor, binding, name, isCommonJs);

  const items = exportItems(source).filter(({ local }) => local === subject);
  const [use] = cargo.usesLeft(subject);
  const isImported = !!use || (forwards && isCommonJs);
  const isListed = ({ node }: { node: Node }): boolean => !subject.declarations.some((name) => contains(node, name));
  const staying = forwards && isImported ? items.filter(isListed) : [];
  for (const item of items.filter(isListed)) if (!staying.includes(item)) removeExport(editor, item);
  const names = new Set(items.filter((item) => forwards && !staying.includes(item)).map(({ name }) => name));
  if (names.size > 0)
    addExportItems(
      editor,
      [...names].map((name) => ({ local: exportedAs, name, isType: typeOnly })),
      specifier,
    );

  if (isImported)
    addImport(editor, {
      specifier,
      imported: exportedAs,
      local: subject.name,
      typeOnly,
      commonjs: isCommonJs,
      at: isCommonJs ? subject.references.find(({ node }) => !cargo.holds(node))?.node : parts[0],
    });
  else if (names.size === 0 && parts.some((part) => order.dependsOnTime(source, part)))
    addImport(editor, { specifier, commonjs: isCommonJs });
  dropUnusedImports(moving, editor);

  // To TypeScript a file without imports or exports is a script, which no barrel can `export *` from.
  if (source.dialect !== 'jsx' && !source.scripts && outline(source).format === 'esm') {
    const left = new Source(source.path, editor.text());
    if (outline(left).format === 'script') editor.insertInto(source.program, 'body', 'end', 'export {};');
  }
}

function dropUnusedImports(moving: Moving, editor: Editor): void {
  const { run, cargo } = moving;
  const { source } = cargo;
  const isUnused = (binding: Binding): boolean =>
    cargo.needs.has(binding) &&
    cargo.usesLeft(binding).length === 0 &&
    !exportItems(source).some(({ local }) => local === binding) &&
    !source.program.body.some(
      (statement) => !cargo.holds(statement) && jsxThatUses({ run }, source, binding.name, statement),
    );
  dropImports(
    moving,
    editor,
    importedNames(source).flatMap(({ local, item }) => (isUnused(local) ? item : [])),
  );
}
