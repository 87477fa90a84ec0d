import { describe, expect, test } from 'vitest';
import { checkChange } from '../../src/check/check.ts';
import { ModuleGraph } from '../../src/modules/graph.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';
import { brief, contentsOf, problemsAfter } from './checking.ts';

const json = JSON.stringify;
const paths = (map) => json({ compilerOptions: { paths: map } });
const fee = 'export const fee = 1;';

/** The files, the change, and the problems that it introduces. */
const CHANGES = {
  'a new file takes over a specifier': [
    { 'a/index.ts': fee, 'use.ts': "import { fee } from './a';" },
    { 'a.ts': 'export {};' },
    'use.ts:1 missing-export',
  ],
  'a deleted file uncovers another, behind a barrel': [
    {
      'a.ts': fee,
      'a/index.ts': 'export {};',
      'all.ts': "export * from './a';",
      'use.ts': "import { fee } from './all';",
    },
    { 'a.ts': null },
    'use.ts:1 missing-export',
  ],
  'a new export makes a name ambiguous': [
    {
      'a.ts': fee,
      'b.ts': 'export {};',
      'all.ts': "export * from './a'; export * from './b';",
      'use.ts': "import { fee } from './all';",
    },
    { 'b.ts': fee },
    'use.ts:1 ambiguous-export',
  ],
  'the last export goes': [
    { 'a.js': 'export default 1;', 'use.js': "import a from './a.js';" },
    { 'a.js': '1;' },
    'use.js:1 missing-export',
  ],
  'a type goes and the value of its name stays': [
    { 'a.ts': `${fee} export type fee = 1;`, 'use.ts': "import { fee } from './a';\nlet a: fee;" },
    { 'a.ts': fee },
    'use.ts:2 missing-export',
  ],
  'an alias is pointed elsewhere, in a file that is extended': [
    {
      'tsconfig.json': json({ extends: './base' }),
      'base.json': paths({ '@/*': ['./src/*'] }),
      'src/a.ts': fee,
      'use.ts': "import '@/a';",
    },
    { 'base.json': paths({ '@/*': ['./lib/*'] }) },
    'use.ts:1 unresolved-module',
  ],
  'an alias is removed': [
    { 'tsconfig.json': paths({ '@/*': ['./*'] }), 'a.ts': fee, 'use.ts': "import '@/a';" },
    { 'tsconfig.json': '{}' },
    'use.ts:1 unresolved-module',
  ],
  'an alias gives way to a dependency': [
    { 'package.json': '{}', 'tsconfig.json': paths({ money: ['./a'] }), 'a.ts': fee, 'use.ts': "import 'money';" },
    { 'tsconfig.json': '{}', 'a.ts': null, 'package.json': json({ dependencies: { money: '^1.0.0' } }) },
  ],
  'a package stops exporting a subpath': [
    { 'package.json': json({ name: 'p', exports: { './a': './a.js' } }), 'a.js': fee, 'use.js': "import 'p/a';" },
    { 'package.json': json({ name: 'p', exports: { './b': './a.js' } }) },
    'use.js:1 unresolved-module',
  ],
  'a workspace package is renamed': [
    {
      'package.json': json({ workspaces: ['*'] }),
      'a/package.json': json({ name: 'a' }),
      'a/index.js': fee,
      'use.js': "import 'a';",
    },
    { 'a/package.json': json({ name: 'b' }) },
    'use.js:1 unresolved-module',
  ],
  'the source of an entry point that is not built is deleted': [
    {
      'package.json': json({ workspaces: ['*'] }),
      'a/package.json': json({ name: 'a', main: 'dist/index.js' }),
      'a/src/index.ts': fee,
      'use.ts': "import 'a';",
    },
    { 'a/src/index.ts': null },
    'use.ts:1 unresolved-module',
  ],
  'an asset is deleted': [
    { 'a.css': '', 'use.js': "import './a.css';" },
    { 'a.css': null },
    'use.js:1 unresolved-module',
  ],
  'a file under baseUrl is deleted': [
    { 'tsconfig.json': json({ compilerOptions: { baseUrl: '.' } }), 'money.ts': fee, 'use.ts': "import 'money';" },
    { 'money.ts': null },
    'use.ts:1 unresolved-module',
  ],
  'an augmentation is withdrawn': [
    { 'a.ts': fee, 'more.ts': "export {}; declare module './a' { type T = 1; }", 'use.ts': "import { T } from './a';" },
    { 'more.ts': null },
    'use.ts:1 missing-export',
  ],
  'an ambient module is withdrawn': [
    {
      'tsconfig.json': paths({ '@/*': ['./*'] }),
      'env.d.ts': "declare module '@/made';",
      'use.ts': "import '@/made';",
    },
    { 'env.d.ts': '' },
    'use.ts:1 unresolved-module',
  ],
  'a new problem beside an old one': [
    { 'a.js': fee, 'use.js': "import { gone } from './a.js';\nimport './none.js';" },
    { 'use.js': "import './none.js';\n\nimport {\n  absent,\n  gone,\n} from './a.js';" },
    'use.js:4 missing-export',
  ],
  'an old syntax error moves': [{ 'a.js': 'let = = 1;' }, { 'a.js': '\n\nlet b = ;' }],
  'a syntax error is mended, and uncovers old problems': [
    { 'a.js': "import './none.js';\nlet = = 1;", 'use.js': "import { gone } from './a.js';" },
    { 'a.js': "import './none.js';\nexport let b = 1;" },
  ],
  'a file with old problems is moved without git seeing it': [
    { 'a.js': fee, 'use.js': "import { gone } from './a.js';\nimport './none.js';" },
    { 'use.js': null, 'in/use.js': "import { gone } from '../a.js';\nimport '../none.js';" },
  ],
  'an old problem moves to another file with its code': [
    { 'a.js': fee, 'from.js': "import { gone } from './a.js';\nimport './none.js';", 'to.js': '' },
    { 'from.js': '', 'to.js': "import './none.js';\nimport { gone } from './a.js';" },
  ],
  'an old problem is copied to another file': [
    { 'a.js': fee, 'from.js': "import { gone } from './a.js';\nimport './none.js';" },
    {
      'from.js': "\nimport { gone } from './a.js';\nimport './none.js';",
      'to.js': "import './none.js';\nimport { gone } from './a.js';",
    },
    'to.js:1 unresolved-module',
    'to.js:2 missing-export',
  ],
  'deleting one file that does not parse is no licence to break another': [
    { 'a.js': 'let = = 1;', 'b.js': '' },
    { 'a.js': null, 'b.js': 'let = = 1;' },
    'b.js:1 syntax-error',
  ],
  "an alias that only served a JavaScript project's editor is removed": [
    { 'jsconfig.json': paths({ '@/*': ['./*'] }), 'a.js': fee, 'use.js': "import '@/a';" },
    { 'jsconfig.json': null },
  ],
  'the subject of an old problem is renamed': [
    { 'a.ts': 'export type A = 1;', 'use.ts': "import { A } from './a';\nA();" },
    { 'a.ts': 'export type B = 1;', 'use.ts': "import { B } from './a';\nB();" },
  ],
  'a parameter is renamed and its use is not': [
    { 'a.js': 'export function f(size) {\n  return size;\n}' },
    { 'a.js': 'export function f(width) {\n  return size + 1;\n}' },
    'a.js:2 unbound-name',
  ],
  'the import of a type is lost': [
    { 'a.ts': "import type { T } from 't';\nlet a: T;" },
    { 'a.ts': 'let a: T;' },
    'a.ts:1 unbound-name',
  ],
  'a component that shares its name with a global is lost': [
    { 'a.jsx': "import { Text } from 'ui';\n<Text />;" },
    { 'a.jsx': '<Text />;' },
    'a.jsx:1 unbound-name',
  ],
  'a class becomes an interface in its own file': [
    { 'a.ts': 'class A {}\nnew A();' },
    { 'a.ts': 'interface A {}\nnew A();' },
    'a.ts:2 type-as-value',
  ],
  'imports give way to globals': [
    { 'a.test.js': "import fetch from 'f'; import { URL } from 'url'; import { it } from 'vitest'; it(fetch, URL);" },
    { 'a.test.js': 'it(fetch, URL);' },
  ],
  'declarations move to where they are global': [
    { 'a.ts': 'export {}; declare const A: 1, B: 1, C: 1, D: 1, E: 1; f(A, B, C, D, typeof E);' },
    {
      'a.ts': '/* global D */ export {}; f(A, B, C, D, typeof E);',
      'env.d.ts': 'declare const A: 1;',
      'more.ts': 'export {}; declare global { const B: 1; } globalThis.C = 1;',
    },
  ],
  'a function moves between classic scripts': [
    { 'a.js': 'function go() {}\ngo();' },
    { 'a.js': 'go();', 'b.js': 'function go() {}' },
  ],
  'a new use of a global that is also a local elsewhere': [
    { 'a.js': 'export function f(gtag) { gtag(1); }' },
    { 'a.js': 'export function f(gtag) { gtag(1); }\ngtag(2);' },
  ],
  'Svelte declares what a reactive statement assigns': [
    { 'A.svelte': '<script>let total;\n$: total = 1;</script>' },
    { 'A.svelte': '<script>$: total = 1;</script>' },
  ],
  'a project with automatic imports': [
    { 'package.json': json({ dependencies: { nuxt: '^4.0.0' } }), 'a.ts': "import { ref } from 'vue'; ref();" },
    { 'a.ts': 'ref();' },
  ],
};

