import { childAt, type Node } from '../syntax/nodes.ts';
import { at } from '../text/ranges.ts';
import { extentOf, openEndingOf } from './extent.ts';
import { closing, deletion, splice } from './fragment.ts';
import { isLoopHead, separatorAt } from './goals.ts';
import type { Layout } from './layout.ts';
import { endingOf, guardBefore } from './line-list.ts';
import { takesSemicolon } from './node-kinds.ts';
import type { Operation } from './operations.ts';

/**
 * An edit of the first or last token of a statement can make it run into its neighbour where semicolons are left out.
 * This marks those places; whether a semicolon is needed shows once the text is there.
 */
export function markStatementEdges(layout: Layout, operation: Operation): void {
  const { fragment, tops, splices } = layout;
  const { source, replaced } = fragment;
  const { tags } = operation;
  let [first] = operation.nodes;
  if (!first || operation.kind === 'text') return;
  // Parentheses may have gone together with the node.
  if (!tops.has(first) && replaced.has(source.parentOf(first)!)) first = source.parentOf(first)!;
  const above = (node: Node): Node | undefined => (tops.has(node) ? undefined : source.parentOf(node));
  const lowest = operation.kind === 'fill' ? first : above(first);
  const mayOpen = operation.kind !== 'fill' || operation.key === 'decorators';

  for (let node = mayOpen ? lowest : undefined; node; node = above(node)) {
    const slot = source.slotOf(node);
    if (!slot || node.start < Math.min(first.start, operation.start)) break;
    if (slot.index === undefined || separatorAt(slot) !== 'line') continue;
    const previous = (childAt(slot.parent, slot.key) as readonly Node[])[slot.index - 1];
    if (!previous || previous.start < fragment.range.start) break;
    const guard = guardBefore(source, previous, node.start);
    if (guard) splices.push(deletion(guard, tags));
    if (!replaced.has(previous)) splices.push(...endingOf(source, previous, extentOf(source, previous), tags));
    break;
  }

  for (let node = lowest; node; node = above(node)) {
    const extent = extentOf(source, node);
    if (extent.end > Math.max(operation.end, extentOf(source, first).end)) break;
    if (!takesSemicolon(node)) continue;
    const ending = isLoopHead(source.slotOf(node)!) ? undefined : openEndingOf(source, node);
    // `let a` and `return` may just have gained an expression.
    const mayGoOn = ending === 'closed' && (node.type === 'VariableDeclaration' || node.type === 'ReturnStatement');
    if (ending)
      splices.push(
        splice(
          at(extent.end),
          [{ kind: 'ending', ending: mayGoOn ? 'statement' : ending, tags }],
          closing(extent, 0.5),
        ),
      );
    break;
  }
}
