import { formatPlace, type Place } from '../plan/diagnostic.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { rangeOf } from '../text/ranges.ts';
import { candidatesFor } from './candidates.ts';
import { type Capture, capturesIn, nodesOf } from './captures.ts';
import type { Examination } from './conditions.ts';
import { Matcher, type Pairing, TooManyWays } from './matcher.ts';
import { type GraphAccess, Origins } from './origins.ts';
import { matchForm } from './positions.ts';
import type { Rule, Variant } from './rule.ts';
import { isLayout } from './traits.ts';

export interface MatchContext {
  /** Called only for a rule with imports. Without it, an import matches by its specifier alone. */
  graph?: GraphAccess | undefined;
  hasType?: Examination['hasType'];
}

/** One place where a rule matches. */
export interface Match extends Range {
  /** One, or a run of siblings. */
  nodes: Node[];
  captures: Map<string, Capture>;
  variant: Variant;
  /** What each shape matched: first those of the pattern, then those of its conditions. */
  bindings: Pairing[];
}

/** A pattern has more ways to split the lists of a file among its runs than can be tried. */
export class TooComplexError extends RegraftError {
  readonly place: Place;
  readonly reason: string;

  constructor(place: Place) {
    const reason = 'The rule can match here in too many ways to try them all.';
    super(
      `${formatPlace(place)}: ${reason}`,
      'Use fewer `$$$` holes in one list, or limit the reach of a condition with `stopBy`.',
    );
    this.place = place;
    this.reason = reason;
  }
}

/** All matches in a file or under a node of it, outer ones first. They may nest and overlap. */
export function findMatches(source: Source, rule: Rule, context: MatchContext = {}, root?: Node): Match[] {
  const [candidates] = root ? candidatesFor([rule], root) : candidatesFor([rule], source.program, source);
  return matchesAmong(candidates!, source, rule, context);
}

export function matchesAmong(candidates: readonly Node[], source: Source, rule: Rule, context: MatchContext): Match[] {
  const examination = examinationOf(source, rule, context);
  const matches: Match[] = [];
  for (const node of candidates) {
    for (const variant of rule.variants) {
      const match = variant.startTypes.has(node.type) && matchAt(examination, variant, node);
      if (!match) continue;
      // The type `T` and its name, or `{ a }` and its value, are one place to the user.
      const last = matches.at(-1);
      if (!last || last.start !== match.start || last.end !== match.end) matches.push(match);
      break;
    }
  }
  return matches;
}

export function examinationOf(source: Source, rule: Rule, { graph, hasType }: MatchContext): Examination {
  const matcher = new Matcher(source, (node, imported, member) =>
    Origins.of(source, graph).refersTo(node, rule.folder, imported, member),
  );
  return { matcher, hasType };
}

export function matchAt(examination: Examination, variant: Variant, node: Node): Match | undefined {
  const { matcher } = examination;
  const { form, conditions } = variant;
  let nodes = [node];
  const holds = (): boolean => {
    if (form.shapes.length > 1)
      nodes = matcher.trail.filter(({ shape }) => form.shapes.includes(shape)).flatMap(nodesOf);
    return nodes.length > 0 && conditions(examination, { nodes }, () => true);
  };
  try {
    const isMatch = variant.anyNode
      ? node.type !== 'Program' &&
        !isLayout(node) &&
        !/Parenthesized/.test(node.type) &&
        matcher.node(form.shapes[0]!, node, holds)
      : matchForm(matcher, form, node, holds);
    if (!isMatch) return undefined;
  } catch (error) {
    throw error instanceof TooManyWays ? new TooComplexError(matcher.source.placeOf(node)) : error;
  }
  const bindings = matcher.trail.splice(0);
  const { start, end } = rangeOf(nodes);
  return { start, end, nodes, captures: capturesIn(bindings), variant, bindings };
}
