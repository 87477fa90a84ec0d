import type { ModuleGraph } from '../../modules/graph.ts';
import { readText } from '../../snapshot/snapshot.ts';
import { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';
import { offsetsOfWord } from '../../text/words.ts';

const IMPORT = /\b(?:import|export)\s*([\w$\s,{}*]+?)\s*from\s*['"]([^'"\n]+)['"]/g;

/** The imports in MDX and HTML pages that may take a name from a module. Pages are not parsed, and so not edited. */
export function pageImportsOf(graph: ModuleGraph, name: string): { page: Source; at: Range; module: string }[] {
  const { snapshot } = graph;
  const pages = snapshot.paths().filter((path) => /\.(?:mdx|html?)$/.test(path));
  snapshot.prefetch(pages);
  return pages.flatMap((path) => {
    const { text } = readText(snapshot, path)!;
    if (name !== 'default' && !text.includes(name)) return [];
    return [...text.matchAll(IMPORT)].flatMap(({ 0: whole, 1: clause, 2: specifier, index }) => {
      const isTaken = name === 'default' ? /^[\w$]/.test(clause!) : offsetsOfWord(clause!, name).length > 0;
      const found = isTaken || clause!.includes('*') ? graph.resolve(specifier!, path) : undefined;
      if (found?.kind !== 'file') return [];
      return { page: new Source(path, text), at: { start: index, end: index + whole.length }, module: found.path };
    });
  });
}
