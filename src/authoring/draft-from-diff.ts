import { rangeOf } from '../text/ranges.ts';
import { posix } from 'node:path';
import type { Codemod, Example } from '../codemod/codemod.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import { readSource } from '../modules/summary-store.ts';
import { applyRules } from '../pattern/apply-rules.ts';
import { isStatementType } from '../pattern/kinds.ts';
import { compileRule } from '../pattern/rule.ts';
import type { RuleSpec } from '../pattern/spec.ts';
import { importsAtHead } from '../pattern/template.ts';
import type { Place } from '../plan/diagnostic.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Context } from '../runner/context.ts';
import { nameFor } from '../runner/examples.ts';
import type { Node } from '../syntax/nodes.ts';
import { Source } from '../syntax/source.ts';
import { type DraftRule, flushLeft, generalise, importsFor, ownerOf, type Versions } from './generalise.ts';
import { type HandEdit, handEdits } from './tree-diff.ts';
import { PatternError } from '../pattern/pattern-error.ts';

export interface Drafted {
  codemod: Codemod;
  edits: number;
  /** Edits that gave no rule, such as new code with nothing to say where it belongs. */
  leftOut: Place[];
}

const EXAMPLES_PER_RULE = 3;
const LONGEST_EXAMPLE = 12;

/** Drafts a codemod from the edits that are not committed yet. The context is that of the changed files. */
export function draftFromDiff({ selection, files, graph, config }: Context, name: string): Drafted {
  const { before, renames } = selection.change!;
  const oldPaths = new Map([...renames].map(([from, to]) => [to, from]));
  const drafts = new Map<string, { rule: RuleSpec; inputs: Set<string> }>();
  const leftOut: Place[] = [];
  let edits = 0;
  for (const path of files) {
    const [old, now] = [readSource(before, oldPaths.get(path) ?? path), graph.source(path)];
    if (!old || !now || old.problem) continue;
    if (now.problem)
      throw new RegraftError(`${path}:${now.placeOf(now.problem).line} does not parse: ${now.problem.message}`);
    const versions = { old, now, graph, folder: config.folder };
    for (const edit of handEdits(old, now)) {
      const rule = edit.before.length > 0 ? generalise(edit, versions) : undefined;
      const input =
        rule && inputsFor(edit, versions).find((text) => (run([rule], text, graph, config.folder) ?? text) !== text);
      if (!rule || input === undefined) {
        leftOut.push(edit.after.length > 0 ? now.placeOf(rangeOf(edit.after)) : old.placeOf(rangeOf(edit.before)));
        continue;
      }
      const key = `${rule.match}\0${JSON.stringify(rule.inside)}\0${rule.replace}`.replace(/[\s;]/g, '');
      if (!drafts.has(key)) drafts.set(key, { rule: settled(rule, input, graph, config.folder), inputs: new Set() });
      drafts.get(key)!.inputs.add(input);
      edits++;
    }
  }
  if (drafts.size === 0) {
    const message =
      leftOut.length > 0
        ? 'None of the uncommitted edits can be made into a rule.'
        : 'There is no uncommitted edit to learn from.';
    throw new RegraftError(message, 'Change or delete some code by hand, as the codemod should, and run this again.');
  }

  const rules = [...drafts.values()].map(({ rule }) => rule);
  const inputs = new Set([...drafts.values()].flatMap((draft) => [...draft.inputs].slice(0, EXAMPLES_PER_RULE)));
  const examples = [...inputs].map(
    (text) => ({ before: text, after: run(rules, text, graph, config.folder)! }) satisfies Example,
  );
  const isIdempotent = examples.every(({ after }) => run(rules, after, graph, config.folder) === after);
  return { codemod: { name, ...(isIdempotent ? {} : { idempotent: false }), rules, examples }, edits, leftOut };
}

/** What some rules make of an example. Nothing if one of them is no valid rule, or the example does not parse. */
function run(rules: readonly RuleSpec[], text: string, graph: ModuleGraph, folder: string): string | undefined {
  const source = new Source(posix.join(folder, nameFor(text)), text);
  if (source.problem) return undefined;
  const withExample = graph.after(new Map([[source.path, Buffer.from(text)]]));
  try {
    return applyRules(
      source,
      rules.map((rule) => compileRule(rule, { folder })),
      { graph: () => withExample },
    ).source.text;
  } catch (error) {
    if (error instanceof PatternError) return undefined;
    throw error;
  }
}

/** A rule that wraps what it matched would match again, at every commit. If a `not` can stop that, it gets one. */
function settled(rule: DraftRule, input: string, graph: ModuleGraph, folder: string): RuleSpec {
  const done = rule.replace.replace(/(\$+)[A-Z]\w*/g, (_, dollars: string) => (dollars === '$' ? '$_' : dollars));
  const { end } = importsAtHead(done);
  const guards = [
    {},
    { not: done },
    { not: { inside: done } },
    { not: { follows: done.slice(end).trim().split('\n')[0]! } },
  ];
  const { replace, ...sought } = rule;
  const output = run([rule], input, graph, folder)!;
  const holds = (guarded: RuleSpec): boolean =>
    [input, output].every((text) => run([guarded], text, graph, folder) === output);
  return guards.map((guard) => ({ ...sought, ...guard, replace })).find(holds) ?? rule;
}

/** Texts that could show an edit as an example: its statement if that is short, or else the edited code alone. */
function inputsFor({ before }: HandEdit, versions: Versions): string[] {
  const { old } = versions;
  let statement: Node | undefined = before[0];
  while (statement && !isStatementType(statement.type)) statement = old.parentOf(statement);
  const textOf = (nodes: readonly Node[], frame = '…'): string => {
    const range = rangeOf(nodes);
    return `${importsFor(old, range, [], versions)}${frame.replace('…', () => flushLeft(old, range, old.textOf(range)))}\n`;
  };
  const whole = statement && before.length === 1 ? [textOf([statement])] : [];
  const frames = [
    ownerOf(old, before[0]!)?.frame ?? '…',
    '…',
    'x = …;',
    'x = { … };',
    'class A {\n…\n}',
    'let x: …;',
    '<a … />;',
    'async function* f() {\n…\n}',
  ];
  return [
    ...whole.filter((text) => text.split('\n').length <= LONGEST_EXAMPLE),
    ...frames.map((frame) => textOf(before, frame)),
  ];
}
