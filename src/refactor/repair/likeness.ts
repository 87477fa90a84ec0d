import { importedNames } from '../../api/imported-names.ts';
import type { ModuleGraph } from '../../modules/graph.ts';
import type { Source } from '../../syntax/source.ts';
import type { History } from './history.ts';
import { type Shape, shapeOfBinding, shapeOfExport } from './shape.ts';

/** What a top-level name stands for. `path` may be the name of a package. */
interface Meaning {
  path: string;
  name: string;
  shape?: () => Shape | undefined;
}

/**
 * Whether a declaration after a change is one from before it. `(a) => min(a)` and `(a) => max(a)` share a fingerprint, so
 * each name that they use must also stand for the same thing, or for one that was itself only renamed or moved.
 */
export function isSameDeclaration(history: History, old: Shape | undefined, now: Shape | undefined): boolean {
  const pairs = [{ old, now }];
  const seen = new Set<string>();
  for (const pair of pairs) {
    if (!pair.old || !pair.now || pair.old.fingerprint !== pair.now.fingerprint) return false;
    for (const [at, name] of pair.old.uses.entries()) {
      const was = meaningOf(history.before, pair.old.source, name);
      const is = meaningOf(history.after, pair.now.source, pair.now.uses[at]!);
      const key = [was.path, was.name, is.path, is.name].join('\0');
      if (seen.has(key) || ((history.moved.get(was.path) ?? was.path) === is.path && was.name === is.name)) continue;
      seen.add(key);
      pairs.push({ old: was.shape?.(), now: is.shape?.() });
    }
  }
  return true;
}

function meaningOf(graph: ModuleGraph, source: Source, name: string): Meaning {
  const binding = source.semantics.rootScope.find(name)!;
  const imported = importedNames(source).find(({ local }) => local === binding);
  if (!imported) return { path: source.path, name, shape: () => shapeOfBinding(source, binding) };
  const module = graph.resolve(imported.specifier, source.path);
  if (module.kind !== 'file') return { path: imported.specifier, name: imported.name };
  const found = imported.name === '*' ? undefined : graph.resolveExport(module.path, imported.name);
  if (found?.kind !== 'found') return { path: module.path, name: imported.name };
  const { path, name: exported, local = '*' } = found.origin;
  return { path, name: local, ...(exported && { shape: () => shapeOfExport(graph.source(path)!, exported) }) };
}
