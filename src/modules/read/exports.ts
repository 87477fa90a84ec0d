import type { Node } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags, type ExportRecord } from '../../syntax/semantics.ts';
import type { Range } from '../../text/edits.ts';
import { ANY_MEANING, type ExportEntry, NAMESPACE, TYPE, VALUE } from '../summary.ts';
import { readExportedValue } from './commonjs.ts';
import { extend, record, trailFrom } from './follow.ts';
import { staticRequest } from './imports.ts';
import { NOWHERE, rangeOfName, type Reading } from './reading.ts';

/** Reads the `export` statements. Gives the format that they imply, if there are any. */
export function readExports(reading: Reading): 'esm' | 'commonjs' | undefined {
  let format: 'esm' | 'commonjs' | undefined;
  const earlier = new Map<string, ExportRecord[]>();
  for (const entry of reading.semantics.exports) {
    if (entry.kind === 'global' || isSvelteProperty(reading, entry)) continue;
    format ??= 'esm';
    if (entry.kind === 'equals') {
      format = 'commonjs';
      if (entry.node.type === 'TSExportAssignment') readExportedValue(reading, entry.node.expression);
    } else if (entry.kind === 'star') {
      reading.stars.push({ request: staticRequest(reading, entry), ...(entry.typeOnly && { typeOnly: true }) });
    } else if (entry.kind !== 'named') readReexport(reading, entry);
    else {
      const others = earlier.get(entry.name!);
      if (!others || clashes(reading, entry, others)) readLocalExport(reading, entry);
      if (others) others.push(entry);
      else earlier.set(entry.name!, [entry]);
    }
  }
  return format;
}

/** `export let` in a Svelte component's instance script declares a property. */
function isSvelteProperty({ source }: Reading, entry: ExportRecord): boolean {
  if (!source.scripts || !source.path.endsWith('.svelte')) return false;
  const script = source.scripts.find(({ end }) => entry.node.start < end);
  return !!script && !('module' in script.attributes) && script.attributes['context'] !== 'module';
}

function nameRangeOf(reading: Reading, entry: ExportRecord): Range {
  if (!reading.located) return NOWHERE;
  const { node } = entry;
  if (node.type === 'ExportSpecifier' || node.type === 'ExportAllDeclaration') return rangeOfName(node.exported!);
  return node.type === 'Identifier' ? rangeOfName(node) : { start: node.start, end: node.start + 'export'.length };
}

function readReexport(reading: Reading, entry: ExportRecord): void {
  const request = staticRequest(reading, entry);
  const { start, end } = nameRangeOf(reading, entry);
  const exported: ExportEntry & Range = { name: entry.name!, meaning: ANY_MEANING, request, start, end };
  if (entry.typeOnly) exported.typeOnly = true;
  if (entry.fromName !== null) {
    exported.imported = entry.fromName;
    const range = reading.located && entry.node.type === 'ExportSpecifier' ? rangeOfName(entry.node.local) : NOWHERE;
    record(extend(trailFrom(reading, request), entry.fromName, range), 'import', range);
  }
  reading.exports.push(exported);
}

function readLocalExport(reading: Reading, entry: ExportRecord): void {
  const { local } = entry;
  const name = entry.name!;
  const imported = local && reading.imported.get(local);
  const { start, end } = nameRangeOf(reading, entry);
  const exported: ExportEntry & Range = { name, meaning: local ? meaningOf(local) : ANY_MEANING, start, end };
  if (local && local.name !== name) exported.local = local.name;
  if (imported) exported.request = imported.request;
  if (imported?.name !== undefined) exported.imported = imported.name;
  // The parser also marks `export declare const` as type-only, though its clients may use the value.
  const declared = local?.name === name && local.has(BindingFlags.Exported);
  if (imported?.typeOnly || (entry.typeOnly && !declared && name !== 'default')) exported.typeOnly = true;
  if (!local && name !== 'default' && entry.node.type === 'ExportSpecifier' && reading.source.dialect !== 'dts') {
    const text = reading.source.textOf(entry.node.local);
    reading.faults.push({ kind: 'undeclared-export', text, ...rangeOfName(entry.node.local) });
  }
  if (!local && name === 'default') exported.meaning = reading.source.dialect === 'jsx' ? VALUE : ANY_MEANING;
  reading.exports.push(exported);
}

export function meaningOf(binding: Binding): number {
  if (binding.has(BindingFlags.Import)) return ANY_MEANING;
  return (
    (binding.has(BindingFlags.ValueSpace | BindingFlags.ConstEnum) ? VALUE : 0) |
    (binding.has(BindingFlags.TypeSpace) ? TYPE : 0) |
    (binding.has(BindingFlags.NamespaceSpace) ? NAMESPACE : 0)
  );
}

/** Whether a further export of a name is more than an overload or a declaration that merges with the others. */
function clashes(reading: Reading, entry: ExportRecord, others: readonly ExportRecord[]): boolean {
  if (reading.source.dialect === 'jsx') return true;
  // Overloads and merged declarations are common, and the parser has seen to it that they agree.
  const { local } = entry;
  const areDeclarations =
    local?.has(BindingFlags.Exported) &&
    others.length < local.declarations.length &&
    others.every((other) => other.local === local);
  if (areDeclarations && reading.source.isFlawless) return false;

  const kind = declarationKind(reading, entry.node);
  return others.some((other) => {
    const otherKind = declarationKind(reading, other.node);
    if (entry.local !== other.local) return entry.name !== 'default' || (kind === 'value' && otherKind === 'value');
    return kind === otherKind ? kind !== 'merging' : kind === 'specifier' || otherKind === 'specifier';
  });
}

function declarationKind({ semantics }: Reading, node: Node): 'specifier' | 'value' | 'alias' | 'merging' {
  if (node.type === 'ExportSpecifier') return 'specifier';
  const declaration = node.type === 'ExportDefaultDeclaration' ? node.declaration : semantics.parentOf(node)!;
  if (declaration.type === 'TSTypeAliasDeclaration') return 'alias';
  if ('declare' in declaration && declaration.declare) return 'merging';
  if (declaration.type === 'Identifier' && semantics.bindingOf(declaration)?.visibleIn('value') === false)
    return 'merging';
  return /^TS(?:Interface|Module|Enum)Declaration$|^TSDeclareFunction$/.test(declaration.type) ? 'merging' : 'value';
}
