import type { Surroundings } from '../git/surroundings.ts';
import { type Contents, overlay } from '../snapshot/overlay.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';
import { isSourcePath } from '../syntax/languages.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import { ClientIndex } from './client-index.ts';
import { type ExportResolution, ExportTable, namespaceOf } from './export-table.ts';
import { baseNameOf, folderOf } from './resolve/paths.ts';
import { type Aliases, type Resolution, Resolver } from './resolve/resolver.ts';
import { type Habit, specifierFor } from './resolve/specifier-for.ts';
import { asRelative } from './scan-specifiers.ts';
import type { ExportEntry, ModuleRequest, ModuleSummary } from './summary.ts';
import { readSource, SummaryStore } from './summary-store.ts';

export interface GraphOptions {
  aliases?: Aliases | undefined;
  /** By default a new one, in memory. */
  store?: SummaryStore | undefined;
  surroundings?: Surroundings | undefined;
}

/** One name of a path such as `ns.inner.a`, and the module in which it was looked up. */
export interface Step {
  module: string;
  name: string;
  result: ExportResolution;
}

const SOURCES_KEPT = 16;

/** The modules of a snapshot and the links between them. Nothing is read until it is asked for. */
export class ModuleGraph {
  readonly snapshot: Snapshot;
  readonly store: SummaryStore;
  readonly options: GraphOptions;
  #resolver: Resolver | undefined;
  /** A graph with the same files and settings, from which this one differs only in the text of `edited`. */
  #base: { graph: ModuleGraph; edited: ReadonlySet<string> } | undefined;
  #index: ClientIndex | undefined;
  #editedIndex: ClientIndex | undefined;
  readonly #exports = new ExportTable(this);
  readonly #summaries = new Map<string, ModuleSummary>();
  readonly #targets = new Map<string, ReadonlySet<string>>();
  readonly #sources = new Map<string, Source | undefined>();

  constructor(snapshot: Snapshot, options: GraphOptions = {}) {
    this.snapshot = snapshot;
    this.store = options.store ?? new SummaryStore();
    this.options = { ...options, store: this.store };
  }

  get resolver(): Resolver {
    return this.#base?.graph.resolver ?? (this.#resolver ??= new Resolver(this.snapshot, this.options.aliases));
  }

