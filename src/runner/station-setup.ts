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

/** All that a worker needs to build a station like the main thread's. */
export interface StationSetup {
  snapshot: SharedSnapshot;
  aliases: GraphOptions['aliases'];
  cacheFolder: string | undefined;
  limits: Limits;
  codemods: { name: string; runsCode: boolean; recipe: Recipe | undefined }[];
}

export async function reopenStation(setup: StationSetup, library: Library): Promise<Station> {
  const { repository } = setup.snapshot;
  const snapshot = reopenSnapshot(setup.snapshot);
  const store = new SummaryStore(setup.cacheFolder);
  const graph = new ModuleGraph(snapshot, {
    aliases: setup.aliases,
    store,
    surroundings: surroundingsOf(repository, snapshot),
  });
  const loader = new Loader(repository.root, library);
  const codemods = await Promise.all(setup.codemods.map(({ recipe }) => recipe && prepareCodemod(loader, recipe)));
  return new Station({ root: repository.root, graph, codemods, limits: setup.limits }, packSummary);
}
