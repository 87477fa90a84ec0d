import type { Code } from '../edit/code.ts';
import { isDirective } from '../edit/node-kinds.ts';
import { childAt, isNode, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range, TextEdit } from '../text/edits.ts';
import {
  addedComments,
  alignItems,
  canMorph,
  fieldPairs,
  inPlace,
  isSameShape,
  isWrapping,
  type Step,
  unchained,
} from './alignment.ts';
import { nodesOf } from './captures.ts';
import { isMovedBlock, leavesLineOfChain, takesCommentsAway } from './displacement.ts';
import { isSameCode } from './equality.ts';
import type { Match } from './find.ts';
import { outermost, statementAround } from './positions.ts';
import type { Refusal } from './refusal.ts';
import { allShapes, childShape, childShapes, type Field, itemsAt, type Shape } from './shape.ts';
import type { Form } from './template.ts';
import { changedTraits, modifierWord, traitEdit, withOperator } from './token-edits.ts';
import { traitOf } from './traits.ts';
import { quote } from './wording.ts';

type ListPlace = { before: Node } | { after: Node } | { parent: Node; key: string; index: number };

/** The comments of the nodes stay behind, unless they go with the nodes to another list. */
interface Removal {
  kind: 'remove';
  nodes: Node[];
  withComments: boolean;
}

/** One edit of the matched code. `shapes` are those of the replacement that are written out for it. */
export type Change =
  | { kind: 'text'; edit: TextEdit }
  | { kind: 'code'; node: Node; code: Code }
  | Removal
  | { kind: 'child'; parent: Node; key: string; shape: Shape | undefined }
  | { kind: 'replace'; nodes: Node[]; shapes: Shape[]; range?: Range; asText?: boolean }
  | { kind: 'insert'; place: ListPlace; shapes: Shape[]; range?: Range };

/** Walks a pattern and its replacement side by side, and notes an edit of the matched code wherever they differ. */
export class Changes {
  readonly source: Source;
  readonly match: Match;
  readonly replacement: Form;
  readonly list: Change[] = [];
  readonly refusals: Refusal[] = [];
  /** The nodes that each shape of the pattern matched. */
  readonly places: Map<Shape, Node[]> = new Map();
  /** Shapes of the pattern whose nodes are still there afterwards. */
  readonly kept: Set<Shape> = new Set();
  /** Shapes of the pattern whose nodes are replaced or removed, outermost only. */
  readonly discarded: Shape[] = [];
  /** Those of them that are removed from a list. */
  readonly removed: Map<Shape, Removal> = new Map();
  /** Shapes of the replacement that are written out, outermost only. */
  readonly written: Shape[] = [];
  readonly #renamed: ReadonlyMap<Shape, string>;

  constructor(source: Source, match: Match, replacement: Form, renamed: ReadonlyMap<Shape, string>) {
    this.source = source;
    this.match = match;
    this.replacement = replacement;
    this.#renamed = renamed;
    for (const binding of match.bindings) this.places.set(binding.shape, nodesOf(binding));
  }

