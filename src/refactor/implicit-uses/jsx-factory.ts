import type { ModuleGraph } from '../../modules/graph.ts';
import { type Node, walk } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';

/** The first JSX in a file or in a part of it, if the classic transform turns that into a call on this name. */
export function jsxThatUses(
  { run }: { run: { graph: ModuleGraph } },
  source: Source,
  name: string,
  within?: Node,
): Node | undefined {
  if (source.dialect !== 'jsx' && source.dialect !== 'tsx') return undefined;
  const options = run.graph.resolver.tsconfigs.of(source.path)?.options ?? {};
  const pragmas = [...source.text.matchAll(/@jsx(?:Frag)?\s+([\w$]+)/g)].map(([, factory]) => factory!);
  const isAutomatic = /^react-jsx/i.test(String(options['jsx']));
  const configured = isAutomatic ? [] : [options['jsxFactory'] ?? 'React', options['jsxFragmentFactory']];
  if (!(pragmas.length > 0 ? pragmas : configured).some((each) => String(each).split('.')[0] === name))
    return undefined;
  let found: Node | undefined;
  walk(within ?? source.program, (node) => {
    if (node.type === 'JSXOpeningElement' || node.type === 'JSXOpeningFragment') found ??= node;
    return !found;
  });
  return found;
}
