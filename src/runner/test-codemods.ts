import { RegraftError } from '../plan/regraft-error.ts';
import type { Context } from './context.ts';
import { exampleName, type ExampleResult, runExample } from './examples.ts';

export interface CodemodResults {
  codemod: string;
  examples: (ExampleResult & { updated?: boolean })[];
}

/** Runs the examples of the context's codemods. With `update`, an outdated `after` is rewritten and tried again. */
export async function testCodemods({ codemods, loader, graph }: Context, update: boolean): Promise<CodemodResults[]> {
  if (codemods.length === 0)
    throw new RegraftError('There is no codemod to test.', 'Name one, or start one with `regraft new <name>`.');
  const results: CodemodResults[] = [];
  for (const { name, definition, recipe } of codemods) {
    const { origin } = recipe;
    const examples: CodemodResults['examples'] = [];
    for (const [index, example] of (definition.examples ?? []).entries()) {
      const run = (after: typeof example.after) =>
        runExample(
          loader,
          recipe,
          { ...example, after },
          exampleName(example, index),
          origin.kind === 'built-in' ? undefined : graph,
        );
      const result = await run(example.after);
      const file = update && 'file' in origin && !origin.file?.name.includes('node_modules/') ? origin.file : undefined;
      const updated =
        file &&
        result.after !== undefined &&
        (await (await import('../codemod/update-example.ts')).updateExample(file, index, result.after));
      examples.push(updated ? { ...(await run(result.after)), updated } : result);
    }
    results.push({ codemod: name, examples });
  }
  return results;
}
