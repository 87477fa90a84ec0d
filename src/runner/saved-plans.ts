import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { mergePlans } from '../migrate/merge-plans.ts';
import {
  formatPlanFile,
  looksLikePlanFile,
  parsePlanFile,
  type SavedPlan,
  type ShardOfRun,
} from '../migrate/plan-file.ts';
import { hasErrors } from '../plan/diagnostic.ts';
import { emptyPlan, type Plan } from '../plan/plan.ts';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { decodeText } from '../text/encoding.ts';
import { type Conclusion, formatted, outcomeOf, problemsOf } from './conclude.ts';
import type { Context } from './context.ts';
import { deliver, type Delivery } from './deliver.ts';
import type { Outcome } from './outcome.ts';

/** Saves a plan instead of writing it. A shard's is not checked: it may pass only together with the others. */
export async function savePlan(
  context: Context,
  unformatted: Plan,
  file: string,
  shard: ShardOfRun | undefined,
  conclusion: Conclusion,
): Promise<Outcome> {
  const plan = await formatted(context, unformatted, conclusion);
  const problems = shard ? [] : await problemsOf(context, plan, conclusion);
  if (hasErrors(problems)) return outcomeOf(context, plan, 'refused', problems);
  onDisk(`The plan cannot be saved as ${file}`, () => {
    const existing = statSync(file, { throwIfNoEntry: false });
    if (existing?.isFile() && existing.size > 0 && !looksLikePlanFile(readFileSync(file, 'utf8'))) {
      throw new Error('that file exists, and is not a plan');
    }
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, formatPlanFile(plan, shard));
  });
  const outcome = outcomeOf(context, plan, 'previewed', problems);
  outcome.notes.push(
    `Saved the plan as ${file}. \`regraft apply\` ${shard ? "checks and writes it with the other shards'" : 'writes it'}.`,
  );
  return outcome;
}

/** Merges the plans in these files and folders, then checks once and writes once. */
export async function applyPlans(context: Context, names: readonly string[], delivery: Delivery): Promise<Outcome> {
  const merged = mergePlans(names.flatMap(readPlans), context.graph.snapshot);
  if ('refusals' in merged) return outcomeOf(context, emptyPlan(), 'refused', merged.refusals);
  return deliver(context, merged.plan, { ...delivery, isFormatted: true });
}

function readPlans(name: string): SavedPlan[] {
  const failure = `The plan ${name} cannot be read`;
  const textOf = (file: string): string => decodeText(onDisk(failure, () => readFileSync(file))).text;
  if (!onDisk(failure, () => statSync(name)).isDirectory()) return [parsePlanFile(textOf(name), name)];
  // A CI service puts each job's artifact into a folder of its own.
  const entries = onDisk(failure, () => readdirSync(name, { recursive: true, encoding: 'utf8' }));
  const files = entries.filter((entry) => entry.endsWith('.json')).map((entry) => join(name, entry));
  if (files.length === 0)
    throw new RegraftError(`The folder ${name} holds no plan.`, 'In a folder, plans must be named *.json.');
  return files.sort().map((file) => parsePlanFile(textOf(file), file));
}

function onDisk<T>(failure: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new RegraftError(`${failure}: ${missing ? 'there is no such file' : messageOf(error)}.`);
  }
}
