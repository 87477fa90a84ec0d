import { bindingsIn, isVar, scopeAround } from '../names/scope.ts';
import type { Binding } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import { contains, rangeOf } from '../text/ranges.ts';
import { isDeclaring } from './extras.ts';
import type { Match } from './find.ts';
import { capturesUse, type ClaimedNames, claimsIn, disturbs } from './hygiene.ts';
import { oncePerMove, shapeAround } from './moves.ts';
import type { Refusal } from './refusal.ts';
import { allShapes, type Shape } from './shape.ts';
import type { Form } from './template.ts';

// A rule that adds or takes away braces changes the scope of the names that captured code declares. They are the
// user's own, so they are not renamed.

/** A hole that may declare names, and whose scope changes. */
interface Rescoping {
  name: string;
  /** Whether its scope is made by the pattern, and by the replacement. If not, it is the one around the match. */
  wasInside: boolean;
  isInside: boolean;
  /** Whether the replacement has a function around it, which would hold a `var` too. */
  isInFunction: boolean;
  /** The other holes that come into its scope. */
  gained: string[];
}

const FUNCTION = /^(?:Arrow)?Function/;
const SCOPE = /^(?:(?:Arrow)?Function|(?:Block|For|ForIn|ForOf|Switch)Statement|CatchClause|StaticBlock|TSModuleBlock)/;

function mayDeclare(shape: Shape): boolean {
  const isStatement = shape.parent ? /^(?:body|consequent)$/.test(shape.key) : true;
  return isStatement || shape.key === 'id' || isDeclaring(shape);
}

/** The name of a function is declared outside it. */
function scopeOf(shape: Shape): Shape | undefined {
  return shapeAround(shape.key === 'id' && shape.parent!.type === 'FunctionDeclaration' ? shape.parent! : shape, SCOPE);
}

const rescopings = oncePerMove(({ name, from, to }, pattern, replacement): Rescoping[] => {
  if (!mayDeclare(from) || !mayDeclare(to)) return [];
  const [before, after] = [scopeOf(from), scopeOf(to)];
  const holesIn = (scope: Shape | undefined, { shapes }: Form): string[] =>
    allShapes(scope ? [scope] : shapes).flatMap(({ hole }) => hole?.name ?? []);
  const gained = holesIn(after, replacement).filter((other) => !holesIn(before, pattern).includes(other));
  const isInFunction = !!after && (FUNCTION.test(after.type) || !!shapeAround(after, FUNCTION));
  return gained.length > 0 || !before !== !after
    ? [{ name, wasInside: !!before, isInside: !!after, isInFunction, gained }]
    : [];
});

export function rescopedName(
  source: Source,
  match: Match,
  replacement: Form,
  claimed: ClaimedNames,
): Refusal | undefined {
  for (const { name, wasInside, isInside, isInFunction, gained } of rescopings(match, replacement)) {
    const range = rangeOf(match.captures.get(name)!.nodes);
    for (const binding of bindingsIn(source, range)) {
      const { node } = binding.scope;
      const isOfMatch = node.type !== 'Program' && contains(match, node);
      if (isOfMatch && contains(range, node)) continue;
      if (wasInside && isOfMatch) {
        if (capturesUse(source, match, binding.name, gained)) return clash(binding);
        if (isInside) continue;
        const around = scopeAround(source, match.nodes[0]!);
        const scope = isVar(binding) ? around.hoistTarget : around;
        const { names } = claimsIn(claimed, scope);
        if (names.has(binding.name) || disturbs(source, match, scope, binding.name)) return clash(binding);
        names.add(binding.name);
      } else if (isInside && !wasInside && (isInFunction || !isVar(binding))) {
        const use = binding.references.find((reference) => !contains(match, reference.node));
        if (!use) continue;
        return {
          code: 'capture',
          message: `The fix would put \`${binding.name}\` out of the reach of code that uses it`,
          cause: { at: use.node, message: 'It is used here.' },
        };
      }
    }
  }
  return undefined;
}

function clash({ name, declarations }: Binding): Refusal {
  return {
    code: 'capture',
    message: `The fix would move \`${name}\` into a scope where that name means something else`,
    cause: { at: declarations[0]!, message: 'It is declared here.' },
  };
}
