import type { FileResult } from '../codemod/transform-file.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import type { Plan } from '../plan/plan.ts';
import type { Contents } from '../snapshot/overlay.ts';

interface CodemodJob {
  /** Indexes into the run's codemods. */
  codemods: number[];
  /** How earlier stages have changed the files. */
  contents: Contents;
}

/** What is to be done to each file of a batch. Jobs and their results cross threads, so no tree is in either. */
export type Job =
  | { kind: 'summarize' }
  /** With `inTurn`, one thread reads each file as the files before it have left it. */
  | (CodemodJob & { kind: 'transform'; inTurn?: boolean })
  | (CodemodJob & { kind: 'gather' })
  /** Its batch is one file without a name. */
  | (CodemodJob & { kind: 'act'; facts: ReadonlyMap<string, unknown> });

/** A packed summary, for a file's text before or after its plan. */
export type PackedSummaries = { before: string; after: string } | undefined;

export interface Transformed extends Omit<FileResult, 'sources'> {
  path: string;
  summaries: PackedSummaries;
}

export interface Gathered {
  path: string;
  fact: unknown;
  diagnostics: Diagnostic[];
}

export type ResultOf<J extends Job> = {
  summarize: [path: string, packed: string];
  transform: Transformed;
  gather: Gathered;
  act: Plan;
}[J['kind']];
