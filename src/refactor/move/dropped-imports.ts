import type { Editor } from '../../edit/editor.ts';
import { holdersIn, statementText } from '../../edit/import-statements.ts';
import { removeImport } from '../../edit/imports.ts';
import type { Node } from '../../syntax/nodes.ts';
import type { Moving } from './moving.ts';

/** Whether it could be told if a file no longer loaded what a specifier names. */
export function mustLoad({ run, order }: Moving, specifier: string, importer: string): boolean {
  const found = run.graph.resolve(specifier, importer);
  return found.kind === 'file' && order.matters(found.path);
}

/** Removes items of imports. A statement that loses them all stays as a bare import, if its module has an effect. */
export function dropImports(moving: Moving, editor: Editor, items: readonly Node[]): void {
  const { source } = editor;
  const left = new Set(items);
  for (const holder of source.program.body.flatMap(holdersIn)) {
    const { members, statement, specifier, typeOnly } = holder;
    const nodes = members.map(({ node }) => node);
    if (typeOnly || nodes.length === 0 || !nodes.every((node) => left.has(node))) continue;
    if (!mustLoad(moving, specifier.value, source.path)) continue;
    for (const node of nodes) left.delete(node);
    if (statement.type !== 'VariableDeclaration' || statement.declarations.length === 1) {
      editor.replace(statement, statementText(source, { ...holder, specifier: specifier.value, items: [] }, 'const'));
    } else if (nodes[0]!.type === 'Property') editor.remove(nodes);
  }
  for (const item of left) removeImport(editor, item);
}
