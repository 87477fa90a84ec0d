import { firstIndexWhere } from '../text/binary-search.ts';
import { childAt, childKeys, type Node } from './nodes.ts';
import type { Source } from './source.ts';

/** The nodes that hold an offset, innermost first. */
export function nodesAround(source: Source, offset: number): Node[] {
  const nodes: Node[] = [];
  const holds = (node: Node | null | undefined): node is Node => !!node && node.start <= offset && offset < node.end;
  for (let node: Node | undefined = source.program; node;) {
    nodes.push(node);
    const parent: Node = node;
    const children: (Node | null | undefined)[] = childKeys(parent.type).map((key) => {
      const child = childAt(parent, key);
      if (!child || 'type' in child) return child;
      return child.length > 64 && !child.includes(null)
        ? child[firstIndexWhere(child, (each) => !!each && each.end > offset)]
        : child.find(holds);
    });
    node = children.find(holds);
  }
  return nodes.reverse();
}
