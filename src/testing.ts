import { AssertionError } from 'node:assert';
import type { AnyCodemod, Example } from './codemod/codemod.ts';
import { Loader } from './codemod/loader.ts';
import { definitionOf } from './codemod/prepare.ts';
import type { Recipe } from './codemod/recipe.ts';
import { library, recipesOf } from './library/recipes.ts';
import { describeFailure } from './report/example-results.ts';
import { exampleName, runExample } from './runner/examples.ts';

/**
 * Makes a test of each of a codemod's examples, judged as `regraft test` judges them. The codemod is an object, a
 * built-in's name, or a path or glob from the current folder.
 *
 * @example
 * import { test } from 'vitest';
 * await testExamples('codemods/*', test);
 */
export async function testExamples(
  codemod: AnyCodemod | string,
  test: (name: string, body: () => Promise<void>) => unknown,
): Promise<void> {
  const { loader, recipes } = await load(codemod);
  for (const recipe of recipes) {
    const { name, examples = [] } = await definitionOf(loader, recipe.origin);
    for (const [index, example] of examples.entries()) {
      test(`${name}: ${exampleName(example, index)}`, () => assertOn(loader, recipe, example));
    }
  }
}

/**
 * Rejects, with a diff, unless the codemod does what the example says and leaves its own output alone.
 *
 * @example
 * test('charges', () => assertExample(charge, { before: 'pay(1)', after: 'charge(1)' }));
 */
export async function assertExample(codemod: AnyCodemod | string, example: Example): Promise<void> {
  const { loader, recipes } = await load(codemod);
  for (const recipe of recipes) await assertOn(loader, recipe, example);
}

async function load(codemod: AnyCodemod | string): Promise<{ loader: Loader; recipes: Recipe[] }> {
  const loader = new Loader(process.cwd(), library);
  return { loader, recipes: await recipesOf(loader, codemod, loader.root, { folder: '' }) };
}

async function assertOn(loader: Loader, recipe: Recipe, example: Example): Promise<void> {
  const { failure } = await runExample(loader, recipe, example, '');
  if (failure) throw new AssertionError({ message: describeFailure(failure, (_, text) => text) });
}
