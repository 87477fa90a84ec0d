import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { summarize } from '../src/modules/summarize.ts';
import { Source } from '../src/syntax/source.ts';
import { PROJECT } from './support/sandbox.ts';

const read = (path) => readFileSync(join(PROJECT, path), 'utf8');
const summaryOf = (path) => summarize(new Source(path, read(path)));

/** Every import below a folder, with relative ones as paths from the project's root. */
function importsIn(folder) {
  return readdirSync(join(PROJECT, folder), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .flatMap((from) =>
      summaryOf(from).requests.map(({ specifier }) => ({
        from,
        to: specifier[0] === '.' ? posix.join(from, '..', specifier) : specifier,
      })),
    );
}

const imports = importsIn('src');
const order = [...read('ARCHITECTURE.md').matchAll(/^\| `(\w+)` /gm)].map(([, folder]) => folder);
const folderOf = (path) => /^src\/(\w+)\//.exec(path)?.[1];

test('ARCHITECTURE.md lists every folder', () => {
  const folders = readdirSync(join(PROJECT, 'src')).filter((name) => !name.includes('.'));
  expect(order.toSorted()).toEqual(folders.toSorted());
});

test('imports run one way between folders', () => {
  const rank = (path) => order.indexOf(folderOf(path));
  expect(imports.filter(({ from, to }) => folderOf(from) && rank(to) > rank(from))).toEqual([]);
});

test.each([
  ['syntax', 'git'],
  ['edit', 'git'],
  ['modules', 'edit'],
  ['check', 'edit'],
  ['pattern', 'git'],
  ['api', 'git'],
  ['refactor', 'git'],
])('%s knows nothing of %s', (folder, other) => {
  expect(imports.filter(({ from, to }) => folderOf(from) === folder && folderOf(to) === other)).toEqual([]);
});

test('only syntax imports the parser', () => {
  expect(new Set(imports.filter(({ to }) => /^yuku\b/.test(to)).map(({ from }) => folderOf(from)))).toEqual(
    new Set(['syntax']),
  );
});

test('the built-in codemods use the public API alone', () => {
  const inner = importsIn('codemods').filter(({ from, to }) => from !== 'codemods/index.ts' && to.startsWith('src/'));
  expect(inner).toEqual([]);
});

test('the public exports are those that are promised', async () => {
  const names = (path) =>
    summaryOf(path)
      .exports.map(({ name }) => `${name}\n`)
      .sort()
      .join('');
  await expect(
    `regraft\n\n${names('src/index.ts')}\nregraft/testing\n\n${names('src/testing.ts')}`,
  ).toMatchFileSnapshot('public-exports.txt');
});
