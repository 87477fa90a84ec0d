import { staticName } from '../../modules/read/reading.ts';
import { outline } from '../../modules/summarize.ts';
import { nodesAround } from '../../syntax/nodes-around.ts';
import { type Node, walk } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import type { Renaming } from './renaming.ts';

/** What a CommonJS file assigns to an export: the `a` of `exports.name = a` and of `module.exports = { name: a }`. */
export function assignedValues(source: Source, name: string): Node[] {
  const { format, exports } = outline(source);
  return (format === 'commonjs' ? exports : []).flatMap((entry): Node[] => {
    if (entry.name !== name) return [];
    const [, parent, outer] = nodesAround(source, entry.start);
    if (parent?.type === 'Property') return [parent.value];
    return outer?.type === 'AssignmentExpression' && outer.left === parent ? [outer.right] : [];
  });
}

/** Marks where the export is assigned, and where the file reads it back from `exports`. */
export function markAssignedExport(renaming: Renaming, source: Source): void {
  const { from } = renaming;
  const { exports, open } = outline(source);
  for (const entry of exports) if (entry.name === from) renaming.markKey(source, entry);
  const isExports = (node: Node | null): boolean =>
    !!node && /^(?:module\.)?exports$/.test(source.textOf(node)) && !source.semantics.bindingOf(node);
  walk(source.program, (node) => {
    if (node.type === 'VariableDeclarator' && node.id.type === 'ObjectPattern' && isExports(node.init)) {
      for (const each of node.id.properties) {
        if (each.type === 'Property' && staticName(each.key, each.computed) === from)
          renaming.markKey(source, each.key);
      }
    }
    if (node.type !== 'MemberExpression' || staticName(node.property, node.computed) !== from) return;
    if (isExports(node.object)) return renaming.markName(source, node.property);
    const isOwn =
      node.object.type === 'ThisExpression' &&
      !nodesAround(source, node.start).some(({ type }) => type === 'ClassBody');
    const mayBeAlias = open && node.object.type === 'Identifier' && !renaming.isMarked(source, node.property.start);
    if (isOwn || mayBeAlias) renaming.objections.doubt(source, node, `This may be the exported \`${from}\`.`);
  });
}
