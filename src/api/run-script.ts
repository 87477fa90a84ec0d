import type { ModuleGraph } from '../modules/graph.ts';
import type { Plan } from '../plan/plan.ts';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { type Project, projectOf } from './project.ts';
import { Refusal } from './refusal.ts';
import { type RunOptions, ScriptRun } from './script-run.ts';
import type { Script } from './script.ts';

export type { RunOptions };

/** Runs a script or a refactoring on the graph's snapshot. A refusal gives a plan with diagnostics and no changes. */
export async function runScript(
  graph: ModuleGraph,
  options: RunOptions,
  body: (project: Project) => unknown,
): Promise<Plan> {
  const run = new ScriptRun(graph, options);
  try {
    await body(projectOf(run));
    return run.plan();
  } catch (thrown) {
    if (thrown instanceof Refusal) return run.refused(thrown);
    throw thrown;
  }
}

/** The first phase of a script, for one file. The fact is a copy, so that one thread behaves as many do. */
export async function gatherFact<Fact>(
  graph: ModuleGraph,
  options: RunOptions,
  path: string,
  script: Script<unknown, Fact>,
): Promise<Fact | undefined> {
  let fact: Fact | undefined;
  const { changes, diagnostics } = await runScript(graph, options, async (project) => {
    fact = await script.gather?.(project.file(path), project);
  });
  const who = `\`gather\` of ${options.codemod}, in ${path},`;
  if (changes.length > 0 || diagnostics.length > 0) {
    const what = diagnostics[0] ? `reported "${diagnostics[0].message}"` : 'made an edit';
    throw new RegraftError(`${who} ${what}.`, 'Return a fact from `gather`, and edit or report in `act`.');
  }
  try {
    return structuredClone(fact);
  } catch (thrown) {
    throw new RegraftError(`${who} gave what cannot be copied: ${messageOf(thrown)}`, 'Return plain data.');
  }
}
