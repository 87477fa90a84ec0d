import { memoize } from '../plan/memoize.ts';
import { isTypeScriptPath } from '../syntax/languages.ts';
import { BindingFlags, type Reference } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import { mayExportThroughThis, readCommonJs } from './read/commonjs.ts';
import { readExports } from './read/exports.ts';
import { readImports, readUses } from './read/imports.ts';
import { readComments, readMentions } from './read/mentions.ts';
import { NOWHERE, rangeOfName, type Reading, startReading, stringValue } from './read/reading.ts';
import {
  ANY_MEANING,
  type ExportEntry,
  type LocatedRequest,
  type ModuleRequest,
  type ModuleSummary,
  OPAQUE,
  type Outline,
  type Use,
} from './summary.ts';

/** What a file imports, exports and uses. For most files this builds no node. */
export function summarize(source: Source): ModuleSummary {
  const { format, open, requests, exports, stars, free, ambient, documented, faults } = read(source, false);
  return {
    format,
    open,
    requests: requests.map(plainRequest),
    exports: exports.map(plainEntry),
    stars,
    free,
    ambient,
    documented,
    faults: faults.map(({ kind, text }) => ({ kind, text })),
  };
}

/** The facts of {@link summarize} with their places: a request for each specifier, a use for each occurrence. */
export const outline: (source: Source) => Outline = memoize((source: Source) => read(source, true));

// Copying by hand is several times as fast as a rest pattern, and there are tens of thousands of these.

function plainRequest({ specifier, kind, typeOnly, url, adds, uses }: ModuleRequest): ModuleRequest {
  const plain: ModuleRequest = { specifier, kind, uses: distinct(uses) };
  if (typeOnly) plain.typeOnly = true;
  if (url) plain.url = true;
  if (adds) plain.adds = adds;
  return plain;
}

function plainEntry({ name, meaning, local, request, imported, typeOnly }: ExportEntry): ExportEntry {
  const plain: ExportEntry = { name, meaning };
  if (local !== undefined) plain.local = local;
  if (request !== undefined) plain.request = request;
  if (imported !== undefined) plain.imported = imported;
  if (typeOnly) plain.typeOnly = true;
  return plain;
}

/** Equal for uses that need the same of their module. */
export function useKey({ names, bound, unpacked = 0, usage, typeOnly }: Use): string {
  return `${usage}${typeOnly ? '!' : ' '}${bound} ${unpacked} ${names.length === 1 ? names[0] : names.join('\0')}`;
}

/** Whether two uses have the same {@link useKey}. */
export function isSameUse(a: Use, b: Use): boolean {
  if (a.usage !== b.usage || a.bound !== b.bound || a.unpacked !== b.unpacked || a.typeOnly !== b.typeOnly)
    return false;
  return a.names.length === b.names.length && a.names.every((name, index) => name === b.names[index]);
}

/** Only uses that were read with their places can repeat each other. */
function distinct(uses: readonly Use[]): readonly Use[] {
  if (!uses.some((use) => 'ranges' in use)) return uses;
  const found = new Map<string, Use>();
  for (const use of uses) {
    const key = useKey(use);
    if (found.has(key)) continue;
    const placeless: Use = { names: use.names, bound: use.bound, usage: use.usage };
    if (use.typeOnly) placeless.typeOnly = true;
    if (use.unpacked) placeless.unpacked = use.unpacked;
    found.set(key, placeless);
  }
  return [...found.values()];
}

function read(source: Source, located: boolean): Outline {
  const { problem } = source;
  if (problem?.kind === 'limit') return OPAQUE;
  if (problem) {
    const { message: text, start, end } = problem;
    return { ...OPAQUE, format: 'broken', faults: [{ kind: 'syntax', text, start, end }] };
  }
  const reading = startReading(source, located);
  readImports(reading);
  const { free, commonJs } = readFreeNames(reading);
  const format = readFormat(reading, commonJs);
  readMentions(reading, free);
  const documented = readComments(reading);
  if (source.scripts && !reading.exports.some(({ name }) => name === 'default')) {
    reading.exports.push({ name: 'default', meaning: ANY_MEANING, ...NOWHERE });
  }
  readRedeclarations(reading);
  const { exports, stars, faults } = reading;
  const requests = located ? reading.requests.map((_, index) => withUsesOnDemand(reading, index)) : reading.requests;
  const ambient = format === 'script' ? ambientModules(source) : [];
  const open = reading.open || ambient.length > 0;
  return { format, open, requests, exports, stars, free, ambient, documented, faults };
}

