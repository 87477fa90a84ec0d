import { childAt, isNode, type Node, walk } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { contains } from '../text/ranges.ts';
import type { Embedded, Hole } from './code.ts';
import { extentOf, extentOfRun } from './extent.ts';
import { goalsAt } from './goals.ts';
import { withoutBlankEnds } from './markup.ts';
import { isClassMember, isStatement, isTypeMember } from './node-kinds.ts';
import { type Origin, placementOf, type Replacement } from './operations.ts';
import type { TallHole } from './restyle.ts';
import type { Template } from './template.ts';
import { endsLine, nextToken, spansLines, startsLine } from './trivia.ts';

/** Filling a template is editing it: each hole is a replacement of its placeholder. */
export function holeOperations(
  template: Template,
  holes: readonly Hole[],
  sourceOf: (hole: Embedded) => Source,
  origin: Origin,
): Replacement[] {
  const { source } = template;
  return template.holes.map(({ start, end, node, partial }, sequence): Replacement => {
    const hole = holes[sequence]!;
    const { tags } = origin;
    if (!node || partial) {
      const code = node ? hole : (withinString(template, { start, end }, hole, sourceOf) ?? hole);
      return {
        kind: 'replace',
        tags,
        match: undefined,
        sequence,
        start,
        end,
        nodes: [],
        depth: Infinity,
        code,
        goals: ['text'],
        partial: true,
      };
    }
    // What may be any number of statements or members takes the place of the one that its placeholder makes.
    const parent = source.parentOf(node)!;
    const isAlone =
      parent.type === 'ExpressionStatement' ||
      (parent.type === 'PropertyDefinition' && parent.end <= end + 1 && parent.start === start);
    const target = isAlone && !('nodes' in hole && hole.nodes.length === 1) ? parent : node;
    const slot = source.slotOf(target)!;
    const ownsLine =
      slot.key === 'children' &&
      'nodes' in hole &&
      startsLine(source.text, start) &&
      endsLine(source.text, end) &&
      start > template.range.start;
    const code = ownsLine ? { ...hole, nodes: withoutBlankEnds(hole.nodes) } : hole;
    return {
      kind: 'replace',
      tags,
      match: undefined,
      sequence,
      code,
      goals: goalsAt(slot),
      ...placementOf(source, [target]),
    };
  });
}

/** A string that is put into another gives its content. */
function withinString(
  { nodes, source }: Template,
  range: { start: number; end: number },
  hole: Hole,
  sourceOf: (hole: Embedded) => Source,
): string | undefined {
  if (!('nodes' in hole) || hole.nodes.length !== 1) return undefined;
  const node = hole.nodes[0]!;
  let around: Node | undefined;
  for (const root of nodes) walk(root, (next) => contains(next, range) && !!(around = next));
  if (!isNode(around, 'Literal', 'TemplateElement') || (around.type === 'Literal' && typeof around.value !== 'string'))
    return undefined;
  const value = node.type === 'Literal' && typeof node.value === 'string' ? node.value : sourceOf(hole).textOf(node);
  const quote = around.type === 'Literal' ? source.text[around.start]! : '`';
  if (source.parentOf(around)?.type === 'JSXAttribute')
    return value.replaceAll('&', '&amp;').replaceAll(quote, quote === '"' ? '&quot;' : '&#39;');
  return JSON.stringify(value)
    .slice(1, -1)
    .replace(/\\.|['`]|\$(?=\{)/g, (found) => {
      const character = found === '\\"' ? '"' : found;
      return character === quote || (quote === '`' && character === '$') ? `\\${character}` : character;
    });
}

export function tallHoles(holes: readonly Hole[], sourceOf: (hole: Embedded) => Source): TallHole[] {
  return holes.flatMap((hole, index) => {
    if (!('nodes' in hole) || hole.nodes.length === 0) return [];
    const source = sourceOf(hole);
    const first = hole.nodes[0]!;
    const range = extentOfRun(source, hole.nodes);
    if (isStatement(first) || isClassMember(first)) {
      const trailing = first.type === 'BlockStatement' ? undefined : '';
      return spansLines(source, range) ? [{ index, trailing }] : [];
    }
    // One argument may have had a line to itself only because the old call was long.
    const isColumn = spansLines(source, range) && hole.nodes.length > 1;
    if (
      !(isColumn || isTypeMember(first) || isNode(first, 'Property', 'TSEnumMember')) ||
      !startsLine(source.text, range.start)
    )
      return spansLines(source, range) && first.type !== 'TemplateLiteral' ? [{ index, trailing: undefined }] : [];
    const slot = source.slotOf(first);
    const last =
      slot?.index === undefined ? undefined : (childAt(slot.parent, slot.key) as readonly (Node | null)[]).at(-1);
    const next = last && source.text[nextToken(source, extentOf(source, last).end)];
    return next ? [{ index, trailing: next === ',' || (next === ';' && isTypeMember(first)) ? next : '' }] : [];
  });
}
