import { isBuiltin } from 'node:module';
import type { Snapshot } from '../../snapshot/snapshot.ts';
import { isComponentPath, isTypeScriptPath } from '../../syntax/languages.ts';
import { firstIndexWhere } from '../../text/binary-search.ts';
import { stringsIn } from './json.ts';
import { type Aliases, bestMapping, type Mapping, mappingsOf } from './mappings.ts';
import { likelySourcesOf, mainsOf, mayBeBuilt, targetsOf } from './package-entries.ts';
import { type Package, Packages } from './packages.ts';
import { folderOf, isBeyondRepository, isRelative, joinPath, packageNameOf, pathWithin } from './paths.ts';
import { filesMeantBy, isAssetPath } from './probe.ts';
import { type Tsconfig, Tsconfigs } from './tsconfigs.ts';

export type { Aliases } from './mappings.ts';

export interface ResolvedFile {
  kind: 'file';
  path: string;
  /** Files that another tool or condition may take instead: the `.js` beside a `.d.ts`, a browser build. */
  others: readonly string[];
  /** The specifier names build output that is not there, and this is its source. */
  built?: true;
  /** The specifier has a query, so a bundler decides what it exports. */
  query?: true;
}

export interface MissingFile {
  kind: 'missing';
  /** The paths that were looked for, before extensions and index files. */
  tried: readonly string[];
  /** False if the specifier may well work all the same: an asset, build output, a package of that name. */
  sure: boolean;
  /** The `package.json` whose `exports` or `imports` lacks the specifier. */
  unlistedIn?: string;
}

/** `external` is whatever is not this repository's: a package, a built-in module, a URL, a virtual module. */
export type Resolution = ResolvedFile | MissingFile | { kind: 'external' };

const EXTERNAL: Resolution = { kind: 'external' };
/** A snapshot searches for each path, which is the cheaper way for a commit and the dearer for a whole check. */
const LOOKUPS_BEFORE_LISTING = 1000;

/** All that a specifier's meaning depends on besides its text. Most files of a folder share one. */
interface Context {
  folder: string;
  typed: boolean;
  project: Tsconfig | undefined;
  /** Results by specifier: for `import`, then for `require`. */
  known: [Map<string, Resolution>, Map<string, Resolution>];
}

/** Finds the file that a specifier means. It lists the snapshot only for workspaces and for what it cannot find. */
export class Resolver {
  readonly snapshot: Snapshot;
  readonly packages: Packages;
  readonly tsconfigs: Tsconfigs;
  readonly aliases: readonly Mapping[];
  readonly #byImporter = new Map<string, Context>();
  readonly #contexts = new Map<string, Context>();
  readonly #probed = [new Map<string, ResolvedFile | undefined>(), new Map<string, ResolvedFile | undefined>()];
  #lookups = 0;
  #listed: ReadonlySet<string> | undefined;

  constructor(snapshot: Snapshot, aliases: Aliases = {}) {
    this.snapshot = snapshot;
    this.packages = new Packages(snapshot);
    this.tsconfigs = new Tsconfigs(snapshot, this.packages);
    this.aliases = mappingsOf(aliases);
  }

