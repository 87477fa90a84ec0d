import { importedNames } from '../../api/imported-names.ts';
import type { ScriptRun } from '../../api/script-run.ts';
import type { Editor } from '../../edit/editor.ts';
import { exportItems } from '../../edit/export-items.ts';
import { exportStatement, removeExport } from '../../edit/exports.ts';
import { holdersIn, isImportLike, statementText } from '../../edit/import-statements.ts';
import { addImport, removeImport } from '../../edit/imports.ts';
import { isDirective } from '../../edit/node-kinds.ts';
import { respell } from '../../edit/respell.ts';
import type { ModuleGraph } from '../../modules/graph.ts';
import { folderOf, isRelative } from '../../modules/resolve/paths.ts';
import { outline } from '../../modules/summarize.ts';
import type { LocatedRequest, LocatedUse } from '../../modules/summary.ts';
import { targetsOf } from '../../modules/uses.ts';
import { lookupAt } from '../../names/scope.ts';
import { nodesAround } from '../../syntax/nodes-around.ts';
import type { Node, NodeOfType } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import { pathsInText } from '../rename/paths-from.ts';
import { stemOf, writeSpecifier } from './specifiers.ts';

/** Exports that have gone from one module to another. */
export interface Rerouting {
  run: ScriptRun;
  /** A graph that has the new module. */
  graph: ModuleGraph;
  from: string;
  to: string;
  /** New names by old ones. */
  names: ReadonlyMap<string, string>;
  /** Whether they are only types. */
  isType: boolean;
  /** Whether a client must go on loading the old module, though it takes nothing from it. */
  keepsLoading(): boolean;
}

/** Makes a client take the exports from the new module. Gives whether it could, in every place. */
export function reroute(rerouting: Rerouting, source: Source): boolean {
  const { run, from, to, graph } = rerouting;
  const { requests, stars, exports } = outline(source);
  const leadsTo = (request: LocatedRequest, module: string): boolean =>
    targetsOf(graph, request, source.path).includes(module);
  const present = requests.find((request) => request.kind !== 'mention' && leadsTo(request, to));
  const results = requests.map((request, index) => {
    if (!leadsTo(request, from)) return true;
    const isStar = stars.some((star) => star.request === index);
    const isWhole = exports.some((entry) => entry.request === index && entry.imported === undefined);
    const moved = request.uses.filter(({ names }) => rerouting.names.has(names[0]!));
    if (isWhole || request.uses.some((use) => takesWhole(rerouting, use))) return false;
    if (moved.length === 0 && !isStar) return !usesInText(rerouting, source, request);

    const specifier = present?.specifier ?? specifierLike(graph, to, source.path, request.specifier);
    if (specifier === undefined || usesInText(rerouting, source, request)) return false;
    const hasStar = stars.some((star) => leadsTo(requests[star.request]!, to));
    return run.open(source.path).alwaysEdit((editor) => {
      const way = { ...rerouting, editor, request, specifier };
      if (isStar) return request.kind === 'static' && rerouteStar(way, hasStar);
      const isAll =
        moved.length === request.uses.length && moved.every(({ names }) => rerouting.names.get(names[0]!) === names[0]);
      const isNamespace = importedNames(source).some(
        (each) => each.name === '*' && each.specifier === request.specifier,
      );
      const isInline = request.kind !== 'static' && request.kind !== 'require';
      if (!isAll || (!isInline && (present || isNamespace)) || (!request.typeOnly && rerouting.keepsLoading()))
        return rerouteItems(way, moved);
      writeSpecifier(editor, request, specifier);
      return true;
    });
  });
  return results.every(Boolean);
}

/** Whether a use may reach the exports without naming them. */
export function takesWhole(
  { isType, graph, from }: Pick<Rerouting, 'isType' | 'graph' | 'from'>,
  { names, usage }: Pick<LocatedUse, 'names' | 'usage'>,
): boolean {
  if (names[0] === 'default' && graph.summary(from).format === 'commonjs') return true;
  return (
    names.length === 0 && usage !== 'take' && usage !== 'export' && (!isType || usage === 'type' || usage === 'any')
  );
}

function usesInText({ names }: Rerouting, source: Source, { specifier }: LocatedRequest): boolean {
  const namespaces = importedNames(source).filter((each) => each.name === '*' && each.specifier === specifier);
  return namespaces.some(({ local }) =>
    pathsInText(source, local).some((use) => use.names.length === 0 || names.has(use.names[0]!)),
  );
}

/** Nothing if the client names a package, and could reach the new module only by climbing into that. */
function specifierLike(graph: ModuleGraph, target: string, importer: string, like: string): string | undefined {
  // How `./a/index.js` or `..` is written says nothing of a module that is no index.
  const specifier = graph.specifierFor(target, importer, like.replace(/\/$/, ''));
  const packageOf = (path: string): unknown => graph.resolver.packages.around(folderOf(path))[0]?.folder;
  return isRelative(specifier) && !isRelative(like) && packageOf(target) !== packageOf(importer)
    ? undefined
    : specifier;
}

