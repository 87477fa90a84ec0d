import type { Node, Slot } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';

/** A slot of the code as it will be. The slots above it may lie in templates and other files. */
export interface Setting extends Slot {
  /** The setting of `parent`; nothing at the top, or where `parent` has been put in parentheses or braces. */
  above(): Setting | undefined;
}

/** A node about to be placed. A descendant that was itself replaced answers for its own parentheses. */
export interface Placed {
  node: Node;
  source: Source;
  replaced: ReadonlyMap<Node, Node | undefined>;
}

/** The setting that a node has in its own text, up to `top`, whose setting is `outer`. */
export function settingOf(
  source: Source,
  slot: Slot | undefined,
  isTop?: (node: Node) => boolean,
  outer?: Setting,
): Setting | undefined {
  if (!slot) return undefined;
  const { parent, key, index } = slot;
  return {
    parent,
    key,
    index,
    above: () => (isTop?.(parent) ? outer : settingOf(source, source.slotOf(parent), isTop, outer)),
  };
}
