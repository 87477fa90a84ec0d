import { definitionOf } from '../names/scope.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { contains, rangeOf } from '../text/ranges.ts';
import { nodesOf, textOfCapture } from './captures.ts';
import { computeReplacement } from './computed-replacement.ts';
import { type Match, type MatchContext, matchesAmong, TooComplexError } from './find.ts';
import { type Fix, planFix } from './fix.ts';
import { interpolate } from './holes.ts';
import type { ClaimedNames } from './hygiene.ts';
import { hasValueAt } from './import-supply.ts';
import { Origins } from './origins.ts';
import type { Refusal } from './refusal.ts';
import type { Rule } from './rule.ts';
import { allShapes } from './shape.ts';
import type { Form } from './template.ts';

export interface RuleContext extends MatchContext {
  isSuppressed?: ((codemod: string, source: Source, offset: number) => boolean) | undefined;
}

/** What one rule has to say about one text. */
interface Outcome {
  matches: Match[];
  fixes: Fix[];
  /** Findings, and fixes that are withheld. */
  diagnostics: Diagnostic[];
}

export function outcomeOf(
  source: Source,
  rule: Rule,
  candidates: readonly Node[],
  context: RuleContext,
  claimed: ClaimedNames,
): Outcome {
  const { codemod, severity, spec } = rule;
  let matches: Match[];
  try {
    matches = matchesAmong(candidates, source, rule, context);
  } catch (error) {
    if (!(error instanceof TooComplexError)) throw error;
    const { place, reason: message, hint } = error;
    const diagnostic: Diagnostic = {
      code: 'too-complex',
      severity: 'error',
      message,
      ...place,
      related: [],
      hint,
      codemod,
    };
    return { matches: [], fixes: [], diagnostics: [diagnostic] };
  }
  matches = matches.filter(({ start }) => !context.isSuppressed?.(codemod, source, start));
  if (spec.replace === undefined) {
    const finding = (match: Match): Diagnostic => {
      const message = messageAt(source, rule, match);
      return { code: codemod, severity, message, ...source.placeOf(match), related: [], codemod };
    };
    return { matches, fixes: [], diagnostics: matches.map(finding) };
  }

  const outcome: Outcome = { matches, fixes: [], diagnostics: [] };
  const enclosing: Fix[] = [];
  for (const match of matches.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    while (enclosing.length > 0 && enclosing.at(-1)!.match.end <= match.start) enclosing.pop();
    if (enclosing.length > 0 && !survives(match, enclosing.at(-1)!)) continue;
    const replacement =
      typeof spec.replace === 'function' ? computeReplacement(source, match, spec.replace) : match.variant.replacement;
    if (!replacement || definesWhatItSupplies(source, rule, match, replacement, context)) continue;
    const fix = planFix(source, rule, match, replacement, claimed);
    if (fix && 'apply' in fix) {
      outcome.fixes.push(fix);
      enclosing.push(fix);
    } else if (fix) outcome.diagnostics.push(withheld(source, rule, match, fix));
  }
  return outcome;
}

export function messageAt(source: Source, { message, spec }: Rule, { captures, variant }: Match): string {
  const textOf = (name: string): string | undefined => {
    const capture = captures.get(name);
    return capture && textOfCapture(source, capture).replace(/\s*\n\s*/g, ' ');
  };
  if (message !== undefined) return interpolate(message, textOf);
  const pattern = variant.pattern.text.slice(variant.pattern.codeStart).trim().replace(/\s+/g, ' ');
  return `This matches ${variant.pattern.path.length > 0 ? `\`${pattern}\`` : (spec.kind ?? 'the rule')}.`;
}

export function withheld(
  source: Source,
  rule: Rule,
  match: Match,
  { code, message, cause, final }: Refusal,
): Diagnostic {
  const canForce = !final && (code === 'would-drop' || code === 'side-effect');
  return {
    code,
    severity: rule.severity,
    message: `${message}, so it is withheld.`,
    ...source.placeOf(match),
    related: cause ? [{ ...source.placeOf(cause.at), message: cause.message }] : [],
    hint: `Change this place by hand${canForce ? ', or give the rule `unsafe: true` to apply it all the same' : ''}.`,
    codemod: rule.codemod,
  };
}

/** Whether a match is still there once an enclosing one is rewritten: in `f(f(f(1)))`, `f(f($X))` matches just once. */
function survives(match: Match, { match: outer, dropped }: Fix): boolean {
  if (!contains(outer, match) || dropped.some((range) => contains(range, match))) return false;
  const own = outer.bindings.filter(({ shape }) => shape.reading === outer.variant.form.reading);
  if (own.some((binding) => binding.shape.hole && contains(rangeOf(nodesOf(binding)), match))) return true;
  // What is left is either spelled out by the pattern, or is an annotation that the pattern does not mention.
  const isSpelledOut = own.some(({ items, from }) => items[from] && contains(match, items[from]));
  return match.nodes.length === 1 && !isSpelledOut;
}

/** A new API is often built on the old one. Rewriting that use too would make it call itself. */
function definesWhatItSupplies(
  source: Source,
  rule: Rule,
  match: Match,
  replacement: Form,
  { graph }: RuleContext,
): boolean {
  return allShapes(replacement.shapes).some(({ imported }) => {
    if (!imported || match.variant.pattern.imports.includes(imported)) return false;
    const { module, names } = Origins.of(source, graph).ofImport(rule.folder, imported);
    if (module !== source.path) return false;
    const binding = names[0] === undefined ? undefined : source.semantics.rootScope.find(names[0]);
    if (!binding || !hasValueAt(source, binding, match.nodes[0]!)) return true;
    return binding.declarations.some((name) => contains(definitionOf(source, name), match));
  });
}
