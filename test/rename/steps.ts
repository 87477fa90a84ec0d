import { expect } from 'vitest';
import { checkChange } from '../../src/check/check.ts';
import { DEFAULT_LIMITS } from '../../src/codemod/config.ts';
import { ModuleGraph } from '../../src/modules/graph.ts';
import { formatPlace } from '../../src/plan/diagnostic.ts';
import { changedPaths, contentsAfter } from '../../src/plan/plan.ts';
import { runStep } from '../../src/refactor/steps.ts';
import { createEngine } from '../../src/runner/engine.ts';
import { scoutsOf } from '../../src/runner/scouts.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';

/**
 * Takes a step on files in memory. `changed` has the new texts, and `null` for a file that is gone. A rename is taken
 * twice, since scouts must make no difference.
 */
export async function take(files, step, options = {}) {
  const outcome = await takeOn(new ModuleGraph(memorySnapshot(files)), files, step, options);
  if (!('rename' in step)) return outcome;
  const graph = new ModuleGraph(memorySnapshot(files));
  const scouts = scoutsOf(createEngine({ root: '', graph, codemods: [], limits: DEFAULT_LIMITS }));
  expect(await takeOn(graph, files, step, { ...options, scouts })).toEqual(outcome);
  return outcome;
}

async function takeOn(graph, files, step, options) {
  const plan = await runStep(graph, step, { codemod: 'step', message: 'A step.', severity: 'error', ...options });
  const contents = contentsAfter(plan.changes);
  const moved = new Map(plan.changes.flatMap((change) => (change.kind === 'move' ? [[change.path, change.to]] : [])));
  const problems = await checkChange(graph, graph.after(contents), changedPaths(plan.changes), { moved });
  const changed = Object.fromEntries([...contents].map(([path, bytes]) => [path, bytes?.toString() ?? null]));
  const after = Object.fromEntries(Object.entries({ ...files, ...changed }).filter(([, text]) => text !== null));
  return { changed, after, problems, diagnostics: plan.diagnostics };
}

/** What a step changes. It must pass the check, and be a no-op the second time. */
export async function changesOf(files, step) {
  const { changed, after, problems, diagnostics } = await take(files, step);
  const errors = [...diagnostics.filter(({ severity }) => severity === 'error'), ...problems];
  expect(
    errors.map((error) => `${formatPlace(error)} ${error.message}`),
    JSON.stringify(changed),
  ).toEqual([]);
  if (!/:\d/.test(Object.values(step)[0]))
    expect(await take(after, step)).toMatchObject({
      changed: expect.toSatisfy((again) => Object.keys(again).length === 0),
    });
  return changed;
}

/** Each reason for which a step refuses, as its code and its places. */
export async function refusalsOf(files, step) {
  const { changed, diagnostics } = await take(files, step);
  expect(changed).toEqual({});
  return diagnostics.map((each) => [each.code, ...[each, ...each.related].map(formatPlace)].join(' '));
}
