import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RegraftError } from '../plan/regraft-error.ts';
import { nearestWord } from '../text/nearest-word.ts';
import type { Repository } from './repository.ts';
import { git, tryGit } from './spawn.ts';

/** The commits that are being merged into `HEAD`, if any are. */
export function incomingCommits({ gitDir }: Repository): string[] {
  const file = join(gitDir, 'MERGE_HEAD');
  if (existsSync(file)) return readFileSync(file, 'utf8').split(/\s+/).filter(Boolean);
  // When `pre-merge-commit` runs that file is not written yet, but git has named each commit in a variable.
  return Object.keys(process.env).flatMap((name) => /^GITHEAD_([\da-f]{40,64})$/.exec(name)?.[1] ?? []);
}

/** The commit at which `HEAD` left `ref`. */
export async function mergeBase(repository: Repository, ref: string): Promise<string> {
  const found = await tryGit(repository, ['merge-base', '--end-of-options', ref, 'HEAD']);
  if (found.status === 0) return found.stdout.toString().trim();

  const exists = async (name: string): Promise<boolean> =>
    (await tryGit(repository, ['rev-parse', '--verify', '--end-of-options', `${name}^{commit}`])).status === 0;
  if (!(await exists('HEAD'))) {
    throw new RegraftError(`There is no commit yet to compare with ${ref}.`, 'Leave out --since to take every file.');
  }
  const shallow = existsSync(join(repository.commonDir, 'shallow'));
  const inCi = 'In GitHub Actions, give actions/checkout `fetch-depth: 0`; in GitLab CI, set `GIT_DEPTH: 0`.';
  if (await exists(ref)) {
    throw shallow
      ? new RegraftError(
          `This is a shallow clone, and its history ends before the commit that HEAD and ${ref} have in common.`,
          `Run \`git fetch --unshallow\`. ${inCi}`,
        )
      : new RegraftError(`HEAD and ${ref} have no commit in common.`, 'Give --since the branch that this one left.');
  }

  const names = (await git(repository, ['for-each-ref', '--format=%(refname:short)'])).toString().split('\n');
  const meant = names.find((name) => name.endsWith(`/${ref}`)) ?? nearestWord(ref, names);
  const branch = ref.replace(/^origin\//, '');
  const refspec = /[~^@]|^[\da-f]{7,}$/.test(ref) ? '' : ` origin ${branch}:refs/remotes/origin/${branch}`;
  const fetch = `git fetch${shallow ? ' --unshallow' : ''}${refspec}`;
  throw new RegraftError(
    `There is no branch, tag or commit named ${ref}${shallow ? ' in this shallow clone' : ''}.`,
    [meant && `Did you mean ${meant}?`, `If it is on the remote, run \`${fetch}\`.`, shallow && inCi]
      .filter(Boolean)
      .join(' '),
  );
}
