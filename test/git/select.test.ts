import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openRepository } from '../../src/git/repository.ts';
import { select } from '../../src/git/select.ts';
import { reopenSnapshot } from '../../src/git/snapshots.ts';
import { inRepository } from '../support/sandbox.ts';

const selectIn = async (folder, request) => select(await openRepository(folder), request);
const contentsOf = (snapshot) =>
  Object.fromEntries(snapshot.paths().map((path) => [path, String(snapshot.read(path))]));

test('each mode sees its own version of the files', () =>
  inRepository(
    { 'same.js': 's', 'edited.js': '1', 'gone.js': 'g', 'back.js': 'b', '.gitignore': 'out' },
    async (sandbox) => {
      await sandbox.must(`printf 2 > edited.js && printf x > back.js && printf n > staged.js && git add -A && printf 3 > edited.js
      printf b > back.js && rm gone.js && printf u > untracked.js && ln -s same.js link.js
      mkdir out node_modules && touch out/a.js node_modules/a.js`);
      const accepts = (path) => path.endsWith('.js');
      const [all, changed, staged] = await Promise.all(
        ['all', 'changed', 'staged'].map((mode) => selectIn(sandbox.root, { mode, accepts })),
      );
      expect(all.files).toEqual(['back.js', 'edited.js', 'same.js', 'staged.js', 'untracked.js']);
      expect(changed.change.paths).toEqual(['edited.js', 'gone.js', 'staged.js', 'untracked.js']);
      expect(staged.files).toEqual(['back.js', 'edited.js', 'staged.js']);
      const versions = [changed.change.before, staged.snapshot, reopenSnapshot(structuredClone(all.snapshot.share()))];
      expect(versions.map((snapshot) => contentsOf(snapshot)['edited.js'])).toEqual(['1', '2', '3']);
      expect(versions.map((snapshot) => snapshot.has('gone.js'))).toEqual([true, true, false]);
      expect(new Set(versions.map((snapshot) => snapshot.id('same.js'))).size).toBe(1);
      expect(['link.js', 'link.js/a', 'same.js'].map(all.snapshot.isOpaque)).toEqual([true, true, false]);
    },
  ));

test('every name is found in the listing, however git sorts it', () => {
  const names = ['a', 'a-b', 'a.b/c', 'a0', 'ab/c', 'ab.c', 'é', '\uff5e', '😀', 'x\ty', 'x\ny', 'Z'];
  return inRepository(Object.fromEntries(names.map((name) => [name, name])), async ({ root }) => {
    const { snapshot } = await selectIn(root, { mode: 'staged' });
    expect(Object.entries(contentsOf(snapshot))).toEqual(names.toSorted().map((name) => [name, name]));
    // So many questions are answered from a table.
    for (let n = 0; n < 20; n++) expect(['', 'a.b', 'aa', 'zz', '😁', ...names].filter(snapshot.has)).toEqual(names);
  });
});

test('an edit that git is told to overlook is still read, and has an id of its own', () =>
  inRepository({ 'a.js': 'same', 'b.js': 'same' }, async (sandbox) => {
    await sandbox.must('git update-index --assume-unchanged a.js && printf other > a.js');
    const { snapshot } = await selectIn(sandbox.root, { mode: 'all' });
    expect(contentsOf(snapshot)).toEqual({ 'a.js': 'other', 'b.js': 'same' });
    expect(snapshot.id('a.js')).not.toBe(snapshot.id('b.js'));
  }));

test('a moved file is recognised, edited or not, added or not', () => {
  const long = "import './x/a.js';\none();\ntwo();\nthree();\n";
  return inRepository({ 'a.js': 'alone();', 'b.js': long, 'c.js': 'other();' }, async (sandbox) => {
    await sandbox.must('git mv a.js z.js && rm b.js c.js');
    sandbox.write({ 'x/y.js': `${long.replace('x/', '')}four();\n`, 'new.js': 'fresh();' });
    const { change } = await selectIn(sandbox.root, { mode: 'changed' });
    expect(Object.fromEntries(change.renames)).toEqual({ 'a.js': 'z.js', 'b.js': 'x/y.js' });
  });
});

test('paths start at the current folder, and one that names nothing is an error', () => {
  const files = {
    'src/[id].js': '',
    'src/i.js': '',
    'src/ui/b.ts': '',
    'src2/c.js': '',
    '.gitignore': 'out.js',
    'src/out.js': '',
  };
  return inRepository(files, async ({ root }) => {
    const named = async (...paths) => (await selectIn(join(root, 'src'), { mode: 'all', paths })).files;
    expect(await named('.')).toEqual(['src/[id].js', 'src/i.js', 'src/ui/b.ts']);
    expect(await named('[id].js', join(root, 'src2'))).toEqual(['src/[id].js', 'src2/c.js']);
    expect(await named('**/*.ts')).toEqual(['src/ui/b.ts']);
    await expect(named('ui/b.js')).rejects.toMatchObject({
      message: 'ui/b.js matches no file.',
      hint: 'Did you mean ui/b.ts?',
    });
    await expect(named('out.js')).rejects.toThrow('ignored by git');
    await expect(named('../..')).rejects.toThrow('outside the repository');
  });
});

test('since starts at the merge base, and says what is wrong when there is none', () =>
  inRepository({ 'a.js': '' }, async (sandbox) => {
    await sandbox.must(`git checkout -qb work && touch mine.js && git add -A && git commit -qm mine
      git checkout -q main && echo 1 > a.js && git commit -qam later && git checkout -q work && touch draft.js
      git clone -q --depth 1 --no-single-branch "file://$PWD" "$SCRATCH/all" && git clone -q --depth 1 "file://$PWD" "$SCRATCH/one"`);
    const since = (folder, ref) => selectIn(folder, { mode: 'since', ref });
    expect((await since(sandbox.root, 'main')).files).toEqual(['draft.js', 'mine.js']);
    await expect(since(sandbox.root, 'mian')).rejects.toMatchObject({
      hint: expect.stringContaining('Did you mean main?'),
    });
    await expect(since(join(sandbox.scratch, 'all'), 'origin/main')).rejects.toThrow('shallow clone');
    const { hint } = await since(join(sandbox.scratch, 'one'), 'origin/main').catch((error) => error);
    await sandbox.must(`cd "$SCRATCH/one" && ${/`(git fetch.*?)`/.exec(hint)[1]}`);
    expect((await since(join(sandbox.scratch, 'one'), 'origin/main')).files).toEqual(['mine.js']);
  }));

test('a partial clone fetches the blobs that were announced in one go', () =>
  inRepository({ 'far/a.js': 'a', 'far/b.js': 'b', 'far/c.js': 'c', 'near.js': 'n' }, async (sandbox) => {
    await sandbox.must(
      'git config uploadpack.allowFilter true && git clone -q --filter=blob:none --sparse "file://$PWD" "$SCRATCH/c"',
    );
    const packs = async () => Number(await sandbox.must('ls "$SCRATCH"/c/.git/objects/pack/*.pack | wc -l'));
    const before = await packs();
    const { snapshot, files, notices } = await selectIn(join(sandbox.scratch, 'c'), { mode: 'all' });
    expect([files, notices[0].message]).toEqual([['near.js'], 'Skipped, with 2 more: not checked out.']);
    snapshot.prefetch(snapshot.paths());
    expect(Object.values(contentsOf(snapshot))).toEqual(['a', 'b', 'c', 'n']);
    expect(await packs()).toBe(before + 1);
  }));
