import { exportClashes } from '../../api/export-clashes.ts';
import { outline } from '../../modules/summarize.ts';
import { comparePlaces } from '../../plan/diagnostic.ts';
import type { Node } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import { assignedValues, markAssignedExport } from './commonjs.ts';
import type { Renaming } from './renaming.ts';

/** Changes the name under which a file exports something, and leaves the name that it has inside. */
export function markExport(renaming: Renaming, source: Source): void {
  const { from, run } = renaming;
  if (renaming.exposed.get(source.path)?.has(from)) return;
  renaming.expose(source.path, from, { kind: 'renamed' });
  for (const { name, node } of source.semantics.exports) {
    if (name !== from) continue;
    if (node.type === 'ExportSpecifier' || node.type === 'ExportAllDeclaration')
      renaming.markNode(source, node.exported!);
  }
  const { format, exports } = outline(source);
  if (format === 'commonjs') markAssignedExport(renaming, source);

  const [clash] = exportClashes(run.graph, source, renaming.to).sort(comparePlaces);
  const at = exports.find(({ name }) => name === from) ?? { start: 0, end: 0 };
  // If the new name is taken in the same scope, that has been said.
  if (!clash || (clash.file === source.path && renaming.objections.has('name-clash', source.path))) return;
  const details = { related: [clash], hint: 'Choose another name, or rename the other one first.' };
  renaming.objections.refuse(source, at, 'name-clash', `\`${renaming.to}\` is exported already.`, details);
}

/** A file that assigns what it has required to an export of the same name is a barrel. */
export function followAssignedExports(renaming: Renaming, source: Source): void {
  const isRenamed = (value: Node): boolean =>
    value.type === 'MemberExpression'
      ? renaming.isMarked(source, value.property.start)
      : renaming.isNodeMarked(source, value);
  if (renaming.members.length === 0 && assignedValues(source, renaming.from).some(isRenamed))
    markExport(renaming, source);
}
