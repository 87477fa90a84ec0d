import type { Diagnostic } from '../plan/diagnostic.ts';
import { Draft } from '../plan/draft.ts';
import { emptyPlan, type Plan } from '../plan/plan.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Encoding } from '../text/encoding.ts';
import { candidatesFor } from './candidates.ts';
import type { Fix } from './fix.ts';
import type { ClaimedNames } from './hygiene.ts';
import { mayAffect, overlaps } from './interference.ts';
import { outcomeOf, type RuleContext } from './outcomes.ts';
import { applyFixes } from './round.ts';
import type { Rule } from './rule.ts';

interface ApplyContext extends RuleContext {
  /** Of the file, for the plan. */
  encoding?: Encoding | undefined;
}

interface Applied {
  plan: Plan;
  /** The file after the plan. It parses. */
  source: Source;
}

/** A rule that repeats is stopped after this many passes that did not make the file shorter. */
const MOST_PASSES = 100;

/**
 * Applies rules to one file that parses, each to the output of those before it. Rules that cannot affect one another
 * share one parse and one walk.
 */
export function applyRules(source: Source, rules: readonly Rule[], context: ApplyContext = {}): Applied {
  const plans: Plan[] = [];
  let remaining = rules.filter((rule) => rule.appliesTo(source.path));
  while (remaining.length > 0) {
    const [first] = remaining;
    const round = first!.spec.repeat ? repeatRule(source, first!, context) : runRound(source, remaining, context);
    plans.push(round.plan);
    source = round.source;
    remaining = remaining.slice(round.rulesDone);
  }
  return { plan: sumOf(plans), source };
}

function sumOf(plans: readonly Plan[]): Plan {
  const draft = new Draft();
  for (const plan of plans) draft.add(plan);
  return draft.plan();
}

interface Round extends Applied {
  rulesDone: number;
}

/** Takes rules from the front for as long as the fixes so far make no difference to the next, and makes those fixes. */
function runRound(source: Source, rules: readonly Rule[], context: ApplyContext): Round {
  const hopeful = rules.filter((rule) => rule.mayMatch(source.text));
  const lists = hopeful.length > 0 ? candidatesFor(hopeful, source.program, source) : [];
  const candidates = new Map<Rule, Node[]>(hopeful.map((rule, index) => [rule, lists[index]!]));
  const claimed: ClaimedNames = new Map();
  let [fixes, diagnostics, rulesDone]: [Fix[], Diagnostic[], number] = [[], [], 0];
  for (const rule of rules) {
    if (rulesDone > 0 && rule.spec.repeat && candidates.has(rule)) break;
    if (fixes.length > 0 && mayAffect(source, fixes, rule, context.graph)) break;
    if (candidates.has(rule)) {
      const outcome = outcomeOf(source, rule, candidates.get(rule)!, context, claimed);
      if (overlaps(outcome.matches, fixes)) break;
      fixes = fixes.concat(outcome.fixes);
      diagnostics = diagnostics.concat(outcome.diagnostics);
    }
    rulesDone++;
  }
  if (fixes.length === 0) return { plan: { ...emptyPlan(), diagnostics }, source, rulesDone };
  const made = applyFixes(source, fixes, {
    graph: context.graph,
    encoding: context.encoding ?? 'utf-8',
    analyze: true,
  });
  const plan = { ...made.plan, diagnostics: [...diagnostics, ...made.plan.diagnostics] };
  return { plan, source: made.source, rulesDone };
}

/** Runs a rule until it changes nothing. If it never would, the file is left as it was before the rule. */
function repeatRule(start: Source, rule: Rule, context: ApplyContext): Round {
  const plans: Plan[] = [];
  const passOf = new Map([[start.text, 0]]);
  const longest = start.text.length * 8 + 100_000;
  let [source, shortest, idle] = [start, start.text.length, 0];
  for (;;) {
    const round = runRound(source, [rule], context);
    // A fix that is withheld is withheld in every pass, and is told once.
    if (round.source === source) return { plan: sumOf([...plans, round.plan]), source, rulesDone: 1 };
    plans.push({ ...round.plan, diagnostics: [] });
    source = round.source;
    const { text } = source;
    const earlier = passOf.get(text);
    if (text.length < shortest) {
      // No earlier text can come back before a shorter one has, so they need not be kept.
      shortest = text.length;
      passOf.clear();
    } else idle++;
    if (earlier !== undefined || idle > MOST_PASSES || text.length > longest) {
      const period = earlier === undefined ? undefined : plans.length - earlier;
      return { plan: { ...emptyPlan(), diagnostics: [cycleOf(rule, plans, period)] }, source: start, rulesDone: 1 };
    }
    passOf.set(text, plans.length);
  }
}

function cycleOf({ codemod }: Rule, plans: readonly Plan[], period: number | undefined): Diagnostic {
  const { file, line, column, endLine, endColumn } = plans[0]!.rewrites[0]!;
  return {
    code: 'cycle',
    severity: 'error',
    message:
      period === undefined
        ? `The rule is still changing its own output after ${plans.length} passes, so it is not applied to this file.`
        : `The rule goes round in a cycle: every ${period} passes it gives the same code again, so it is not applied to this file.`,
    file,
    line,
    column,
    endLine,
    endColumn,
    related: [],
    hint: 'Make the replacement something that the pattern does not match, add a `not` condition, or take away `repeat`.',
    codemod,
  };
}
