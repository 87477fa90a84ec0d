import { expect, test } from 'vitest';
import { Draft } from '../../src/plan/draft.ts';
import { contentsAfter } from '../../src/plan/plan.ts';

const file = (path, before) => ({ path, before, encoding: 'utf-8' });
const edit = (path, before, start, end, text) => ({
  kind: 'edit',
  ...file(path, before),
  edits: [{ start, end, text, rewrites: [] }],
});
const move = (path, before, to) => ({ kind: 'move', ...file(path, before), to, edits: [], rewrites: [] });
const remove = (path, before) => ({ kind: 'delete', ...file(path, before), rewrites: [] });
const create = (path, text) => ({ kind: 'create', path, text, rewrites: [] });

function sum(...rounds) {
  const draft = new Draft();
  for (const changes of rounds) draft.add({ changes, rewrites: [], diagnostics: [] });
  return draft.plan().changes;
}

const contents = (changes) =>
  Object.fromEntries([...contentsAfter(changes)].map(([path, bytes]) => [path, bytes?.toString()]));

test('a moved file can be edited and moved again', () => {
  const changes = sum([move('a', 'one', 'b')], [edit('b', 'one', 3, 3, '!')], [move('b', 'one!', 'c')]);
  expect(changes).toMatchObject([{ kind: 'move', path: 'a', to: 'c', before: 'one' }]);
  expect(contents(changes)).toEqual({ a: undefined, c: 'one!' });
});

test('two files can swap places', () => {
  expect(contents(sum([move('a', '1', 'b'), move('b', '2', 'a')]))).toEqual({ a: '2', b: '1' });
});

test('changes that cancel leave nothing', () => {
  expect(sum([create('a', 'x')], [remove('a', 'x')])).toEqual([]);
  expect(sum([move('a', 'x', 'b')], [move('b', 'x', 'a')])).toEqual([]);
  expect(sum([edit('a', 'x', 0, 1, 'y')], [edit('a', 'y', 0, 1, 'x')])).toEqual([]);
});

test('a file that is deleted and made anew is edited', () => {
  expect(sum([remove('a', 'old')], [create('a', 'new')])).toMatchObject([{ kind: 'edit', before: 'old' }]);
});

test("a later round's places are those of the original file", () => {
  const draft = new Draft();
  draft.add({ changes: [edit('a', 'x\ny', 0, 0, '\n\n')], rewrites: [], diagnostics: [] });
  draft.add({ changes: [], rewrites: [], diagnostics: [{ file: 'a', line: 4, column: 1, related: [] }] });
  expect(draft.plan().diagnostics).toMatchObject([{ line: 2, column: 1 }]);
});
