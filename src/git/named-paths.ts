import { existsSync, lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { RegraftError } from '../plan/regraft-error.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import { nearestWord } from '../text/nearest-word.ts';
import type { Repository } from './repository.ts';
import type { GitSnapshot } from './snapshots.ts';
import { tryGit } from './spawn.ts';

/** Restates a path as the user typed it as one from the root, with `/`. The root itself is the empty string. */
export function pathFromRoot({ root, prefix }: Repository, typed: string): string {
  const absolute = resolve(root, prefix, typed);
  const isOutside = (path: string): boolean => path === '..' || path.startsWith(`..${sep}`) || isAbsolute(path);
  let path = relative(root, absolute);
  // The way to the repository may itself lead through a link, as /tmp does on macOS.
  if (isOutside(path)) path = relative(root, withoutLinks(absolute));
  if (isOutside(path)) {
    throw new RegraftError(`${typed} is outside the repository.`, `regraft reads and writes only below ${root}.`);
  }
  return path.replaceAll(sep, '/');
}

function withoutLinks(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(withoutLinks(dirname(path)), basename(path));
}

export interface NamedPaths {
  files: Set<string>;
  /** Links and submodules that were named. */
  opaque: string[];
}

/** The files that paths on the command line stand for: each is a file, a folder or, failing those, a glob. */
export async function expandPaths(
  repository: Repository,
  snapshot: GitSnapshot,
  deleted: readonly string[],
  typedPaths: readonly string[],
): Promise<NamedPaths> {
  const known = deleted.length === 0 ? snapshot.paths() : [...snapshot.paths(), ...deleted].sort();
  const firstFrom = (text: string): number => firstIndexWhere(known, (path) => path >= text);
  const named: NamedPaths = { files: new Set(), opaque: [] };
  for (const typed of typedPaths) {
    const path = pathFromRoot(repository, typed);
    // `0` is the character after `/`.
    let found = path === '' ? known : known.slice(firstFrom(`${path}/`), firstFrom(`${path}0`));
    if (known[firstFrom(path)] === path) found = [path];
    if (found.length === 0 && /[*?[{]/.test(typed)) {
      const { default: picomatch } = await import('picomatch');
      const folder = path.startsWith(repository.prefix) ? repository.prefix : '';
      const matches = picomatch(path.slice(folder.length), { dot: true });
      found = known.filter((each) => each.startsWith(folder) && matches(each.slice(folder.length)));
    }
    for (const each of found) named.files.add(each);
    if (found.length > 0 || path === '') continue;
    if (snapshot.isOpaque(path)) named.opaque.push(path);
    else throw await explainNoMatch(repository, snapshot, typed, path);
  }
  return named;
}

async function explainNoMatch(repository: Repository, snapshot: GitSnapshot, typed: string, path: string) {
  const absolute = join(repository.root, path);
  if (!existsSync(absolute)) {
    const meant = snapshot.has(typed) ? typed : nearestWord(path, snapshot.paths());
    const fromHere = meant && relative(join(repository.root, repository.prefix), join(repository.root, meant));
    return new RegraftError(`${typed} matches no file.`, fromHere && `Did you mean ${fromHere}?`);
  }
  const env = { GIT_LITERAL_PATHSPECS: undefined };
  if ((await tryGit(repository, ['check-ignore', '--quiet', '--', `./${path}`], { env })).status === 0) {
    return new RegraftError(`${typed} is ignored by git, so regraft leaves it alone.`, 'To include it: `git add -f`.');
  }
  const problem = lstatSync(absolute).isDirectory() ? 'holds no file that git knows' : 'is not known to git';
  return new RegraftError(`${typed} ${problem}.`, 'Add it with `git add`, or check the spelling and letter case.');
}