interface Way extends Rerouting {
  editor: Editor;
  request: LocatedRequest;
  specifier: string;
}

function statementAround({ editor, request }: Way): Node {
  return nodesAround(editor.source, request.start).at(-2)!;
}

function rerouteStar(way: Way, hasStar: boolean): boolean {
  const { editor, names, specifier, request } = way;
  const { source } = editor;
  const own = new Set(outline(source).exports.map(({ name }) => name));
  const isThere = (name: string): boolean => {
    const found = way.graph.resolveExport(source.path, name);
    return own.has(name) || (found.kind === 'found' && found.origin.path === way.to);
  };
  const items = [...names]
    .filter(([name, local]) => name !== 'default' && !isThere(name) && !(hasStar && name === local))
    .map(([name, local]) => ({
      name,
      local,
      isType: source.dialect !== 'jsx' && (way.isType || request.typeOnly === true),
    }));
  if (items.length > 0) editor.insertAfter(statementAround(way), exportStatement(source, items, specifier));
  return true;
}

function rerouteItems(way: Way, moved: readonly LocatedUse[]): boolean {
  const { editor, request, names, specifier } = way;
  const { source } = editor;
  const statement = request.kind === 'static' || request.kind === 'require' ? statementAround(way) : undefined;
  if (statement?.type === 'ExportNamedDeclaration' && statement.source) return rerouteExports(way, statement);
  const holder = statement && holdersIn(statement).find((each) => each.specifier.start === request.start - 1);
  if (!holder || holder.members.some(({ item }) => !item)) return false;
  // A new `require` joins those that open the file, and would pass what is done before this one.
  const above = source.program.body.filter(({ end }) => end <= statement.start);
  if (holder.isRequire && !above.every((each) => isDirective(each) || isImportLike(each))) return false;

  const leaving: Node[] = [];
  for (const { node, item } of holder.members) {
    const { imported, local, typeOnly } = item!;
    const at = holder.isRequire ? source.semantics.rootScope.find(local)?.references[0]?.node : node;
    const wanted = { specifier, typeOnly, at, commonjs: holder.isRequire };
    if (imported === '*') {
      const binding = source.semantics.rootScope.find(local)!;
      const uses = binding.references.filter((use) => moved.some(({ start }) => start === use.node.start));
      const isSimple = moved.every(
        ({ names: [name], bound, start }) =>
          names.get(name!) === name && bound === 0 && uses.some((use) => use.node.start === start),
      );
      if (!isSimple) return false;
      const qualifier = qualifierFor(
        way,
        uses.map((use) => use.node),
        typeOnly,
      );
      addImport(editor, { ...wanted, imported: '*', local: qualifier });
      for (const use of uses) respell(editor, use.node, qualifier);
      if (uses.length === binding.references.length && pathsInText(source, binding).length === 0) leaving.push(node);
    } else if (names.has(imported)) {
      addImport(editor, { ...wanted, imported: names.get(imported)!, local });
      leaving.push(node);
    }
  }
  const staysLoaded = leaving.length === holder.members.length && !holder.typeOnly && !way.isType && way.keepsLoading();
  if (!staysLoaded) for (const node of leaving) removeImport(editor, node);
  else if (statement.type === 'VariableDeclaration' && statement.declarations.length > 1) editor.remove(leaving);
  else
    editor.replace(statement, statementText(source, { ...holder, specifier: request.specifier, items: [] }, 'const'));
  return true;
}

/** A client that writes `money.fee` goes on in that style, with `fees.fee`. */
function qualifierFor({ run, editor, specifier, to }: Way, uses: readonly Node[], typeOnly: boolean): string {
  const { source } = editor;
  const present = importedNames(source).find(
    (each) =>
      each.name === '*' &&
      each.specifier === specifier &&
      (typeOnly || !each.isType) &&
      uses.every((use) => lookupAt(source, use, each.local.name, 'any') === each.local),
  );
  return present?.local.name ?? run.open(source.path).fresh(stemOf(to));
}

function rerouteExports(way: Way, statement: NodeOfType<'ExportNamedDeclaration'>): boolean {
  const { editor, names, specifier } = way;
  const { source } = editor;
  const records = source.semantics.exports.filter(
    ({ node, fromName }) => source.parentOf(node) === statement && names.has(fromName!),
  );
  const items = records.map(({ name, fromName, typeOnly }) => ({
    local: names.get(fromName!)!,
    name: name!,
    isType: typeOnly,
  }));
  const code = exportStatement(source, items, specifier);
  const isEmptied = records.length === statement.specifiers.length;
  if (isEmptied && (statement.exportKind === 'type' || !way.keepsLoading())) editor.replace(statement, code);
  else {
    editor.insertAfter(statement, code);
    for (const item of exportItems(source))
      if (records.some(({ node }) => node === item.node)) removeExport(editor, item, isEmptied);
  }
  return true;
}
