import { starringModules } from '../../api/export-clashes.ts';
import { importedNames } from '../../api/imported-names.ts';
import { memberAround } from '../../api/members.ts';
import type { Editor } from '../../edit/editor.ts';
import { exportItems } from '../../edit/export-items.ts';
import { addExportItems, removeExport } from '../../edit/exports.ts';
import { respell } from '../../edit/respell.ts';
import { outline } from '../../modules/summarize.ts';
import { targetsOf } from '../../modules/uses.ts';
import { nameRange, renameRefusals } from '../../names/describe-conflict.ts';
import { isTopLevel, lookupAt, referencesNamed } from '../../names/scope.ts';
import type { Node } from '../../syntax/nodes.ts';
import type { Binding } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import { dropImports, mustLoad } from './dropped-imports.ts';
import type { Moving } from './moving.ts';

/** What an existing module has of the subject, and gives up now that it gets the declaration itself. */
interface Cleared {
  /** Imports that go, whose names are therefore free. */
  leaving: Set<Binding>;
  /** The first use of the subject. */
  firstUse: number | undefined;
  /** Whether it still needs the old module to export the subject. */
  needsForwarding: boolean;
}

function leadsToSubject({ run: { graph }, cargo }: Moving, module: string, names: readonly string[]): boolean {
  const found = graph.resolveMember(module, names);
  return found.kind === 'found' && found.origin.path === cargo.source.path && found.origin.local === cargo.subject.name;
}

/** Turns the new module's imports and re-exports of the subject into uses and exports of its own declaration. */
export function clearTheWay(moving: Moving, editor: Editor): Cleared {
  const { run, cargo, objections } = moving;
  const { source } = editor;
  const { name } = cargo.subject;
  const cleared: Cleared = { leaving: new Set(), firstUse: undefined, needsForwarding: false };
  const noteUse = ({ start }: Node): unknown => (cleared.firstUse = Math.min(cleared.firstUse ?? Infinity, start));
  const moduleOf = (specifier: string): string | undefined => {
    const found = run.graph.resolve(specifier, source.path);
    return found.kind === 'file' ? found.path : undefined;
  };
  const dropped = exportItems(source).filter(
    (item) => item.name === moving.exportedAs && leadsToSubject(moving, source.path, [item.name]),
  );
  const imports = importedNames(source).flatMap((each) => {
    const module = moduleOf(each.specifier);
    return module === undefined ? [] : { ...each, module };
  });

  const unused: Node[] = [];
  for (const { local, item, module, name: imported } of imports) {
    if (imported === '*' || !leadsToSubject(moving, module, [imported])) continue;
    cleared.leaving.add(local);
    unused.push(item);
    const conflicts = renameRefusals(source, local, name).filter(({ code }) => code !== 'name-clash');
    objections.add(conflicts);
    for (const { node } of local.references) {
      if (dropped.some((each) => each.node === source.parentOf(node))) continue;
      noteUse(node);
      if (local.name !== name) respell(editor, node, name);
    }
  }
  for (const { local, item, module, name: imported } of imports) {
    if (imported !== '*') continue;
    const members = local.references.flatMap(({ node }) => {
      const member = memberAround(source, node);
      const key = member && /[\w$]+(?=['"`]?\]?$)/.exec(source.textOf(member))?.[0];
      const isComputed = member?.type === 'MemberExpression' && member.computed && member.property.type !== 'Literal';
      return key && !isComputed && leadsToSubject(moving, module, [key]) ? member : [];
    });
    for (const member of members) {
      const inner = lookupAt(source, member, name, 'any');
      if (inner && !isTopLevel(source, inner))
        objections.refuse(source, member, 'capture', `An inner \`${name}\` would capture this use.`);
      noteUse(member);
      if (member.type === 'JSXMemberExpression') editor.replaceRange(member, name);
      else editor.replace(member, name);
    }
    if (members.length > 0 && members.length === local.references.length) unused.push(item);
    cleared.needsForwarding ||=
      module === cargo.source.path && local.references.some(({ node }) => !memberAround(source, node));
  }
  dropImports(moving, editor, unused);
  for (const record of source.semantics.exports) {
    const item = exportItems(source).find(({ node }) => node === record.node);
    if (
      !item ||
      (!dropped.includes(item) && (record.kind !== 'reExport' || !leadsToSubject(moving, source.path, [item.name])))
    )
      continue;
    const isLoading = item.specifier !== undefined && !record.typeOnly;
    removeExport(editor, item, isLoading && mustLoad(moving, item.specifier!, source.path));
    if (!dropped.includes(item)) addExportItems(editor, [{ local: name, name: item.name, isType: record.typeOnly }]);
  }
  const { requests, exports } = outline(source);
  cleared.needsForwarding ||= requests.some((request, index) => {
    if (!targetsOf(run.graph, request, source.path).includes(cargo.source.path)) return false;
    const isHandedOn = exports.some((entry) => entry.request === index && entry.imported === undefined);
    return isHandedOn || (request.kind !== 'static' && request.kind !== 'require' && request.uses.length > 0);
  });
  return cleared;
}

/** The subject's name must be free in the new module and its barrels, and no global of the moved code may be hidden. */
export function objectToNames(moving: Moving, source: Source, leaving: ReadonlySet<Binding>): void {
  const { run, cargo, objections, exportedAs } = moving;
  const { name } = cargo.subject;
  const { rootScope } = source.semantics;
  const rival = rootScope.find(name);
  if (rival && !leaving.has(rival)) {
    return objections.refuse(
      source,
      nameRange(rival.declarations[0]!),
      'name-clash',
      `${source.path} has a \`${name}\` already.`,
    );
  }
  const global = referencesNamed(source, name).find(({ binding }) => !binding);
  if (global)
    objections.refuse(source, global.node, 'capture', `This use of the global \`${name}\` would be captured.`);
  for (const use of cargo.globals) {
    const hiding = rootScope.lookup(use.name, use.space);
    if (!hiding || leaving.has(hiding)) continue;
    const related = [
      { ...source.placeOf(nameRange(hiding.declarations[0]!)), message: `the \`${use.name}\` of ${source.path}` },
    ];
    objections.refuse(
      cargo.source,
      use.node,
      'capture',
      `In ${source.path}, this would no longer be the global \`${use.name}\`.`,
      { related },
    );
  }
  for (const module of exportedAs === 'default' ? [] : starringModules(run.graph, source.path)) {
    const { kind } = run.graph.resolveExport(module, exportedAs);
    if (kind === 'missing' || kind === 'unknown' || leadsToSubject(moving, module, [exportedAs])) continue;
    const [hop] = run.graph.hopsOf(module, exportedAs);
    // A barrel's own export hides one that comes by `export *`.
    if (!hop || (hop.path === module && module !== source.path)) continue;
    const holder = run.open(hop.path).source;
    const entry = outline(holder).exports.find((each) => each.name === exportedAs)!;
    objections.refuse(holder, entry, 'name-clash', `${module} exports another \`${exportedAs}\` already.`);
  }
}
