import type { ModuleGraph } from '../../modules/graph.ts';

/** A change that was made by other means than a refactoring. */
export interface History {
  before: ModuleGraph;
  after: ModuleGraph;
  /** Every file that it edits, adds or deletes. */
  paths: readonly string[];
  /** New paths by old ones. */
  moved: ReadonlyMap<string, string>;
}
