import { memoize } from '../plan/memoize.ts';
import { childAt, isNode, type Node, type NodeType, withoutParentheses } from '../syntax/nodes.ts';
import type { Range } from '../text/edits.ts';
import { asHole, type Hole, holesIn } from './holes.ts';
import type { Reading } from './readings.ts';
import {
  fieldKeysOf,
  holdsKey,
  isAnnotation,
  isLayout,
  isModifier,
  keyNameOf,
  labelOf,
  stringValueOf,
  traitKeysOf,
  traitOf,
  type TraitValue,
} from './traits.ts';

/** An export, as an import at the head of a pattern names it. */
export interface ImportedName {
  specifier: string;
  /** The export's name, `default`, or `*` for the whole module. */
  name: string;
  local: string;
  typeOnly: boolean;
  /** Of the import's item, in the text of its key. */
  offset: number;
}

/** A node of a pattern or a replacement, in the form that matching and aligning read. Its range is in its reading. */
export interface Shape extends Range {
  type: NodeType;
  node: Node;
  reading: Reading;
  parent: Shape | undefined;
  /** The field of the parent that holds it. */
  key: string;
  /** The range with the parentheses around it. */
  outer: Range;
  /** If it is a hole, its fields are only the annotations written on it. */
  hole: Hole | undefined;
  /** Whether the hole is the inside of a string or template, as in `'$X'`. */
  quoted: boolean;
  imported: ImportedName | undefined;
  /** Whether it is one of the rule's `globals`. */
  global: boolean;
  label: string | undefined;
  /** The traits that code must have, and the modifiers that are written. */
  traits: [key: string, value: TraitValue][];
  /** Annotations that are not written have no field. */
  fields: Field[];
}

export type Field =
  | { key: string; child: Shape | undefined; items?: undefined }
  | { key: string; child?: undefined; items: Shape[] };

export interface Vocabulary {
  imports: ReadonlyMap<string, ImportedName>;
  globals: ReadonlySet<string>;
  /** Whether a word that is spelled as a hole is one. */
  isHole(hole: Hole, quoted: boolean): boolean;
}

/** A gap in an array, as in `[, a]`. */
const GAP = { type: 'JSXEmptyExpression', start: 0, end: 0 } as Node;

/** Nodes that can be all one name, and yet say more than "anything": `let $X` has no value, `import $X` no braces. */
const MORE_THAN_A_HOLE = new Set(['VariableDeclarator', 'ImportDefaultSpecifier']);

export function shapesOf(reading: Reading, nodes: readonly Node[], vocabulary: Vocabulary): Shape[] {
  const { text, file, padded } = reading;
  const mentionsNames = vocabulary.imports.size + vocabulary.globals.size > 0;
  if (mentionsNames) file.reanalyze();

  function holeAt(node: Node): { hole: Hole; quoted: boolean } | undefined {
    const padding = padded.find(({ start, end }) => start === node.start && end <= node.end);
    if (padding && (padding.end === node.end || node.type === 'SwitchCase')) return { hole: padding, quoted: false };
    if (isNode(node, 'Identifier', 'PrivateIdentifier')) {
      const hole = asHole(node.name);
      return hole && { hole, quoted: false };
    }
    const content = node.type === 'TemplateLiteral' ? text.slice(node.start + 1, node.end - 1) : stringValueOf(node);
    if (content !== undefined) {
      const hole = asHole(content);
      return hole && { hole, quoted: true };
    }
    const written = text.slice(node.start, node.end);
    if (node.type === 'Decorator' && written.startsWith('@$$$')) return holeAt(node.expression);
    const hole = asHole(written.replace(/^\{\s*(\S+)\s*\}$|\s*[;,]$/, '$1'));
    if (!hole || (written.startsWith('{') && !(hole.run && node.type === 'JSXExpressionContainer'))) return undefined;
    const isExpression = node.type === 'ExpressionStatement' && written.endsWith(';');
    return !hole.run && (isExpression || MORE_THAN_A_HOLE.has(node.type)) ? undefined : { hole, quoted: false };
  }

  function build(outer: Node, parent: Shape | undefined, key: string): Shape {
    const node = withoutParentheses(outer);
    const found = node === GAP ? undefined : holeAt(node);
    const { hole, quoted = false } = found && vocabulary.isHole(found.hole, found.quoted) ? found : {};
    const isFree = mentionsNames && !hole && file.referenceOf(node)?.binding === null;
    const label = parent && holdsKey(parent.node, key) ? (keyNameOf(node) ?? labelOf(node)) : labelOf(node);
    const shape: Shape = {
      type: node.type,
      node,
      reading,
      parent,
      key,
      start: node.start,
      end: node.end,
      outer: { start: outer.start, end: outer.end },
      hole: hole && { name: hole.name, run: hole.run },
      quoted,
      imported: isFree ? vocabulary.imports.get(label!) : undefined,
      global: isFree && vocabulary.globals.has(label!),
      label: hole ? undefined : label,
      traits: [],
      fields: [],
    };
    if (hole && node.type !== 'Identifier') return shape;
    for (const trait of traitKeysOf(node)) {
      const value = traitOf(node, trait);
      if (value || !isModifier(node.type, trait)) shape.traits.push([trait, value]);
    }
    for (const field of fieldKeysOf(node.type)) {
      const child = childAt(node, field);
      const isEmpty = !child || (!('type' in child) && child.length === 0);
      if (isEmpty && isAnnotation(node.type, field)) continue;
      if (child && !('type' in child)) shape.fields.push({ key: field, items: buildItems(child, shape, field) });
      else shape.fields.push({ key: field, child: child ? build(child, shape, field) : undefined });
    }
    if (node.type === 'SwitchStatement') liftTrailingCases(shape);
    return shape;
  }

  function buildItems(items: readonly (Node | null)[], parent: Shape | undefined, key: string): Shape[] {
    return items
      .flatMap((item) => (item?.type === 'JSXText' ? splitAtHoles(item, text) : [item ?? GAP]))
      .filter((item) => !isLayout(item))
      .map((item) => build(item, parent, key));
  }

  return buildItems(nodes, undefined, '');
}

