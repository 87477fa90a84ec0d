import type { RunOptions } from '../api/run-script.ts';
import { isSuppressed } from '../enforce/suppressions.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import type { Plan } from '../plan/plan.ts';
import type { Source } from '../syntax/source.ts';
import type { Encoding } from '../text/encoding.ts';
import { codemodFailure } from './failure.ts';
import type { PreparedCodemod } from './prepare.ts';
import { withinTime } from './time-limit.ts';

/** What a codemod runs under. */
export interface Conditions {
  /** The repository's folder on disk. */
  root: string;
  graph(): ModuleGraph;
  secondsPerFile: number;
  /** Runs a codemod's part in such a way that it is named if it throws or hangs. */
  guard<T>(codemod: PreparedCodemod, path: string | undefined, work: () => T | Promise<T>): Promise<T>;
}

/** Applies the rules of several codemods together. Of codemods with code of their own, there is only ever one. */
export async function runRules(
  codemods: readonly PreparedCodemod[],
  source: Source,
  encoding: Encoding,
  { root, graph, guard, secondsPerFile }: Conditions,
): Promise<{ plan: Plan; source: Source }> {
  const { applyRules } = await import('../pattern/apply-rules.ts');
  const types = codemods.some(({ asksTypes }) => asksTypes) ? await import('../api/types/type-oracle.ts') : undefined;
  const rules = codemods.flatMap((codemod) => codemod.rules);
  const apply = () =>
    applyRules(source, rules, {
      encoding,
      graph,
      isSuppressed,
      hasType: types?.typeConditions(graph().snapshot, root),
    });
  // A regular expression is the one thing in a YAML codemod that can run for ever.
  const risky = codemods.find(({ hasRegex }) => hasRegex);
  return guard(risky ?? codemods[0]!, source.path, risky && !types ? () => withinTime(secondsPerFile, apply) : apply);
}

export async function runTransform(codemod: PreparedCodemod, source: Source, conditions: Conditions): Promise<Plan> {
  const { runScript } = await import('../api/run-script.ts');
  const options = { ...scriptOptions(codemod, conditions), sources: [source] };
  let returned: unknown;
  const plan = await conditions.guard(codemod, source.path, () =>
    runScript(conditions.graph(), options, async (project) => {
      returned = await codemod.definition.transform!(project.file(source.path), project);
    }),
  );
  // A jscodeshift transform returns the new text. One that has edited may return a string by chance.
  const isIdle = plan.changes.length === 0 && plan.diagnostics.length === 0;
  if (isIdle && typeof returned === 'string' && returned !== source.text) {
    const hint = 'Edit with `file.replace(node, text)`, or set the whole text with `project.write(file.path, text)`.';
    throw codemodFailure(codemod.name, source.path, '`transform` returned text, which regraft does not use.', hint);
  }
  return plan;
}

export async function runGather(codemod: PreparedCodemod, source: Source, conditions: Conditions): Promise<unknown> {
  const { gatherFact } = await import('../api/run-script.ts');
  const options = { ...scriptOptions(codemod, conditions), sources: [source] };
  return conditions.guard(codemod, source.path, () =>
    gatherFact(conditions.graph(), options, source.path, codemod.definition),
  );
}

export async function runAct(
  codemod: PreparedCodemod,
  facts: ReadonlyMap<string, unknown>,
  conditions: Conditions,
): Promise<Plan> {
  const { runScript } = await import('../api/run-script.ts');
  return conditions.guard(codemod, undefined, () =>
    runScript(conditions.graph(), scriptOptions(codemod, conditions), (project) =>
      codemod.definition.act!(facts, project),
    ),
  );
}

export function scriptOptions(
  { name, message, severity, options, recipe }: PreparedCodemod,
  { root }: { root: string },
): RunOptions {
  return { codemod: name, message, severity, options, isSuppressed, root, folder: recipe.use.folder };
}

/** Says that codemods could not work on a file that does not parse. */
export function unreadable(source: Source): Diagnostic {
  const problem = source.problem!;
  const code = problem.kind === 'limit' ? 'too-complex' : 'syntax-error';
  const hint = 'No codemod was run on this file. Mend it, or list it under `ignore` in the config.';
  return { code, severity: 'error', message: problem.message, ...source.placeOf(problem), related: [], hint };
}
