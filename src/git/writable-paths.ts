import { join, sep } from 'node:path';
import { RegraftError } from '../plan/regraft-error.ts';
import { attempt, statOf } from './file-steps.ts';
import { foldersAbove } from './listing.ts';
import type { Repository } from './repository.ts';

/** `.git` as Windows and macOS also accept it: in any case, with trailing dots, by its short name. */
const GIT_FOLDER = /^(?:\.git|git~1)[. ]*(?::.*)?$/i;
const ON_A_DRIVE = /^[a-z]:[/\\]/i;
const IGNORED_BY_MACOS = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;

/** Throws unless each path stays in the work tree: not outside, not in `.git` or a submodule, not through a link. */
export function assertWritablePaths(repository: Repository, paths: Iterable<string>): void {
  const { root, gitDir, commonDir } = repository;
  const gitFolders = [gitDir, commonDir].filter((folder) => folder.startsWith(root + sep));
  const approved = new Set<string>();
  for (const path of paths) {
    const refuse = (reason: string): never => {
      throw new RegraftError(`Cannot write ${path}: ${reason}.`, 'Nothing was changed.');
    };
    const names = path.split(sep === '/' ? '/' : /[/\\]/);
    if (names[0] === '' || names.includes('..') || ON_A_DRIVE.test(path)) refuse('it is outside the repository');
    const isOdd = names.includes('') || names.includes('.') || path.includes('\0');
    if (isOdd || (sep !== '/' && /[\\:]/.test(path))) refuse('it is not a plain path from the root of the repository');
    const absolute = [root, ...names, ''].join(sep);
    const inGit = gitFolders.some((folder) => absolute.startsWith(folder + sep));
    if (inGit || names.some((name) => GIT_FOLDER.test(name.replace(IGNORED_BY_MACOS, '')))) {
      refuse("it is in git's own folder");
    }
    for (const folder of foldersAbove(path).reverse()) {
      if (approved.has(folder)) continue;
      attempt('write', path, () => {
        if (statOf(join(root, folder))?.isSymbolicLink()) refuse(`${folder} is a symbolic link`);
        if (statOf(join(root, folder, '.git'))) refuse(`${folder} is another repository`);
      });
      approved.add(folder);
    }
  }
}
