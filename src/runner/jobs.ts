import type { FileResult } from '../codemod/transform-file.ts';
import type { FileSpecifiers } from '../modules/scan-specifiers.ts';
import type { ModuleSummary } from '../modules/summary.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import type { Plan } from '../plan/plan.ts';
import type { PlainClient } from '../refactor/rename/plain-client.ts';
import type { Contents } from '../snapshot/overlay.ts';

interface CodemodJob {
  /** Indexes into the run's codemods. */
  codemods: number[];
  /** How earlier stages have changed the files. */
  contents: Contents;
}

/** A file's text before its plan, or after. */
export type Version = 'before' | 'after';

/** What is to be done to each file of a batch. Jobs and their results cross threads, so no tree is in either. */
export type Job =
  | { kind: 'summarize' }
  | { kind: 'scan' }
  /** Looks at the clients of a rename. `known` are the files whose summaries the store has. */
  | { kind: 'scout'; from: string; to: string; known: ReadonlySet<string> }
  /** With `inTurn`, one thread reads each file as the files before it have left it. */
  | (CodemodJob & { kind: 'transform'; inTurn?: boolean; summaries: Version[] })
  | (CodemodJob & { kind: 'gather' })
  /** Its batch is one file without a name. */
  | (CodemodJob & { kind: 'act'; facts: ReadonlyMap<string, unknown> });

/** A worker packs a summary into a string, which is the cheapest thing to send. */
export type SentSummary = ModuleSummary | string;

export interface Transformed extends Omit<FileResult, 'sources'> {
  path: string;
  /** Those that the job asks for, if the file has changed. */
  summaries: [Version, SentSummary][];
}

export interface ScoutReport {
  path: string;
  summary: SentSummary | undefined;
  found: PlainClient | 'silent' | undefined;
  /** The id of the text that a plain client would have. */
  idAfter?: string;
}

export interface Gathered {
  path: string;
  fact: unknown;
  diagnostics: Diagnostic[];
}

export type ResultOf<J extends Job> = {
  summarize: [path: string, summary: SentSummary];
  scan: FileSpecifiers;
  scout: ScoutReport;
  transform: Transformed;
  gather: Gathered;
  act: Plan;
}[J['kind']];