/** To the parser, `<b>$X and $Y</b>` has one child. */
function splitAtHoles(node: Node & { type: 'JSXText' }, text: string): Node[] {
  const written = text.slice(node.start, node.end);
  const cuts = [0, ...holesIn(written).flatMap(({ start, end }) => [start, end]), written.length];
  return cuts.slice(1).map((end, index) => {
    const piece = written.slice(cuts[index], end);
    const start = node.start + end - piece.trimStart().length;
    return { ...node, start, end: start + piece.trim().length, value: cuts.length > 2 ? piece : node.value };
  });
}

/** In `case 1: return; $$$REST`, the parser takes the last hole for statements, where it can only mean more cases. */
function liftTrailingCases(statement: Shape): void {
  const cases = itemsAt(statement, 'cases');
  const last = cases.at(-1);
  const body = last ? itemsAt(last, 'consequent') : [];
  const [previous, run] = [body.at(-2), body.at(-1)];
  if (!last || !previous || !run?.hole?.run) return;
  if (!previous.hole?.run && !/^(?:Break|Continue|Return|Throw|Block)Statement$/.test(previous.type)) return;
  body.pop();
  last.end = last.outer.end = previous.outer.end;
  cases.push({ ...run, type: 'SwitchCase', parent: statement, key: 'cases' });
}

export function isGap(shape: Shape): boolean {
  return shape.node === GAP;
}

export function childShape(shape: Shape, key: string): Shape | undefined {
  return shape.fields.find((field) => field.key === key)?.child;
}

export function itemsAt(shape: Shape, key: string): Shape[] {
  return shape.fields.find((field) => field.key === key)?.items ?? [];
}

export function isListItem({ parent, key }: Shape): boolean {
  return !parent || parent.fields.some((field) => field.key === key && field.items);
}

// Shapes do not change once they are built, and each match asks for these lists many times.

/** In the order of the text. */
export const childShapes: (shape: Shape) => readonly Shape[] = memoize((shape: Shape) =>
  shape.fields.flatMap(({ child, items }) => items ?? child ?? []).sort((a, b) => a.start - b.start),
);

const subtreeOf = memoize((shape: Shape): readonly Shape[] => [shape, ...allShapes(childShapes(shape))]);

/** The shapes and all within them, each before its children. */
export function allShapes(shapes: readonly Shape[]): readonly Shape[] {
  return shapes.length === 1 ? subtreeOf(shapes[0]!) : ([] as Shape[]).concat(...shapes.map(subtreeOf));
}
