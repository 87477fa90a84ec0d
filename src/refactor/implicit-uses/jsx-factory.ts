import type { ModuleGraph } from '../../modules/graph.ts';
import { type Node, walk } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';

/** The names on which the classic transform makes its calls, unless a comment in the file says otherwise. */
export function jsxFactoriesOf(graph: ModuleGraph, path: string): string[] {
  const options = graph.resolver.tsconfigs.of(path)?.options ?? {};
  if (/^react-jsx/i.test(String(options['jsx']))) return [];
  return [options['jsxFactory'] ?? 'React', options['jsxFragmentFactory']].map((each) => String(each).split('.')[0]!);
}

/** The first JSX in a file or in a part of it, if the classic transform turns that into a call on this name. */
export function jsxThatUses(
  { run }: { run: { graph: ModuleGraph } },
  source: Source,
  name: string,
  within?: Node,
): Node | undefined {
  if (source.dialect !== 'jsx' && source.dialect !== 'tsx') return undefined;
  const pragmas = [...source.text.matchAll(/@jsx(?:Frag)?\s+([\w$]+)/g)].map(([, factory]) => factory!);
  if (!(pragmas.length > 0 ? pragmas : jsxFactoriesOf(run.graph, source.path)).includes(name)) return undefined;
  let found: Node | undefined;
  walk(within ?? source.program, (node) => {
    if (node.type === 'JSXOpeningElement' || node.type === 'JSXOpeningFragment') found ??= node;
    return !found;
  });
  return found;
}
