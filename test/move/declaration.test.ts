import { describe, expect, test } from 'vitest';
import { changesOf, refusalsOf, take } from '../rename/steps.ts';

const FEE = { move: 'a.js#fee', to: 'b.js' };
const ESM = { 'package.json': '{ "type": "module" }' };
const lines = (...all) => `${all.join('\n')}\n`;
const moving = (files, step = FEE) => changesOf({ ...ESM, ...files }, step);
const refusing = (files, step = FEE) => refusalsOf({ ...ESM, ...files }, step);

describe('what moves', () => {
  test('a type that was imported among values still is', async () => {
    const files = {
      'rates.ts': 'export const rate = 2;\nexport type Rate = number;',
      'a.ts': lines("import { rate, type Rate } from './rates.js';", 'export const fee: Rate = rate;'),
    };
    expect((await moving(files, { move: 'a.ts#fee', to: 'b.ts' }))['b.ts']).toBe(
      lines("import { rate, type Rate } from './rates.js';", '', 'export const fee: Rate = rate;'),
    );
  });

  test('comments, and the imports and helpers that only it needs; what is shared gets exported', async () => {
    const files = {
      'rates.js': 'export const rate = 2, base = 1;',
      'a.js': lines(
        '// Copyright the authors.',
        "import { base, rate } from './rates.js';",
        'const shared = 3;',
        '',
        '// Half up.',
        'const round = (n) => Math.round(n);',
        '',
        '/** The fee. */',
        'export const fee = () => round(base * rate * shared); // in cents',
        '',
        'export const other = () => base + shared;',
      ),
    };
    expect(await moving(files, { move: 'a.js#fee', to: 'lib/fees.js' })).toEqual({
      'a.js': lines(
        '// Copyright the authors.',
        "import { base } from './rates.js';",
        'export const shared = 3;',
        '',
        'export const other = () => base + shared;',
      ),
      'lib/fees.js': lines(
        "import { base, rate } from '../rates.js';",
        "import { shared } from '../a.js';",
        '',
        '// Half up.',
        'const round = (n) => Math.round(n);',
        '',
        '/** The fee. */',
        'export const fee = () => round(base * rate * shared); // in cents',
      ),
    });
  });

  test('overloads and types, in the style of the old module', async () => {
    const a = lines(
      'import type { Money } from "./money"',
      '',
      'type Inner = Money[]',
      'export function fee(a: Inner): void',
      'export function fee(a: unknown) {}',
    );
    expect(await moving({ 'a.ts': a, 'money.ts': 'export type Money = 1' }, { move: 'a.ts#fee', to: 'b.ts' })).toEqual({
      'a.ts': 'export {}\n',
      'b.ts': a,
    });
  });

  test('a component keeps its directive, the JSX factory and what is attached to it', async () => {
    const head = ["'use client';", '', "import React from 'react';", ''];
    const fee = ['export const Fee = () => <b />;', "Fee.displayName = 'Fee';"];
    const files = { 'a.jsx': lines(...head, ...fee, '', 'export const Page = () => <i />;') };
    expect(await moving(files, { move: 'a.jsx#Fee', to: 'b.jsx' })).toEqual({
      'a.jsx': lines(...head, 'export const Page = () => <i />;'),
      'b.jsx': lines(...head, ...fee),
    });
  });

  test('a `require` that the module made for itself is made again', async () => {
    const head = [
      "import { createRequire } from 'node:module';",
      '',
      'const require = createRequire(import.meta.url);',
    ];
    const a = lines(...head, "export const z = require('./x.json');", "export const fee = require('./x.json');");
    expect((await moving({ 'a.js': a, 'x.json': '1' }, { move: 'a.js#fee', to: 'lib/b.js' }))['lib/b.js']).toBe(
      lines(...head, '', "export const fee = require('../x.json');"),
    );
  });

  test('one declarator of several, and the paths inside it', async () => {
    const files = { 'x.js': '', 'a.js': "export const z = 1, fee = () => import('./x.js');\n" };
    expect(await moving(files, { move: 'a.js#fee', to: 'lib/b.js' })).toEqual({
      'a.js': 'export const z = 1;\n',
      'lib/b.js': "export const fee = () => import('../x.js');\n",
    });
  });

  test.each([
    ['export default function fee() {}', 'export default function fee() {}'],
    ['export default function () {}', 'export default function b() {}'],
    ['export default class extends Map {}', 'export default class b extends Map {}'],
    ['const fee = 1;\nexport default fee;', 'const fee = 1;\n\nexport default fee;'],
    ['export default { a: 1 };', 'const b = { a: 1 };\n\nexport default b;'],
  ])('a default export stays one: %s', async (old, moved) => {
    const files = { 'a.js': lines(old, 'export const z = 1;'), 'c.js': "import x from './a.js';\n" };
    expect(await moving(files, { move: 'a.js#default', to: 'b.js' })).toEqual({
      'a.js': 'export const z = 1;\n',
      'b.js': lines(moved),
      'c.js': "import x from './b.js';\n",
    });
  });

  test('CommonJS, whether or not the export is declared', async () => {
    const client = { 'c.cjs': "const { fee, z } = require('./a.cjs');\nfee(z);\n" };
    const expected = "const { z } = require('./a.cjs');\nconst { fee } = require('./b.cjs');\nfee(z);\n";
    const b = 'const fee = () => 1;\n\nmodule.exports = { fee };\n';
    for (const a of [
      'const fee = () => 1;\nmodule.exports = { fee, z: 1 };\n',
      'exports.fee = () => 1;\nexports.z = 1;\n',
    ]) {
      const changed = await moving({ 'a.cjs': a, ...client }, { move: 'a.cjs#fee', to: 'b.cjs' });
      expect(changed).toMatchObject({ 'b.cjs': b, 'c.cjs': expected });
      expect(changed['a.cjs']).not.toContain('fee');
    }
  });
});

