import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { plainRoot } from '../../src/git/plain-repository.ts';
import { openRepository } from '../../src/git/repository.ts';
import { inRepository } from '../support/sandbox.ts';

afterEach(() => vi.unstubAllEnvs());

test('a plain repository is known without git, and as git knows it', () =>
  inRepository({ 'in/a.js': '' }, async (repo) => {
    await repo.must('ln -s "$PWD" "$SCRATCH/link"');
    expect(plainRoot(join(repo.scratch, 'link'))).toBe(repo.root);
    const asked = await openRepository(join(repo.root, 'in'));
    expect(await openRepository(repo.root)).toEqual({ ...asked, prefix: '' });
  }));

test.each([
  ['a folder below the root', 'mkdir in', 'in'],
  ['a work tree that is elsewhere', 'git config core.worktree "$SCRATCH"', '.'],
  ['a bare repository', 'git config core.bare true', '.'],
  ['a linked work tree', 'git worktree add -q linked', 'linked'],
  ['SHA-256', 'git init -q --object-format=sha256 in', 'in'],
  ['a `.git` that is a file', 'git init -q --separate-git-dir "$SCRATCH/git" in', 'in'],
  ['a `.git` that is no repository', 'mkdir -p in/.git && touch in/.git/config', 'in'],
])('git is asked about %s', (_, command, folder) =>
  inRepository({}, async (repo) => {
    await repo.must(command);
    expect(plainRoot(join(repo.root, folder))).toBeUndefined();
  }),
);

test('git is asked when a variable names a repository', () =>
  inRepository({}, async (repo) => {
    vi.stubEnv('GIT_DIR', repo.scratch);
    expect(plainRoot(repo.root)).toBeUndefined();
  }));
