import { mayHaveSideEffects } from '../names/effects.ts';
import { declaredBindings, definitionOf } from '../names/scope.ts';
import { groupBy } from '../plan/group-by.ts';
import { isNode, type Node, type NodeOfType } from '../syntax/nodes.ts';
import { type Binding, BindingFlags, isIdentifierName } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import { at } from '../text/ranges.ts';
import type { Editor, Planner } from './editor.ts';
import { type ExportItem, exportItems, topLevelAssignments } from './export-items.ts';
import { quoted } from './literal-text.ts';
import { styleOf } from './style.ts';
import { nextToken, skipBlank } from './trivia.ts';

/** An item to be written: `local as name`. */
export interface NewExport {
  local: string;
  name: string;
  isType?: boolean;
}

export function isTypeOnly(binding: Binding): boolean {
  return binding.has(BindingFlags.TypeImport) || !binding.visibleIn('value');
}

/** Exports a top-level binding as the file does its others: by the keyword, in a list, or through `exports`. */
export function addExport(editor: Editor, binding: Binding, name: string, isCommonJs: boolean): void {
  const { source } = editor;
  if (isCommonJs) return addAssignedExport(editor, { local: binding.name, name });
  const statements = binding.declarations.map((identifier) => {
    const definition = definitionOf(source, identifier);
    return definition.type === 'VariableDeclarator' ? source.parentOf(definition)! : definition;
  });
  const standsAlone = (statement: Node): boolean =>
    source.parentOf(statement) === source.program && declaredBindings(source, statement).length === 1;
  const prefersList = !!exportList(source, undefined) && !source.program.body.some(isExportedDeclaration);
  if (name === binding.name && !binding.has(BindingFlags.Import) && !prefersList && statements.every(standsAlone)) {
    for (const statement of statements) {
      const decorator = statement.type === 'ClassDeclaration' ? statement.decorators.at(-1) : undefined;
      if (decorator) editor.replaceRange(at(nextToken(source, decorator.end)), 'export ');
      // A word that is merely inserted would come before an import that is added above the statement.
      else editor.replace(statement, ['export ', { nodes: [statement] }]);
    }
  } else if (name === 'default' && !isTypeOnly(binding) && !binding.references.some(({ isWrite }) => isWrite)) {
    editor.insertInto(source.program, 'body', 'end', `export default ${binding.name};`);
  } else addExportItems(editor, [{ local: binding.name, name, isType: isTypeOnly(binding) }]);
}

function isExportedDeclaration(node: Node): boolean {
  return node.type === 'ExportNamedDeclaration' && !!node.declaration;
}

function exportList(source: Source, specifier: string | undefined): NodeOfType<'ExportNamedDeclaration'> | undefined {
  return source.program.body.findLast(
    (node): node is NodeOfType<'ExportNamedDeclaration'> =>
      node.type === 'ExportNamedDeclaration' &&
      node.specifiers.length > 0 &&
      node.exportKind !== 'type' &&
      node.source?.value === specifier,
  );
}

function spell(name: string): string {
  return isIdentifierName(name) ? name : JSON.stringify(name);
}

function itemText({ local, name, isType }: NewExport): string {
  return `${isType ? 'type ' : ''}${spell(local)}${local === name ? '' : ` as ${spell(name)}`}`;
}

/** `export { … }`, or with a specifier `export { … } from`. */
export function exportStatement(source: Source, items: readonly NewExport[], specifier?: string): string {
  const areTypes = items.length > 0 && items.every(({ isType }) => isType);
  const space = styleOf(source).spacedBraces && items.length > 0 ? ' ' : '';
  const list = items.map((item) => itemText(areTypes ? { ...item, isType: false } : item)).join(', ');
  const from = specifier === undefined ? '' : ` from ${quoted(specifier, styleOf(source).quote)}`;
  return `export ${areTypes ? 'type ' : ''}{${space}${list}${space}}${from};`;
}

/** Adds to the file's export list, or to its re-export from a specifier; failing that, writes one. */
export function addExportItems(editor: Editor, items: readonly NewExport[], specifier?: string): void {
  for (const item of items) editor.defer(planItems, { item, specifier });
}

const planItems: Planner<{ item: NewExport; specifier: string | undefined }> = (editor, requests) => {
  for (const [specifier, group] of groupBy(requests, ({ request }) => request.specifier)) {
    const items = [...new Map(group.map(({ request: { item } }) => [item.name, item])).values()];
    const list = exportList(editor.source, specifier);
    editor.onBehalfOf(group, () => {
      if (list) for (const item of items) editor.insertInto(list, 'specifiers', 'end', itemText(item));
      else addExportStatement(editor, exportStatement(editor.source, items, specifier), specifier !== undefined);
    });
  }
};

/** A re-export joins the others. Anything else goes last, where it changes no order of loading. */
export function addExportStatement(editor: Editor, statement: string, isReexport: boolean): void {
  const { program } = editor.source;
  const last = program.body.findLast(
    (node) => isNode(node, 'ExportNamedDeclaration', 'ExportAllDeclaration') && node.source,
  );
  if (isReexport && last) editor.insertAfter(last, statement);
  else editor.insertInto(program, 'body', 'end', statement);
}

