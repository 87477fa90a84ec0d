import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { newTypeErrors } from '../../src/api/types/new-type-errors.ts';
import { TypeOracle } from '../../src/api/types/type-oracle.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';
import { walk } from '../../src/syntax/nodes.ts';
import { Source } from '../../src/syntax/source.ts';

// REGRAFT_TEST_TYPESCRIPT names the folder of one more version to try.
const compilers = ['node_modules/typescript', 'node_modules/typescript-7', process.env.REGRAFT_TEST_TYPESCRIPT ?? []];

function folderWith(compiler?: string) {
  const root = mkdtempSync(join(tmpdir(), 'regraft-types-'));
  mkdirSync(join(root, 'node_modules'));
  if (compiler) symlinkSync(realpathSync(resolve(compiler)), join(root, 'node_modules/typescript'), 'junction');
  afterAll(() => rmSync(root, { recursive: true }));
  return root;
}

function nodeOf(source, text) {
  let found;
  walk(source.program, (node) => {
    if (source.textOf(node) === text) found = node;
  });
  return found;
}

const config = { strict: true, lib: ['es5'], types: [], module: 'esnext', moduleResolution: 'bundler' };
const files = {
  'tsconfig.json': JSON.stringify({ files: [], references: [{ path: './tsconfig.app.json' }] }),
  'tsconfig.app.json': JSON.stringify({
    compilerOptions: { ...config, skipLibCheck: true, paths: { '@/*': ['./src/*'] } },
    include: ['src'],
  }),
  'src/user.ts': `export interface User { id: number }
export declare function load(id: number, full?: boolean, ...tags: string[]): User;
export const wrong: string = 1;`,
  'src/main.ts': `// é😀
import { load } from '@/user';
interface Named { name: string }
declare const loose: any;
export const all = [load(1), ['a'], loose, { name: 'x', age: 1 }];
export const count: number = load(2).id;`,
};

describe.each(compilers.flat())('%s', (compiler) => {
  const root = folderWith(compiler);
  const snapshot = memorySnapshot(files);
  const main = new Source('src/main.ts', files['src/main.ts']);
  const oracle = new TypeOracle(root, snapshot);
  const fits = (text, type) => oracle.isAssignable(main, nodeOf(main, text), type);
  afterAll(() => oracle.close());

  test('types come from the snapshot, not the disk, under the config that lists the file', () => {
    mkdirSync(join(root, 'src'));
    writeFileSync(join(root, 'src/user.ts'), 'export const load = () => 0;');
    expect(oracle.typeText(main, nodeOf(main, 'load(1)'))).toBe('User');
    expect(oracle.typeText(main, nodeOf(main, 'count: number'))).toBe('number');
    expect(oracle.signatures(main, nodeOf(main, 'load'))).toEqual([
      {
        parameters: [
          { name: 'id', type: 'number', optional: false, rest: false },
          { name: 'full', type: 'boolean | undefined', optional: true, rest: false },
          { name: 'tags', type: 'string[]', optional: false, rest: true },
        ],
        returns: 'User',
      },
    ]);
  });

  test('a type may be global, imported, the file’s own, or only a name', () => {
    expect(fits("['a']", 'readonly unknown[]')).toBe(true);
    expect(fits('load(1)', 'readonly unknown[]')).toBe(false);
    expect(fits('load(1)', "import('./src/user').User")).toBe(true);
    expect(fits('load(1)', 'User')).toBe(true);
    expect(fits("['a']", 'User')).toBe(false);
    expect(fits("{ name: 'x', age: 1 }", 'Named')).toBe(true);
    expect(fits('load(1)', 'Named')).toBe(false);
  });

  test('any proves nothing', () => {
    expect(fits('loose', 'readonly unknown[]')).toBe(false);
    expect(fits('loose', 'any')).toBe(true);
    expect(fits('load(1)', 'any')).toBe(false);
  });

  test('a text that an earlier rule changed, and a component, are read as they are', () => {
    const changed = new Source('src/main.ts', "import { load } from '@/user';\nexport const n = load(3).id;");
    expect(oracle.typeText(changed, nodeOf(changed, 'load(3).id'))).toBe('number');
    const vue = new Source('src/A.vue', '<script lang="ts">import { load } from "./user"; load(4)</script>');
    expect(oracle.typeText(vue, nodeOf(vue, 'load(4)'))).toBe('User');
  });

  test('only the errors that a plan introduces count, in clients too', () => {
    const before = files['src/user.ts'];
    const edit = (old, text) => {
      const start = before.indexOf(old);
      const edits = [{ start, end: start + old.length, text, rewrites: [] }];
      return { changes: [{ kind: 'edit', path: 'src/user.ts', before, encoding: 'utf-8', edits }] };
    };
    expect(newTypeErrors(root, snapshot, edit('export const', '\n\nexport let'))).toEqual([]);
    expect(newTypeErrors(root, snapshot, edit('{ id: number }', '{ id: string }'))).toMatchObject([
      { code: 'type-error', file: 'src/main.ts', line: 6, column: 14, message: expect.stringContaining('TS2322') },
    ]);
    const deletion = { kind: 'delete', path: 'src/user.ts', before, encoding: 'utf-8', rewrites: [] };
    expect(newTypeErrors(root, snapshot, { changes: [deletion] })).toMatchObject([{ file: 'src/main.ts', line: 2 }]);
  });
});

describe('without TypeScript', () => {
  const root = folderWith();
  test('a question says what to install', () => {
    const main = new Source('src/main.ts', files['src/main.ts']);
    const ask = () => new TypeOracle(root, memorySnapshot(files)).typeText(main, main.program);
    expect(ask).toThrow('TypeScript is not installed');
  });
});
