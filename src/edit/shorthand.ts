import { childAt, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { type Splice, splice, text } from './fragment.ts';
import { seamOf, type Step } from './list.ts';

/** `a` in `{ a }`, `{ a = 1 }`, `import { a }` or `export { a }` is two nodes with one text. */
export function shorthandAround(source: Source, node: Node): { owner: Node; isFirst: boolean } | undefined {
  if (node.type !== 'Identifier' && node.type !== 'AssignmentPattern') return undefined;
  let slot = source.slotOf(node);
  if (slot?.parent.type === 'AssignmentPattern' && slot.key === 'left') slot = source.slotOf(slot.parent);
  if (!slot) return undefined;
  const { parent: owner, key } = slot;
  if (owner.type === 'Property') return owner.shorthand ? { owner, isFirst: key === 'key' } : undefined;
  if (owner.type === 'ImportSpecifier' && owner.imported.start === owner.local.start) {
    return { owner, isFirst: key === 'imported' };
  }
  if (owner.type === 'ExportSpecifier' && owner.exported.start === owner.local.start) {
    return { owner, isFirst: key === 'local' };
  }
  return undefined;
}

export function namesOfShorthand(shorthand: Node): Node[] {
  const nodes = ['key', 'value', 'imported', 'local', 'exported'].flatMap(
    (key) => (childAt(shorthand, key) as Node | undefined) ?? [],
  );
  return nodes.map((node) => (node.type === 'AssignmentPattern' ? node.left : node));
}

/** `{ a }` becomes `{ a: b }` or `{ b: a }`, and `import { a }` becomes `import { a as b }`. */
export function expandShorthand(source: Source, steps: readonly Step[]): Splice {
  const { operation } = steps[0]!;
  const { owner } = shorthandAround(source, operation.nodes[0]!)!;
  const name = (childAt(owner, 'key') ?? childAt(owner, 'local')) as Node;
  const [first, second] = [true, false].map((isFirst) => {
    const step = steps.find(({ operation: { nodes } }) => shorthandAround(source, nodes[0]!)!.isFirst === isFirst);
    if (!step)
      return { spelling: source.textOf(name), part: { kind: 'copy', start: name.start, end: name.end } as const };
    const part = seamOf(step, source.slotOf(step.operation.nodes[0]!), step.operation);
    const item = part.fragment.count === 1 ? part.fragment.first : undefined;
    const node =
      item?.node.type === 'AssignmentPattern' || item?.node.type === 'AssignmentExpression'
        ? item.node.left
        : item?.node;
    const spelling = item
      ? node?.type === 'Identifier'
        ? node.name
        : undefined
      : part.fragment.source.textOf(part.fragment.range);
    return { spelling, part };
  });
  const range = { start: name.start, end: Math.max(...steps.map((step) => step.operation.end)) };
  if (first!.spelling === second!.spelling) return splice(range, [second!.part]);
  return splice(range, [first!.part, text(owner.type === 'Property' ? ': ' : ' as ', operation.tags), second!.part]);
}
