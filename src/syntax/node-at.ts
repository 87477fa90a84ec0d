import type { Range } from '../text/edits.ts';
import { forEachChild, type Node } from './nodes.ts';

/** The nodes that cover a range, from the root down. Of a shorthand's key and value it takes the value. */
export function nodesCovering(root: Node, { start, end }: Range): Node[] {
  const path = [root];
  for (let depth = 0; depth < path.length; depth++) {
    forEachChild(path[depth]!, (child, key) => {
      if (child.start > start || child.end < end) return;
      // In `export { a }`, as in `import { a }`, the name that has a binding is `local`.
      if (key !== 'exported' || !path[depth + 1]) path[depth + 1] = child;
    });
  }
  return path;
}
