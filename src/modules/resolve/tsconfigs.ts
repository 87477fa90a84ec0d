import type { Snapshot } from '../../snapshot/snapshot.ts';
import { type JsonObject, leavesOf, objectIn, readJsonObject, stringsIn } from './json.ts';
import type { Mapping } from './mappings.ts';
import type { Packages } from './packages.ts';
import { folderOf, globSource, isRelative, joinPath, packageNameOf } from './paths.ts';

/** A `tsconfig.json` or `jsconfig.json` with all that it extends. Its paths start at the repository's root. */
export interface Tsconfig {
  path: string;
  /** As written, for the options that hold no path. */
  options: JsonObject;
  baseUrl: string | undefined;
  mappings: readonly Mapping[];
  rootDirs: readonly string[];
  rootDir: string | undefined;
  outDirs: readonly string[];
  references: readonly string[];
  /** Whether it extends a file that should be in the repository and is not, such as one that a framework generates. */
  partial: boolean;
  includes(path: string): boolean;
}

/** A setting, with the folder of the file that made it: relative paths start there. */
type Settings = Map<string, { value: unknown; folder: string }>;

/** The TypeScript projects of a snapshot, read as they are needed. */
export class Tsconfigs {
  readonly #snapshot: Snapshot;
  readonly #packages: Packages;
  readonly #byPath = new Map<string, Tsconfig | undefined>();
  readonly #byFolder = new Map<string, readonly Tsconfig[]>();

  constructor(snapshot: Snapshot, packages: Packages) {
    this.#snapshot = snapshot;
    this.#packages = packages;
  }

  /** The nearest project, or the one among its references that includes the file. */
  of(path: string): Tsconfig | undefined {
    const projects = this.near(folderOf(path));
    if (projects.length < 2) return projects[0];
    return projects.find((project, index) => index > 0 && project.includes(path)) ?? projects[0];
  }

  /** The project nearest to a folder, then those that it refers to. */
  near(folder: string): readonly Tsconfig[] {
    let found = this.#byFolder.get(folder);
    if (found) return found;
    const own = this.at(joinPath(folder, 'tsconfig.json')) ?? this.at(joinPath(folder, 'jsconfig.json'));
    if (own) {
      const projects = new Set([own]);
      for (const { references } of projects) {
        for (const reference of references.map((path) => this.at(path))) if (reference) projects.add(reference);
      }
      found = [...projects];
    } else found = folder === '' ? [] : this.near(folderOf(folder));
    this.#byFolder.set(folder, found);
    return found;
  }

  at(path: string): Tsconfig | undefined {
    if (!this.#byPath.has(path)) this.#byPath.set(path, this.#snapshot.has(path) ? this.#read(path) : undefined);
    return this.#byPath.get(path);
  }

  #read(path: string): Tsconfig {
    const settings: Settings = new Map();
    const own = this.#merge(path, settings, []);
    const locate = (written: string, from: string): string => {
      const portable = written.replaceAll('\\', '/');
      if (portable.startsWith('${configDir}')) return joinPath(folderOf(path), portable.slice('${configDir}'.length));
      return /^(?:\/|\w:)/.test(portable) ? '..' : joinPath(from, portable);
    };
    const pathsOf = (key: string): string[] =>
      stringsIn(settings.get(key)?.value).map((written) => locate(written, settings.get(key)!.folder));
    const [baseUrl] = pathsOf('baseUrl');
    const paths = settings.get('paths');
    const listed = settings.has('files') || settings.has('include');
    let matchers: RegExp[] | undefined;
    return {
      path,
      options: Object.fromEntries([...settings].map(([key, { value }]) => [key, value])),
      baseUrl,
      mappings: Object.entries(objectIn(paths?.value)).map(([pattern, targets]) => ({
        pattern,
        targets: stringsIn(targets).map((target) => locate(target, baseUrl ?? paths!.folder)),
      })),
      rootDirs: pathsOf('rootDirs'),
      rootDir: pathsOf('rootDir')[0],
      outDirs: [...pathsOf('outDir'), ...pathsOf('declarationDir')],
      references: [own['references']].flat().flatMap((reference) =>
        stringsIn(objectIn(reference)['path']).map((written) => {
          const target = locate(written, folderOf(path));
          return target.endsWith('.json') ? target : joinPath(target, 'tsconfig.json');
        }),
      ),
      partial: settings.has('partial'),
      includes(file) {
        matchers ??= [pathsOf('files'), listed ? pathsOf('include') : [folderOf(path)], pathsOf('exclude')].map(anyOf);
        return matchers[0]!.test(file) || (matchers[1]!.test(file) && !matchers[2]!.test(file));
      },
    };
  }

  /** Adds a file's settings over those that it extends, and gives the file's own content. */
  #merge(path: string, settings: Settings, chain: readonly string[]): JsonObject {
    const content = readJsonObject(this.#snapshot, path) ?? {};
    const folder = folderOf(path);
    for (const written of stringsIn(content['extends'])) {
      const base = this.#findBase(written, folder);
      if (base === undefined && written.startsWith('.')) settings.set('partial', { value: true, folder });
      if (base !== undefined && !chain.includes(base)) this.#merge(base, settings, [...chain, path]);
    }
    const { files, include, exclude } = content;
    for (const [key, value] of Object.entries({ ...objectIn(content['compilerOptions']), files, include, exclude })) {
      if (value === null) settings.delete(key);
      else if (value !== undefined) settings.set(key, { value, folder });
    }
    return content;
  }

  #findBase(written: string, folder: string): string | undefined {
    const candidates = isRelative(written) ? [joinPath(folder, written)] : [];
    const home = isRelative(written) ? undefined : this.#packages.named(packageNameOf(written), folder);
    if (home) {
      const inside = `.${written.slice(packageNameOf(written).length)}`;
      const named = [
        ...leavesOf(objectIn(home.manifest['exports'])[inside]),
        inside,
        ...stringsIn(home.manifest['tsconfig']),
      ];
      candidates.push(...named.map((path) => joinPath(home.folder, path)));
    }
    return candidates
      .flatMap((path) => [path, `${path}.json`, joinPath(path, 'tsconfig.json')])
      .find((path) => path.endsWith('.json') && this.#snapshot.has(path));
  }
}

/** Matches the files that any of the globs names, or that lie in a folder that one names. */
function anyOf(globs: readonly string[]): RegExp {
  const sources = globs.map((glob) => (glob === '' ? '' : `${globSource(glob)}(?:/|$)`));
  return globs.length === 0 ? /(?!)/ : new RegExp(`^(?:${sources.join('|')})`);
}
