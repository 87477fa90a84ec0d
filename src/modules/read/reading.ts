import type { Node } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import type { ExportRow, ImportRow, Tables } from '../../syntax/tables.ts';
import type { Range } from '../../text/edits.ts';
import type { ExportEntry, Fault, LocatedRequest, RequestKind, StarExport } from '../summary.ts';

/** What has been found in one file so far. */
export interface Reading {
  source: Source;
  tables: Tables;
  importRows: readonly ImportRow[];
  exportRows: readonly ExportRow[];
  /** Whether places are wanted, and every use instead of each kind of use once. */
  located: boolean;
  open: boolean;
  requests: LocatedRequest[];
  exports: (ExportEntry & Range)[];
  stars: StarExport[];
  faults: (Fault & Range)[];
  /** What each imported binding stands for, by its number. */
  imported: Map<number, { request: number; name: string | undefined; typeOnly: boolean }>;
  /** The references that hand a namespace on, as the `a` of `import * as a` and `export const b = a`. */
  aliasing: Set<number>;
  /** By request: the imports whose uses are looked for only if they are asked for. */
  postponed: Map<number, ImportRow[]>;
  /** The request that each call of `require` makes. */
  required: Map<Node, number>;
}

export function startReading(source: Source, located: boolean): Reading {
  const { tables } = source;
  return {
    source,
    tables,
    importRows: tables.imports(),
    exportRows: tables.exports(),
    located,
    open: false,
    requests: [],
    exports: [],
    stars: [],
    faults: [],
    imported: new Map(),
    aliasing: new Set(),
    postponed: new Map(),
    required: new Map(),
  };
}

export const NOWHERE: Range = { start: 0, end: 0 };

/** Gives the index of the new request. `literal` is the specifier with its quotes. */
export function addRequest(reading: Reading, specifier: string, kind: RequestKind, literal: Range): number {
  return reading.requests.push({ specifier, kind, uses: [], start: literal.start + 1, end: literal.end - 1 }) - 1;
}

/** The text of a string, or of a template without holes. */
export function stringValue(node: Node | null | undefined): string | undefined {
  if (node?.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  if (node?.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}

/** The name that a key or a property stands for, unless it is computed at run time. */
export function staticName(key: Node, computed: boolean): string | undefined {
  return key.type === 'Identifier' && !computed ? key.name : stringValue(key);
}

/** An identifier's own range, without its type annotation. */
export function rangeOfName(node: Node): Range {
  const annotated = node.type === 'Identifier' && 'typeAnnotation' in node && node.typeAnnotation;
  return { start: node.start, end: annotated ? node.start + node.name.length : node.end };
}
