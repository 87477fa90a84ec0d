import type { AnyCodemod, Codemod } from './codemod.ts';
import type { CodemodEntry } from './config.ts';
import type { DocumentFile } from './document.ts';
import type { JscodeshiftSettings } from './jscodeshift.ts';

/** Where a codemod comes from. All but `object` can be sent to a worker, which then builds the codemod for itself. */
export type Origin =
  | { kind: 'built-in'; name: string }
  | { kind: 'data'; definition: Codemod; file: DocumentFile | undefined }
  | { kind: 'module'; file: DocumentFile; index: number | undefined }
  | { kind: 'jscodeshift'; file: DocumentFile }
  | { kind: 'object'; definition: AnyCodemod };

/** How a codemod is used in one run. */
export interface Use extends Omit<CodemodEntry, 'use'> {
  /** Where its globs and relative specifiers start, from the repository's root. */
  folder: string;
  /** A config below the root speaks for its own folder only. */
  confined?: boolean;
  jscodeshift?: JscodeshiftSettings | undefined;
}

export interface Recipe {
  origin: Origin;
  use: Use;
}
