import type { Limits } from '../codemod/config.ts';
import type { Library } from '../codemod/import-module.ts';
import { Loader } from '../codemod/loader.ts';
import { prepareCodemod } from '../codemod/prepare.ts';
import type { Recipe } from '../codemod/recipe.ts';
import { reopenSnapshot, type SharedSnapshot } from '../git/snapshots.ts';
import { surroundingsOf } from '../git/surroundings.ts';
import { type GraphOptions, ModuleGraph } from '../modules/graph.ts';
import { packSummary } from '../modules/pack.ts';
import { SummaryStore } from '../modules/summary-store.ts';
import { Station } from './station.ts';

/** All that a worker needs to build a station like the main thread's, but for the files. */
export interface StationSetup {
  root: string;
  aliases: GraphOptions['aliases'];
  cacheFolder: string | undefined;
  limits: Limits;
  codemods: { name: string; runsCode: boolean; recipe: Recipe | undefined }[];
}

/** Loads the codemods, and gives a function that makes the station. */
export async function prepareStation(
  { root, aliases, cacheFolder, limits, codemods: recipes }: StationSetup,
  library: Library,
): Promise<(files: SharedSnapshot) => Station> {
  const loader = new Loader(root, library);
  const codemods = await Promise.all(recipes.map(({ recipe }) => recipe && prepareCodemod(loader, recipe)));
  return (files) => {
    const snapshot = reopenSnapshot(files);
    const surroundings = surroundingsOf(files.repository, snapshot);
    const graph = new ModuleGraph(snapshot, { aliases, store: new SummaryStore(cacheFolder), surroundings });
    return new Station({ root, graph, codemods, limits }, packSummary);
  };
}