  resolve(specifier: string, importer: string, required = false): Resolution {
    const context = this.#contextOf(importer);
    const known = context.known[required ? 1 : 0];
    let resolution = known.get(specifier);
    if (!resolution) known.set(specifier, (resolution = this.#resolveWithQuery(specifier, context, required)));
    return resolution;
  }

  /** The file that a path from the root means, with or without its extension. */
  findFile(path: string, typed = true, project?: Tsconfig): ResolvedFile | undefined {
    const suffixes = project?.options['moduleSuffixes'];
    const probed = suffixes ? undefined : this.#probed[typed ? 1 : 0];
    if (probed?.has(path)) return probed.get(path);
    const found = this.#probe(path, typed, stringsIn(suffixes));
    probed?.set(path, found);
    return found;
  }

  /** The mappings that apply in a folder besides those of its project. */
  aliasesIn(folder: string): readonly Mapping[] {
    const home = this.packages.around(folder)[0];
    if (!home || !this.packages.dependency('@sveltejs/kit', home.folder)) return this.aliases;
    const library = joinPath(home.folder, 'src/lib');
    if (!this.#isFolder(library)) return this.aliases;
    return [...this.aliases, { pattern: '$lib', targets: [library] }, { pattern: '$lib/*', targets: [`${library}/*`] }];
  }

  #contextOf(importer: string): Context {
    let context = this.#byImporter.get(importer);
    if (context) return context;
    const [folder, project] = [folderOf(importer), this.tsconfigs.of(importer)];
    const typed = isTypeScriptPath(importer) || isComponentPath(importer);
    const key = `${typed} ${project?.path}\0${folder}`;
    context = this.#contexts.get(key) ?? { folder, typed, project, known: [new Map(), new Map()] };
    this.#contexts.set(key, context);
    this.#byImporter.set(importer, context);
    return context;
  }

  #resolveWithQuery(specifier: string, context: Context, required: boolean): Resolution {
    const whole = this.#resolve(specifier, context, required);
    if (whole.kind === 'file') return whole;
    if (specifier.includes('!')) return EXTERNAL;
    const query = specifier.search(/(?!^)[?#]/);
    const plain = query === -1 ? decodeUrl(specifier) : specifier.slice(0, query);
    if (plain === specifier) return whole;
    const found = this.#resolve(plain, context, required);
    if (query === -1 || found.kind === 'external') return found;
    return found.kind === 'file' ? { ...found, query: true } : { ...found, sure: false };
  }

  #resolve(specifier: string, context: Context, required: boolean): Resolution {
    if (isRelative(specifier)) return this.#resolveRelative(specifier, context);
    const { folder, project } = context;
    const name = packageNameOf(specifier);
    const dependency = this.packages.dependency(name, folder);
    const alias = bestMapping(this.aliasesIn(folder), specifier);
    const mapped = alias ?? bestMapping(project?.mappings ?? [], specifier);
    const explicit = mapped !== undefined && !mapped.pattern.startsWith('*');
    if (!explicit && (isBuiltin(specifier) || /^(?:\/|[a-z][\w+.-]*:|$)/i.test(specifier))) return EXTERNAL;

    const tried = mapped?.paths ?? (project?.baseUrl === undefined ? [] : [joinPath(project.baseUrl, specifier)]);
    // `baseUrl` does not hide a dependency from a JavaScript file that Node runs.
    const local = explicit || context.typed || !dependency ? this.#firstOf(tried, context) : undefined;
    if (local?.kind === 'file') return local;

    const home = specifier.startsWith('#') ? this.packages.around(folder)[0] : this.packages.named(name, folder);
    if (home && specifier.startsWith('#') && home.manifest['imports']) {
      const found = this.#resolveInMap(home, specifier, context, required);
      if (found.kind !== 'missing' || !found.unlistedIn) return found;
      return local && mapped ? local : { ...found, sure: !this.#hasOwnHashAliases(specifier, context) };
    }
    if (home && !specifier.startsWith('#'))
      return this.#resolveInPackage(home, `.${specifier.slice(name.length)}`, context, required);
    if (local?.kind !== 'missing' || dependency || isBuiltin(specifier)) return EXTERNAL;
    // Under `baseUrl`, `shop/cart` is ours if there is a folder `shop`; `shop` alone could be any package.
    const inside = specifier.slice(name.length);
    const ours =
      explicit ||
      (inside !== '' && tried.some((path) => path.endsWith(inside) && this.#isFolder(path.slice(0, -inside.length))));
    return ours ? local : { ...local, sure: false };
  }

  /** Nuxt and its kin resolve `#imports`, `#app` and more without any help from `package.json`. */
  #hasOwnHashAliases(specifier: string, { folder, project }: Context): boolean {
    const isUsed = (tool: string): boolean => this.packages.dependency(tool, folder) !== undefined;
    return specifier === '#imports' || !!project?.partial || ['nuxt', '@nuxt/kit', 'nitropack', 'nitro'].some(isUsed);
  }

  #resolveRelative(specifier: string, context: Context): Resolution {
    const { folder, project } = context;
    const path = joinPath(folder, specifier);
    const folderOnly = /(?:^|\/)\.{0,2}$/.test(specifier);
    const found = folderOnly ? this.#probeFolder(path, context.typed, []) : this.findFile(path, context.typed, project);
    if (found) return found;
    const rests = (project?.rootDirs ?? []).flatMap((root) => pathWithin(root, path) ?? []);
    const tried = new Set([path, ...rests.flatMap((rest) => project!.rootDirs.map((root) => joinPath(root, rest)))]);
    const result = this.#firstOf([...tried], context, folderOnly ? 1 : 0);
    // SvelteKit and React Router generate these beside each route, by way of `rootDirs` in a generated config.
    return result.kind === 'missing' && /\/(?:\$types|\$houdini|\+types)\b/.test(specifier) ? EXTERNAL : result;
  }

  #firstOf(tried: readonly string[], { typed, project }: Context, from = 0): Resolution {
    for (const path of tried.slice(from)) {
      const found = this.findFile(path, typed, project);
      if (found) return found;
    }
    if (tried.length === 0 || tried.some(isBeyondRepository)) return EXTERNAL;
    const doubtful = (path: string): boolean =>
      isAssetPath(path) ||
      ['.css', '.scss', '.less'].some((style) => this.snapshot.has(path + style)) ||
      this.tsconfigs
        .near(folderOf(path))
        .some(({ outDirs }) => outDirs.some((out) => out && pathWithin(out, path) !== undefined));
    return { kind: 'missing', tried, sure: !tried.some(doubtful) };
  }

  #resolveInPackage(home: Package, subpath: string, context: Context, required: boolean): Resolution {
    const mapped = home.manifest['exports'] == null ? undefined : this.#resolveInMap(home, subpath, context, required);
    const readsMaps = !/^node(?:10)?$/i.test(String(context.project?.options['moduleResolution']));
    if (mapped && (readsMaps || mapped.kind === 'file')) return mapped;
    const targets = subpath === '.' ? mainsOf(home, context.typed) : [subpath];
    const found = this.#resolveTargets(home, targets.length > 0 ? targets : ['index'], context.typed);
    if (found.kind === 'file' || subpath !== '.') return found;
    return this.#probeFolder(home.folder, context.typed, []) ?? found;
  }

  #resolveInMap(home: Package, request: string, context: Context, required: boolean): Resolution {
    const custom = stringsIn(context.project?.options['customConditions']);
    const conditions = [...(context.typed ? ['types'] : []), required ? 'require' : 'import', 'node', ...custom];
    const targets = targetsOf(home, request, conditions);
    if (targets.length === 0)
      return { kind: 'missing', tried: [], sure: true, unlistedIn: joinPath(home.folder, 'package.json') };
    const [first] = targets;
    if (targets.every(isRelative)) return this.#resolveTargets(home, targets, context.typed);
    return targets.length === 1 && !first!.startsWith('#') ? this.#resolve(first!, context, required) : EXTERNAL;
  }