test('a require that follows other work stays where it is', async () => {
  const files = {
    'a.cjs': "const fee = 'fee';\nmodule.exports = { fee, z: 1 };\n",
    'c.cjs': "setUp();\nconst { fee, z } = require('./a.cjs');\n",
  };
  expect(await moving(files, { move: 'a.cjs#fee', to: 'b.cjs' })).toEqual({
    'a.cjs': "const { fee } = require('./b.cjs');\nmodule.exports = { fee, z: 1 };\n",
    'b.cjs': "const fee = 'fee';\n\nmodule.exports = { fee };\n",
  });
});

describe('into a module that exists', () => {
  test('its import gives way to the declaration, and a helper takes a free name', async () => {
    const files = {
      'a.js': lines('const k = 2;', 'export const fee = () => k;', 'export const z = 1;'),
      'b.js': lines("import { fee as cost } from './a.js';", '', 'const k = cost();'),
    };
    expect((await moving(files))['b.js']).toBe(
      lines('const k2 = 2;', 'export const fee = () => k2;', '', 'const k = fee();'),
    );
  });

  test.each([
    ["import { fee } from './a.js';", "import './a.js';"],
    ["export { fee } from './a.js';", "export {} from './a.js';"],
  ])('it goes on loading a module with an effect: %s', async (before, after) => {
    const changed = await moving({ 'a.js': 'log(1);\nexport const fee = 1;\n', 'b.js': lines(before) });
    expect(changed['b.js']).toBe(lines(after, '', 'export const fee = 1;'));
  });

  test('what it has itself is not imported', async () => {
    const files = {
      'a.js': lines("import { rate } from './b.js';", 'export const fee = rate * 2;', 'export const z = 1;'),
      'b.js': 'export const rate = 2;\n',
    };
    expect(await moving(files)).toEqual({
      'a.js': 'export const z = 1;\n',
      'b.js': lines('export const rate = 2;', '', 'export const fee = rate * 2;'),
    });
  });
});

