import { describe, expect, test } from 'vitest';
import { ModuleGraph } from '../../src/modules/graph.ts';
import { applyRules } from '../../src/pattern/apply-rules.ts';
import { findMatches } from '../../src/pattern/find.ts';
import { compileRule } from '../../src/pattern/rule.ts';
import { textAfter } from '../../src/plan/plan.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';
import { Source } from '../../src/syntax/source.ts';

export const compile = (spec) => compileRule(typeof spec === 'string' ? { match: spec } : spec, { folder: '' });

function open(text, { path = 'a.tsx', files = {} }) {
  const source = new Source(path, text);
  if (source.problem) throw new Error(`The input does not parse: ${source.problem.message}`);
  const graph = new ModuleGraph(memorySnapshot({ ...files, [path]: text }));
  return { source, context: { graph: () => graph } };
}

/** The text of each match. */
export function found(spec, text, options = {}) {
  const { source, context } = open(text, options);
  const rule = compile(spec);
  const matches = findMatches(source, rule, context);
  if (matches.length > 0 && !rule.mayMatch(text)) throw new Error('The file would have been skipped unread');
  return matches.map((match) => source.textOf(match));
}

/** Applies one rule or several. `text` is what the plan gives, and `codes` are those of its diagnostics. */
export function apply(specs, text, options = {}) {
  const { source, context } = open(text, options);
  const { plan, source: result } = applyRules(source, [specs].flat().map(compile), context);
  const planned = plan.changes.length > 0 ? textAfter(plan.changes[0]) : text;
  if (planned !== result.text) throw new Error('The plan and the resulting source differ');
  return { text: planned, codes: plan.diagnostics.map(({ code }) => code), plan };
}

/** A test for each row of pattern, replacement, input and output. An output such as `!would-drop` is a refusal. */
export function rewrites(name, rows) {
  describe(name, () => {
    for (const [match, replace, before, after, options] of rows) {
      test(`${match} → ${replace} in ${before}`, () => {
        const { text, codes, plan } = apply({ match, replace, ...options?.rule }, before, options);
        const isRefusal = /^![a-z]+(?:-[a-z]+)?$/.test(after);
        const got = JSON.stringify([text, ...plan.diagnostics.map(({ message }) => message)]);
        expect({ text, codes }, got).toEqual(
          isRefusal ? { text: before, codes: [after.slice(1)] } : { text: after, codes: [] },
        );
      });
    }
  });
}
