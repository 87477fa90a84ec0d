import { describe, expect, test } from 'vitest';
import { changesOf, refusalsOf, take } from '../rename/steps.ts';

/** `«old|new»` marks each change. Moving back must restore every byte. */
async function moves(marked, from, to) {
  const fill = (pick, place) =>
    Object.fromEntries(
      Object.entries(marked).map(([path, text]) => [place(path), text.replace(/«(.*?)\|(.*?)»/g, pick)]),
    );
  const before = fill((_, old) => old, String);
  const after = fill(
    (_, _old, fresh) => fresh,
    (path) => (path === from || path.startsWith(`${from}/`) ? to + path.slice(from.length) : path),
  );
  await changesOf(before, { move: from, to });
  expect((await take(before, { move: from, to })).after).toEqual(after);
  expect((await take(after, { move: to, to: from })).after).toEqual(before);
}

describe('a file', () => {
  test('in the folder of what it imports, it no longer climbs out and back in', () =>
    moves(
      { 'lib/a.js': '', 'lib/a.css': '', 'app/b.js': "import '«../lib|.»/a.js';\nimport '«../lib|.»/a.css?inline';" },
      'app/b.js',
      'lib/b.js',
    ));

  test('every way of naming it keeps its style', () =>
    moves(
      {
        'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"], "money": ["./src/«|lib/»a.ts"] } } }',
        'package.json': '{ "main": "src/«|lib/»a.ts", "imports": { "#a": "./src/«|lib/»a.ts" } }',
        'src/a.ts': 'export const a = 1;',
        'src/use.ts': `
          import './«|lib/»a';
          import "./«|lib/»a.js";
          export * from '@/«|lib/»a';
          import 'money';
          import '#a';
          import x = require('./«|lib/»a');
          import(\`./«|lib/»a.ts\`);
          require.resolve('./«|lib/»a');
          type A = typeof import('./«|lib/»a');
          declare module './«|lib/»a' {}
          new URL('«|lib/»a.ts', import.meta.url);
          vi.mock('./«|lib/»a');
          jest.mock('@/«|lib/»a', () => jest.requireActual('./«|lib/»a'));
          const text = './a';`,
        'src/doc.js': "/** @type {import('./«|lib/»a').A} */",
        'src/flow.js': "// @flow\nimport type { A } from './«|lib/»a';\nconst a: ?A = null;",
        'src/page.vue': "<script setup>\nimport './«|lib/»a'\n</script>",
        'index.html': '<script src="./src/«|lib/»a.ts"></script>',
      },
      'src/a.ts',
      'src/lib/a.ts',
    ));

  test('what it names itself, computed paths and assets included', () =>
    moves(
      {
        'rate.js': '',
        'logo.svg': '',
        'a.js': `
          import '«.|..»/rate.js';
          import logo from '«.|..»/logo.svg?url';
          import '«.|..»/built.css';
          import 'react';
          import(\`«.|..»/pages/\${name}.js\`);
          import.meta.glob('«.|..»/pages/*.js');
          new URL('«.|..»/logo.svg', import.meta.url);`,
      },
      'a.js',
      'lib/a.js',
    ));

  test('an index is left out only where it was', () =>
    moves(
      {
        'cart/index.ts': '',
        'use.ts': "import './«cart|basket»'; import './«cart|basket»/'; import './«cart|basket»/index.js';",
      },
      'cart/index.ts',
      'basket/index.ts',
    ));

  test('a specifier that the new path would take over is spelled out', async () => {
    const files = { 'a.ts': '', 'lib/index.ts': '', 'use.ts': "import './lib';" };
    expect((await changesOf(files, { move: 'a.ts', to: 'lib.ts' }))['use.ts']).toBe("import './lib/index';");
  });

  test('its declaration file goes along, into a folder that exists', async () => {
    const { after } = await take({ 'a.js': '', 'a.d.ts': '', 'lib/x.js': '' }, { move: 'a.js', to: 'lib' });
    expect(Object.keys(after).sort()).toEqual(['lib/a.d.ts', 'lib/a.js', 'lib/x.js']);
  });

  test('a path that is made from its own folder gets a warning', async () => {
    const { diagnostics } = await take({ 'a.js': "read(__dirname + '/x');" }, { move: 'a.js', to: 'lib/a.js' });
    expect(diagnostics).toMatchObject([{ severity: 'warning', file: 'a.js', column: 6 }]);
  });
});

test('a folder: what stays inside it is untouched, and an alias of it follows', () =>
  moves(
    {
      'tsconfig.json':
        '{ "compilerOptions": { "paths": { "@cart/*": ["./«|shop/»cart/*"] } }, "include": ["«|shop/»cart"] }',
      'rate.ts': "import './«|shop/»cart/b'; import '@cart/a';",
      'logo.svg': '',
      'cart/a.ts': "import './b'; import '«|../»../rate';",
      'cart/b.ts': '',
      'cart/a.css': 'a { background: url(«|../»../logo.svg) }',
    },
    'cart',
    'shop/cart',
  ));

describe('refusals', () => {
  const FILES = { 'a.js': '', 'b.js': '', 'lib/a.js': '' };

  test('a file is in the way', async () => {
    expect(await refusalsOf(FILES, { move: 'a.js', to: 'b.js' })).toEqual(['name-clash b.js:1:1 a.js:1:1']);
    expect(await refusalsOf(FILES, { move: 'a.js', to: 'lib' })).toEqual(['name-clash lib/a.js:1:1 a.js:1:1']);
    expect(await refusalsOf(FILES, { move: 'lib', to: 'b.js' })).toEqual(['name-clash b.js:1:1 lib/a.js:1:1']);
  });

  test.each([
    ['lib', 'lib/inner', 'cannot be moved into itself'],
    ['.', 'src', 'root of the repository'],
    ['a.js', 'src', 'has no extension'],
    ['c.js', 'd.js', 'not a file of the repository'],
    ['a.js', 'what?.js', 'could not be imported'],
  ])('%s to %s', (move, to, message) => expect(take(FILES, { move, to })).rejects.toThrow(message));
});
