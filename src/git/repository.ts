import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { RegraftError } from '../plan/regraft-error.ts';
import { plainRoot } from './plain-repository.ts';
import { type GitResult, outputOf, tryGit } from './spawn.ts';

/** One work tree of a git repository, as plain data. Its paths are absolute and spelled as the system spells them. */
export interface Repository {
  root: string;
  /** This work tree's own git directory. */
  gitDir: string;
  /** The git directory that all work trees share. */
  commonDir: string;
  /** During `git commit -a` or `git commit <path>`, a temporary file. */
  indexFile: string;
  /** The folder that the command was given in, from the root: empty, or such as `packages/shop/`. */
  prefix: string;
  objectFormat: 'sha1' | 'sha256';
}

const QUESTIONS = [
  'rev-parse',
  '--show-toplevel',
  '--absolute-git-dir',
  '--git-common-dir',
  '--show-object-format',
  '--show-prefix',
];

/** Finds the repository that holds a folder. */
export async function openRepository(cwd: string): Promise<Repository> {
  if (!existsSync(cwd)) throw new RegraftError(`The folder ${cwd} does not exist.`);
  const plain = plainRoot(cwd);
  const place = plain === undefined ? await ask(cwd) : placeOfPlain(plain);
  const index = process.env.GIT_INDEX_FILE;
  // Git gives a hook `.git/index`, which starts at the root wherever the hook has gone since.
  return { ...place, indexFile: index ? resolve(place.root, index) : join(place.gitDir, 'index') };
}

type Place = Omit<Repository, 'indexFile'>;

function placeOfPlain(root: string): Place {
  const gitDir = join(root, '.git');
  return { root, gitDir, commonDir: gitDir, prefix: '', objectFormat: 'sha1' };
}

async function ask(cwd: string): Promise<Place> {
  const answer = await locate(cwd);
  if (/not a git repository/i.test(answer.stderr)) {
    throw new RegraftError(
      `${cwd} is not in a git repository.`,
      'regraft takes its list of files from git. Go to your project, or run `git init` here.',
    );
  }
  if (answer.stderr.includes('must be run in a work tree')) {
    throw new RegraftError(`${cwd} is not in a git work tree.`, 'Go to a folder where the files are checked out.');
  }
  const lines = outputOf(QUESTIONS, answer).toString().split('\n');
  const [top = '', own = '', common = '', format] = lines;
  if (format !== 'sha1' && format !== 'sha256') {
    throw new RegraftError(
      `git gave an answer about ${cwd} that regraft cannot read.`,
      'regraft needs git 2.30 or later, and a repository whose folder has no line break in its name.',
    );
  }
  const prefix = lines.slice(4, -1).join('\n');
  const [root, gitDir] = [resolve(top), resolve(own)];
  return {
    root,
    gitDir,
    commonDir: isAbsolute(common) ? resolve(common) : resolve(root, prefix, common),
    prefix,
    objectFormat: format,
  };
}

/**
 * In a linked worktree a hook inherits `GIT_DIR`, and git then takes any folder for the root: after `cd packages/shop`,
 * the wrong one. So the variable counts only if it names another repository than the one found from the folder.
 */
async function locate(cwd: string): Promise<GitResult> {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  if (GIT_DIR && !isAbsolute(GIT_WORK_TREE ?? '')) {
    const found = await tryGit({ root: cwd }, QUESTIONS, { env: { GIT_DIR: undefined, GIT_WORK_TREE: undefined } });
    const named = resolve(cwd, GIT_DIR);
    const gitDir = found.status === 0 && resolve(found.stdout.toString().split('\n')[1]!);
    if (gitDir && (!existsSync(named) || realpathSync.native(named) === gitDir)) return found;
  }
  return tryGit({ root: cwd }, QUESTIONS);
}
