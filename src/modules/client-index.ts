import { append } from '../plan/group-by.ts';
import { baseNameOf, folderOf, isRelative, joinPath } from './resolve/paths.ts';
import type { Resolver } from './resolve/resolver.ts';
import { type FileSpecifiers, unpackSpecifiers } from './scan-specifiers.ts';

export interface Mention {
  importer: string;
  specifier: string;
}

/** After this many buckets have been searched for, filling them all at once is the cheaper way. */
const SEARCHES_BEFORE_SORTING = 8;
/** The key of the specifiers that are not relative. It is no file's name. */
const BARE = '/';
// What the packed specifiers of a file have if one of them is bare, and if one does not end in a name.
const SIGN_OF_BARE = /[[,]"(?!\.\.?[/"])|%/;
const SIGN_OF_NAMELESS = /[./]"/;

/**
 * Finds the files that may import a given one, without resolving every specifier of the repository: relative ones
 * are sorted into buckets by their last name, and only a bucket that could mean the file is resolved, once.
 */
export class ClientIndex {
  readonly #resolver: Resolver;
  readonly #files: readonly FileSpecifiers[];
  readonly #searched = new Map<string, Mention[]>();
  #sorted: Map<string, Mention[]> | undefined;
  readonly #resolved = new Map<string, Map<string, string[]>>();

  constructor(resolver: Resolver, files: readonly FileSpecifiers[]) {
    this.#resolver = resolver;
    this.#files = files;
  }

  /** Every specifier that is not relative, and every relative one that could mean one of these paths. */
  mentionsNear(paths: readonly string[]): Mention[] {
    const keys = new Set(paths.flatMap((path) => this.#keysFor(path)));
    return [...keys].flatMap((key) => this.#bucket(key));
  }

  allMentions(): Mention[] {
    return [...(this.#sorted ??= sortIntoBuckets(this.#files)).values()].flat();
  }

  /** May hold files that are not clients, and may name one twice. */
  candidates(target: string): string[] {
    return this.#keysFor(target).flatMap((key) => this.#importersIn(key).get(target) ?? []);
  }

  #keysFor(path: string): string[] {
    const stem = stemOf(baseNameOf(path));
    const homes = this.#resolver.packages.around(folderOf(path)).map(({ folder }) => folder);
    const folders = stem === 'index' ? [folderOf(path), ...homes] : homes;
    return [BARE, stem, ...folders.map((folder) => stemOf(baseNameOf(folder)))];
  }

  #bucket(key: string): Mention[] {
    if (this.#searched.has(key)) return this.#searched.get(key)!;
    if (this.#searched.size === SEARCHES_BEFORE_SORTING) this.#sorted ??= sortIntoBuckets(this.#files);
    if (this.#sorted) return this.#sorted.get(key) ?? [];
    const name = JSON.stringify(key).slice(1, -1);
    const mayHave = ([, packed]: FileSpecifiers): boolean =>
      key === BARE ? SIGN_OF_BARE.test(packed) : (key !== '' && packed.includes(name)) || SIGN_OF_NAMELESS.test(packed);
    const found = sortIntoBuckets(this.#files.filter(mayHave), key).get(key) ?? [];
    this.#searched.set(key, found);
    return found;
  }

  #importersIn(key: string): Map<string, string[]> {
    let importers = this.#resolved.get(key);
    if (importers) return importers;
    this.#resolved.set(key, (importers = new Map()));
    for (const { importer, specifier } of this.#bucket(key)) {
      // One lookup serves `import` and `require`, since `others` holds what any other condition gives.
      const found = this.#resolver.resolve(specifier, importer);
      for (const target of found.kind === 'file' ? [found.path, ...found.others] : []) {
        append(importers, target, importer);
      }
    }
    return importers;
  }
}

function sortIntoBuckets(files: readonly FileSpecifiers[], only?: string): Map<string, Mention[]> {
  const buckets = new Map<string, Mention[]>();
  for (const [importer, packed] of files) {
    for (const specifier of unpackSpecifiers(packed)) {
      // Most of a file's specifiers plainly end in another name.
      if (only && only !== BARE && !specifier.includes(only) && !/[./]$/.test(specifier)) continue;
      append(buckets, bucketOf(specifier, importer), { importer, specifier });
    }
  }
  return buckets;
}

function bucketOf(specifier: string, importer: string): string {
  if (!isRelative(specifier) || specifier.includes('%')) return BARE;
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