test.each(Object.entries(CHANGES))('%s', async (_, [files, changes, ...expected]) => {
  expect(brief(await problemsAfter(files, changes))).toEqual(expected);
});

describe('a file that moves', () => {
  const text = "import { gone } from './a.js';\nimport './none.js';";
  const moved = new Map([['use.js', 'in/use.js']]);

  test('keeps its old problems to itself', async () => {
    const changes = { 'use.js': null, 'in/use.js': text.replace('./a', '../a') };
    expect(await problemsAfter({ 'a.js': fee, 'use.js': text }, changes, { moved })).toEqual([]);
  });

  test('is told of the imports that the move breaks', async () => {
    const found = await problemsAfter(
      { 'a.js': fee, 'use.js': text },
      { 'use.js': null, 'in/use.js': text },
      { moved },
    );
    expect(found).toMatchObject([{ line: 1, lost: { kind: 'file', path: 'a.js', specifier: './a.js' } }]);
  });
});

test('a lost export is told with its old place, as one group, and as data', async () => {
  const files = {
    'a.ts': `\n${fee}`,
    'all.ts': "export * from './a';",
    'b.ts': "import { fee } from './all';",
    'c.ts': "import * as all from './all'; all.fee;",
  };
  const [first, second] = await problemsAfter(files, { 'a.ts': 'export const fees = 1;' });
  expect(first).toMatchObject({
    excerpt: "import { fee } from './all';",
    hint: 'Did you mean `fees`?',
    related: [{ file: 'a.ts', line: 2, column: 14 }],
    lost: { kind: 'export', module: 'all.ts', name: 'fee', origin: { path: 'a.ts', name: 'fee' } },
  });
  expect(second.group).toBe(first.group);
});

