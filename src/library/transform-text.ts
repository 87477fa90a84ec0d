import type { AnyCodemod } from '../codemod/codemod.ts';
import { DEFAULT_LIMITS } from '../codemod/config.ts';
import { unreadable } from '../codemod/invoke.ts';
import { Loader } from '../codemod/loader.ts';
import type { OptionValues } from '../codemod/options.ts';
import { prepareCodemod } from '../codemod/prepare.ts';
import { ModuleGraph } from '../modules/graph.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import { bytesAfter } from '../plan/plan.ts';
import { createEngine } from '../runner/engine.ts';
import { nameFor } from '../runner/examples.ts';
import { planCodemods } from '../runner/stages.ts';
import { memorySnapshot } from '../snapshot/overlay.ts';
import { Source } from '../syntax/source.ts';
import { library, recipesOf } from './recipes.ts';

export interface TransformOptions {
  /** Decides the dialect, and whether `files` globs apply. By default, a name under which the text parses. */
  path?: string;
  options?: OptionValues;
}

export interface TransformResult {
  text: string;
  changed: boolean;
  /** Findings, withheld fixes and refusals. */
  diagnostics: Diagnostic[];
}

export async function transformText(
  text: string,
  codemod: AnyCodemod | string,
  { path = nameFor(text), options }: TransformOptions,
): Promise<TransformResult> {
  const root = process.cwd();
  const loader = new Loader(root, library);
  const recipes = await recipesOf(loader, codemod, root, { folder: '', options });
  const codemods = await Promise.all(recipes.map((recipe) => prepareCodemod(loader, recipe)));
  const graph = new ModuleGraph(memorySnapshot({ [path]: text }));
  const { plan } = await planCodemods(createEngine({ root, graph, codemods, limits: DEFAULT_LIMITS }), [path]);
  const { diagnostics } = plan;

  const change = plan.changes.find((each) => each.path === path);
  if (!change) return { text, changed: false, diagnostics };
  const result = new Source(path, bytesAfter(change)?.toString() ?? '', { analyze: false });
  if (!result.problem || graph.summary(path).format === 'opaque')
    return { text: result.text, changed: true, diagnostics };
  const broken = { ...unreadable(result), hint: 'The result would not parse, so the text is left as it was.' };
  return { text, changed: false, diagnostics: [...diagnostics, broken] };
}
