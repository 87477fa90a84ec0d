import { append } from '../plan/group-by.ts';
import { baseNameOf, folderOf, isRelative, joinPath } from './resolve/paths.ts';
import type { Resolver } from './resolve/resolver.ts';

export interface Mention {
  importer: string;
  specifier: string;
}

/**
 * Finds the files that may import a given one, without resolving every specifier of the repository: relative ones
 * are sorted into buckets by their last name, and only a bucket that could mean the file is resolved, once.
 */
export class ClientIndex {
  readonly #resolver: Resolver;
  /** Specifiers that are not relative are under `/`, which is no file's name. */
  readonly #buckets = new Map<string, Mention[]>();
  readonly #resolved = new Map<string, Map<string, string[]>>();

  constructor(resolver: Resolver, specifiers: Iterable<[importer: string, specifiers: readonly string[]]>) {
    this.#resolver = resolver;
    // Most specifiers are written many times.
    const bySpecifier = new Map<string, Mention[]>();
    for (const [importer, list] of specifiers) {
      list.forEach((specifier) => {
        const known = bySpecifier.get(specifier);
        if (known) return void known.push({ importer, specifier });
        const key = bucketOf(specifier, importer);
        append(this.#buckets, key, { importer, specifier });
        if (!/[./]$/.test(specifier)) bySpecifier.set(specifier, this.#buckets.get(key)!);
      });
    }
  }

  /** Every specifier that is not relative, and every relative one that could mean one of these paths. */
  mentionsNear(paths: readonly string[]): Mention[] {
    const keys = new Set(paths.flatMap((path) => this.#keysFor(path)));
    return [...keys].flatMap((key) => this.#buckets.get(key) ?? []);
  }

  allMentions(): Mention[] {
    return [...this.#buckets.values()].flat();
  }

  /** May hold files that are not clients, and may name one twice. */
  candidates(target: string): string[] {
    return this.#keysFor(target).flatMap((key) => this.#importersIn(key).get(target) ?? []);
  }

  #keysFor(path: string): string[] {
    const stem = stemOf(baseNameOf(path));
    const homes = this.#resolver.packages.around(folderOf(path)).map(({ folder }) => folder);
    const folders = stem === 'index' ? [folderOf(path), ...homes] : homes;
    return ['/', stem, ...folders.map((folder) => stemOf(baseNameOf(folder)))];
  }

  #importersIn(key: string): Map<string, string[]> {
    let importers = this.#resolved.get(key);
    if (importers) return importers;
    this.#resolved.set(key, (importers = new Map()));
    for (const { importer, specifier } of this.#buckets.get(key) ?? []) {
      // One lookup serves `import` and `require`, since `others` holds what any other condition gives.
      const found = this.#resolver.resolve(specifier, importer);
      for (const target of found.kind === 'file' ? [found.path, ...found.others] : []) {
        append(importers, target, importer);
      }
    }
    return importers;
  }
}

function bucketOf(specifier: string, importer: string): string {
  if (!isRelative(specifier) || specifier.includes('%')) return '/';
  const name = baseNameOf(specifier);
  return stemOf(
    name === '' || name === '.' || name === '..' ? baseNameOf(joinPath(folderOf(importer), specifier)) : name,
  );
}

const STEM = /[^.?#]*/y;

function stemOf(name: string): string {
  STEM.lastIndex = 1;
  return STEM.test(name) ? name.slice(0, STEM.lastIndex) : name;
}