describe('clients', () => {
  const A = { 'a.js': "export const fee = 1;\nexport const z = 'z';\n" };

  test.each([
    ["import { fee as f } from './a.js';", "import { fee as f } from './b.js';"],
    ["import { fee, z } from './a.js';", "import { z } from './a.js';\nimport { fee } from './b.js';"],
    ["export { fee as f, z } from './a.js';", "export { z } from './a.js';\nexport { fee as f } from './b.js';"],
    ["export * from './a.js';", "export * from './a.js';\nexport { fee } from './b.js';"],
    ["import * as a from './a.js';\na.fee;", "import * as b from './b.js';\nb.fee;"],
    ["const { fee } = await import('./a.js');", "const { fee } = await import('./b.js');"],
  ])('%s', async (before, after) => {
    const changed = await moving({ ...A, 'c.js': lines(before) });
    expect(changed).toMatchObject({ 'a.js': "export const z = 'z';\n", 'c.js': lines(after) });
  });

  test.each([
    ['a namespace that escapes', { 'c.js': "import * as a from './a.js';\nuse(a);" }],
    ['a namespace that is handed on', { 'c.js': "export * as a from './a.js';" }],
    ['a dynamic import of both', { 'c.js': "const { fee, z } = await import('./a.js');" }],
    ['a page', { 'c.mdx': "import { fee } from './a.js';\n\n# Fees" }],
    ['an entry point', { 'package.json': '{ "type": "module", "exports": "./a.js" }' }],
  ])('the old module goes on exporting it for %s', async (_, files) => {
    expect(await moving({ ...A, ...files })).toEqual({
      'a.js': "export const z = 'z';\nexport { fee } from './b.js';\n",
      'b.js': 'export const fee = 1;\n',
    });
  });

  test('an alias stays an alias, and a type a type', async () => {
    const files = {
      'tsconfig.json': '{ "compilerOptions": { "module": "preserve", "paths": { "@/*": ["./*"] } } }',
      'a.ts': 'export interface Fee {}\nexport const z = 1;\n',
      'c.ts': "import type { Fee } from '@/a';\n",
      'all.ts': "export * from './a';\n",
    };
    expect(await moving(files, { move: 'a.ts#Fee', to: 'b.ts' })).toMatchObject({
      'c.ts': "import type { Fee } from '@/b';\n",
      'all.ts': "export * from './a';\nexport type { Fee } from './b';\n",
    });
  });

  test('a module that does something at load is still loaded', async () => {
    const files = { 'a.js': 'console.log(1);\nexport const fee = 1;\n', 'c.js': "import { fee } from './a.js';\n" };
    expect((await moving(files))['c.js']).toBe("import './a.js';\nimport { fee } from './b.js';\n");
  });

  test('a cycle of functions loads in either order', async () => {
    const a = lines('const rate = 2;', 'export function fee() { return rate; }', 'export const all = fee() + rate;');
    expect(await moving({ 'a.js': a })).toEqual({
      'a.js': lines("import { fee } from './b.js';", '', 'export const rate = 2;', 'export const all = fee() + rate;'),
      'b.js': lines("import { rate } from './a.js';", '', 'export function fee() { return rate; }'),
    });
  });
});

