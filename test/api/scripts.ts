import { runScript } from '../../src/api/run-script.ts';
import type { File, Project } from '../../src/index.ts';
import { isSuppressed } from '../../src/enforce/suppressions.ts';
import { ModuleGraph } from '../../src/modules/graph.ts';
import { contentsAfter } from '../../src/plan/plan.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';

type Files = string | Record<string, string>;
type Body<T = unknown> = (file: File, project: Project) => T;

/** Runs a script on the first of some files, or on one text as `a.tsx`. `after` has what changed, `null` if gone. */
export async function run(given: Files, body: Body, options = {}) {
  const files = typeof given === 'string' ? { 'a.tsx': given } : given;
  const [first] = Object.keys(files);
  const plan = await runScript(
    new ModuleGraph(memorySnapshot(files)),
    { codemod: 'test', message: 'Changed.', severity: 'error', isSuppressed, ...options },
    (project) => body(project.file(first), project),
  );
  const after = Object.fromEntries(
    [...contentsAfter(plan.changes)].map(([path, bytes]) => [path, bytes?.toString() ?? null]),
  );
  return { ...plan, after, text: after[first] ?? files[first], codes: plan.diagnostics.map(({ code }) => code) };
}

/** The text of the first file after a script that reports nothing. */
export async function edit(files: Files, body: Body) {
  const { text, diagnostics } = await run(files, body);
  if (diagnostics[0]) throw new Error(diagnostics[0].message);
  return text;
}

/** What a script returns. */
export async function ask<T>(files: Files, body: Body<T>) {
  let answer: T | undefined;
  await edit(files, (file, project) => (answer = body(file, project)));
  return answer;
}

/** The innermost node with this text, at its first or a later occurrence. */
export function node(file: File, text: string, occurrence = 0) {
  let start = -1;
  for (let count = 0; count <= occurrence; count++) start = file.source.indexOf(text, start + 1);
  return file.nodeAt(start, start + text.length);
}

export const top = (file: File, name: string) => file.names.lookup(name) ?? file.names.lookup(name, undefined, 'type');
