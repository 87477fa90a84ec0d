import { memoize } from '../plan/memoize.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Binding, ExportRecord } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';

/** One name that a file exports in so many words. */
export interface ExportItem {
  name: string;
  local: Binding | undefined;
  /** The item of an export list, or the property of `module.exports = {…}`; otherwise the whole statement. */
  node: Node;
  /** For a re-export. */
  specifier: string | undefined;
}

const EXPORTS_OBJECT = /^(?:module\.)?exports$/;

/** The explicit exports of a file: an overloaded function has several. Of CommonJS, only top-level assignments count. */
export const exportItems: (source: Source) => readonly ExportItem[] = memoize((source: Source) => {
  const named = source.semantics.exports.filter(({ kind, name }) => name !== null && kind !== 'global');
  return [...named.map((record) => itemOf(source, record)), ...assignedItems(source)];
});

function itemOf(source: Source, { name, local, node, specifier }: ExportRecord): ExportItem {
  let holder: Node = node;
  while (!holder.type.startsWith('Export') && source.parentOf(holder) !== source.program)
    holder = source.parentOf(holder)!;
  return { name: name!, local: local ?? undefined, node: holder, specifier: specifier ?? undefined };
}

export function topLevelAssignments(source: Source): { statement: Node; left: Node; right: Node }[] {
  if (!source.text.includes('exports') || source.semantics.rootScope.find('exports')) return [];
  return source.program.body.flatMap((statement) => {
    const value = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    return value?.type === 'AssignmentExpression' ? [{ statement, left: value.left, right: value.right }] : [];
  });
}

function assignedItems(source: Source): ExportItem[] {
  const item = (key: Node, isComputed: boolean, value: Node, node: Node): ExportItem[] => {
    const name = key.type === 'Literal' ? String(key.value) : !isComputed && key.type === 'Identifier' && key.name;
    const local = (value.type === 'Identifier' && source.semantics.bindingOf(value)) || undefined;
    return name ? [{ name, local, node, specifier: undefined }] : [];
  };
  return topLevelAssignments(source).flatMap(({ statement, left, right }) => {
    if (left.type !== 'MemberExpression') return [];
    if (EXPORTS_OBJECT.test(source.textOf(left.object))) return item(left.property, left.computed, right, statement);
    if (source.textOf(left) !== 'module.exports') return [];
    if (right.type !== 'ObjectExpression') {
      const local = (right.type === 'Identifier' && source.semantics.bindingOf(right)) || undefined;
      return [{ name: 'default', local, node: statement, specifier: undefined }];
    }
    return right.properties.flatMap((each) =>
      each.type === 'Property' ? item(each.key, each.computed, each.value, each) : [],
    );
  });
}
