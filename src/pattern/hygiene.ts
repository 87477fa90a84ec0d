import { namesInUse } from '../names/fresh.ts';
import {
  bindingsIn,
  bindingsNamed,
  isVar,
  occurrencesOf,
  referencesIn,
  referencesNamed,
  scopeAround,
} from '../names/scope.ts';
import { memoize } from '../plan/memoize.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Binding, Scope } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import { contains, rangeOf } from '../text/ranges.ts';
import type { Match } from './find.ts';
import { statementAround } from './positions.ts';
import { allShapes, type Shape } from './shape.ts';
import type { Form } from './template.ts';

/** A name that a replacement itself declares. */
interface Declared {
  name: string;
  occurrences: Shape[];
  /** The holes in its scope. */
  holes: string[];
  /** Whether it is also declared for the code around the replacement, and for how much of it. */
  reach: 'none' | 'block' | 'function';
  exported: boolean;
}

/** The names that earlier fixes have declared in each scope of a file. */
export type ClaimedNames = Map<Scope, Claims>;

interface Claims {
  names: Set<string>;
  /** For each name, the number from which to go on looking for a free one. */
  counts: Map<string, number>;
}

export function claimsIn(claimed: ClaimedNames, scope: Scope): Claims {
  if (!claimed.has(scope)) claimed.set(scope, { names: new Set(), counts: new Map() });
  return claimed.get(scope)!;
}

/** Only a pattern with one of these can declare a name, and others need no analysis. */
export const DECLARES: RegExp = /Function|Declarat|Class|Catch/;

const declaredIn = memoize((form: Form): Declared[] => {
  const { file, range } = form.reading;
  const shapes = allShapes(form.shapes);
  const mayDeclare = shapes.some(({ type }) => DECLARES.test(type));
  if (mayDeclare) file.reanalyze();
  const bindings = mayDeclare ? file.bindings : [];
  const shapeOf = new Map<Node, Shape>(shapes.map((shape) => [shape.node, shape]));
  return bindings.flatMap((binding): Declared[] => {
    const first = shapeOf.get(binding.declarations[0]!);
    if (!first || first.hole || first.parent?.type === 'TSEnumMember' || first.key === 'parameter') return [];
    const { node } = binding.scope;
    const leaks = node.type === 'Program' || !contains(range, node);
    const holes = shapes.filter((shape) => leaks || contains(node, shape)).flatMap(({ hole }) => hole?.name ?? []);
    return [
      {
        name: binding.name,
        occurrences: occurrencesOf(binding).flatMap((occurrence) => shapeOf.get(occurrence) ?? []),
        holes,
        reach: leaks ? (isVar(binding) ? 'function' : 'block') : 'none',
        exported: file.exports.some(({ local }) => local === binding),
      },
    ];
  });
});

/** New names for those that a replacement declares, where they would capture or clash with a name of the user's. */
export function renamesFor(source: Source, match: Match, replacement: Form, claimed: ClaimedNames): Map<Shape, string> {
  const renames = new Map<Shape, string>();
  for (const declared of declaredIn(replacement)) {
    const { name, reach, holes } = declared;
    // A name that the pattern declares too is the user's own, and is meant to bind what it did.
    if (declared.exported || declaredIn(match.variant.form).some((own) => own.name === name)) continue;
    const [node] = match.nodes;
    const isExported = reach !== 'none' && statementAround(source, node!)?.type.startsWith('Export');
    if (isExported && replacement.shapes.length === 1) continue;
    const around = reach === 'none' ? undefined : scopeAround(source, node!);
    const scope = reach === 'function' ? around?.hoistTarget : around;
    const claims = scope && claimsIn(claimed, scope);
    const isInTheWay =
      capturesUse(source, match, name, holes) ||
      (scope && (claims!.names.has(name) || disturbs(source, match, scope, name)));
    const isTaken = (candidate: string): boolean =>
      namesInUse(source).has(candidate) ||
      claims?.names.has(candidate) === true ||
      [...renames.values()].includes(candidate) ||
      allShapes(replacement.shapes).some(({ label }) => label === candidate);
    let [chosen, count] = [name, claims?.counts.get(name) ?? 2];
    if (isInTheWay) {
      do chosen = `${name}${/\d$/.test(name) ? '_' : ''}${count++}`;
      while (isTaken(chosen));
    }
    claims?.names.add(chosen);
    claims?.counts.set(name, count);
    if (isInTheWay) for (const shape of declared.occurrences) renames.set(shape, chosen);
  }
  return renames;
}

/** Whether code that is put into the name's scope uses or declares that name itself. */
export function capturesUse(source: Source, { captures }: Match, name: string, holes: readonly string[]): boolean {
  return holes.some((hole) => {
    const nodes = captures.get(hole)?.nodes ?? [];
    const range = rangeOf(nodes);
    if (nodes.length === 0 || !source.textOf(range).includes(name)) return false;
    const isOuter = (binding: Binding | null): boolean =>
      !binding || binding.scope.node.type === 'Program' || !contains(range, binding.scope.node);
    return (
      referencesIn(source, range).some((reference) => reference.name === name && isOuter(reference.binding)) ||
      bindingsIn(source, range).some((binding) => binding.name === name && isOuter(binding))
    );
  });
}

/** Whether declaring the name in a scope would clash with a declaration there, or hide an outer one that is in use. */
export function disturbs(source: Source, match: Match, scope: Scope, name: string): boolean {
  const isReplaced = (binding: Binding): boolean => binding.declarations.every((node) => contains(match, node));
  const owners = scope.kind === 'functionBody' ? [scope, scope.parent!] : [scope];
  const namesakes = bindingsNamed(source, name);
  const existing =
    namesakes.length < scope.bindings.length
      ? namesakes.find((binding) => owners.includes(binding.scope))
      : owners.map((owner) => owner.find(name)).find(Boolean);
  if (existing) return !isReplaced(existing);
  const uses = referencesNamed(source, name);
  const firstFrom = (offset: number): number => firstIndexWhere(uses, ({ node }) => node.start >= offset);
  return (
    scope.node.type === 'Program' ? uses : uses.slice(firstFrom(scope.node.start), firstFrom(scope.node.end))
  ).some(
    ({ scope: from, binding, node }) =>
      scope.contains(from) && !contains(match, node) && !(binding && scope.contains(binding.scope)),
  );
}
