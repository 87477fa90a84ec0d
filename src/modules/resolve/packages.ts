import { readText, type Snapshot } from '../../snapshot/snapshot.ts';
import { type JsonObject, objectIn, readJsonObject, stringsIn } from './json.ts';
import { folderOf, foldersUpFrom, globSource, isBeyondRepository, joinPath, pathWithin } from './paths.ts';

export interface Package {
  folder: string;
  name: string | undefined;
  manifest: JsonObject;
}

interface Workspace {
  members: ReadonlyMap<string, Package>;
  /** pnpm takes a member from the registry unless the dependency says `workspace:`. */
  linksByVersion: boolean;
}

const DEPENDENCIES = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** The `package.json` files of a snapshot, read as they are needed. */
export class Packages {
  readonly #snapshot: Snapshot;
  readonly #around = new Map<string, readonly Package[]>();
  readonly #workspaces = new Map<string, Workspace | undefined>();
  #all: readonly Package[] | undefined;

  constructor(snapshot: Snapshot) {
    this.#snapshot = snapshot;
  }

  /** The packages that hold a folder, nearest first. */
  around(folder: string): readonly Package[] {
    let found = this.#around.get(folder);
    if (found) return found;
    found = folder === '' ? [] : this.around(folderOf(folder));
    const path = joinPath(folder, 'package.json');
    const manifest = this.#snapshot.has(path) && readJsonObject(this.#snapshot, path);
    if (manifest) found = [{ folder, name: stringsIn(manifest['name'])[0], manifest }, ...found];
    this.#around.set(folder, found);
    return found;
  }

  at(folder: string): Package | undefined {
    const [nearest] = this.around(folder);
    return nearest?.folder === folder ? nearest : undefined;
  }

  all(): readonly Package[] {
    return (this.#all ??= this.#read(this.#manifestPaths()));
  }

  /** The version range with which a package around `folder` depends on `name`, and that package. */
  dependency(name: string, folder: string): { range: string; of: Package } | undefined {
    for (const of of this.around(folder)) {
      for (const field of DEPENDENCIES) {
        const range = objectIn(of.manifest[field])[name];
        if (typeof range === 'string') return { range, of };
      }
    }
    return undefined;
  }

  /** The package of this repository that code in `folder` gets when it asks for `name`. */
  named(name: string, folder: string): Package | undefined {
    const own = this.around(folder)[0];
    if (own?.name === name && own.manifest['exports'] != null) return own;
    const dependency = this.dependency(name, folder);
    const range = dependency?.range ?? '*';
    const linked = /^(?:file:|link:|portal:|workspace:(?=\.))(.*)/.exec(range)?.[1];
    if (linked !== undefined) {
      const target = joinPath(dependency!.of.folder, linked);
      return isBeyondRepository(target) ? undefined : this.at(target);
    }
    for (const root of foldersUpFrom(folder)) {
      const workspace = this.#workspaceAt(root);
      const member = workspace?.members.get(/^workspace:(.+)@/.exec(range)?.[1] ?? name);
      if (!workspace || !member) continue;
      if (range === '*' || range.startsWith('workspace:')) return member;
      return workspace.linksByVersion && admits(range, member.manifest['version']) ? member : undefined;
    }
    return undefined;
  }

  #workspaceAt(root: string): Workspace | undefined {
    if (!this.#workspaces.has(root)) this.#workspaces.set(root, this.#readWorkspace(root));
    return this.#workspaces.get(root);
  }

  #readWorkspace(root: string): Workspace | undefined {
    const text = (name: string): string | undefined => {
      const path = joinPath(root, name);
      return this.#snapshot.has(path) ? readText(this.#snapshot, path)?.text : undefined;
    };
    const pnpm = text('pnpm-workspace.yaml');
    const listed = this.at(root)?.manifest['workspaces'];
    const lerna = joinPath(root, 'lerna.json');
    const globs = [
      ...(pnpm === undefined ? [] : packagesOfPnpm(pnpm)),
      ...stringsIn(Array.isArray(listed) ? listed : objectIn(listed)['packages']),
      ...stringsIn(this.#snapshot.has(lerna) && readJsonObject(this.#snapshot, lerna)?.['packages']),
    ];
    if (globs.length === 0) return undefined;
    const patterns = globs.map((glob) => ({
      wanted: !glob.startsWith('!'),
      pattern: new RegExp(`^${globSource(joinPath('', glob.replace(/^!/, '')))}$`),
    }));
    const isMember = (path: string): boolean => {
      const folder = pathWithin(root, folderOf(path));
      const matching = patterns.filter(({ pattern }) => folder !== undefined && pattern.test(folder));
      return matching.length > 0 && matching.every(({ wanted }) => wanted);
    };
    const members = this.#read(this.#manifestPaths().filter(isMember));
    return {
      members: new Map(members.flatMap((member) => (member.name === undefined ? [] : [[member.name, member]]))),
      linksByVersion:
        pnpm === undefined || /^link-?workspace-?packages\s*[:=]\s*(?:true|deep)/im.test(`${pnpm}\n${text('.npmrc')}`),
    };
  }

  #manifestPaths(): string[] {
    const isManifest = (path: string): boolean => path === 'package.json' || path.endsWith('/package.json');
    return this.#snapshot.paths().filter((path) => isManifest(path) && !isBeyondRepository(path));
  }

  #read(paths: readonly string[]): Package[] {
    this.#snapshot.prefetch(paths);
    return paths.flatMap((path) => this.at(folderOf(path)) ?? []);
  }
}

/** Reads the one list that matters. Loading a YAML parser would add a sixth to the time of a commit. */
function packagesOfPnpm(yaml: string): string[] {
  const list = /^['"]?packages['"]?:\s*(\[[^\]]*\]|(?:.*\n?)(?:(?:[\s#-].*)?\n|[\s#-].*)*)/m.exec(
    yaml.replaceAll('\r', ''),
  );
  const items = (list?.[1] ?? '').replace(/(?:^|\s)#.*/g, '').matchAll(/'([^']*)'|"([^"]*)"|([^\s,[\]-][^\s,\]]*)/g);
  return [...items].map(([, single, double, bare]) => (single ?? double ?? bare)!);
}

/** Whether a range plainly takes in a version. If it does not, the package comes from the registry. */
function admits(range: string, version: unknown): boolean {
  if (range === '' || range === version || range.startsWith('>')) return true;
  const have = String(version).split('.');
  return range.split('||').some((part) => {
    const [, operator, rest] = /^\s*([~^=]?)v?([\dx*]\S*)/.exec(part) ?? [];
    const wanted = rest?.split('.').filter((number) => number !== 'x' && number !== '*');
    const fixed = operator === '^' ? (wanted?.[0] === '0' ? 2 : 1) : operator === '~' ? 2 : undefined;
    return !!wanted && wanted.slice(0, fixed).every((number, index) => number === have[index]);
  });
}
