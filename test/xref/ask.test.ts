import { describe, expect, test } from 'vitest';
import { ask } from '../../src/xref/ask.ts';
import { graphOf } from '../check/checking.ts';

async function results(files, query, target, { transitive, isEntry = () => false } = {}) {
  const setting = {
    graph: graphOf(files),
    pathOf: (path) => path,
    warm: async () => {},
    isEntry,
    isIgnored: () => false,
  };
  return (await ask({ query, target, transitive }, setting)).results;
}

test('what is destructured is used there, and a namespace does not escape by it', async () => {
  const files = {
    'config.ts': 'export const config = { a: 1 }, spare = 2;',
    'all.ts': "export * as ns from './config';",
    'use.ts': "import { ns } from './all';\nconst { config } = ns;\nconst { a } = config;\nlog(a);",
  };
  const uses = await results(files, 'uses', 'config.ts#config');
  expect(uses.map(({ line, column, kind }) => `${line}:${column} ${kind}`)).toEqual(['2:9 import', '3:15 value']);
  expect((await results(files, 'unused')).map(({ name }) => name)).toEqual(['spare']);
});

describe('uses', () => {
  const files = {
    'money.ts': 'export class Fee {}\nnew Fee();',
    'all.ts': "export { Fee as Toll } from './money';",
    'a.ts': "import { Toll as T } from './all';\nlet a: T;",
    'b.js': "import * as all from './all';\nnew all.Toll();\nlog(all);",
  };

  test.each(['money.ts#Fee', 'all.ts#Toll', 'a.ts#T', 'money.ts:2:5', 'a.ts:2:8', 'b.js:2:10'])(
    'of %s',
    async (target) => {
      expect(
        (await results(files, 'uses', target)).map(
          ({ file, line, column, kind }) => `${file}:${line}:${column} ${kind}`,
        ),
      ).toEqual([
        'a.ts:1:10 import',
        'a.ts:2:8 type',
        'all.ts:1:10 export',
        'b.js:2:9 value',
        'b.js:3:5 escape',
        'money.ts:2:5 value',
      ]);
    },
  );

  test('of a name that is not exported', async () => {
    expect(await results({ 'a.js': 'function f(n) { n++; }' }, 'uses', 'a.js:1:12')).toMatchObject([
      { column: 17, kind: 'write' },
    ]);
  });
});

test('servers, direct and at any remove', async () => {
  const files = { 'a.js': "import './b'; import 'pkg';", 'b.js': "import('./c');", 'c.js': "require('./a');" };
  expect(await results(files, 'servers', 'a.js')).toEqual([{ file: 'b.js', depth: 1, via: 'a.js' }]);
  expect((await results(files, 'servers', 'a.js', { transitive: true })).at(-1)).toEqual({
    file: 'c.js',
    depth: 2,
    via: 'b.js',
  });
});

test('unused exports', async () => {
  const files = {
    'package.json': JSON.stringify({ exports: { '.': './dist/index.js', './tools/*': './dist/tools/*.js' } }),
    'src/index.ts': "export * as open from './open'; export { kept } from './money';",
    'src/open.ts': 'export const offered = 1;',
    'src/tools/t.ts': 'export const tool = 1;',
    'src/money.ts': 'export const kept = 1, member = 2, passedOn = 3, inside = 4; log(inside);',
    'src/barrel.ts': "export { passedOn, member as renamed } from './money';",
    'src/whole.ts': 'export const any = 1;',
    'src/old.cjs': 'const idle = 1; module.exports = { idle, taken: 2 };',
    'src/use.ts':
      "import * as barrel from './barrel'; import * as whole from './whole'; log(barrel.renamed, whole, require('./old.cjs').taken);",
    'src/page.ts': 'export default 1;',
    'vite.config.ts': 'export default {};',
  };
  const found = await results(files, 'unused', undefined, { isEntry: (path) => path === 'src/page.ts' });
  expect(found.map(({ file, name, usedLocally }) => `${file}#${name} ${usedLocally}`)).toEqual([
    'src/barrel.ts#passedOn false',
    'src/money.ts#passedOn false',
    'src/money.ts#inside true',
    'src/old.cjs#idle false',
  ]);
});

test('uses of deprecated exports', async () => {
  const files = {
    'lib.ts': `/** @deprecated Use\n * toll.\n * @see toll */ export const fee = 1;
      export const toll = 2;
      /** @deprecated */ export { toll as levy };
      /** @deprecated one way only */ export function pay(a: 1): void;
      export function pay(a: 2): void;
      export function pay(a) {}
      /** @deprecated hidden */ class Old {}
      export default Old;`,
    'all.ts': "export * from './lib';",
    'use.ts': "import * as all from './all';\nimport Old from './lib';\nall.fee, all.toll, all.levy, all.pay;",
  };
  const found = await results(files, 'deprecated');
  expect(found.map(({ name, reason }) => `${name}: ${reason}`)).toEqual([
    'default: hidden',
    'fee: Use toll.',
    'levy: ',
  ]);
});

test('cycles are of what loads, however long', async () => {
  const ring = Array.from({ length: 3000 }, (_, n) => [`ring/${n}.js`, `import './${(n + 1) % 3000}.js';`]);
  const files = {
    'a.ts': "import './b'; import './c'; import './types';",
    'b.ts': "import './c';",
    'c.ts': "import './a';",
    'types.ts': "import { A } from './a'; let a: A; import('./b');",
    ...Object.fromEntries(ring),
  };
  const [small, large, ...others] = await results(files, 'cycles');
  expect(small).toEqual({ files: ['a.ts', 'b.ts', 'c.ts'], path: ['a.ts', 'c.ts', 'a.ts'] });
  expect([large.path.length, others]).toEqual([3001, []]);
});
