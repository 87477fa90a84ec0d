import type { PreparedCodemod } from '../codemod/prepare.ts';
import { isSuppressed } from '../enforce/suppressions.ts';
import { pathFromRoot } from '../git/named-paths.ts';
import { textOfCapture } from '../pattern/captures.ts';
import { findMatches, type Match, type MatchContext } from '../pattern/find.ts';
import { spellHole } from '../pattern/holes.ts';
import { nearestMiss } from '../pattern/mismatch.ts';
import { outcomeOf } from '../pattern/outcomes.ts';
import { applyFixes } from '../pattern/round.ts';
import type { Rule } from '../pattern/rule.ts';
import type { Shape } from '../pattern/shape.ts';
import type { Form } from '../pattern/template.ts';
import type { Place } from '../plan/diagnostic.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { type Context, ignoring } from '../runner/context.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { applyEdits, type Range } from '../text/edits.ts';
import { nearestWord } from '../text/nearest-word.ts';

/** A node of a pattern. `field` is where it stands in its parent. */
export interface TreeNode {
  field: string;
  kind: string;
  /** A name, a value, a hole, or keywords such as `async`. */
  detail: string;
  children: TreeNode[];
}

export interface ExplainedReading {
  pattern: string;
  category: string;
  tree: TreeNode[];
  /** A file that lacks one of these is not parsed. */
  tokens: readonly string[];
}

export interface Verdict extends Place {
  matches: boolean;
  /** Why it does not match, or why the match leads to no change. */
  reason?: string;
  /** The line of the place. */
  excerpt: string;
  captures?: Record<string, string>;
  /** The lines of the match once its fix is made. */
  becomes?: string;
}

export interface ExplainedRule {
  codemod: string;
  /** From 1. */
  rule: number;
  readings: ExplainedReading[];
  verdicts: Verdict[];
}

/** A file, a line of it, or a position. */
interface Spot {
  source: Source;
  range: Range | undefined;
}

const MOST_MATCHES_SHOWN = 5;

/** Whether an operand of `explain` names a place, and not a codemod or a pattern. */
export function isPlace(operand: string): boolean {
  return /^[^$()\n]*:\d+(?::\d+)?$/.test(operand) || /\.(?:[cm]?[jt]sx?|vue|svelte|astro):\d+(?::\d+)?$/.test(operand);
}

/** How each rule of the context's codemods was read, and what it makes of a place. Each rule is tried by itself. */
export async function explain(context: Context, place: string | undefined): Promise<ExplainedRule[]> {
  const { codemods, graph, root } = context;
  if (!codemods.some(({ rules }) => rules.length > 0)) {
    const names = codemods.map(({ name }) => name).join(', ');
    const message = names ? `There is no pattern to explain in ${names}.` : 'There is no pattern to explain.';
    throw new RegraftError(
      message,
      "Give one with -p, such as `regraft explain -p 'pay($X)' src/a.js:3`, or a codemod with -t.",
    );
  }
  const spot = place === undefined ? undefined : locate(context, place);
  const types =
    spot && codemods.some(({ asksTypes }) => asksTypes) ? await import('../api/types/type-oracle.ts') : undefined;
  const matching = { graph: () => graph, hasType: types?.typeConditions(graph.snapshot, root) };
  return codemods.flatMap((codemod) =>
    codemod.rules.map((rule, index) => ({
      codemod: codemod.name,
      rule: index + 1,
      readings: rule.variants.map(({ pattern, form, tokens }) => ({
        pattern: pattern.text.trim(),
        category: form.category,
        tree: treeOf(form),
        tokens: tokens.map(({ text }) => text),
      })),
      verdicts: spot ? judge(spot, rule, exclusionOf(context, codemod, rule, spot.source.path), matching) : [],
    })),
  );
}

function locate({ repository, graph }: Context, place: string): Spot {
  const [, typed = place, line, column] = /^(.*?)(?::(\d+)(?::(\d+))?)?$/s.exec(place) ?? [];
  const path = pathFromRoot(repository, typed);
  const source = graph.source(path);
  if (!source) {
    const nearest = nearestWord(path, graph.modules());
    throw new RegraftError(
      `${typed} is not a source file that git tracks or would add.`,
      nearest && `Did you mean ${nearest}?`,
    );
  }
  if (source.problem) {
    throw new RegraftError(`${path}:${source.placeOf(source.problem).line} does not parse: ${source.problem.message}`);
  }
  if (line === undefined) return { source, range: undefined };
  const start = source.lines.offset({ line: Number(line), column: Number(column ?? 1) });
  if (start === undefined)
    throw new RegraftError(`${path} has no ${column ? `column ${column} in ` : ''}line ${line}.`);
  return { source, range: { start, end: start + (column ? 1 : source.lines.text(Number(line)).length) } };
}

