import { chmodSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openRepository } from '../../src/git/repository.ts';
import { undoableRuns, undoLatestRun } from '../../src/git/undo.ts';
import { writePlan } from '../../src/git/write-plan.ts';
import { inRepository } from '../support/sandbox.ts';
import { create, diskOf, edit, move, remove } from './changes.ts';

function withWriter(files, body) {
  return inRepository(files, async (sandbox) => {
    const repository = await openRepository(sandbox.root);
    const write = (changes, options) =>
      writePlan(repository, changes, { target: 'work-tree', label: 'test', ...options });
    const undo = (options) => undoLatestRun(repository, options);
    return body({ sandbox, repository, write, undo, disk: () => diskOf(sandbox.root) });
  });
}

const codesOf = ({ diagnostics }) => diagnostics.map(({ code, file }) => `${code} ${file}`);

test.each(['work-tree', 'index'])('every kind of change is made and undone in the %s', (target) => {
  const logo = Buffer.from([0x89, 0, 0xff, 10]);
  const files = {
    'a.js': 'a',
    'b.js': 'b',
    'tag.js': 't',
    'old/run.sh': 'r',
    'old/logo.png': logo,
    was: 'f',
    'dir/x.js': 'x',
  };
  return withWriter(files, async ({ sandbox, write, undo, disk }) => {
    await sandbox.must('chmod +x old/run.sh && git commit -qam mode && mkdir empty');
    const before = disk();
    const changes = [
      move('a.js', 'b.js', 'a'),
      move('b.js', 'a.js', 'b'),
      move('dir/x.js', 'dir', 'x'),
      create('empty/new.js', 'é'),
      move('old/logo.png', 'new/deep/logo.png', logo.toString('latin1'), 'bytes'),
      move('old/run.sh', 'new/run.sh', 'r'),
      move('tag.js', 'Tag.js', 't'),
      remove('was', 'f'),
      create('was/index.js', 'i'),
    ];
    expect(await write(changes, { target })).toEqual({ written: true, diagnostics: [] });
    expect(disk()).toEqual({
      'a.js': 'b',
      'b.js': 'a',
      dir: 'x',
      'empty/': '',
      'empty/new.js': 'Ã©',
      'new/': '',
      'new/deep/': '',
      'new/deep/logo.png': logo.toString('latin1'),
      'new/run.sh': '(x) r',
      'Tag.js': 't',
      'was/': '',
      'was/index.js': 'i',
    });
    await sandbox.must(
      target === 'index' ? 'git diff-files --quiet && test -z "$(git ls-files -o)"' : 'git diff --cached --quiet',
    );
    expect((await undo()).written).toBe(true);
    expect(disk()).toEqual(before);
    expect(await sandbox.must('git status --porcelain')).toBe('');
  });
});

test('a file keeps its permissions, whatever the umask', () =>
  withWriter({ 'a.js': 'a' }, async ({ sandbox, write }) => {
    chmodSync(join(sandbox.root, 'a.js'), 0o662);
    await write([edit('a.js', 'a', 'a', 'b')]);
    expect(statSync(join(sandbox.root, 'a.js')).mode & 0o777).toBe(0o662);
  }));

test('a changed file, a missing one or one in the way refuses the whole plan', () =>
  withWriter({ 'a.js': 'a', 'b.js': 'edited', 'c.js': 'c' }, async ({ write, disk }) => {
    const before = disk();
    const changes = [edit('a.js', 'a', 'a', 'z'), edit('b.js', 'b', 'b', 'z'), create('c.js', ''), remove('d.js', 'd')];
    for (const target of ['work-tree', 'index']) {
      const result = await write(changes, { target });
      expect([result.written, ...codesOf(result)]).toEqual([
        false,
        'stale-file b.js',
        'stale-file d.js',
        'file-exists c.js',
      ]);
    }
    expect(disk()).toEqual(before);
  }));

test('nothing is written outside the work tree, into .git or a submodule, or through a link', () =>
  withWriter({ 'real/a.js': 'a' }, async ({ sandbox, write, disk }) => {
    await sandbox.must('ln -s "$SCRATCH" out && ln -s real/a.js link.js && git init -q inner');
    const before = disk();
    const outside = ['../x.js', 'real/../../x.js', join(sandbox.scratch, 'x.js'), 'C:/x.js'];
    for (const path of [...outside, '.git/hooks/pre-commit', '.GIT/x', 'real/.git', 'out/x.js', 'inner/x.js']) {
      await expect(write([create(path, 'x')]), path).rejects.toThrow(`Cannot write ${path}`);
    }
    expect(codesOf(await write([edit('link.js', 'a', 'a', 'b')]))).toEqual(['stale-file link.js']);
    expect(codesOf(await write([create('link.js', 'b')]))).toEqual(['file-exists link.js']);
    expect([disk(), readdirSync(sandbox.scratch)]).toEqual([before, []]);
  }));

test('a file in an unknown code page keeps its bytes, and neither gets nor gives text beyond ASCII', () => {
  const text = 'f("caf\xe9");';
  return withWriter({ 'a.js': Buffer.from(text, 'latin1') }, async ({ write, disk }) => {
    for (const word of ['thé', '日本']) {
      expect(codesOf(await write([edit('a.js', text, 'f', word, 'bytes')]))).toEqual(['unknown-encoding a.js']);
    }
    const moved = [edit('a.js', text, text, '', 'bytes'), create('b.js', text)];
    expect(codesOf(await write(moved))).toEqual(['unknown-encoding b.js']);
    await write([edit('a.js', text, text, 'g(0, "caf\xe9");', 'bytes')]);
    expect(disk()).toEqual({ 'a.js': 'g(0, "caf\xe9");' });
  });
});

