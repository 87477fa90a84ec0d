import type { ModuleGraph } from '../../modules/graph.ts';
import { baseNameOf, folderOf, isRelative, joinPath, pathWithin, relativePath } from '../../modules/resolve/paths.ts';
import type { ModuleRequest } from '../../modules/summary.ts';

/** Files that change places, and the graphs on either side of that. */
export interface Relocation {
  before: ModuleGraph;
  after: ModuleGraph;
  /** New paths by old ones. */
  files: ReadonlyMap<string, string>;
  /** Where a folder moves, so do the paths in it that name no file of the repository. */
  folder?: { from: string; to: string } | undefined;
  /** The files have moved already. A specifier that finds a file may then be the user's choice, and stays. */
  isPast?: boolean;
}

/** A piece of code that was in one file and is then in another, or in the same. */
export interface Passage {
  from: string;
  to: string;
}

export function newPathOf({ files, folder }: Pick<Relocation, 'files' | 'folder'>, path: string): string {
  const rest = folder && pathWithin(folder.from, path);
  return files.get(path) ?? (rest === undefined ? path : joinPath(folder!.to, rest));
}

/** A relative path that names the same place from another folder. It keeps a final `/`, and the lack of a `./`. */
export function rebased(relocation: Pick<Relocation, 'files' | 'folder'>, written: string, folders: Passage): string {
  const target = newPathOf(relocation, joinPath(folders.from, written));
  if (joinPath(folders.to, written) === target) return written;
  const isFolder = /(?:^|\/)\.{0,2}$/.test(written) || target === '';
  const path = isFolder
    ? relativePath(folders.to, target)
    : `${relativePath(folders.to, folderOf(target))}/${baseNameOf(target)}`;
  return (isRelative(written) ? path : path.replace(/^\.\//, '')) + (written.endsWith('/') ? '/' : '');
}

/** The specifier that means afterwards what a request meant before, in the same style. */
export function specifierAfter(relocation: Relocation, request: ModuleRequest, importer: Passage): string {
  const { before, after } = relocation;
  const { specifier, url } = request;
  const found = before.resolveRequest(request, importer.from);
  const target = found.kind === 'file' ? newPathOf(relocation, found.path) : undefined;
  if (relocation.isPast && (found.kind !== 'file' || after.resolveRequest(request, importer.to).kind === 'file'))
    return specifier;
  if (relocation.isPast && !after.snapshot.has(target!)) return specifier;
  const leadsThere = (written: string): boolean => {
    const now = after.resolveRequest({ ...request, specifier: written }, importer.to);
    return now.kind === 'file' && (now.path === target || now.others.includes(target!));
  };
  if (found.kind === 'file' && leadsThere(specifier)) {
    const direct = withoutDetour(specifier, importer.to);
    // A detour that was there before is the user's own.
    const isNewDetour = direct !== specifier && withoutDetour(specifier, importer.from) === specifier;
    return isNewDetour && leadsThere(direct) ? direct : specifier;
  }
  if (url || isRelative(specifier)) {
    const [, path = specifier, query = ''] =
      (found.kind !== 'file' || found.query ? /^([^?#]+)(.*)$/s.exec(specifier) : null) ?? [];
    const shifted = rebased(relocation, path, { from: folderOf(importer.from), to: folderOf(importer.to) }) + query;
    if (target === undefined || leadsThere(shifted)) return shifted;
  }
  if (target === undefined) return specifier;
  const like = url && !isRelative(specifier) ? `./${specifier}` : specifier;
  const written = after.specifierFor(target, importer.to, like);
  return like === specifier ? written : written.replace(/^\.\//, '');
}

/** In `lib/b.js`, `../lib/a.js` is `./a.js`. */
function withoutDetour(specifier: string, importer: string): string {
  const folder = folderOf(importer);
  return specifier.replace(/^\.\.\/[^?#]*(?=\/)/, (way) => relativePath(folder, joinPath(folder, way)));
}
