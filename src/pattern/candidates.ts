import { append } from '../plan/group-by.ts';
import { type Node, type NodeType, walk } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import type { Range } from '../text/edits.ts';
import { offsetsOf } from './phrases.ts';
import type { Rule, Variant } from './rule.ts';
import { allShapes } from './shape.ts';
import { mayEscapeNames } from './tokens.ts';

/** Sorted offsets of which every match covers one. Nothing if a match may lie anywhere. */
type Landmarks = number[] | undefined;

/**
 * For each rule, the nodes at which it could match, in the order of the text. One walk serves all the rules. Given the
 * file's `source`, it stays out of code that has none of their phrases.
 */
export function candidatesFor(rules: readonly Rule[], root: Node, source?: Source): Node[][] {
  const searchable = source !== undefined && !mayEscapeNames(source.text);
  const seekersByType = new Map<NodeType, { landmarks: Landmarks; found: Node[] }[]>();
  const seekers = rules.map(({ variants }) => {
    const landmarks = searchable ? merged(variants.map((variant) => landmarksOf(variant, source))) : undefined;
    const seeker = { landmarks, found: [] as Node[] };
    for (const type of new Set(variants.flatMap(({ startTypes }) => [...startTypes]))) {
      append(seekersByType, type, seeker);
    }
    return seeker;
  });
  const all = merged(seekers.map(({ landmarks }) => landmarks));
  walk(root, (node) => {
    if (!covers(node, all)) return mayReachOutside(node);
    const interested = seekersByType.get(node.type);
    if (interested) for (const { landmarks, found } of interested) if (covers(node, landmarks)) found.push(node);
    return true;
  });
  return seekers.map(({ found }) => found);
}

function landmarksOf({ form, phrases: [phrase], tokens: [token], anyNode }: Variant, source: Source): Landmarks {
  if (anyNode || form.shapes.length > 1 || allShapes(form.shapes).some(({ type }) => type === 'Decorator')) {
    return undefined;
  }
  const sought = phrase ?? (token && !token.quotable && /^\w+$/.test(token.text) && new RegExp(token.text, 'g'));
  return sought ? offsetsOf(source.text, sought).filter((offset) => !source.tables.isInComment(offset)) : undefined;
}

function merged(lists: readonly Landmarks[]): Landmarks {
  if (lists.length === 1) return lists[0];
  return lists.every((list) => list !== undefined) ? lists.flat().sort((a, b) => a - b) : undefined;
}

function covers({ start, end }: Range, landmarks: Landmarks): boolean {
  return !landmarks || (landmarks[firstIndexWhere(landmarks, (offset) => offset >= start)] ?? end) < end;
}

/** A decorator may lie before the `export` or the parameter that holds it. */
function mayReachOutside(node: Node): boolean {
  return node.type.startsWith('Export') || !!(node as { decorators?: Node[] }).decorators?.length;
}