function exclusionOf({ config }: Context, codemod: PreparedCodemod, rule: Rule, path: string): string | undefined {
  if (ignoring([config.ignore ?? []].flat(), config.folder)(path)) return 'The config lists this file under `ignore`.';
  if (!codemod.appliesTo(path)) return "This file is not among the codemod's `files`.";
  return rule.appliesTo(path) ? undefined : "This file is not among the rule's `files`.";
}

function judge({ source, range }: Spot, rule: Rule, exclusion: string | undefined, context: MatchContext): Verdict[] {
  const at = (where: Range): Place & { excerpt: string } => {
    const place = source.placeOf(where);
    return { ...place, excerpt: source.lines.text(place.line) };
  };
  const whole = range ?? { start: 0, end: 0 };
  if (exclusion) return [{ ...at(whole), matches: false, reason: exclusion }];
  const isNear = (node: Range): boolean => !range || (node.start < range.end && range.start < node.end);
  const matches = findMatches(source, rule, context).filter(isNear);
  if (matches.length > 0) {
    return matches.slice(0, MOST_MATCHES_SHOWN).map((match) => ({
      ...at(match),
      matches: true,
      captures: Object.fromEntries(
        [...match.captures].map(([, capture]) => [spellHole(capture.shape.hole!), textOfCapture(source, capture)]),
      ),
      ...fateOf(source, rule, match, context),
    }));
  }
  // Code that starts at the place is what the user means, even if something around it comes closer to the pattern.
  const startsHere = (node: Node): boolean => isNear(node) && source.lines.position(node.start).line === at(whole).line;
  const miss = (range && nearestMiss(source, rule, context, startsHere)) ?? nearestMiss(source, rule, context, isNear);
  return [{ ...at(miss?.at ?? whole), matches: false, reason: miss?.reason ?? 'There is no code here.' }];
}

function fateOf(source: Source, rule: Rule, match: Match, context: MatchContext): Pick<Verdict, 'reason' | 'becomes'> {
  if (isSuppressed(rule.codemod, source, match.start)) return { reason: 'A `regraft-ignore` comment suppresses it.' };
  if (rule.spec.replace === undefined) return {};
  const { fixes, diagnostics } = outcomeOf(source, rule, [match.nodes[0]!], context, new Map());
  const { plan } = applyFixes(source, fixes, { graph: context.graph, encoding: 'utf-8', analyze: false });
  const [refusal] = [...diagnostics, ...plan.diagnostics];
  if (refusal) return { reason: `${refusal.code}: ${refusal.message}` };
  const [change] = plan.changes;
  if (change?.kind !== 'edit') return { reason: 'The replacement changes nothing here.' };
  const start = source.text.lastIndexOf('\n', match.start) + 1;
  const end = match.end + source.text.slice(match.end).search(/\r?\n|$/);
  const own = change.edits.filter((edit) => edit.start <= end && start <= edit.end);
  const shifted = own.map((edit) => ({
    start: Math.max(0, edit.start - start),
    end: edit.end - start,
    text: edit.text,
  }));
  return { becomes: applyEdits(source.text.slice(start, end), shifted) };
}

function treeOf({ shapes }: Form): TreeNode[] {
  const describe = (shape: Shape): TreeNode => ({
    field: shape.parent ? shape.key : '',
    kind: shape.hole ? 'hole' : shape.type,
    detail: detailOf(shape),
    children: shape.fields.flatMap(({ child, items }) => items ?? child ?? []).map(describe),
  });
  return shapes.map(describe);
}

function detailOf({ hole, quoted, imported, global, label, traits, reading, start, end }: Shape): string {
  if (hole)
    return `${spellHole(hole)}, ${quoted ? 'the text between the quotes' : hole.run ? 'any number of nodes' : 'one node'}`;
  if (imported) return `${label}, whatever refers to \`${imported.name}\` of '${imported.specifier}'`;
  if (/^\$+[a-z]/.test(label ?? '')) return `${label}, a name: holes are upper case`;
  if (label !== undefined) return `${reading.text.slice(start, end)}${global ? ', where it is not shadowed' : ''}`;
  const written = traits.filter(([, value]) => value && value !== 'init');
  return written.map(([key, value]) => (value === true ? key : value)).join(' ');
}
