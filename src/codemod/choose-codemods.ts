import { join } from 'node:path';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Codemod } from './codemod.ts';
import { draftsIn, findCodemods, unknownCodemod } from './find-codemods.ts';
import type { JscodeshiftSettings } from './jscodeshift.ts';
import type { LoadedConfig } from './load-config.ts';
import type { Loader } from './loader.ts';
import type { OptionValues } from './options.ts';
import { definitionOf } from './prepare.ts';
import type { Origin, Recipe } from './recipe.ts';

/** Which codemods a command asks for. With neither `transforms` nor a `pattern`, they are the config's. */
export interface CodemodChoice {
  /** Names, paths, globs or packages; paths start at the current folder. */
  transforms?: readonly string[] | undefined;
  /** If that comes to none, take those in `codemods/`, which no config lists. */
  orDrafts?: boolean | undefined;
  pattern?: string | undefined;
  rewrite?: string | undefined;
  /** Each goes to the codemods that declare it. */
  options?: OptionValues | undefined;
  jscodeshift?: JscodeshiftSettings | undefined;
}

/** The name under which a search's matches are reported. */
export const SEARCH = 'match';

export async function chooseCodemods(
  loader: Loader,
  config: LoadedConfig,
  cwd: string,
  choice: CodemodChoice,
): Promise<Recipe[]> {
  const { transforms = [], pattern, rewrite, jscodeshift } = choice;
  const use = { folder: config.folder, jscodeshift };
  const recipes = transforms.length === 0 && pattern === undefined ? await configuredCodemods(loader, config) : [];
  for (const reference of transforms) recipes.push(...(await named(loader, config, cwd, reference, use)));
  if (choice.orDrafts && recipes.length === 0) {
    for (const path of draftsIn(join(loader.root, config.folder)).values())
      recipes.push(...(await named(loader, config, cwd, path, use)));
  }
  if (pattern !== undefined) {
    const definition: Codemod =
      rewrite === undefined
        ? { name: SEARCH, severity: 'info', message: 'The pattern matches here.', rules: [{ match: pattern }] }
        : { name: 'pattern', message: 'The pattern matches here.', rules: [{ match: pattern, replace: rewrite }] };
    recipes.push({ origin: { kind: 'data', definition, file: undefined }, use });
  }
  await refuseTwins(loader, recipes);
  return withGivenOptions(loader, recipes, choice.options ?? {});
}

export async function configuredCodemods(loader: Loader, config: LoadedConfig): Promise<Recipe[]> {
  const recipes = new Map<string, Recipe>();
  for (const entry of config.codemods ?? []) {
    const { use: reference, ...settings } = typeof entry === 'string' ? { use: entry } : entry;
    const origins = await findCodemods(loader, reference, join(loader.root, config.folder));
    if (!origins) throw unknownCodemod(reference, [], config.file?.name);
    const use = { ...settings, folder: config.folder, confined: true };
    for (const origin of origins) {
      // A codemod that is listed for its settings, and matches a glob too, runs once.
      if (typeof entry !== 'string' || !recipes.has(identityOf(origin)))
        recipes.set(identityOf(origin), { origin, use });
    }
  }
  return [...recipes.values()];
}

async function named(
  loader: Loader,
  config: LoadedConfig,
  cwd: string,
  reference: string,
  use: Recipe['use'],
): Promise<Recipe[]> {
  const names: string[] = [];
  if (!/[./\\*]/.test(reference)) {
    for (const recipe of await configuredCodemods(loader, config)) {
      names.push((await definitionOf(loader, recipe.origin)).name);
      if (names.at(-1) === reference) return [recipe];
    }
  }
  let origins = await findCodemods(loader, reference, cwd);
  if (!origins?.length) {
    const drafts = draftsIn(join(loader.root, config.folder));
    origins = drafts.has(reference) ? await findCodemods(loader, drafts.get(reference)!, cwd) : undefined;
    if (!origins?.length) throw unknownCodemod(reference, [...names, ...drafts.keys()]);
  }
  return origins.map((origin) => ({ origin, use }));
}

function identityOf(origin: Origin): string {
  if (origin.kind === 'built-in') return origin.name;
  return ['file' in origin && origin.file?.path, origin.kind === 'module' && origin.index].join();
}

/** Findings, suppressions and the baseline all go by a codemod's name. */
async function refuseTwins(loader: Loader, recipes: readonly Recipe[]): Promise<void> {
  const seen = new Map<string, string>();
  for (const { origin } of recipes) {
    const { name } = await definitionOf(loader, origin);
    const where =
      ('file' in origin && origin.file?.name) || `the ${origin.kind === 'built-in' ? 'built-in' : 'command line'}`;
    if ((seen.get(name) ?? where) !== where) {
      throw new RegraftError(`Two codemods are named ${name}: ${seen.get(name)} and ${where}.`, 'Rename one.');
    }
    seen.set(name, where);
  }
}

async function withGivenOptions(loader: Loader, recipes: Recipe[], given: OptionValues): Promise<Recipe[]> {
  if (Object.keys(given).length === 0) return recipes;
  const declared = await Promise.all(
    recipes.map(async ({ origin }) => Object.keys((await definitionOf(loader, origin)).options ?? {})),
  );
  // An option that no codemod declares goes to them all, so that the first refuses it by name.
  const isFor = (index: number, key: string): boolean =>
    declared[index]!.includes(key) || !declared.flat().includes(key);
  return recipes.map(({ origin, use }, index) => {
    const options = Object.fromEntries(Object.entries(given).filter(([key]) => isFor(index, key)));
    if (origin.kind !== 'jscodeshift') return { origin, use: { ...use, options: { ...use.options, ...options } } };
    return {
      origin,
      use: { ...use, jscodeshift: { ...use.jscodeshift, options: { ...use.jscodeshift?.options, ...given } } },
    };
  });
}
