import { statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { cacheFolder } from '../cache/cache-folder.ts';
import { chooseCodemods, type CodemodChoice } from '../codemod/choose-codemods.ts';
import { DEFAULT_LIMITS, type Limits } from '../codemod/config.ts';
import type { Library } from '../codemod/import-module.ts';
import { loadConfig, type LoadedConfig } from '../codemod/load-config.ts';
import { Loader } from '../codemod/loader.ts';
import { prepareCodemod, type PreparedCodemod, verifyCodemod } from '../codemod/prepare.ts';
import { interruptedRun } from '../git/interrupted.ts';
import { openRepository, type Repository } from '../git/repository.ts';
import { select, type Selection, type SelectionRequest } from '../git/select.ts';
import { surroundingsOf } from '../git/surroundings.ts';
import { ModuleGraph } from '../modules/graph.ts';
import { SummaryStore } from '../modules/summary-store.ts';
import { compileGlobs } from '../pattern/file-globs.ts';
import { isSourcePath } from '../syntax/languages.ts';
import { Crew } from './crew.ts';
import { createEngine, type Engine } from './engine.ts';
import type { Progress } from './progress.ts';

export interface ContextRequest {
  cwd: string;
  library: Library;
  /** By default, all of the work tree. */
  selection?: SelectionRequest | undefined;
  /** By default none; `{}` asks for the config's. */
  codemods?: CodemodChoice | undefined;
  /** Extensions without dots, and globs from the current folder. */
  narrow?: { extensions?: readonly string[] | undefined; ignore?: readonly string[] | undefined };
  /** Whether the command is likely to read every file, if all are selected: `true`, or only where there is no cache. */
  readsAll?: boolean | 'uncached' | undefined;
  /** Whether the command is likely to change files. */
  writes?: boolean | undefined;
  jobs?: number | undefined;
  cache?: boolean | undefined;
  progress?: Progress | undefined;
}

/** One command's view of a repository: its config, the selected files, their graph and the codemods to run. */
export interface Context extends Engine {
  repository: Repository;
  config: LoadedConfig;
  loader: Loader;
  mode: SelectionRequest['mode'];
  /** What `--since` names. */
  ref: string | undefined;
  selection: Selection;
  /** The selected source files, less those that are ignored. */
  files: string[];
  /** What to tell the user whatever the command finds. */
  notes: string[];
  /** An engine for other codemods on the same files. Its pool is the caller's to close. */
  engineFor(codemods: readonly PreparedCodemod[]): Engine;
  /** Stops the workers and saves the cache. */
  close(): Promise<void>;
}

export async function openContext(request: ContextRequest): Promise<Context> {
  const { selection: wanted = { mode: 'all' }, narrow: { extensions, ignore = [] } = {}, jobs, progress } = request;
  const repository = await openRepository(request.cwd);
  const cache = request.cache === false ? undefined : cacheFolder(repository);
  const loader = new Loader(repository.root, request.library, cache);
  const accepts = extensions ? (path: string) => extensions.some((each) => path.endsWith(`.${each}`)) : isSourcePath;
  const crewFor = ({ config, codemods }: Loaded): Crew => {
    const shared = codemods.map(({ name, runsCode, recipe }) => ({
      name,
      runsCode,
      recipe: recipe.origin.kind === 'object' ? undefined : recipe,
    }));
    const setup = { root: repository.root, aliases: aliasesOf(config), cacheFolder: cache, limits: limitsOf(config) };
    return new Crew({ ...setup, codemods: shared }, jobs);
  };
  // Git lists the files while the codemods are being loaded, and while a worker boots if it is likely to be needed.
  const starting = loadCodemods(loader, join(repository.root, repository.prefix), request.codemods).then(
    async (loaded) => {
      const crew = crewFor(loaded);
      const isBroad =
        wanted.mode === 'all' &&
        !wanted.paths?.length &&
        (request.readsAll === 'uncached' ? !cache || !SummaryStore.isIn(cache) : request.readsAll);
      if (isBroad && isLarge(repository) && crew.jobs > 1) await crew.growTo(1);
      // Waiting for git is the time to load what every write needs.
      if (request.writes) process.getBuiltinModule('node:crypto');
      return { ...loaded, crew };
    },
  );
  const [selection, { config, codemods, crew }] = await Promise.all([
    select(repository, { accepts, ...wanted }),
    starting,
  ]);

  const { snapshot } = selection;
  const graph = new ModuleGraph(snapshot, {
    aliases: aliasesOf(config),
    store: new SummaryStore(cache),
    surroundings: surroundingsOf(repository, snapshot),
  });
  for (const codemod of codemods) await verifyCodemod(codemod, () => graph);

  const engineFor = (running: readonly PreparedCodemod[], own = crewFor({ config, codemods: running })): Engine =>
    createEngine(
      { root: repository.root, graph, codemods: running, limits: limitsOf(config) },
      { progress, workers: { crew: own, snapshot: snapshot.share() } },
    );
  const engine = engineFor(codemods, crew);
  const ignored = [ignoring([config.ignore ?? []].flat(), config.folder), ignoring(ignore, repository.prefix)];
  const interrupted = interruptedRun(repository);
  return {
    ...engine,
    repository,
    config,
    loader,
    mode: wanted.mode,
    isHook: wanted.mode === 'commit',
    ref: wanted.ref,
    selection,
    files: selection.files.filter((path) => !ignored.some((matches) => matches(path))),
    notes: interrupted ? [`${interrupted.message} ${interrupted.hint}`] : [],
    engineFor: (running) => engineFor(running),
    async close() {
      engine.pool.close();
      graph.store.flush();
    },
  };
}

interface Loaded {
  config: LoadedConfig;
  codemods: readonly PreparedCodemod[];
}

function aliasesOf({ aliases = {}, folder }: LoadedConfig): Record<string, string> {
  return Object.fromEntries(Object.entries(aliases).map(([name, path]) => [name, posix.join(folder, path)]));
}

function limitsOf({ limits }: LoadedConfig): Limits {
  return { ...DEFAULT_LIMITS, ...limits };
}

/** An index takes about 100 bytes for each file. */
function isLarge({ indexFile }: Repository): boolean {
  return (statSync(indexFile, { throwIfNoEntry: false })?.size ?? 0) > 100_000;
}

async function loadCodemods(loader: Loader, cwd: string, choice: CodemodChoice | undefined): Promise<Loaded> {
  const config = await loadConfig(loader, cwd);
  const codemods: PreparedCodemod[] = [];
  for (const recipe of choice ? await chooseCodemods(loader, config, cwd, choice) : [])
    codemods.push(await prepareCodemod(loader, recipe));
  return { config, codemods };
}

/** Unlike a list of files to take, an empty list of files to ignore matches nothing. */
export function ignoring(globs: readonly string[], folder: string): (path: string) => boolean {
  return globs.length === 0 ? () => false : compileGlobs(globs, folder);
}
