import { checkAll, checkChange } from '../../src/check/check.ts';
import { ModuleGraph } from '../../src/modules/graph.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';

export const graphOf = (files, options) => new ModuleGraph(memorySnapshot(files), options);

export const contentsOf = (changes) =>
  new Map(Object.entries(changes).map(([path, text]) => [path, text === null ? null : Buffer.from(text)]));

export const brief = (diagnostics) => diagnostics.map(({ file, line, code }) => `${file}:${line} ${code}`);

export function problemsOf(files, options) {
  const graph = graphOf(files);
  return checkAll(graph, graph.modules(), options);
}

/** `changes` holds new text by path, and `null` for a file that is deleted. */
export function problemsAfter(files, changes, options) {
  const before = graphOf(files);
  return checkChange(before, before.after(contentsOf(changes)), Object.keys(changes), options);
}
