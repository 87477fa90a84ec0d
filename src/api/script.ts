import type { File } from './file.ts';
import type { Project } from './project.ts';

/** The functions of a codemod that is written on the transformation API. Each may be `async`. */
export interface Script<Options = unknown, Fact = unknown> {
  /** Runs for each selected file, on several threads. Every call sees the files as they were before this codemod. */
  transform?(file: File, project: Project<Options>): unknown;
  /**
   * The first of two phases. It runs for each selected file, on several threads, and may not edit or report.
   * What it returns must survive `structuredClone`, so give offsets and names, not nodes and bindings.
   */
  gather?(file: File, project: Project<Options>): Fact | undefined | Promise<Fact | undefined>;
  /** The second phase. It runs once, with the facts by path, and may edit any file. */
  act?(facts: ReadonlyMap<string, Fact>, project: Project<Options>): unknown;
}