/** `local` may be any expression. */
export function addAssignedExport(editor: Editor, { local, name }: NewExport): void {
  const { source } = editor;
  const whole = topLevelAssignments(source).findLast(({ left }) => source.textOf(left) === 'module.exports');
  const declared = source.semantics.rootScope.find(local);
  // A name that is declared further down has no value yet where the object is made.
  const isReady =
    !declared || declared.has(BindingFlags.Function) || declared.declarations[0]!.start < (whole?.left.start ?? 0);
  if (whole?.right.type === 'ObjectExpression' && isReady) {
    return editor.insertInto(whole.right, 'properties', 'end', local === name ? name : `${spell(name)}: ${local}`);
  }
  const holder = whole || /\bmodule\.exports\b/.test(source.text) ? 'module.exports' : 'exports';
  const member = isIdentifierName(name) ? `.${name}` : `[${spell(name)}]`;
  editor.insertInto(source.program, 'body', 'end', `${holder}${member} = ${local};`);
}

/**
 * Stops exporting an item. A declaration stays, and so does the other export of `export const a = 1, b = 2`.
 * With `keepsLoading`, the last item of a re-export leaves `export {} from`.
 */
export function removeExport(editor: Editor, item: ExportItem, keepsLoading = false): void {
  const { node } = item;
  if (node.type === 'ExportSpecifier' && !keepsLoading) return editor.defer(planLists, node);
  const expression = node.type === 'ExpressionStatement' ? node.expression : undefined;
  const assigned = expression?.type === 'AssignmentExpression' ? expression.right : undefined;
  const value = node.type === 'ExportDefaultDeclaration' ? node.declaration : assigned;
  const isNamed = !!value && value.type.includes('Declar') && 'id' in value && !!value.id;
  if (isNamed || node.type === 'ExportNamedDeclaration') editor.defer(planKeywords, { item, local: undefined });
  else if (value && mayHaveSideEffects(value)) editor.replace(node, [value, ';']);
  else editor.remove(node, { withComments: true });
}

/** A list goes with its last item, unless nothing else says that the file is a module. */
const planLists: Planner<Node> = (editor, requests) => {
  const { source } = editor;
  const groups = groupBy(requests, ({ request }) => source.parentOf(request)!);
  const isModule = source.program.body.some((node) => /^(?:Import|Export)/.test(node.type) && !groups.has(node));
  for (const [list, group] of groups) {
    const items = [...new Set(group.map(({ request }) => request))];
    const goes =
      'specifiers' in list &&
      items.length === list.specifiers.length &&
      (isModule || list !== source.parentOf(requests[0]!.request));
    editor.onBehalfOf(group, () =>
      (goes ? [list] : items).forEach((node) => editor.remove(node, { withComments: true })),
    );
  }
};

/** Keeps the name under which a binding is exported while it gets another: `export const a` needs `b as a`. */
export function keepExportedName(editor: Editor, binding: Binding, local: string): void {
  for (const item of exportItems(editor.source)) {
    if (item.local === binding && item.node.type === 'ExportNamedDeclaration')
      editor.defer(planKeywords, { item, local });
  }
}

/** A declaration loses its `export`, and a list exports those of its names that are left. */
const planKeywords: Planner<{ item: ExportItem; local: string | undefined }> = (editor, requests) => {
  const itemsByNode = groupBy(exportItems(editor.source), ({ node }) => node);
  const lastByName = new Map(exportItems(editor.source).map((item) => [item.name, item]));
  for (const [node, group] of groupBy(requests, ({ request }) => request.item.node)) {
    const locals = new Map(group.map(({ request }) => [request.item, request.local]));
    const kept = itemsByNode.get(node)!.flatMap((item): NewExport[] => {
      const local = locals.has(item) ? locals.get(item) : item.name;
      const isLastOverload = !locals.has(item) || lastByName.get(item.name) === item;
      return local && isLastOverload ? [{ local, name: item.name, isType: isTypeOnly(item.local!) }] : [];
    });
    editor.onBehalfOf(group, () => {
      removeExportKeyword(editor, node);
      if (kept.length > 0) editor.insertAfter(node, exportStatement(editor.source, kept), { blankLine: false });
    });
  }
};

/** Takes `export` or `export default` from a declaration. */
export function removeExportKeyword(editor: Editor, statement: Node): void {
  const { source } = editor;
  const declaration = 'declaration' in statement ? statement.declaration : undefined;
  const decorators = declaration?.type === 'ClassDeclaration' ? declaration.decorators : [];
  const decorator = source.text.startsWith('export', statement.start) ? undefined : decorators.at(-1);
  const start = decorator ? nextToken(source, decorator.end) : statement.start;
  let end = start + 'export'.length;
  if (statement.type === 'ExportDefaultDeclaration') end = nextToken(source, end) + 'default'.length;
  editor.replaceRange({ start, end: skipBlank(source.text, end) }, '');
}
