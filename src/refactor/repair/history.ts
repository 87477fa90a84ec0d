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

export function formerPathOf({ moved }: History, path: string): string {
  for (const [from, to] of moved) if (to === path) return from;
  return path;
}

/** Whether a file used a name as a global before the change. If not, a use without a declaration is the change's doing. */
export function wasGlobalIn(history: History, path: string, name: string): boolean {
  const { free } = history.before.summary(formerPathOf(history, path));
  return free.includes(name) || free.includes(`:${name}`);
}