test('an edit that leaves the exports alone reads no client and lists no paths', async () => {
  const snapshot = memorySnapshot({
    'package.json': json({ workspaces: ['*'] }),
    'a.ts': `import { b } from './b'; import 'react'; ${fee}`,
    'b.ts': 'export const b = 1;',
    'use.ts': "import { fee } from './a';",
  });
  const touched = [];
  const watched = {
    ...snapshot,
    paths: () => (touched.push('the list'), snapshot.paths()),
    read: (path) => (touched.push(path), snapshot.read(path)),
  };
  const before = new ModuleGraph(watched);
  const after = before.after(
    contentsOf({ 'a.ts': "import { b } from './b'; import 'react';\nexport const fee = b + 2;" }),
  );
  expect(await checkChange(before, after, ['a.ts'])).toEqual([]);
  expect(touched).not.toContain('the list');
  expect(touched).not.toContain('use.ts');
  expect(touched).toContain('b.ts');
});

describe('a destructured import', () => {
  const value = 'export const config = { a: 1, b: { c: 2 } };';
  const type = { 'config.ts': 'export interface config {}' };
  const body = 'const {\n  a = 0,\n  b: { c },\n  ...rest\n}';

  test.each([
    ["import { config } from './config';", 'config'],
    ["import * as ns from './config';", 'ns.config'],
    ["import { ns } from './all';", 'ns.config'],
  ])('that becomes a type is reported where it is destructured: %s', async (clause, source) => {
    const files = {
      'config.ts': value,
      'all.ts': "export * as ns from './config';",
      'use.ts': `${clause}\n${body} = ${source};\nconsole.log(a, c, rest);`,
    };
    expect(brief(await problemsAfter(files, type))).toEqual(['use.ts:6 type-as-value']);
  });

  test('that comes by `import type` is reported there too', async () => {
    const use = `import type { config } from './config';\n${body} = config;\nconsole.log(a, c);`;
    expect(brief(await problemsAfter({ 'config.ts': value }, { 'use.ts': use }))).toEqual(['use.ts:6 type-as-value']);
  });
});

test('a broken star is one error, which lists the places that lose a name through it', async () => {
  const files = {
    'a.ts': 'export const fee = 1, shadowed = 2; export type Fee = number;',
    'b.ts': 'export const kept = 1;',
    'all.ts': "import './a';\nexport * from './a';\nexport * from './b';\nexport const shadowed = 3;",
    'outer.ts': "export * from './all';\nexport * as ns from './all';\nexport { fee as toll } from './all';",
    'use.ts': "import { fee, kept, shadowed, never, toll, ns } from './outer';\nfee + toll;\nlet a: ns.Fee = ns.kept;",
    'fixture.ts': "import { fee } from './all';",
  };
  const found = await problemsAfter(files, { 'a.ts': null }, { isIgnored: (path) => path === 'fixture.ts' });
  expect(brief(found)).toEqual(['all.ts:1 unresolved-module', 'all.ts:2 unresolved-module']);
  expect(found.map(({ related }) => related.map(({ file, line, message }) => `${file}:${line} ${message}`))).toEqual([
    [],
    ['outer.ts:3 `fee` came from a.ts', 'use.ts:1 `fee` came from a.ts', 'use.ts:3 `Fee` came from a.ts'],
  ]);
});
