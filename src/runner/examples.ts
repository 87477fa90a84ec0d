import { posix } from 'node:path';
import { checkChange } from '../check/check.ts';
import type { Example } from '../codemod/codemod.ts';
import { DEFAULT_LIMITS } from '../codemod/config.ts';
import type { Loader } from '../codemod/loader.ts';
import { prepareCodemod } from '../codemod/prepare.ts';
import type { Recipe } from '../codemod/recipe.ts';
import { ModuleGraph } from '../modules/graph.ts';
import { formatPlace } from '../plan/diagnostic.ts';
import { contentsAfter, type Plan } from '../plan/plan.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { memorySnapshot } from '../snapshot/overlay.ts';
import { readText } from '../snapshot/snapshot.ts';
import { Source } from '../syntax/source.ts';
import { createEngine } from './engine.ts';
import { planCodemods } from './stages.ts';

/** A file that came out otherwise than it should. `null` stands for no file. */
export interface Mismatch {
  path: string;
  expected: string | null;
  actual: string | null;
}

export interface ExampleResult {
  name: string;
  /** Nothing if it passed. */
  failure?: { reason: string; mismatches: Mismatch[] };
  /** What `after` would have to be, if it is wrong and the output is sound. */
  after?: Example['after'];
}

export function exampleName({ name }: Example, index: number): string {
  return name ?? `example ${index + 1}`;
}

/**
 * Runs one example in memory. One of a single file lies on top of `repository`, so that a rule's imports find their
 * modules; one of several files stands alone.
 */
export async function runExample(
  loader: Loader,
  recipe: Recipe,
  example: Example,
  name: string,
  repository?: ModuleGraph,
): Promise<ExampleResult> {
  try {
    return { name, ...(await judge(loader, recipe, example, repository)) };
  } catch (error) {
    if (!(error instanceof RegraftError)) throw error;
    return { name, failure: { reason: error.message, mismatches: [] } };
  }
}

async function judge(
  loader: Loader,
  { origin, use }: Recipe,
  example: Example,
  repository: ModuleGraph | undefined,
): Promise<Omit<ExampleResult, 'name'>> {
  const single = typeof example.before === 'string' ? (example.file ?? nameFor(example.before)) : undefined;
  const inFolder = <T>(files: string | Readonly<Record<string, T>>): Map<string, T | string> =>
    new Map<string, T | string>(
      Object.entries(typeof files === 'string' ? { [single ?? '']: files } : files).map(([path, text]) => [
        posix.join(use.folder, path),
        text,
      ]),
    );
  const before = inFolder(example.before);
  const base = (single && repository) || new ModuleGraph(memorySnapshot({}));
  const graph = base.after(new Map([...before].map(([path, text]) => [path, Buffer.from(text)])));

  const prepared = await prepareCodemod(loader, {
    origin,
    use: { folder: use.folder, options: { ...use.options, ...example.options } },
  });
  // A file that the example did not name cannot be expected to fit the `files` globs.
  const anywhere = single && !example.file ? { appliesTo: () => true } : {};
  const codemods = [{ ...prepared, ...anywhere, rules: prepared.rules.map((rule) => ({ ...rule, ...anywhere })) }];
  const planOn = async (files: ModuleGraph, paths: string[]): Promise<Plan> => {
    const engine = createEngine({ root: loader.root, graph: files, codemods, limits: DEFAULT_LIMITS });
    return (await planCodemods(engine, paths.sort())).plan;
  };

  const plan = await planOn(graph, [...before.keys()]);
  const contents = contentsAfter(plan.changes);
  const result = graph.after(contents);
  const textIn = ({ snapshot }: ModuleGraph, path: string): string | null => readText(snapshot, path)?.text ?? null;
  const expected = new Map<string, string | null>([...before, ...inFolder(example.after ?? {})]);
  const paths = [...new Set([...expected.keys(), ...(single ? [] : contents.keys())])];
  const mismatches = paths
    .map((path) => ({ path, expected: expected.get(path) ?? null, actual: textIn(result, path) }))
    .filter((file) => comparable(file.expected) !== comparable(file.actual));
  const fail = (reason: string, files: Mismatch[] = []) => ({ failure: { reason, mismatches: files } });

  const problems = await checkChange(graph, result, [...contents.keys()].sort(), {});
  const broken =
    [...plan.diagnostics, ...problems].find(({ code }) => code === 'syntax-error') ??
    (single ? undefined : problems[0]);
  if (broken) return fail(`${formatPlace(broken)} ${broken.code}: ${broken.message}`, mismatches);
  const codes = plan.diagnostics.map(({ code }) => code);
  if (example.reports && codes.join() !== example.reports.join()) {
    return fail(`It reported [${codes.join(', ')}], not [${example.reports.join(', ')}].`);
  }
  if (mismatches.length > 0) {
    const changed = [...contents.keys()].map((path) => [posix.relative(use.folder, path), textIn(result, path)]);
    const after = single ? (mismatches[0]!.actual ?? undefined) : Object.fromEntries(changed);
    const said = plan.diagnostics.map(({ code, message }) => ` It reported ${code}: ${message}`).join('');
    return { after, failure: { reason: `The result is not what \`after\` says.${said}`, mismatches } };
  }
  if (prepared.definition.idempotent === false || plan.changes.length === 0) return {};

  const again = contentsAfter(
    (
      await planOn(
        result,
        paths.filter((path) => result.snapshot.has(path)),
      )
    ).changes,
  );
  if (again.size === 0) return {};
  return fail(
    'The codemod changes its own output again, so a hook would apply it on every commit. Narrow it, or say `idempotent: false`.',
    [...again].map(([path, bytes]) => ({ path, expected: textIn(result, path), actual: bytes?.toString() ?? null })),
  );
}

/** TSX reads nearly all JavaScript and TypeScript; `<T>x` is the exception. */
export function nameFor(text: string): string {
  return (
    ['example.tsx', 'example.ts', 'example.js'].find((name) => !new Source(name, text, { analyze: false }).problem) ??
    'example.tsx'
  );
}

/** YAML decides by its block style whether a text ends in a line break, and git by its settings what kind of one. */
function comparable(text: string | null): string | undefined {
  return text?.replaceAll('\r\n', '\n').trimEnd();
}
