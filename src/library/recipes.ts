import type { AnyCodemod } from '../codemod/codemod.ts';
import { findCodemods, unknownCodemod, validCodemod } from '../codemod/find-codemods.ts';
import type { Library } from '../codemod/import-module.ts';
import type { Loader } from '../codemod/loader.ts';
import type { Recipe, Use } from '../codemod/recipe.ts';

export const library: Library = () => import('../index.ts');

/** The codemods that a library call names: an object, or a built-in name, path, glob or package from `cwd`. */
export async function recipesOf(
  loader: Loader,
  codemod: AnyCodemod | string,
  cwd: string,
  use: Use,
): Promise<Recipe[]> {
  if (typeof codemod !== 'string') {
    await validCodemod(codemod, `The codemod ${codemod?.name ?? 'that was passed'}`);
    return [{ origin: { kind: 'object', definition: codemod }, use }];
  }
  const origins = await findCodemods(loader, codemod, cwd);
  if (!origins?.length) throw unknownCodemod(codemod, []);
  return origins.map((origin) => ({ origin, use }));
}
