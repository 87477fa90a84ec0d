import { outline } from '../modules/summarize.ts';
import { memoize } from '../plan/memoize.ts';
import type { Program } from '../syntax/nodes.ts';
import { commenting, type Comments } from './commenting.ts';
import { type Declarations, declaring } from './declaring.ts';
import { editing, type Editing } from './editing.ts';
import { exporting, type Exports } from './exporting.ts';
import { finding, type Finding } from './finding.ts';
import { type FunctionEditing, functionEditing } from './function-editing.ts';
import { importing, type Imports } from './importing.ts';
import { type Names, naming } from './naming.ts';
import type { OpenFile } from './open-file.ts';
import { type Reporting, reporting } from './reporting.ts';
import { type Types, typing } from './typing.ts';
import { type Visiting, visiting } from './visiting.ts';

/**
 * One parsed file. Its nodes are plain TS-ESTree data and are never changed: edits are recorded against the text as it
 * was parsed, so they do not shift one another, and they take effect when the script ends.
 */
export interface File extends Finding, Visiting, Editing, FunctionEditing, Reporting {
  /** From the repository's root, with `/`. */
  readonly path: string;
  /** The text. */
  readonly source: string;
  /** The tree. That of a `.vue`, `.svelte` or `.astro` file holds all its scripts. */
  readonly program: Program;
  readonly isTypeScript: boolean;
  /** A `script` has no `import` or `export` statement and assigns no CommonJS export. */
  readonly format: 'esm' | 'commonjs' | 'script';
  readonly names: Names;
  readonly imports: Imports;
  readonly exports: Exports;
  readonly declarations: Declarations;
  readonly comments: Comments;
  readonly types: Types;
}

const insides = new WeakMap<File, OpenFile>();

/** The inside of a file, for the refactorings: its `source` and its `editor` above all. */
export function insideOf(file: File): OpenFile {
  return insides.get(file)!;
}

export const fileOf: (open: OpenFile) => File = memoize((open: OpenFile) => {
  const file: File = {
    path: open.source.path,
    isTypeScript: open.source.dialect !== 'jsx',
    get source() {
      return open.source.text;
    },
    get program() {
      return open.source.program;
    },
    get format() {
      const { format } = outline(open.source);
      return format === 'esm' || format === 'commonjs' ? format : 'script';
    },
    ...finding(open),
    ...visiting(open),
    ...editing(open),
    ...functionEditing(open),
    ...reporting(open),
    names: naming(open),
    imports: importing(open),
    exports: exporting(open),
    declarations: declaring(open),
    comments: commenting(open),
    types: typing(open),
  };
  insides.set(file, open);
  return file;
});
