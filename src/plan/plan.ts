import type { Contents } from '../snapshot/overlay.ts';
import { applyEdits, type TextEdit } from '../text/edits.ts';
import { encodeText, type Encoding } from '../text/encoding.ts';
import { type Diagnostic, formatPlace, type Place, type Severity } from './diagnostic.ts';

/** What a command would change, as plain data. Its places are those of the files before the change. */
export interface Plan {
  /** Sorted by `path`. A path that a move or a deletion frees may be taken by another change. */
  changes: FileChange[];
  rewrites: Rewrite[];
  diagnostics: Diagnostic[];
}

/** One reason for changes: a rule's match, a script's fix or a refactoring. Its edits stand or fall together. */
export interface Rewrite extends Place {
  id: string;
  codemod: string;
  message: string;
  severity: Severity;
}

export interface PlannedEdit extends TextEdit {
  /** Ids of the rewrites that need this edit. */
  rewrites: string[];
}

interface ExistingFile {
  path: string;
  /** The whole text that the change was worked out on. */
  before: string;
  encoding: Encoding;
}

export type FileChange =
  | (ExistingFile & { kind: 'edit'; edits: PlannedEdit[] })
  | (ExistingFile & { kind: 'move'; to: string; edits: PlannedEdit[]; rewrites: string[] })
  | (ExistingFile & { kind: 'delete'; rewrites: string[] })
  | { kind: 'create'; path: string; text: string; rewrites: string[] };

export function emptyPlan(): Plan {
  return { changes: [], rewrites: [], diagnostics: [] };
}

/** The same on every machine and for any number of jobs. Rewrites of one codemod that start together count as one. */
export function rewriteId(codemod: string, place: Place): string {
  return `${codemod}@${formatPlace(place)}`;
}

/** Where the file is after the change, unless it is deleted. */
export function pathAfter(change: FileChange): string | undefined {
  if (change.kind === 'delete') return undefined;
  return change.kind === 'move' ? change.to : change.path;
}

export function textAfter(change: FileChange): string | undefined {
  if (change.kind === 'delete') return undefined;
  return change.kind === 'create' ? change.text : applyEdits(change.before, change.edits);
}

export function bytesBefore(change: FileChange): Buffer | undefined {
  return change.kind === 'create' ? undefined : encodeText(change.before, change.encoding);
}

/** The stages, the check and the write each ask for these. A change is never altered. */
const encoded = new WeakMap<FileChange, Buffer>();

export function bytesAfter(change: FileChange): Buffer | undefined {
  if (change.kind === 'delete') return undefined;
  if (!encoded.has(change)) {
    encoded.set(change, encodeText(textAfter(change)!, change.kind === 'create' ? 'utf-8' : change.encoding));
  }
  return encoded.get(change);
}

/** Ids of all the rewrites that have a part in a change. */
export function rewritesOf(change: FileChange): string[] {
  const own = change.kind === 'edit' ? [] : change.rewrites;
  return [...new Set([...own, ...('edits' in change ? change.edits.flatMap((edit) => edit.rewrites) : [])])];
}

/** Every path that the changes touch, old and new, sorted. */
export function changedPaths(changes: readonly FileChange[]): string[] {
  return [...new Set(changes.flatMap((change) => [change.path, pathAfter(change) ?? change.path]))].sort();
}

/** What each touched path holds after the changes. */
export function contentsAfter(changes: readonly FileChange[]): Contents {
  const contents = new Map<string, Buffer | null>(changes.map(({ path }) => [path, null]));
  for (const change of changes) {
    const [path, bytes] = [pathAfter(change), bytesAfter(change)];
    if (path !== undefined && bytes) contents.set(path, bytes);
  }
  return contents;
}

/** The order of a plan's changes. */
export function byPath(a: FileChange, b: FileChange): number {
  return a.path < b.path ? -1 : Number(a.path > b.path);
}
