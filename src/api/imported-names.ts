import { staticName } from '../modules/read/reading.ts';
import { memoize } from '../plan/memoize.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Binding, ImportRecord } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';

/** A name that an import or a `require` declares. */
export interface ImportedName {
  local: Binding;
  specifier: string;
  /** `*` for the namespace, and for all that `require` gives. */
  name: string;
  isType: boolean;
  isCommonJs: boolean;
  /** What to remove to be rid of it: a specifier, a declarator, a property of a destructuring, or `import a = …`. */
  item: Node;
}

export const importedNames: (source: Source) => readonly ImportedName[] = memoize(readNames);

function readNames(source: Source): ImportedName[] {
  return source.semantics.imports.flatMap((record): ImportedName[] => {
    const { kind, local, specifier, name, typeOnly: isType, node: item } = record;
    if (kind === 'require') return requiredNames(source, record);
    return local ? [{ local, specifier, name: name ?? '*', isType, isCommonJs: kind === 'importEquals', item }] : [];
  });
}

/** `const a = require('m')`, `const a = require('m').b` and `const { a, b: c } = require('m')`. */
function requiredNames(source: Source, { node: call, specifier }: ImportRecord): ImportedName[] {
  const parent = source.parentOf(call);
  const isMember = parent?.type === 'MemberExpression' && parent.object === call;
  const member = isMember ? staticName(parent.property, parent.computed) : '*';
  const declarator = isMember ? source.parentOf(parent) : parent;
  if (declarator?.type !== 'VariableDeclarator') return [];
  const declares = (identifier: Node, name: string | undefined, item: Node): ImportedName[] => {
    const local = identifier.type === 'Identifier' ? source.semantics.bindingOf(identifier) : null;
    if (!local || name === undefined || local.references.some(({ isWrite }) => isWrite)) return [];
    return [{ local, specifier, name, isType: false, isCommonJs: true, item }];
  };
  if (declarator.id.type !== 'ObjectPattern' || isMember) return declares(declarator.id, member, declarator);
  return declarator.id.properties.flatMap((property) =>
    property.type === 'Property' ? declares(property.value, staticName(property.key, property.computed), property) : [],
  );
}
