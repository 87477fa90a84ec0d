import type { ModuleGraph } from '../modules/graph.ts';

/** Remembers what `work` gives for each graph. */
export function perGraph<T>(work: (graph: ModuleGraph) => T): (graph: ModuleGraph) => T {
  const results = new WeakMap<ModuleGraph, T>();
  return (graph) => {
    if (!results.has(graph)) results.set(graph, work(graph));
    return results.get(graph)!;
  };
}
