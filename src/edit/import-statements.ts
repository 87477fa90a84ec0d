import { isNode, type Node, withoutParentheses } from '../syntax/nodes.ts';
import { isIdentifierName } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import { quoted } from './literal-text.ts';
import { openingChildOf } from './precedence.ts';
import { styleOf } from './style.ts';

/** One name that a file takes from a module. `imported` is an export's name, `default` or `*`. */
export interface ImportItem {
  imported: string;
  local: string;
  typeOnly: boolean;
}

/** An `import`, or a declarator whose value is a `require()`. */
export interface Holder {
  node: Node;
  statement: Node;
  specifier: Node & { value: string };
  isRequire: boolean;
  typeOnly: boolean;
  /** `item` is absent for what takes no one export, such as a rest element. */
  members: { node: Node; item: ImportItem | undefined }[];
}

function nameOf(node: Node): string | undefined {
  return node.type === 'Identifier' ? node.name : node.type === 'Literal' ? String(node.value) : undefined;
}

function requiredBy(node: Node | null | undefined): Holder['specifier'] | undefined {
  if (node?.type !== 'CallExpression' || nameOf(node.callee) !== 'require') return undefined;
  const [argument] = node.arguments;
  return argument?.type === 'Literal' && typeof argument.value === 'string'
    ? (argument as Holder['specifier'])
    : undefined;
}

export function holdersIn(statement: Node): Holder[] {
  if (statement.type === 'ImportDeclaration') {
    const typeOnly = statement.importKind === 'type';
    const members = statement.specifiers.map((node) => {
      const imported =
        node.type === 'ImportSpecifier'
          ? nameOf(node.imported)!
          : node.type === 'ImportDefaultSpecifier'
            ? 'default'
            : '*';
      return {
        node,
        item: {
          imported,
          local: node.local.name,
          typeOnly: typeOnly || (node.type === 'ImportSpecifier' && node.importKind === 'type'),
        },
      };
    });
    return [{ node: statement, statement, specifier: statement.source, isRequire: false, typeOnly, members }];
  }
  if (statement.type !== 'VariableDeclaration') return [];
  return statement.declarations.flatMap((node): Holder[] => {
    const specifier = requiredBy(node.init && withoutParentheses(node.init));
    if (!specifier) return [];
    const { id } = node;
    const members =
      id.type === 'ObjectPattern'
        ? id.properties.map((property) => {
            const isPlain = property.type === 'Property' && !property.computed && property.value.type === 'Identifier';
            return {
              node: property,
              item: isPlain
                ? { imported: nameOf(property.key)!, local: nameOf(property.value)!, typeOnly: false }
                : undefined,
            };
          })
        : [{ node, item: id.type === 'Identifier' ? { imported: '*', local: id.name, typeOnly: false } : undefined }];
    return [{ node, statement, specifier, isRequire: true, typeOnly: false, members }];
  });
}

/** The module that a statement loads only for its effects. */
export function moduleRequiredAlone(statement: Node): string | undefined {
  return statement.type === 'ExpressionStatement' ? requiredBy(statement.expression)?.value : undefined;
}

/** Whether a statement is of those that open a file: an import, or something made from a `require()`. */
export function isImportLike(statement: Node): boolean {
  const opensWithRequire = (node: Node | null | undefined): boolean => {
    while (node && !requiredBy(node)) node = openingChildOf(node);
    return !!node;
  };
  if (statement.type === 'VariableDeclaration')
    return statement.declarations.every(({ init }) => opensWithRequire(init));
  if (statement.type === 'ExpressionStatement') return opensWithRequire(statement.expression);
  return isNode(statement, 'ImportDeclaration', 'TSImportEqualsDeclaration');
}

/** Whether the file takes its imports by `require`; nothing if neither its name nor its code says. */
export function usesRequire(source: Source): boolean | undefined {
  if (source.path.endsWith('.cjs')) return true;
  const isModule = source.program.body.some(({ type }) =>
    /^(?:Import|Export|TSImportEquals|TSExportAssignment)/.test(type),
  );
  if (isModule || source.scripts || /\.m[jt]s$/.test(source.path)) return false;
  const { usesRequire: requires, usesModule, usesExports, usesImportMeta } = source.semantics.moduleFlags;
  if (usesImportMeta) return false;
  return requires || usesModule || usesExports ? true : source.dialect === 'jsx' ? undefined : false;
}

export function isNamed({ imported }: ImportItem): boolean {
  return imported !== '*' && imported !== 'default';
}

/** An item as it stands between braces. */
export function itemText(
  source: Source,
  { imported, local, typeOnly }: ImportItem,
  within: Pick<Holder, 'isRequire' | 'typeOnly'>,
): string {
  const name = isIdentifierName(imported) ? imported : quoted(imported, styleOf(source).quote);
  const text = imported === local ? local : `${name}${within.isRequire ? ':' : ' as'} ${local}`;
  return typeOnly && !within.typeOnly ? `type ${text}` : text;
}

/** A statement to be written. With `isRequire` or `typeOnly`, its items are all named, or it has only one. */
export interface NewStatement extends Pick<Holder, 'isRequire' | 'typeOnly'> {
  specifier: string;
  items: ImportItem[];
}

export function statementText(source: Source, statement: NewStatement, keyword: string): string {
  const { specifier, items, isRequire, typeOnly } = statement;
  const from = quoted(specifier, styleOf(source).quote);
  const space = styleOf(source).spacedBraces ? ' ' : '';
  const named = items.filter(isNamed).map((item) => itemText(source, item, statement));
  const clauses = items
    .filter((item) => !isNamed(item))
    .map(({ imported, local }) => (imported === '*' && !isRequire ? `* as ${local}` : local));
  if (named.length > 0) clauses.push(`{${space}${named.join(', ')}${space}}`);
  if (items.length === 0) return isRequire ? `require(${from});` : `import ${from};`;
  return isRequire
    ? `${keyword} ${clauses[0]} = require(${from});`
    : `import ${typeOnly ? 'type ' : ''}${clauses.join(', ')} from ${from};`;
}
