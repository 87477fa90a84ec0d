import { declaredBindings, definitionOf, occurrencesOf } from '../names/scope.ts';
import { isNode, type Node } from '../syntax/nodes.ts';
import type { Binding } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import { contains } from '../text/ranges.ts';
import { EditError } from './edit-error.ts';
import { Editor } from './editor.ts';
import { exportItems } from './export-items.ts';
import { addAssignedExport, removeExport, removeExportKeyword } from './exports.ts';
import { isStatement } from './node-kinds.ts';
import { respell } from './respell.ts';

/**
 * The code that declares a binding and nothing else, once for each overload or merged declaration: the statement with
 * its `export`, or one declarator of several. Nothing for a parameter, or for one of the names of a destructuring.
 */
export function declarationsOf(source: Source, binding: Binding): Node[] | undefined {
  const parts = binding.declarations.map((identifier) => {
    let node = definitionOf(source, identifier);
    const parent = source.parentOf(node);
    if (parent?.type === 'VariableDeclaration') {
      if (declaredBindings(source, node).length > 1 || source.slotOf(parent)?.key === 'left') return undefined;
      if (parent.declarations.length > 1) return node;
      node = parent;
    }
    if (!isStatement(node)) return undefined;
    const outer = source.parentOf(node);
    return isNode(outer, 'ExportNamedDeclaration', 'ExportDefaultDeclaration') ? outer : node;
  });
  return parts.every((part) => part !== undefined) ? parts : undefined;
}

function lacksOwnDeclaration(source: Source, binding: Binding, verb: string): EditError {
  const reason = `\`${binding.name}\` has no declaration of its own to ${verb}.`;
  return new EditError(source.placeOf(binding.declarations[0]!), reason, []);
}

/** Removes a binding's declarations with their comments, and whatever exports it. Its uses are the caller's to mind. */
export function removeDeclaration(editor: Editor, binding: Binding): void {
  const { source } = editor;
  const parts =
    declarationsOf(source, binding) ?? binding.declarations.map((name) => propertyFor(source, binding, name));
  for (const part of parts) editor.remove(part, { withComments: true });
  for (const item of exportItems(source)) {
    const isApart = !binding.declarations.some((name) => contains(item.node, name));
    if (item.local === binding && isApart) removeExport(editor, item);
  }
}

/** The `a` of `const { a, b } = c`. Next to a rest element it must stay, or the rest would gain it. */
function propertyFor(source: Source, binding: Binding, identifier: Node): Node {
  let property = source.parentOf(identifier)!;
  if (property.type === 'AssignmentPattern') property = source.parentOf(property)!;
  const pattern = source.parentOf(property);
  if (pattern?.type === 'ObjectPattern' && pattern.properties.at(-1)?.type !== 'RestElement') return property;
  throw lacksOwnDeclaration(source, binding, 'remove');
}

/** Writes a copy of a binding's declarations after them, under another name. It is exported if the original is, by name. */
export function duplicateDeclaration(editor: Editor, binding: Binding, name: string): void {
  const { source } = editor;
  const parts = declarationsOf(source, binding);
  if (!parts) throw lacksOwnDeclaration(source, binding, 'copy');
  const copy = new Editor(source);
  for (const node of occurrencesOf(binding)) if (parts.some((part) => contains(part, node))) respell(copy, node, name);

  // Overloads must stay together, so their copy follows the last of them.
  const runs: Node[][] = [];
  for (const part of parts) {
    if (part.type === 'ExportDefaultDeclaration') removeExportKeyword(copy, part);
    const [slot, previous] = [source.slotOf(part)!, runs.at(-1) && source.slotOf(runs.at(-1)!.at(-1)!)];
    if (previous?.parent === slot.parent && previous.index === slot.index! - 1) runs.at(-1)!.push(part);
    else runs.push([part]);
  }
  for (const nodes of runs) editor.insertAfter(nodes.at(-1)!, { nodes, from: copy, withComments: true });

  const listed = exportItems(source).find((item) => item.local === binding && item.name === binding.name)?.node;
  if (listed?.type === 'ExportSpecifier')
    editor.insertAfter(listed, listed.exportKind === 'type' ? `type ${name}` : name);
  else if (listed?.type === 'Property') editor.insertAfter(listed, name);
  else if (listed?.type === 'ExpressionStatement') addAssignedExport(editor, { local: name, name });
}