  /** Whether the code that `before` matched can stay, with edits inside it. */
  canKeep(before: Shape, after: Shape): boolean {
    const node = this.places.get(before)?.[0];
    if (this.#isUnchanged(before, after)) return true;
    if (!node || !canMorph(before, after) || this.#renamed.has(after)) return false;
    if (before.hole) return true;
    // The code may be spelled otherwise than the pattern: `{ a }` for `{ a: $X }`, `join` for `path.join`.
    if (node.type !== before.type || traitOf(node, 'shorthand')) return false;
    if (before.fields[0]?.child?.imported && !this.places.has(before.fields[0].child)) return false;
    if (node.type === 'MemberExpression') return !leavesLineOfChain(this.source, node, before, after);
    if (node.type !== 'JSXElement') return true;
    const [wasClosed, isClosed] = [before, after].map((shape) => traitOf(childShapes(shape)[0]!.node, 'selfClosing'));
    if (node.closingElement) return !isClosed || !!wasClosed || this.source.commentsIn(node).length === 0;
    const children = itemsAt(after, 'children');
    return !!isClosed || (!wasClosed && children.every(({ hole }) => this.#isEmpty(hole?.name)));
  }

  keep(before: Shape, after: Shape): void {
    if (this.#isUnchanged(before, after)) {
      for (const shape of allShapes([before])) this.kept.add(shape);
      return;
    }
    this.kept.add(before);
    const node = this.places.get(before)![0]!;
    for (const key of changedTraits(before, after)) this.#changeTrait(before, node, key, traitOf(after.node, key));
    if (node.type === 'JSXElement' && this.#closeElement(node, before, after)) return;
    for (const [key, old, field] of fieldPairs(before, after)) this.#changeField(node, key, old, field);
  }

  transform(outerBefore: Shape, outerAfter: Shape): void {
    const [before, after] = [unchained(outerBefore), unchained(outerAfter)];
    if (
      this.canKeep(before, after) &&
      !isWrapping(before, after) &&
      !isMovedBlock(this.match.variant.form, before, after)
    )
      this.keep(before, after);
    else if (!this.#changeOperator(before, after)) this.#replace([before], [after]);
  }

  /** Turns one list of siblings into another. Without a parent, they are the outermost shapes of the rule. */
  changeList(before: readonly Shape[], after: readonly Shape[], list?: { parent: Node; key: string }): void {
    const steps = this.#stepsFor(before, after, list?.key);
    const nodesAt = steps.map(({ from }) => from.flatMap((shape) => this.#itemsOf(shape)));
    for (const [index, { from, to }] of steps.entries()) {
      const nodes = nodesAt[index]!;
      const isPair = from.length === 1 && to.length === 1;
      const isVacated =
        !!list &&
        to.length > 0 &&
        from.some((shape) =>
          takesCommentsAway(this.source, { shape, nodes: this.#itemsOf(shape) }, to, this.replacement),
        );
      if (isPair && this.#isUnchanged(from[0]!, to[0]!)) this.keep(from[0]!, to[0]!);
      else if (isPair && !from[0]!.hole?.run && !isVacated) this.transform(from[0]!, to[0]!);
      else if (to.length === 0) this.#remove(from);
      else if (nodes.length > 0 && !isVacated) this.#replace(from, to);
      else {
        if (isVacated) this.#remove(from);
        const place = this.#placeBetween(nodesAt.slice(0, index).flat(), nodesAt.slice(index).flat(), to[0]!, list);
        this.written.push(...to);
        this.list.push({ kind: 'insert', place, shapes: to });
      }
    }
  }

  /** For a replacement with comments around its code, which only writing all of it can bring along. */
  replaceAll(before: readonly Shape[]): void {
    this.#replace([...before], this.replacement.shapes, this.replacement.reading.range);
  }

  wouldDrop(what: string, at: Range): void {
    const cause = { at, message: 'The replacement has no place for this.' };
    this.refusals.push({ code: 'would-drop', message: `The fix would drop ${quote(what)}`, cause });
  }

  #isUnchanged(before: Shape, after: Shape): boolean {
    return (
      isSameShape(before, after) && (this.#renamed.size === 0 || !allShapes([after]).some((s) => this.#renamed.has(s)))
    );
  }

  #isEmpty(hole: string | undefined): boolean {
    return hole !== undefined && this.match.captures.get(hole)?.nodes.length === 0;
  }

  /** The nodes of a shape as the list around them has them: with their parentheses, or their `export`. */
  #itemsOf(shape: Shape): Node[] {
    return (this.places.get(shape) ?? []).map((node) => {
      const around = node.type.endsWith('Declaration') ? statementAround(this.source, node) : undefined;
      return around ?? outermost(this.source, node);
    });
  }

  #stepsFor(before: readonly Shape[], after: readonly Shape[], key: string | undefined): Step[] {
    const steps = alignItems(before, after);
    const isTemplate = key === 'expressions' && before[0]?.parent?.type === 'TemplateLiteral';
    if (isTemplate || before[0]?.parent?.type === 'TSTemplateLiteralType') return inPlace(before, after);
    const isPlain = before.length === after.length && [...before, ...after].every(({ hole }) => !hole?.run);
    if (!isPlain || key === undefined || key === 'body' || steps.length === before.length) return steps;
    // Exchanging items in their places keeps the list's layout, but would part them from their comments.
    const parent = this.places.get(before[0]!.parent!)![0]!;
    return this.source.commentsIn(parent).length > 0 ? steps : inPlace(before, after);
  }

  #placeBetween(
    earlier: Node[],
    later: Node[],
    shape: Shape,
    list: { parent: Node; key: string } | undefined,
  ): ListPlace {
    // Code above `'use strict'` would turn it into an ordinary string.

    while (later[0] && isDirective(later[0]) && !isDirective(shape.node)) earlier.push(later.shift()!);
    const previous = earlier.at(-1);
    if (!list) return previous ? { after: previous } : { before: later[0]! };
    if (previous) return { ...list, index: this.source.slotOf(previous)!.index! + 1 };
    const isAppended = list.key === 'decorators' && later.length === 0;
    return { ...list, index: isAppended ? ((childAt(list.parent, list.key) ?? []) as Node[]).length : 0 };
  }

  #remove(shapes: Shape[]): void {
    this.discarded.push(...shapes);
    this.#mindExports(shapes, []);
    for (const shape of shapes) {
      const removal: Removal = { kind: 'remove', nodes: this.#itemsOf(shape), withComments: false };
      this.removed.set(shape, removal);
      if (removal.nodes.length > 0) this.list.push(removal);
    }
  }

  #replace(before: Shape[], after: Shape[], range?: Range): void {
    const [first] = before;
    this.discarded.push(...before);
    this.written.push(...after);
    const keepsExport = this.#mindExports(before, after);
    const own = this.places.get(first!)!;
    // The parentheses around a whole match are not part of it.
    const nodes =
      keepsExport ||
      (!first!.parent && before.length === 1 && !own[0]?.type.endsWith('Declaration') && !first!.hole?.run)
        ? own
        : before.flatMap((shape) => this.#itemsOf(shape));
    // A name in `import { a }` or `export { a }` that is renamed by its spelling changes for both modules.
    const asText =
      !first!.parent &&
      isNode(this.source.parentOf(nodes[0]!), 'ImportSpecifier', 'ExportSpecifier') &&
      !after[0]!.hole;
    this.list.push({ kind: 'replace', nodes, shapes: after, range, asText });
  }

  /** Whether an `export` that the pattern does not mention stays in front of the new code. If it is lost, says so. */
  #mindExports(before: readonly Shape[], after: readonly Shape[]): boolean {
    for (const shape of before) {
      const [node] = this.places.get(shape) ?? [];
      const parent = node?.type.endsWith('Declaration') ? statementAround(this.source, node) : undefined;
      if (!parent) continue;
      if (shape.key === 'declaration') return true;
      const heir = before.length === 1 && after.length === 1 ? after[0]!.type : '';
      if (heir === parent.type) return false;
      const isDefault = parent.type === 'ExportDefaultDeclaration';
      if (isDefault ? /^(?:Function|Class)Declaration$/.test(heir) : /^(?!Import|Export)\w+Declaration$/.test(heir))
        return true;
      this.wouldDrop(isDefault ? 'export default' : 'export', { start: parent.start, end: node!.start });
    }
    return false;
  }

  /** From `$A || $B` to `$A ?? $B`, where either operand or the whole may need parentheses afterwards. */
  #changeOperator(before: Shape, after: Shape): boolean {
    const node = this.places.get(before)?.[0];
    const isBinary = ({ type, hole }: Shape): boolean => !hole && /^(?:Binary|Logical)Expression$/.test(type);
    if (!isNode(node, 'BinaryExpression', 'LogicalExpression') || !isBinary(before) || !isBinary(after)) return false;
    const isKept = (operand: Shape, index: number): boolean => this.#isUnchanged(operand, childShapes(after)[index]!);
    if (!childShapes(before).every(isKept) || addedComments(before, after).length > 0) return false;
    for (const shape of allShapes([before])) this.kept.add(shape);
    this.list.push({
      kind: 'code',
      node,
      code: withOperator(this.source, node, String(traitOf(after.node, 'operator'))),
    });
    return true;
  }

  #changeTrait(before: Shape, node: Node, key: string, value: string | boolean): void {
    const own = traitOf(node, key);
    if (own === value) return;
    if (own && !traitOf(before.node, key)) this.wouldDrop(modifierWord(key, own), node);
    this.list.push({ kind: 'text', edit: traitEdit(this.source, node, key, value) });
  }

  #changeField(parent: Node, key: string, old: Field | undefined, field: Field | undefined): void {
    if (old?.items ?? field?.items) {
      if (key !== 'quasis') this.changeList(old?.items ?? [], field?.items ?? [], { parent, key });
      return;
    }
    const [before, after] = [old?.child, field?.child];
    const present = childAt(parent, key) as Node | null | undefined;
    if (before && after && (present || this.#isUnchanged(before, after))) return this.transform(before, after);
    if (!before && after && present) {
      if (isSameCode(present, after.node)) return;
      this.wouldDrop(this.source.textOf(present), present);
    }
    const isEmptyList =
      after &&
      after.type.startsWith('TSTypeParameter') &&
      childShapes(after).every(({ hole }) => this.#isEmpty(hole?.name));
    if (before) this.discarded.push(before);
    if (after)
      this.written.push(...(/^TSType(?:Annotation|Parameter[DI])/.test(after.type) ? childShapes(after) : [after]));
    if ((before ?? after) && (present || !isEmptyList)) {
      this.list.push({ kind: 'child', parent, key, shape: isEmptyList ? undefined : after });
    }
  }

  /** From `<a></a>` to `<a />`, if the rule asks for that. */
  #closeElement(element: Node & { type: 'JSXElement' }, before: Shape, after: Shape): boolean {
    const [old, tag] = [childShape(before, 'openingElement')!, childShape(after, 'openingElement')!];
    if (!element.closingElement || traitOf(old.node, 'selfClosing') || !traitOf(tag.node, 'selfClosing')) return false;
    const start = element.openingElement.end - 1;
    const text = /\s/.test(this.source.text[start - 1]!) ? '/>' : ' />';
    this.keep(old, tag);
    this.discarded.push(...itemsAt(before, 'children'));
    this.list.push({ kind: 'text', edit: { start, end: element.end, text } });
    return true;
  }
}
