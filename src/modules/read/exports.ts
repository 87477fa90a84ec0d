import type { Node } from '../../syntax/nodes.ts';
import { BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import type { ExportRow } from '../../syntax/tables.ts';
import type { Range } from '../../text/edits.ts';
import { ANY_MEANING, type ExportEntry, NAMESPACE, TYPE, VALUE } from '../summary.ts';
import { readExportedValue } from './commonjs.ts';
import { extend, record, trailFrom } from './follow.ts';
import { staticRequest } from './imports.ts';
import { NOWHERE, rangeOfName, type Reading } from './reading.ts';

/** Reads the `export` statements. Gives the format that they imply, if there are any. */
export function readExports(reading: Reading): 'esm' | 'commonjs' | undefined {
  let format: 'esm' | 'commonjs' | undefined;
  const earlier = new Map<string, ExportRow[]>();
  for (const row of reading.exportRows) {
    if (row.kind === 'global' || isSvelteProperty(reading, row)) continue;
    format ??= 'esm';
    if (row.kind === 'equals') {
      format = 'commonjs';
      const node = nodeOf(reading, row);
      if (node.type === 'TSExportAssignment') readExportedValue(reading, node.expression);
    } else if (row.kind === 'star') {
      reading.stars.push({ request: staticRequest(reading, row), ...(row.typeOnly && { typeOnly: true }) });
    } else if (row.kind !== 'named') readReexport(reading, row);
    else {
      const others = earlier.get(row.name!);
      if (!others || clashes(reading, row, others)) readLocalExport(reading, row);
      if (others) others.push(row);
      else earlier.set(row.name!, [row]);
    }
  }
  return format;
}

function nodeOf({ source }: Reading, { id }: ExportRow): Node {
  return source.semantics.exports[id]!.node;
}

/** `export let` in a Svelte component's instance script declares a property. */
function isSvelteProperty(reading: Reading, row: ExportRow): boolean {
  const { scripts, path } = reading.source;
  if (!scripts || !path.endsWith('.svelte')) return false;
  const script = scripts.find(({ end }) => nodeOf(reading, row).start < end);
  return !!script && !('module' in script.attributes) && script.attributes['context'] !== 'module';
}

function entryOf({ located, tables }: Reading, row: ExportRow, meaning: number): ExportEntry & Range {
  const { start, end } = located ? tables.exportedNameOf(row) : NOWHERE;
  return { name: row.name!, meaning, start, end };
}

function readReexport(reading: Reading, row: ExportRow): void {
  const request = staticRequest(reading, row);
  const exported = entryOf(reading, row, ANY_MEANING);
  exported.request = request;
  if (row.typeOnly) exported.typeOnly = true;
  if (row.fromName !== null) {
    exported.imported = row.fromName;
    const range = reading.located ? reading.tables.takenNameOf(row) : NOWHERE;
    record(extend(trailFrom(reading, request), row.fromName, range), 'import', range);
  }
  reading.exports.push(exported);
}

function readLocalExport(reading: Reading, row: ExportRow): void {
  const { tables, source } = reading;
  const { binding, name } = row;
  const local = binding === -1 ? undefined : tables.nameOf(binding);
  const flags = binding === -1 ? 0 : tables.flagsOf(binding);
  const imported = reading.imported.get(binding);
  const exported = entryOf(reading, row, binding === -1 ? ANY_MEANING : meaningOf(flags));
  if (local !== undefined && local !== name) exported.local = local;
  if (imported) exported.request = imported.request;
  if (imported?.name !== undefined) exported.imported = imported.name;
  // The parser also marks `export declare const` as type-only, though its clients may use the value.
  const declared = local === name && (flags & BindingFlags.Exported) !== 0;
  if (imported?.typeOnly || (row.typeOnly && !declared && name !== 'default')) exported.typeOnly = true;
  const unbound = binding === -1 && name !== 'default' && source.dialect !== 'dts' ? nodeOf(reading, row) : undefined;
  if (unbound?.type === 'ExportSpecifier') {
    reading.faults.push({
      kind: 'undeclared-export',
      text: source.textOf(unbound.local),
      ...rangeOfName(unbound.local),
    });
  }
  if (binding === -1 && name === 'default') exported.meaning = source.dialect === 'jsx' ? VALUE : ANY_MEANING;
  reading.exports.push(exported);
}

function meaningOf(flags: number): number {
  if (flags & BindingFlags.Import) return ANY_MEANING;
  return (
    (flags & (BindingFlags.ValueSpace | BindingFlags.ConstEnum) ? VALUE : 0) |
    (flags & BindingFlags.TypeSpace ? TYPE : 0) |
    (flags & BindingFlags.NamespaceSpace ? NAMESPACE : 0)
  );
}

/** Whether a further export of a name is more than an overload or a declaration that merges with the others. */
function clashes(reading: Reading, row: ExportRow, others: readonly ExportRow[]): boolean {
  const { source, tables } = reading;
  if (source.dialect === 'jsx') return true;
  // Overloads and merged declarations are common, and the parser has seen to it that they agree.
  const { binding } = row;
  const areDeclarations =
    binding !== -1 &&
    (tables.flagsOf(binding) & BindingFlags.Exported) !== 0 &&
    others.length < tables.declarationCount(binding) &&
    others.every((other) => other.binding === binding);
  if (areDeclarations && source.isFlawless) return false;

  const kind = declarationKind(source, nodeOf(reading, row));
  return others.some((other) => {
    const otherKind = declarationKind(source, nodeOf(reading, other));
    if (binding !== other.binding) return row.name !== 'default' || (kind === 'value' && otherKind === 'value');
    return kind === otherKind ? kind !== 'merging' : kind === 'specifier' || otherKind === 'specifier';
  });
}

function declarationKind({ semantics }: Source, node: Node): 'specifier' | 'value' | 'alias' | 'merging' {
  if (node.type === 'ExportSpecifier') return 'specifier';
  const declaration = node.type === 'ExportDefaultDeclaration' ? node.declaration : semantics.parentOf(node)!;
  if (declaration.type === 'TSTypeAliasDeclaration') return 'alias';
  if ('declare' in declaration && declaration.declare) return 'merging';
  if (declaration.type === 'Identifier' && semantics.bindingOf(declaration)?.visibleIn('value') === false)
    return 'merging';
  return /^TS(?:Interface|Module|Enum)Declaration$|^TSDeclareFunction$/.test(declaration.type) ? 'merging' : 'value';
}
