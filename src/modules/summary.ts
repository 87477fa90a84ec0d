import type { Range } from '../text/edits.ts';

/**
 * What other modules need to know of a file, as plain data. It has no positions: it is the same for either line
 * ending, and an edit inside a function leaves it as it was. An {@link Outline} has the same facts with their places.
 */
export interface ModuleSummary {
  /** A `script` neither imports nor exports. `broken` does not parse; `opaque` is not read (Flow, too large, CSS). */
  format: 'esm' | 'commonjs' | 'script' | 'broken' | 'opaque';
  /** Whether it may export names that it does not list. */
  open: boolean;
  requests: readonly ModuleRequest[];
  /** A name is listed twice only where two declarations do not merge. */
  exports: readonly ExportEntry[];
  stars: readonly StarExport[];
  /** Names in use that the file does not declare. Those used as types start with `:`. */
  free: readonly string[];
  /** The names or patterns of its `declare module` blocks, if it is a script. */
  ambient: readonly string[];
  /** The types that its JSDoc comments declare, which TypeScript takes for exports. */
  documented: readonly string[];
  faults: readonly Fault[];
}

/** A summary with every occurrence and its place. */
export interface Outline extends ModuleSummary {
  requests: readonly LocatedRequest[];
  /** The range is that of the exported name, or of the statement's first word where no name is written. */
  exports: readonly (ExportEntry & Range)[];
  faults: readonly (Fault & Range)[];
}

/**
 * `static` is an `import` or an `export … from`; `require` includes `import x = require()`; `type` is `import('x').T`; `augment` is
 * `declare module './x'`. A `mention` names a file without linking to it, and never raises an alarm: `new URL()`,
 * `vi.mock()`, `require.resolve()`, an import in a JSDoc comment, `/// <reference path>`.
 */
export type RequestKind = 'static' | 'require' | 'dynamic' | 'type' | 'augment' | 'mention';

export interface ModuleRequest {
  specifier: string;
  kind: RequestKind;
  /** Written with `type`, so that nothing is loaded. */
  typeOnly?: true;
  /** A mention that is a file's path, relative even without `./`, as in `new URL('worker.js', import.meta.url)`. */
  url?: true;
  /** The names that an augmentation adds. */
  adds?: readonly string[];
  uses: readonly Use[];
}

/** The range is that of the specifier's text, inside its quotes. */
export interface LocatedRequest extends ModuleRequest, Range {
  uses: LocatedUse[];
}

/**
 * `import` is a name in an import or re-export clause, and `take` one in a destructuring. `unpack` is what is
 * destructured, as `a` in `const { b } = a`. `export` is an imported binding that is exported again.
 * `any` may be a value or a type, as in `import a = ns.a`.
 */
export type Usage = 'import' | 'take' | 'unpack' | 'export' | 'value' | 'write' | 'type' | 'typeof' | 'any';

export interface Use {
  /**
   * The path from the module to what is used: `['a', 'b']` for `a.b` after `import { a }`, and for `ns.a.b` after
   * `import * as ns`. It is empty where the namespace itself is used.
   */
  names: readonly string[];
  /** How many of the names are written elsewhere: in the import or destructuring that made the local name. */
  bound: number;
  /** How many of those lead to what was destructured. They show at its `unpack`, and not at this use. */
  unpacked?: number;
  usage: Usage;
  /** The local name was imported with `type`. */
  typeOnly?: true;
}

/** The range is that of the local name at the use, or of the name taken. */
export interface LocatedUse extends Use, Range {
  /** Where each of `names` is written, quotes included. For a default import that is the local name. */
  ranges: readonly Range[];
}

/** What a name can stand for, as bits. */
export const VALUE = 1;
export const TYPE = 2;
export const NAMESPACE = 4;
export const ANY_MEANING = 7;

export interface ExportEntry {
  name: string;
  /** Of a re-export, nothing is known here: it is {@link ANY_MEANING}. */
  meaning: number;
  /** The name that it has inside the module, if that differs. */
  local?: string;
  /** For a re-export, the index of its request. `imported` is the name there; without it, this is the namespace. */
  request?: number;
  imported?: string;
  typeOnly?: true;
}

/** `export *`, or its like in CommonJS. */
export interface StarExport {
  request: number;
  typeOnly?: true;
}

/** What is wrong with a file whatever the others hold. */
export interface Fault {
  kind: 'syntax' | 'redeclared' | 'assigned-import' | 'undeclared-export' | 'type-as-value';
  /** The name concerned, or the parser's message. */
  text: string;
}

export const OPAQUE: Outline = {
  format: 'opaque',
  open: true,
  requests: [],
  exports: [],
  stars: [],
  free: [],
  ambient: [],
  documented: [],
  faults: [],
};
