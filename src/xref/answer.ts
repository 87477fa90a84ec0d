import type { Place } from '../plan/diagnostic.ts';

/** `escape` is a namespace that holds the export and is used whole, so that the export may be used there. */
export type UseKind = 'import' | 'export' | 'value' | 'type' | 'write' | 'escape';

export interface FoundUse extends Place {
  kind: UseKind;
  /** The line, trimmed. */
  text: string;
}

export interface Neighbour {
  file: string;
  /** 1 for a direct client or server. */
  depth: number;
  /** The file one step nearer to the target. */
  via: string;
}

export interface UnusedExport extends Place {
  name: string;
  /** Its own module uses it, so that only the `export` can go. */
  usedLocally: boolean;
}

export interface DeprecatedUse extends FoundUse {
  name: string;
  /** The text after `@deprecated`. */
  reason: string;
  declaration: Place;
}

export interface Cycle {
  /** All the modules that can reach one another. */
  files: string[];
  /** A shortest way round, whose last file is its first. */
  path: string[];
}

/** `load` runs its module before the importer goes on, `dynamic` later, and `type` never. */
export type EdgeKind = 'load' | 'dynamic' | 'type';

export interface ModuleNode {
  file: string;
  imports: { file: string; kind: EdgeKind }[];
}

/** What a query finds. It is printed as it is by `--format json`. */
export type Answer =
  | { query: 'uses'; results: FoundUse[] }
  | { query: 'clients' | 'servers'; results: Neighbour[] }
  | { query: 'unused'; results: UnusedExport[] }
  | { query: 'deprecated'; results: DeprecatedUse[] }
  | { query: 'cycles'; results: Cycle[] }
  | { query: 'graph'; results: ModuleNode[] };