describe('refusals', () => {
  const ONE = 'export const fee = 1;';
  const CJS = { move: 'a.cjs#fee', to: 'b.cjs' };

  test.each([
    [
      'it assigns to what stays',
      { 'a.js': 'export let n = 0;\nexport const fee = () => n++;' },
      'assign-to-import a.js:2:26 a.js:1:12',
    ],
    [
      'what stays assigns to it',
      { 'a.js': 'export let fee = 0;\nexport const f = () => fee++;' },
      'assign-to-import a.js:2:24 a.js:1:12',
    ],
    [
      'a cycle reads it at load',
      { 'a.js': 'export const n = 2;\nexport const fee = n;\nexport const all = fee;' },
      'side-effect a.js:2:20 a.js:2:14',
    ],
    [
      'a cycle extends a class',
      { 'a.js': 'export class A {}\nexport class fee extends A {}\nexport const f = () => fee;' },
      'side-effect a.js:2:26 a.js:2:14',
    ],
    [
      'a barrel would load its user first',
      {
        'a.js': ONE,
        'c.js': "import { fee } from './a.js';\nexport const c = fee;",
        'b.js': "export * from './c.js';",
      },
      'side-effect c.js:2:18 a.js:1:14',
    ],
    ['the name is taken', { 'a.js': ONE, 'b.js': 'const fee = 2;' }, 'name-clash b.js:1:7 a.js:1:14'],
    [
      'a barrel of the new module has the name',
      { 'a.js': ONE, 'b.js': 'export {};', 'c.js': ONE, 'all.js': "export * from './b.js';\nexport * from './c.js';" },
      'name-clash c.js:1:14 a.js:1:14',
    ],
    [
      'it would capture a global',
      { 'a.js': ONE, 'b.js': 'export const b = () => fee;' },
      'capture b.js:1:24 a.js:1:14',
    ],
    [
      'its global would be captured',
      { 'a.js': 'export const fee = () => name;', 'b.js': 'export const name = 1;' },
      'capture a.js:1:26 b.js:1:14',
    ],
    [
      'an inner name would capture a qualified use',
      { 'a.js': ONE, 'b.js': "import * as a from './a.js';\nexport const f = (fee) => a.fee;" },
      'capture b.js:2:27 a.js:1:14',
    ],
    ['it is a part of a destructuring', { 'a.js': 'export const { fee, z } = all;' }, 'cannot-follow a.js:1:16'],
    [
      'the new module is CommonJS',
      { 'a.js': ONE, 'b.js': "exports.b = require('x');" },
      'cannot-follow a.js:1:14 b.js:1:1',
    ],
    [
      'it is local',
      { 'a.js': 'function f() { const fee = 1; }' },
      'cannot-follow a.js:1:22',
      { ...FEE, move: 'a.js#f.fee' },
    ],
    [
      'it has types',
      { 'a.ts': 'export const fee: 1 = 1;' },
      'syntax-error a.ts:1:1 a.ts:1:14',
      { ...FEE, move: 'a.ts#fee' },
    ],
    [
      'two modules would require each other',
      { 'a.cjs': 'const n = 1;\nconst fee = () => n;\nmodule.exports = { n, all: fee() };' },
      'side-effect a.cjs:1:7 a.cjs:2:7',
      CJS,
    ],
  ])('%s', async (_, files, refusal, step = FEE) => {
    expect(await refusing(files, { ...step, force: true })).toEqual([refusal]);
  });

  test.each([
    ['it passes another effect', { 'a.js': 'log(1);\nexport const fee = log(2);' }, 'side-effect a.js:1:1 a.js:2:14'],
    [
      'it runs at another time',
      { 'a.js': 'export const fee = log(2);', 'b.js': 'export {};' },
      'side-effect a.js:1:1 a.js:1:14',
    ],
    [
      'it is read before it is set',
      { 'a.js': 'export const z = fee;\nvar fee = 1;' },
      'side-effect a.js:1:18 a.js:2:5',
    ],
    [
      'a client would run more',
      { 'a.js': ONE, 'b.js': 'export {};\nlog(1);', 'c.js': "import { fee } from './a.js';" },
      'side-effect b.js:2:1 a.js:1:14',
    ],
    [
      'a mock stands in for it',
      { 'a.js': ONE, 't.js': "vi.mock('./a.js', () => ({ fee: 2 }));" },
      'cannot-follow t.js:1:10 a.js:1:14',
    ],
    [
      'a client adds to it',
      { 'a.ts': 'export interface fee {}', 'c.ts': "export {};\ndeclare module './a' { interface fee {} }" },
      'cannot-follow c.ts:2:17 a.ts:1:18',
      { move: 'a.ts#fee', to: 'b.ts' },
    ],
    [
      'it asks for its own path',
      { 'a.js': 'export const fee = import.meta.url;' },
      'cannot-follow a.js:1:20 a.js:1:14',
    ],
    [
      'the module has an eval',
      { 'a.js': `${ONE}\nexport const f = (s) => eval(s);` },
      'cannot-follow a.js:2:25 a.js:1:14',
    ],
    [
      'it reads `exports`',
      { 'a.cjs': 'const fee = () => exports.z;\nexports.z = 1;' },
      'cannot-follow a.cjs:1:19 a.cjs:1:7',
      CJS,
    ],
    [
      'it reads `this`',
      { 'a.cjs': 'function fee() { return this.z; }\nexports.fee = fee;' },
      'cannot-follow a.cjs:1:25 a.cjs:1:10',
      CJS,
    ],
    [
      'it is only declared',
      { 'a.ts': 'declare const fee: 1;\nexport const z = fee;' },
      'cannot-follow a.ts:1:1 a.ts:1:15',
      { move: 'a.ts#fee', to: 'b.ts' },
    ],
    [
      'each instance of a component has its own',
      { 'a.svelte': '<script>\nlet fee = 1;\n</script>' },
      'side-effect a.svelte:2:1 a.svelte:2:5',
      { move: 'a.svelte#fee', to: 'b.js' },
    ],
  ])('unless forced: %s', async (_, files, refusal, step = FEE) => {
    expect(await refusing(files, step)).toEqual([refusal]);
    const { changed, diagnostics } = await take({ ...ESM, ...files }, { ...step, force: true });
    expect(changed[step.to]).toContain('fee');
    expect(diagnostics.map(({ severity }) => severity)).toEqual(['warning']);
  });

  test.each([
    ['lib', 'is not a module'],
    ['b.vue', 'is not a module'],
    ['../b.js', 'outside the repository'],
    ['b#1.js', 'could not be imported'],
  ])('%s is no place for it', (to, message) => expect(take({ 'a.js': ONE }, { ...FEE, to })).rejects.toThrow(message));
});