test("new text in an ASCII file follows the file's working-tree-encoding", () =>
  withWriter({ '.gitattributes': '*.js working-tree-encoding=ISO-8859-1', 'a.js': 'a' }, async ({ write, disk }) => {
    expect(codesOf(await write([edit('a.js', 'a', 'a', '日')]))).toEqual(['unknown-encoding a.js']);
    await write([edit('a.js', 'a', 'a', 'é')]);
    expect(disk()['a.js']).toBe('\xe9');
  }));

test('a client outside a sparse checkout is checked out for a run, and only staged for a commit', () =>
  withWriter({ 'far/a.js': 'a', 'far/b.js': 'b' }, async ({ sandbox, write, disk }) => {
    await sandbox.must('git sparse-checkout set near');
    await write([edit('far/b.js', 'b', 'b', 'y')], { target: 'index' });
    expect([disk(), await sandbox.must('git ls-files -v far/b.js; git show :far/b.js')]).toEqual([{}, 'S far/b.js\ny']);
    expect((await write([remove('far/a.js', 'a')])).written).toBe(false);
    expect(codesOf(await write([edit('far/a.js', 'a', 'a', 'z')]))).toEqual(['not-checked-out far/a.js']);
    expect(disk()).toEqual({ 'far/': '', 'far/a.js': 'z' });
  }));

test('unstaged edits move with their file, and keep a deleted one on disk', () =>
  withWriter({ 'a.js': 'a\n', 'b.js': 'b\n' }, async ({ sandbox, write, disk }) => {
    sandbox.write({ 'a.js': 'a\ndraft\n', 'b.js': 'b\ndraft\n' });
    const result = await write([move('a.js', 'c.js', 'a\n'), remove('b.js', 'b\n')], { target: 'index' });
    expect(codesOf(result)).toEqual(['unstaged-overlap b.js']);
    expect(disk()).toEqual({ 'b.js': 'b\ndraft\n', 'c.js': 'a\ndraft\n' });
    expect(await sandbox.must('git ls-files; git show :c.js')).toBe('c.js\na\n');
  }));

test('during `git commit <path>`, a client with other staged content gets the fix in all three versions', () =>
  withWriter({ 'a.js': 'old\n' }, async ({ sandbox, repository, disk }) => {
    await sandbox.must(
      'cp .git/index .git/next-index-1.lock && echo staged >> a.js && git add a.js && echo draft >> a.js',
    );
    await sandbox.must('cp .git/index .git/index.lock');
    const committing = { ...repository, indexFile: join(repository.gitDir, 'next-index-1.lock') };
    await writePlan(committing, [edit('a.js', 'old\n', 'old', 'new')], { target: 'index', label: 'test' });
    const show = (index) => sandbox.must(`GIT_INDEX_FILE=.git/${index}.lock git show :a.js`);
    expect([await show('next-index-1'), await show('index'), disk()['a.js']]).toEqual([
      'new\n',
      'new\nstaged\n',
      'new\nstaged\ndraft\n',
    ]);
  }));

test('runs are undone in turn, and a later edit is never overwritten', () =>
  withWriter({ 'a.js': '0', 'b.js': '0' }, async ({ sandbox, repository, write, undo, disk }) => {
    await write([edit('a.js', '0', '0', '1'), edit('b.js', '0', '0', '1')], { label: 'first' });
    await write([edit('a.js', '1', '1', '2')], { label: 'second' });
    expect(undoableRuns(repository).map(({ label }) => label)).toEqual(['second', 'first']);
    await undo();
    sandbox.write({ 'b.js': 'mine' });
    expect(codesOf(await undo())).toEqual(['edited-since b.js']);
    expect(disk()).toEqual({ 'a.js': '1', 'b.js': 'mine' });
    await undo({ skipEdited: true });
    expect([disk(), await undo()]).toEqual([{ 'a.js': '0', 'b.js': 'mine' }, undefined]);
  }));

test('branches move in the transaction, and move back unless they have gone on', () =>
  withWriter({}, async ({ sandbox, write, undo }) => {
    const [from, to] = (await sandbox.must('git rev-parse HEAD; git commit-tree -p HEAD -m next HEAD^{tree}')).split(
      '\n',
    );
    const branches = () => sandbox.must("git for-each-ref --format='%(refname:short) %(subject)'");
    await write([], {
      refs: [
        { name: 'HEAD', from, to },
        { name: 'refs/heads/part', from: undefined, to },
      ],
    });
    expect(await branches()).toBe('main next\npart next\n');
    await sandbox.must('git checkout -q part');
    expect(codesOf(await undo())).toEqual(['edited-since refs/heads/part']);
    await sandbox.must('git checkout -q main');
    await undo();
    expect(await branches()).toBe('main start\n');
  }));

test('of two writes at once, one is whole and the other is refused', () =>
  withWriter({ 'a.js': '0', 'b.js': '0' }, async ({ write, disk }) => {
    const plan = (text) => ['a.js', 'b.js'].map((path) => edit(path, '0', '0', text));
    const [first, second] = await Promise.all(['1', '2'].map((text) => write(plan(text), { target: 'index' })));
    expect(first.written).toBe(!second.written);
    const winner = first.written ? '1' : '2';
    expect(disk()).toEqual({ 'a.js': winner, 'b.js': winner });
  }));

test('only the latest runs are kept, and a journal of another version is refused', () =>
  withWriter({ 'a.js': '0' }, async ({ repository, write, undo }) => {
    for (let n = 0; n < 22; n++) await write([edit('a.js', `${n}`, `${n}`, `${n + 1}`)]);
    expect(undoableRuns(repository)).toHaveLength(20);
    writeFileSync(join(repository.gitDir, 'regraft/runs/99.done'), '{"version":2}\n');
    await expect(undo()).rejects.toThrow('has version 2');
  }));