  /** The specifiers of all files. Making it reads every file that the store does not know. */
  get index(): ClientIndex {
    return (this.#index ??= this.#indexOf(this.snapshot.paths()));
  }

  /** The graph once some files have other contents. Where they are only edited, it shares this one's resolutions. */
  after(contents: Contents): ModuleGraph {
    if (contents.size === 0) return this;
    const next = new ModuleGraph(overlay(this.snapshot, contents), this.options);
    if ([...contents].every(([path, bytes]) => bytes && isSourcePath(path) && this.snapshot.has(path))) {
      next.#base = {
        graph: this.#base?.graph ?? this,
        edited: new Set([...(this.#base?.edited ?? []), ...contents.keys()]),
      };
    }
    return next;
  }

  /** Every source file, sorted. */
  modules(): string[] {
    return this.snapshot.paths().filter(isSourcePath);
  }

  /** A file that is absent, or is no source file, has an `opaque` summary. */
  summary(path: string): ModuleSummary {
    let summary = this.#summaries.get(path);
    if (!summary) this.#summaries.set(path, (summary = this.store.summary(this.snapshot, path)));
    return summary;
  }

  /** The parsed file; `outline` of it has the places of its imports, exports and uses. The last few are kept. */
  source(path: string): Source | undefined {
    if (this.#sources.has(path)) return this.#sources.get(path);
    if (this.#sources.size === SOURCES_KEPT) this.#sources.delete(this.#sources.keys().next().value!);
    return this.#sources.set(path, readSource(this.snapshot, path)).get(path);
  }

  /** Announces that these summaries will be wanted, so that their files can be read together. */
  prefetch(paths: readonly string[]): void {
    const lacking = this.store.lacking(
      this.snapshot,
      paths.filter((path) => !this.#summaries.has(path)),
    );
    if (lacking.length > 1) this.snapshot.prefetch(lacking);
  }

  /** The importer need not exist. */
  resolve(specifier: string, importer: string): Resolution {
    return this.resolver.resolve(specifier, importer);
  }

  resolveRequest({ specifier, kind, url }: ModuleRequest, importer: string): Resolution {
    if (!url) return this.resolver.resolve(specifier, importer, kind === 'require');
    const found = this.resolver.resolve(asRelative(specifier), importer);
    const exact = found.kind === 'file' && found.others.find((other) => baseNameOf(other) === baseNameOf(specifier));
    return exact ? { kind: 'file', path: exact, others: [] } : found;
  }

  /**
   * The specifier that `importer` would write for `target`. With `like`, it keeps that one's style: alias or package
   * name, extension, index file, query. Without, it follows the importer's other imports, or else its neighbours'.
   * When files move, ask the graph in which they have moved.
   */
  specifierFor(target: string, importer: string, like?: string): string {
    const graph = this.snapshot.has(target) ? this : this.after(new Map([[target, Buffer.alloc(0)]]));
    let habits: Habit[] | undefined;
    return specifierFor(graph.resolver, target, importer, like, () => (habits ??= this.#habitsOf(importer)));
  }

  /** What `import { name } from path` gets. */
  resolveExport(path: string, name: string): ExportResolution {
    return this.#exports.resolve(path, name);
  }

  /** What one of the entries in a module's summary or outline stands for. */
  resolveEntry(path: string, entry: ExportEntry, facts: ModuleSummary = this.summary(path)): ExportResolution {
    return this.#exports.follow(path, entry, facts);
  }

  /** The declaration of an export and the re-exports by name on the way to it, nearest first. */
  hopsOf(path: string, name: string): { path: string; entry: ExportEntry }[] {
    return this.#exports.hops(path, name);
  }

  /** Looks up the names of a use one after another, for as long as each is a module's namespace. */
  trace(path: string, names: readonly string[]): Step[] {
    const steps: Step[] = [];
    let module = path;
    for (const name of names) {
      const result = this.resolveExport(module, name);
      steps.push({ module, name, result });
      if (result.kind !== 'found' || result.origin.name !== undefined) break;
      module = result.origin.path;
    }
    return steps;
  }

  /** What `ns.a.b` is after `import * as ns from path`: unknown if it lies inside an export that is no namespace. */
  resolveMember(path: string, names: readonly string[]): ExportResolution {
    const steps = this.trace(path, names);
    const last = steps.at(-1)?.result ?? namespaceOf(path);
    return steps.length === names.length || last.kind === 'missing' ? last : { kind: 'unknown' };
  }

  /** The names that a module exports, those of its stars included. `open` says that there may be more. */
  exportsOf(path: string): { names: string[]; open: boolean } {
    return this.#exports.names(path);
  }

  /** The files that a module imports or mentions, sorted. */
  servers(path: string): string[] {
    const found = this.summary(path).requests.map((request) => this.resolveRequest(request, path));
    return [...new Set(found.flatMap((target) => (target.kind === 'file' ? target.path : [])))].sort();
  }

  /** The modules that import or mention a file, sorted. Those that may get it as one of `others` are included. */
  clients(path: string): string[] {
    const candidates = this.possibleClients(path);
    this.prefetch(candidates);
    return candidates.filter((client) => this.#targetsOf(client).has(path));
  }

  /** The clients, and perhaps a few more: telling them apart takes their summaries. */
  possibleClients(path: string): string[] {
    const indexes = this.#base
      ? [this.#base.graph.index, (this.#editedIndex ??= this.#indexOf([...this.#base.edited]))]
      : [this.index];
    return [...new Set(indexes.flatMap((index) => index.candidates(path)))].sort();
  }

  #indexOf(paths: readonly string[]): ClientIndex {
    return new ClientIndex(this.resolver, this.store.specifiers(this.snapshot, paths));
  }

  #targetsOf(path: string): ReadonlySet<string> {
    if (!this.#targets.has(path)) {
      const found = this.summary(path).requests.map((request) => this.resolveRequest(request, path));
      this.#targets.set(
        path,
        new Set(found.flatMap((target) => (target.kind === 'file' ? [target.path, ...target.others] : []))),
      );
    }
    return this.#targets.get(path)!;
  }

  #habitsOf(importer: string): Habit[] {
    const habitsIn = (path: string): Habit[] =>
      this.summary(path).requests.flatMap((request) => {
        const found = request.kind === 'mention' ? undefined : this.resolveRequest(request, path);
        return found?.kind === 'file' && !found.query && isSourcePath(found.path)
          ? { specifier: request.specifier, target: found.path }
          : [];
      });
    const own = habitsIn(importer);
    if (own.length > 0) return own;
    for (const neighbour of neighboursOf(this.snapshot.paths(), importer)) {
      const habits = habitsIn(neighbour);
      if (habits.length > 0) return habits;
    }
    return [];
  }
}

/** A few files of the same kind from the same folder, or else from the one above. */
function neighboursOf(paths: readonly string[], importer: string): string[] {
  const kindOf = (path: string): string => path.slice(path.lastIndexOf('.')).replace(/x$/, '');
  const at = firstIndexWhere(paths, (path) => path >= importer);
  const near = paths
    .slice(Math.max(0, at - 40), at + 40)
    .filter((path) => path !== importer && kindOf(path) === kindOf(importer));
  const folder = folderOf(importer);
  const within = (wanted: string): string[] => near.filter((path) => folderOf(path) === wanted);
  return [...within(folder), ...(folder === '' ? [] : within(folderOf(folder)))].slice(0, 6);
}
