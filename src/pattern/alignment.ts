import { memoize } from '../plan/memoize.ts';
import type { Comment } from '../syntax/nodes.ts';
import { allShapes, childShape, childShapes, type Field, type ImportedName, type Shape } from './shape.ts';
import { canEditTrait, changedTraits } from './token-edits.ts';
import { isAnnotation, traitOf } from './traits.ts';

// How the tree of a pattern lines up with that of its replacement. None of this depends on the code that matched.

/** A stretch of a pattern's list and what becomes of it. Either side may be empty. */
export interface Step {
  from: Shape[];
  to: Shape[];
}

function memoizePairs<T>(compute: (before: Shape, after: Shape) => T): (before: Shape, after: Shape) => T {
  const known = new WeakMap<Shape, Map<Shape, T>>();
  return (before, after) => {
    let results = known.get(after);
    if (!results) known.set(after, (results = new Map()));
    if (!results.has(before)) results.set(before, compute(before, after));
    return results.get(before)!;
  };
}

/** Looks through the marker of an optional chain, unless parentheses end the chain there, as in `(a?.b).c`. */
export function unchained(shape: Shape): Shape {
  const endsChain = shape.key === 'object' || shape.key === 'callee';
  return shape.type === 'ChainExpression' && !endsChain ? childShape(shape, 'expression')! : shape;
}

/** The fields that either shape has, with each one's version. */
export function fieldPairs(before: Shape, after: Shape): [key: string, Field | undefined, Field | undefined][] {
  const keys = new Set([...before.fields, ...after.fields].map(({ key }) => key));
  const find = ({ fields }: Shape, key: string): Field | undefined => fields.find((field) => field.key === key);
  return [...keys].map((key) => [key, find(before, key), find(after, key)]);
}

function isSameImport(a: ImportedName | undefined, b: ImportedName | undefined): boolean {
  return a?.specifier === b?.specifier && a?.name === b?.name;
}

/** `1000` and `1_000` match the same code, but a rule from one to the other is meant to change it. */
function spellingOf({ node, label, imported }: Shape): string | undefined {
  if (imported) return undefined;
  return node.type === 'Literal' && typeof node.value === 'number' ? node.raw : label;
}

function isSameHole(before: Shape, after: Shape): boolean {
  const name = before.hole?.name;
  const isPrivate = ({ type }: Shape): boolean => type === 'PrivateIdentifier';
  const isWrittenAlike = before.quoted === after.quoted && isPrivate(before) === isPrivate(after);
  return name !== undefined && name === after.hole?.name && isWrittenAlike;
}

/** Whether they are the same node, leaving aside their traits and children. */
function isSameHead(before: Shape, after: Shape): boolean {
  if (before.hole || after.hole) return isSameHole(before, after);
  const isAlike = before.type === after.type && spellingOf(before) === spellingOf(after);
  return isAlike && isSameImport(before.imported, after.imported);
}

/** The comments in a replacement that its pattern does not have too. */
export function addedComments(before: Shape, { reading }: Shape): Comment[] {
  const known = before.reading.file.comments;
  return reading.file.comments.filter(({ value }) => !known.some((comment) => comment.value === value));
}

function addsOwnComment(before: Shape, after: Shape): boolean {
  const isIn = (shape: Shape, { start }: Comment): boolean => shape.start <= start && start < shape.end;
  return addedComments(before, after).some(
    (comment) => isIn(after, comment) && !childShapes(after).some((child) => isIn(child, comment)),
  );
}

/** Whether the replacement leaves this part of the pattern just as it is. */
export const isSameShape: (before: Shape, after: Shape) => boolean = memoizePairs((before, after) => {
  if (!isSameHead(before, after) || changedTraits(before, after).length > 0) return false;
  const spelled = ['shorthand', 'selfClosing'].every((key) => traitOf(before.node, key) === traitOf(after.node, key));
  if (!(spelled || before.hole) || addsOwnComment(before, after)) return false;
  return fieldPairs(before, after).every(([, a, b]) => {
    const [olds, news] = [a, b].map((field) => field?.items ?? (field?.child ? [field.child] : []));
    return olds!.length === news!.length && olds!.every((shape, index) => isSameShape(shape, news![index]!));
  });
});

/** Nodes that are written as a part of their parent, and cannot be replaced or moved by themselves. */
export function isPart({ type, key, parent, hole }: Shape): boolean {
  if (hole || !parent) return false;
  if (key === 'value' && /Function/.test(type)) {
    const { node } = parent;
    return (
      node.type.endsWith('MethodDefinition') || (node.type === 'Property' && (node.method || node.kind !== 'init'))
    );
  }
  return /Body$|^TSTypeParameter[DI]|^(?:TSTypeAnnotation|TSModuleBlock|JSXOpeningElement|TemplateElement)$/.test(type);
}

/** Optional children that the editor can add and take away. */
const SETTABLE = new Set(['init', 'argument', 'alternate', 'superClass']);