  #resolveTargets(home: Package, targets: readonly string[], typed: boolean): Resolution {
    const tried = targets.map((target) => joinPath(home.folder, target));
    const found = tried.flatMap((path) => this.findFile(path, typed) ?? []);
    if (found.length > 0) {
      const [path, ...others] = new Set(found.flatMap((file) => [file.path, ...file.others]));
      return { ...found[0]!, path: path!, others };
    }
    for (const source of tried
      .filter((path) => !isAssetPath(path))
      .flatMap((path) => likelySourcesOf(path, home, this.tsconfigs))) {
      const file = this.findFile(source);
      if (file) return { ...file, built: true };
    }
    return tried.some(isBeyondRepository)
      ? EXTERNAL
      : { kind: 'missing', tried, sure: !targets.some(mayBeBuilt) && !tried.some(isAssetPath) };
  }

  #probe(path: string, typed: boolean, suffixes: readonly string[]): ResolvedFile | undefined {
    return (
      (path === '' ? undefined : this.#probeFile(path, typed, suffixes)) ?? this.#probeFolder(path, typed, suffixes)
    );
  }

  #probeFile(path: string, typed: boolean, suffixes: readonly string[]): ResolvedFile | undefined {
    for (const tier of filesMeantBy(path, typed, suffixes)) {
      const [first, ...others] = tier.filter((file) => this.#has(file));
      if (first !== undefined) return { kind: 'file', path: first, others };
    }
    return undefined;
  }

  #probeFolder(folder: string, typed: boolean, suffixes: readonly string[]): ResolvedFile | undefined {
    const home = isBeyondRepository(folder) ? undefined : this.packages.at(folder);
    const mains = home ? mainsOf(home, typed).map((main) => joinPath(folder, main)) : [];
    const entry = (path: string): ResolvedFile | undefined =>
      this.#probeFile(path, typed, suffixes) ?? this.#probeFile(joinPath(path, 'index'), typed, suffixes);
    const found = mains.flatMap((main) => entry(main) ?? []);
    const [path, ...others] = new Set(found.flatMap((file) => [file.path, ...file.others]));
    if (path !== undefined) return { kind: 'file', path, others };
    const index = this.#probeFile(joinPath(folder, 'index'), typed, suffixes);
    if (index || !home) return index;
    const source = mains
      .flatMap((main) => likelySourcesOf(main, home, this.tsconfigs))
      .flatMap((each) => entry(each) ?? [])[0];
    return source && { ...source, built: true };
  }

  #has(path: string): boolean {
    if (++this.#lookups === LOOKUPS_BEFORE_LISTING) this.#listed = new Set(this.snapshot.paths());
    return (this.#listed ?? this.snapshot).has(path);
  }

  #isFolder(folder: string): boolean {
    const paths = this.snapshot.paths();
    return paths[firstIndexWhere(paths, (path) => path >= `${folder}/`)]?.startsWith(`${folder}/`) ?? false;
  }
}

/** An ES module's specifier is a URL, in which `%20` is a space. */
function decodeUrl(specifier: string): string {
  try {
    return decodeURIComponent(specifier);
  } catch {
    return specifier;
  }
}
