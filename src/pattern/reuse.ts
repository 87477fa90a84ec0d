import type { Code } from '../edit/code.ts';
import type { Range } from '../text/edits.ts';
import { rangeOf } from '../text/ranges.ts';
import { holeNamesIn, isPart, isSameShape, SHARED_HOLE, similarity, unchained } from './alignment.ts';
import type { Changes } from './changes.ts';
import { extrasOf, heirOf, type Insertion, insertionsFor, isDeclaring } from './extras.ts';
import { fillHole } from './filling.ts';
import { outermost } from './positions.ts';
import { allShapes, childShapes, isListItem, type Shape } from './shape.ts';

interface Reuse {
  given: Map<Shape, Code>;
  insertions: Map<Shape, Insertion[]>;
  /** Captured code that is nowhere in the result. */
  dropped: Range[];
}

/**
 * Finds all of the discarded code that the new code can take over: whole nodes where the replacement has moved a part
 * of the pattern, the captures, and what the pattern does not mention. What is left over adds a refusal.
 */
export function reuseCode(changes: Changes): Reuse {
  const { source, match, places, kept, written } = changes;
  const given = new Map<Shape, Code>();
  const spelledOut: Shape[] = [];
  const heirs = new Map<Shape, Shape>();
  const visit = (shape: Shape): void => {
    const donor = donorFor(changes, shape, heirs);
    if (!donor) {
      spelledOut.push(shape);
      return childShapes(shape).forEach(visit);
    }
    const node = places.get(donor)![0]!;
    heirs.set(donor, shape);
    changes.keep(donor, shape);
    given.set(shape, donor.parent ? outermost(source, node) : node);
  };
  // Reusing a node can add to the list, since its children may have to be written anew.
  for (let index = 0; index < written.length; index++) visit(written[index]!);

  const shownWhole = new Set<Shape>();
  for (const hole of spelledOut.filter((shape) => shape.hole)) {
    const capture = match.captures.get(hole.hole!.name!)!;
    const { shape } = capture;
    const removal = changes.removed.get(shape);
    const isUprooted = removal !== undefined || (!!shape.parent && !kept.has(shape.parent) && !!hole.parent);
    const isFirstUse = !kept.has(shape) && !shownWhole.has(shape);
    const filling = fillHole(source, hole, capture, isUprooted && isFirstUse && isListItem(shape) && isListItem(hole));
    if ('message' in filling) changes.refusals.push(filling);
    else {
      given.set(hole, filling.code);
      if (filling.whole) shownWhole.add(shape);
      if (removal && filling.withComments) removal.withComments = true;
    }
  }

  const lost = [...new Set(allShapes(changes.discarded))].filter((shape) => !kept.has(shape) && !shownWhole.has(shape));
  const insertions = carryExtras(changes, lost, spelledOut);
  const dropped = lost.flatMap((shape) => (shape.hole && places.get(shape)?.length ? rangeOf(places.get(shape)!) : []));
  return { given, insertions, dropped };
}

/** The discarded shape that is most like this one, unless it is even more like another part of the new code. */
function donorFor(changes: Changes, shape: Shape, heirs: ReadonlyMap<Shape, Shape>): Shape | undefined {
  if (shape.hole || shape.imported || isPart(shape) || /Identifier$|^JSXText$|^JSXMember|^Chain/.test(shape.type))
    return undefined;
  let [best, score] = [undefined as Shape | undefined, SHARED_HOLE - 0.01];
  for (const candidate of allShapes(changes.discarded)) {
    if (candidate.type !== shape.type || similarity(candidate, shape) <= score) continue;
    if (canGive(changes, candidate, shape, heirs)) [best, score] = [candidate, similarity(candidate, shape)];
  }
  if (!best) return undefined;
  const donor = best;
  const hasRival = allShapes(changes.written).some(
    (other) => other.type === shape.type && similarity(donor, other) > score,
  );
  return hasRival || allShapes(childShapes(donor)).some((inner) => similarity(inner, shape) > score)
    ? undefined
    : donor;
}

function canGive(changes: Changes, donor: Shape, shape: Shape, heirs: ReadonlyMap<Shape, Shape>): boolean {
  if (donor.hole || isPart(donor) || !changes.places.has(donor) || !changes.canKeep(donor, shape)) return false;
  if (allShapes([donor]).some((inner) => changes.kept.has(inner))) return false;
  if (wouldLengthenChain(changes, donor, shape)) return false;
  // A string means something else in JSX: `a="\n"` has no line break.
  if ((donor.parent?.type === 'JSXAttribute') !== (shape.parent?.type === 'JSXAttribute')) return false;

  // A node shows the edits made in it wherever it is put, so nothing from inside an edited one may be put outside it.
  for (let outer = donor.parent; outer; outer = outer.parent) {
    if (heirs.has(outer) && !allShapes([heirs.get(outer)!]).includes(shape)) return false;
  }
  if (isSameShape(donor, shape)) return true;
  const within = new Set(allShapes([shape]));
  return allShapes(changes.replacement.shapes).every(
    (use) => within.has(use) || !holeNamesIn(donor).has(use.hole?.name ?? ''),
  );
}

/** A node that gains a `?.` by an edit is not known to end a chain, as it must where `(a && a.b).c` becomes `(a?.b).c`. */
function wouldLengthenChain({ source, match }: Changes, donor: Shape, shape: Shape): boolean {
  if (shape.parent?.type !== 'ChainExpression' || shape.parent.parent || !donor.parent) return false;
  return /^(?:object|callee|tag|expression)$/.test(source.slotOf(outermost(source, match.nodes[0]!))!.key);
}

function carryExtras(changes: Changes, lost: readonly Shape[], spelledOut: readonly Shape[]): Map<Shape, Insertion[]> {
  const { source, places, replacement } = changes;
  const insertions = new Map<Shape, Insertion[]>();
  const isUsed = (name: string): boolean => replacement.shapes.some((shape) => holeNamesIn(shape).has(name));
  // An item that a rule takes out of a list, keeping nothing of it, is deleted with all that it has.
  const deleted = new Set(
    allShapes([...changes.removed.keys()].filter((shape) => ![...holeNamesIn(shape)].some(isUsed))),
  );
  for (const shape of lost) {
    if (deleted.has(shape) || (shape.hole && !ownsAnnotation(shape, isUsed))) continue;
    for (const node of places.get(unchained(shape)) ?? []) {
      const extras = extrasOf(source, shape, node.type === 'AssignmentPattern' && shape.hole ? node.left : node);
      const heir = extras.length > 0 && !shape.hole ? heirOf(shape, spelledOut) : undefined;
      for (const extra of extras) {
        const added = heir && insertionsFor(extra, heir);
        if (added) insertions.set(heir, [...(insertions.get(heir) ?? []), ...added]);
        else changes.wouldDrop(extra.text, extra.at);
      }
    }
  }
  return insertions;
}

/** The `: T` of `const $X = …` is not the name's. That of a parameter goes when the rule drops the parameter. */
function ownsAnnotation(shape: Shape, isUsed: (name: string) => boolean): boolean {
  return isDeclaring(shape) && (shape.key === 'id' || isUsed(shape.hole!.name ?? ''));
}