/** Whether code that matches `before` can be turned into `after` by edits to its children and keywords. */
export const canMorph: (before: Shape, after: Shape) => boolean = memoizePairs((before, after) => {
  if (isSameShape(before, after)) return true;
  if (!isSameHead(before, after) || before.imported || addsOwnComment(before, after)) return false;
  if (/^(?:Import|Export)Specifier$/.test(before.type) && !before.hole) return false;
  if (!before.hole && (traitOf(before.node, 'shorthand') || traitOf(after.node, 'shorthand'))) return false;
  if (!changedTraits(before, after).every((key) => canEditTrait(before, after, key))) return false;
  return fieldPairs(before, after).every(([key, a, b]) => {
    if (key === 'quasis') {
      return a!.items!.length === b!.items!.length && a!.items!.every((x, index) => isSameShape(x, b!.items![index]!));
    }
    if (key === 'specifiers') return isSameClause(a!.items!, b!.items!);
    if (a?.items ?? b?.items) return (a !== undefined && b !== undefined) || key === 'decorators';
    if (a?.child && b?.child) return !(isPart(a.child) || isPart(b.child)) || canMorph(a.child, b.child);
    return !(a?.child ?? b?.child) || SETTABLE.has(key) || isAnnotation(before.type, key);
  });
});

/** Whether the braces of an import stay where they are. */
function isSameClause(before: readonly Shape[], after: readonly Shape[]): boolean {
  const form = (items: readonly Shape[]): string => [...new Set(items.map(({ type }) => type))].join();
  return form(before) === form(after);
}

export const holeNamesIn: (shape: Shape) => ReadonlySet<string> = memoize(
  (shape: Shape) => new Set(allShapes([shape]).flatMap(({ hole }) => hole?.name ?? [])),
);

/** What a hole in the same place is worth. A name is worth more, so that `f($X)` is closer to `f(g($X))` than to its `g($X)`. */
export const SHARED_HOLE = 2;
const SHARED_NAME = 3;
const SHARED_TYPE = 0.25;
const MOVED_HOLE = 0.5;

/** How much of `before` is still to be seen in `after`, in the same places. */
export const similarity: (before: Shape, after: Shape) => number = memoizePairs((outerBefore, outerAfter) => {
  const [before, after] = [unchained(outerBefore), unchained(outerAfter)];
  if (!isSameHead(before, after)) {
    // What a declaration is called says most about which declaration it has become.
    const declares = ({ key, hole }: Shape): boolean =>
      key === 'id' && !!hole?.name && holeNamesIn(after).has(hole.name);
    const moved = [...holeNamesIn(before)].filter((name) => holeNamesIn(after).has(name)).length;
    const isRedeclared = after.type.endsWith('Declaration') && allShapes([before]).some(declares);
    return Math.min(moved * MOVED_HOLE, SHARED_HOLE - SHARED_TYPE) + (isRedeclared ? SHARED_HOLE : 0);
  }
  if (before.hole) return SHARED_HOLE + (before.key === 'id' ? 1 : 0);
  let score = before.label === undefined || before.label === '' ? SHARED_TYPE : SHARED_NAME;
  for (const [, a, b] of fieldPairs(before, after)) {
    if (a?.child && b?.child) score += similarity(a.child, b.child);
    else if (a?.items && b?.items) score += bestScores(a.items, b.items)[0]![0]!;
  }
  return score;
});

/** At `[i][j]`, the best total for lining up the items from `i` on with those from `j` on. */
function bestScores(before: readonly Shape[], after: readonly Shape[]): number[][] {
  const scores = Array.from({ length: before.length + 1 }, () => Array.from({ length: after.length + 1 }, () => 0));
  for (let i = before.length - 1; i >= 0; i--) {
    for (let j = after.length - 1; j >= 0; j--) {
      const paired = similarity(before[i]!, after[j]!) + scores[i + 1]![j + 1]!;
      scores[i]![j] = Math.max(paired, scores[i + 1]![j]!, scores[i]![j + 1]!);
    }
  }
  return scores;
}

const stepsByList = new WeakMap<readonly Shape[], WeakMap<readonly Shape[], Step[]>>();

/** Pairs the items that are most alike, in order. What lies between two pairs is one step. */
export function alignItems(before: readonly Shape[], after: readonly Shape[]): Step[] {
  const known = stepsByList.get(after)?.get(before);
  if (known) return known;
  const scores = bestScores(before, after);
  const steps: Step[] = [];
  let between: Step | undefined;
  for (let [i, j] = [0, 0]; i < before.length || j < after.length;) {
    const [a, b] = [before[i], after[j]];
    if (a && b && similarity(a, b) > 0 && scores[i]![j] === similarity(a, b) + scores[i + 1]![j + 1]!) {
      steps.push({ from: [before[i++]!], to: [after[j++]!] });
      between = undefined;
      continue;
    }
    if (!between) steps.push((between = { from: [], to: [] }));
    if (a && (!b || scores[i]![j] === scores[i + 1]![j])) between.from.push(before[i++]!);
    else between.to.push(after[j++]!);
  }
  const split = steps.flatMap((step) => (step.from.length === step.to.length ? inPlace(step.from, step.to) : step));
  stepsByList.set(after, (stepsByList.get(after) ?? new WeakMap()).set(before, split));
  return split;
}

export function inPlace(before: readonly Shape[], after: readonly Shape[]): Step[] {
  return before.map((shape, index) => ({ from: [shape], to: [after[index]!] }));
}

/** Whether `after` wraps `before`, as `g(f($X))` does `f($X)`, or unwraps it. Neither then turns into the other. */
export const isWrapping: (before: Shape, after: Shape) => boolean = memoizePairs((before, after) => {
  const direct = similarity(before, after);
  const within = (shape: Shape): Shape[] => allShapes(childShapes(shape)).filter(({ type }) => type === shape.type);
  return (
    within(after).some((inner) => similarity(before, inner) > direct) ||
    within(before).some((inner) => similarity(inner, after) > direct)
  );
});