/** Callers mostly look at the uses of one module among dozens. */
function withUsesOnDemand(reading: Reading | undefined, index: number): LocatedRequest {
  const request = reading!.requests[index]!;
  if (!reading!.postponed.has(index)) return request;
  return {
    ...request,
    get uses() {
      for (const row of reading?.postponed.get(index) ?? []) readUses(reading!, row, request.uses);
      // A request may be kept long after its file.
      reading = undefined;
      return request.uses;
    },
  };
}

function readFormat(reading: Reading, commonJs: readonly Reference[]): ModuleSummary['format'] {
  const { source } = reading;
  const declared = readExports(reading);
  if (source.scripts) {
    // `<script src>` and scripts in other languages are not read.
    reading.open ||= /<script\b[^>]*\s(?:src=|lang=["']?(?![jt]s|typescript)\w)/.test(source.text);
    return 'esm';
  }
  if (declared === 'esm' && commonJs.length > 0) {
    // Which of the two kinds of export wins is up to the bundler.
    reading.open = readCommonJs({ ...reading, exports: [], stars: [] }, commonJs);
  }
  if (declared) return declared;
  const assigned = readCommonJs(reading, commonJs);
  if (!assigned && reading.importRows.some(({ kind }) => kind !== 'require' && kind !== 'dynamic')) return 'esm';
  if (!assigned && /\.m[jt]s$/.test(source.path)) return 'esm';
  if (!assigned && hasEmptyExport(source)) return 'esm';
  if (!reading.open && !isTypeScriptPath(source.path)) reading.open = mayExportThroughThis(reading);
  return assigned || source.path.endsWith('.cjs') ? 'commonjs' : 'script';
}

function readRedeclarations({ source, exports, faults }: Reading): void {
  // The compiler is commonly told to skip declaration files.
  for (const { message, start, end } of source.dialect === 'dts' ? [] : source.redeclarations) {
    const text = /'(.*)'/.exec(message)?.[1] ?? message;
    const isDuplicateExport = exports.filter(({ name, local = name }) => local === text).length > 1;
    if (!isDuplicateExport) faults.push({ kind: 'redeclared', text, start, end });
  }
}

function hasEmptyExport(source: Source): boolean {
  if (!/\bexport\s*(?:type\s*)?\{/.test(source.text)) return false;
  return source.program.body.some(({ type }) => type === 'ExportNamedDeclaration');
}

const TYPES = BindingFlags.TypeSpace | BindingFlags.NamespaceModule;

function readFreeNames(reading: Reading): { free: string[]; commonJs: Reference[] } {
  const { source, tables } = reading;
  const [free, values] = [new Set<string>(), new Set<string>()];
  for (const reference of tables.free) {
    const space = tables.space(reference);
    if (space === 'value') values.add(tables.name(reference));
    else free.add(space === 'type' || space === 'namespace' ? `:${tables.name(reference)}` : tables.name(reference));
  }
  const valuesNamed = (names: readonly string[]): Reference[] =>
    (names.length > 0 ? tables.free : [])
      .filter((reference) => tables.space(reference) === 'value' && names.includes(tables.name(reference)))
      .map((reference) => source.semantics.references[reference]!);

  const commonJs = ['module', 'exports'].filter((name) => values.has(name));
  const types = source.dialect === 'ts' || source.dialect === 'tsx' ? tables.declaredAmong(values, TYPES) : [];
  for (const { name, scope, node } of valuesNamed([...types].filter((each) => !commonJs.includes(each)))) {
    if (scope.lookup(name, 'any')?.has(TYPES))
      reading.faults.push({ kind: 'type-as-value', text: name, ...rangeOfName(node) });
  }
  for (const name of values) free.add(name);
  // An AMD module exports what its factory gives.
  if (free.has('define') && reading.exportRows.length === 0) reading.open = true;
  return { free: [...free].sort(), commonJs: valuesNamed(commonJs) };
}

function ambientModules(source: Source): string[] {
  if (source.dialect === 'jsx' || !/\bmodule\s*['"]/.test(source.text)) return [];
  return source.program.body.flatMap((node) =>
    node.type === 'TSModuleDeclaration' ? (stringValue(node.id) ?? []) : [],
  );
}
