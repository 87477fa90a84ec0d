import { expect, test } from 'vitest';
import { checkChange } from '../../src/check/check.ts';
import { ModuleGraph } from '../../src/modules/graph.ts';
import { changedPaths, contentsAfter } from '../../src/plan/plan.ts';
import { runStep } from '../../src/refactor/steps.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';
import { Lines } from '../../src/text/lines.ts';

type Files = string | Record<string, string>;

/**
 * Takes a step on some files, or on one text as `a.js`. A target that starts with `#` is in the first file, and the
 * target `«»` is the stretch that those marks enclose there.
 */
export async function attempt(given: Files, step, options = {}) {
  const files = typeof given === 'string' ? { 'a.js': given } : { ...given };
  const [[path, marked]] = Object.entries(files);
  const [[kind, target]] = Object.entries<string>(step);
  files[path] = marked.replace(/[«»]/g, '');
  const place = (offset) => Object.values(new Lines(files[path]).position(offset)).join(':');
  const stretch = () =>
    `:${place(marked.indexOf('«'))}${marked.includes('»') ? `-${place(marked.indexOf('»') - 1)}` : ''}`;
  const placed = target === '«»' ? path + stretch() : target.replace(/^#/, `${path}#`);

  const graph = new ModuleGraph(memorySnapshot(files));
  const plan = await runStep(
    graph,
    { ...step, [kind]: placed },
    { codemod: 'test', message: 'Changed.', severity: 'error', strict: true, ...options },
  );
  const contents = contentsAfter(plan.changes);
  const problems = await checkChange(graph, graph.after(contents), changedPaths(plan.changes), {});
  const changed = Object.fromEntries([...contents].map(([each, bytes]) => [each, bytes?.toString()]));
  return { files, changed, diagnostics: plan.diagnostics, problems };
}

/** The text of the changed files after a step that must succeed; with their paths, if there are several. */
export async function after(given: Files, step, options = {}) {
  const { changed, diagnostics, problems } = await attempt(given, step, options);
  expect([...diagnostics, ...problems].map(({ message }) => message)).toEqual([]);
  const entries = Object.entries(changed);
  return entries.length === 1 ? entries[0][1] : entries.map(([path, text]) => `[${path}]\n${text}`).join('\n');
}

/** Makes a test of each precondition: what breaks it, the code of the refusal, the text that it points at, and the files. */
export function testRefusals(base, rows: [string, string, string, Files, object?][]) {
  for (const [what, code, at, given, step] of rows) {
    test(`refuses ${what}`, async () => {
      const { files, changed, diagnostics } = await attempt(given, { ...base, ...step });
      expect(changed).toEqual({});
      const [{ file, line, column, related, ...refusal }] = diagnostics;
      const pointed = files[file].split('\n')[line - 1].slice(column - 1, column - 1 + at.length);
      expect({ code: refusal.code, at: pointed, hasSecondPlace: related.length > 0 }, refusal.message).toEqual({
        code,
        at,
        hasSecondPlace: true,
      });
    });
  }
}

export const lines = (...texts: string[]) => `${texts.join('\n')}\n`;
