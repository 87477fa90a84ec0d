import { isFunction } from '../edit/node-kinds.ts';
import { firstSideEffect, isIteratingMethod } from '../names/effects.ts';
import { lookupAt } from '../names/scope.ts';
import { childAt, isNode, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { isSameShape, unchained } from './alignment.ts';
import { isDeclaring } from './extras.ts';
import type { Match } from './find.ts';
import type { ClaimedNames } from './hygiene.ts';
import { buriedDirective, reboundKeyword } from './keyword-hazards.ts';
import { isStatementType } from './kinds.ts';
import type { Pairing } from './matcher.ts';
import type { Refusal } from './refusal.ts';
import { rescopedName } from './scope-hazards.ts';
import { allShapes, childShape, childShapes, itemsAt, type Shape } from './shape.ts';
import type { Form } from './template.ts';
import { traitOf } from './traits.ts';
import { quote } from './wording.ts';

/** The ways in which putting a match's captures into a replacement would change what the code does. */
export function hazardsOf(source: Source, match: Match, replacement: Form, claimed: ClaimedNames): Refusal[] {
  return HAZARDS.map((find) => find(source, match, replacement, claimed)).filter((refusal) => refusal !== undefined);
}

const HAZARDS = [
  repeatedEffect,
  brokenChain,
  movedSpread,
  movedGap,
  misplacedReadonly,
  shadowedGlobal,
  reboundKeyword,
  buriedDirective,
  rescopedName,
];

function repeatedEffect(source: Source, match: Match, replacement: Form): Refusal | undefined {
  for (const [name, { nodes }] of match.captures) {
    const [before, after] = [evaluationOf(match.variant.form, name), evaluationOf(replacement, name)];
    // A hole that only a condition captures stays where it is, and runs there too.
    const isCopied = after.times > (match.variant.pattern.holes.has(name) ? Math.max(1, before.times) : 0);
    // Statements are put into a loop in order to be repeated.
    const isLooped =
      after.inLoop && !before.inLoop && !before.inFunction && !nodes.some(({ type }) => isStatementType(type));
    const effect = isCopied || isLooped ? nodes.map((node) => firstSideEffect(node)).find(Boolean) : undefined;
    if (!effect) continue;
    return {
      code: 'side-effect',
      message: `The fix would evaluate ${quote(source.textOf(effect))} ${after.times === 2 ? 'twice' : 'more than once'}`,
      cause: { at: effect, message: 'This may have a side effect.' },
    };
  }
  return undefined;
}

/** How a hole is evaluated when its form is, once. */
interface Evaluation {
  /** The most uses of it on one path. */
  times: number;
  inLoop: boolean;
  inFunction: boolean;
}

const evaluations = new WeakMap<Form, Map<string, Evaluation>>();

function evaluationOf(form: Form, name: string): Evaluation {
  const known = evaluations.get(form)?.get(name);
  if (known) return known;
  const evaluation = { times: 0, inLoop: false, inFunction: false };
  const count = (shape: Shape | undefined): number => {
    if (!shape || shape.type === 'TSTypeAnnotation') return 0;
    if (shape.hole) {
      if (shape.hole.name !== name || shape.quoted || shape.key === 'id' || isDeclaring(shape)) return 0;
      for (let inner = shape; inner.parent; inner = inner.parent) {
        evaluation.inLoop ||= isRepeated(inner);
        evaluation.inFunction ||= isFunction(inner.parent.node);
      }
      return 1;
    }
    if (shape.type === 'ConditionalExpression' || shape.type === 'IfStatement') {
      const [test, yes, no] = ['test', 'consequent', 'alternate'].map((key) => count(childShape(shape, key)));
      return test! + Math.max(yes!, no!);
    }
    return childShapes(shape).reduce((sum, child) => sum + count(child), 0);
  };
  evaluation.times = form.shapes.reduce((sum, shape) => sum + count(shape), 0);
  evaluations.set(form, (evaluations.get(form) ?? new Map()).set(name, evaluation));
  return evaluation;
}

/** The body of a loop, or a function that is handed to a method such as `map`. Any other function may run just once. */
function isRepeated({ key, parent, node }: Shape): boolean {
  if (/^(?:For|ForIn|ForOf|While|DoWhile)Statement$/.test(parent!.type)) return /^(?:body|test|update)$/.test(key);
  const callee = key === 'arguments' && isFunction(node) ? childShape(parent!, 'callee') : undefined;
  return !!callee && isIteratingMethod(childShape(callee, 'property')?.label);
}

/** The link before this one in a chain: `a.b` for `a.b.c` and for `a.b()`. */
function linkKey(type: string): string | undefined {
  if (type === 'TSNonNullExpression') return 'expression';
  return type === 'MemberExpression' ? 'object' : type === 'CallExpression' ? 'callee' : undefined;
}

const optionalLinks = new WeakMap<Node, Node | undefined>();

/** Every link of a long chain may be a match, so each is looked at once only. */
function optionalLinkIn(node: Node): Node | undefined {
  const passed: Node[] = [];
  for (let key = linkKey(node.type); key && !optionalLinks.has(node); key = linkKey(node.type)) {
    if (traitOf(node, 'optional')) optionalLinks.set(node, node);
    else {
      passed.push(node);
      node = childAt(node, key) as Node;
    }
  }
  const found = optionalLinks.get(node);
  for (const link of passed) optionalLinks.set(link, found);
  return found;
}

function headOf(shape: Shape): Shape {
  const key = shape.hole ? undefined : linkKey(shape.type);
  return key ? headOf(childShape(shape, key)!) : shape;
}

/** In `a?.b.c()`, the call is skipped if there is no `a`. After `$X.c()` to `c($X)` it would not be. */
function brokenChain(source: Source, { nodes, variant, captures }: Match, replacement: Form): Refusal | undefined {
  const [node] = nodes;
  const head = headOf(variant.form.shapes[0]!);
  if (!head.parent && !head.hole) return undefined;
  const captured = captures.get(head.hole?.name ?? '')?.nodes[0];
  const slot = source.slotOf(node!);
  const goesOn = slot !== undefined && linkKey(slot.parent.type) === slot.key;
  const link = goesOn ? optionalLinkIn(node!) : captured && head.parent && optionalLinkIn(captured);
  if (!link) return undefined;
  const newHead = replacement.shapes.length === 1 ? headOf(unchained(replacement.shapes[0]!)) : undefined;
  if (newHead && (head.hole ? newHead.hole?.name === head.hole.name : !newHead.hole)) return undefined;
  return {
    code: 'would-drop',
    message: `The fix would lose the short circuit of ${quote(source.textOf(link))}`,
    cause: { at: link, message: 'The rest of this chain is skipped when there is no value before `?.`.' },
  };
}

/** `...xs` is any number of arguments, so it can only stay an argument in the same position. */
function movedSpread(source: Source, { captures }: Match, replacement: Form): Refusal | undefined {
  for (const [name, { nodes, run, shape }] of captures) {
    const [spread] = nodes;
    if (run || !isNode(spread, 'SpreadElement') || shape.key === 'properties') continue;
    const siblingsOf = ({ parent, key }: Shape): Shape[] => (parent ? itemsAt(parent, key) : []);
    const staysPut = (use: Shape): boolean =>
      (use.key === 'arguments' || use.key === 'elements') &&
      siblingsOf(use).indexOf(use) === siblingsOf(shape).indexOf(shape) &&
      siblingsOf(use).length === siblingsOf(shape).length;
    if (allShapes(replacement.shapes).every((use) => use.hole?.name !== name || staysPut(use))) continue;
    return {
      code: 'would-drop',
      message: `The fix would treat ${quote(source.textOf(spread))} as one value`,
      cause: { at: spread, message: 'This may be any number of values.' },
    };
  }
  return undefined;
}

/** The gaps in `[, a]` are no nodes, so they cannot be moved, nor be counted when an item is added. */
function movedGap(_source: Source, match: Match, replacement: Form): Refusal | undefined {
  const isDisturbed = ({ shape, items }: Pairing): boolean =>
    shape.key === 'elements' &&
    items.includes(null) &&
    !allShapes(replacement.shapes).some((other) => isSameShape(shape.parent!, other));
  const message = 'The fix would lose the place of a gap in an array';
  return match.bindings.some(isDisturbed) ? { code: 'would-drop', message, final: true } : undefined;
}

/** `readonly Array<T>` parses, and is an error to the compiler. */
function misplacedReadonly(source: Source, { nodes: [node] }: Match, { shapes: [heir] }: Form): Refusal | undefined {
  const parent = isNode(node, 'TSArrayType', 'TSTupleType') ? source.parentOf(node) : undefined;
  if (parent?.type !== 'TSTypeOperator' || parent.operator !== 'readonly') return undefined;
  if (isNode(heir!.node, 'TSArrayType', 'TSTupleType')) return undefined;
  const cause = { at: parent, message: 'Only an array or a tuple in brackets can be `readonly`.' };
  return { code: 'would-drop', message: 'The replacement has no place for `readonly`', cause };
}

function shadowedGlobal(source: Source, { nodes, variant }: Match, replacement: Form): Refusal | undefined {
  if (variant.names.globals.size === 0) return undefined;
  for (const { global, label, key } of allShapes(replacement.shapes)) {
    const local = global ? lookupAt(source, nodes[0]!, label!, key === 'typeName' ? 'type' : 'value') : undefined;
    if (!local) continue;
    const cause = { at: local.declarations[0]!, message: `\`${label}\` is declared here.` };
    return { code: 'capture', message: `The fix needs the global \`${label}\`, which is shadowed here`, cause };
  }
  return undefined;
}
