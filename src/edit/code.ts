import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Editor } from './editor.ts';

/**
 * New code: text with nodes in it. An array is a concatenation, so `['round(', node, ')']` is a call.
 *
 * Text is written flush left, with any indentation, quotes and semicolons; it takes those of the file. A node keeps
 * its bytes and shows the edits made inside it. Either gets the parentheses, braces and separators that its place needs.
 */
export type Code = string | Node | Embedded | Items | readonly Code[];

/** Any number of nodes as items of a list, as `$$$ARGS` is. Neighbours keep what stands between them. */
export interface Embedded {
  nodes: readonly Node[];
  /** The file that the nodes are from, if it is another. With an editor, they show that editor's edits. */
  from?: Source | Editor;
  /** Whether the comments above the first node and behind the last come along. */
  withComments?: boolean;
}

/** Pieces of code that each stay one unit: `[{ items: ['a + b'] }, ' * 2']` gives `(a + b) * 2`. Several make a list. */
interface Items {
  items: readonly Code[];
}

export type Hole = Embedded | Items;

/** Code in its flat form, with one more text than it has holes. */
export interface FlatCode {
  texts: string[];
  holes: Hole[];
}

export function flatten(code: Code): FlatCode {
  const flat: FlatCode = { texts: [''], holes: [] };
  const pending = [code];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === 'string') flat.texts[flat.holes.length] += next;
    else if ('length' in next) for (let index = next.length - 1; index >= 0; index--) pending.push(next[index]!);
    else {
      flat.holes.push('type' in next ? { nodes: [next] } : next);
      flat.texts.push('');
    }
  }
  return flat;
}

/** All the nodes in a piece of code, however deep among its items. */
export function embeddedIn(code: Code): Embedded[] {
  const found: Embedded[] = [];
  for (const hole of flatten(code).holes) {
    if ('nodes' in hole) found.push(hole);
    else for (const inner of embeddedIn(hole.items)) found.push(inner);
  }
  return found;
}

export function isBlank(code: Code): boolean {
  const { texts, holes } = flatten(code);
  const empty = (hole: Hole): boolean => ('nodes' in hole ? hole.nodes.length === 0 : hole.items.every(isBlank));
  return texts.every((text) => text.trim() === '') && holes.every(empty);
}
