import { describe, expect, test } from 'vitest';
import { after, attempt, lines, testRefusals } from './attempt.ts';

const MONEY = lines('export const fee = () => 1;', 'export const rate = 2;');
const METHOD = lines('export function fee() { return this; }');
const COUNTER = lines('exports.hits = 0;', 'exports.bump = () => exports.hits++;');

describe('qualify', () => {
  test('reaches every use through a namespace whose name is free', async () => {
    const main = lines("import { fee, rate } from './money.js';", 'use({ fee }, (money) => fee(money), rate);');
    expect(await after({ 'main.js': main, 'money.js': MONEY }, { qualify: '#fee' })).toMatchInlineSnapshot(`
      "import { rate } from './money.js';
      import * as money2 from './money.js';
      use({ fee: money2.fee }, (money) => money2.fee(money), rate);
      "
    `);
  });

  test('takes the name that is given, and works on require', async () => {
    const main = lines("const { join } = require('node:path');", "join('a');");
    expect(await after({ 'main.cjs': main }, { qualify: '#join', as: 'paths' })).toMatchInlineSnapshot(`
      "const paths = require('node:path');
      paths.join('a');
      "
    `);
  });

  test('reuses a namespace, for types and tags too', async () => {
    const main = lines("import * as ui from 'ui';", "import { Box } from 'ui';", 'export const a: Box = <Box>1</Box>;');
    expect(await after({ 'main.tsx': main }, { qualify: '#Box', as: 'ui' })).toMatchInlineSnapshot(`
      "import * as ui from 'ui';
      export const a: ui.Box = <ui.Box>1</ui.Box>;
      "
    `);
  });

  test('leaves an unused import, which may be there for its loading', async () => {
    await expect(attempt("import { fee } from 'fees';", { qualify: '#fee' })).rejects.toThrow('nothing uses `fee`');
  });

  testRefusals({ qualify: '#fee' }, [
    ['a reserved word', 'invalid-name', 'fee', "import { fee } from 'm'; fee();", { as: 'class' }],
    ['a name that is taken', 'name-clash', 'm =', "import { fee } from 'm'; const m = fee();", { as: 'm' }],
    ['a name that is hidden', 'capture', 'fee(m)', "import { fee } from 'm'; use((m) => fee(m));", { as: 'm' }],
    ['an export list', 'cannot-follow', 'fee };', "import { fee } from 'm'; export { fee };"],
    ['eval', 'cannot-follow', 'eval', "import { fee } from 'm'; eval(fee);"],
    ['an attribute', 'cannot-follow', 'type', "import fee from 'm/a.json' with { type: 'json' }; use(fee);"],
    [
      'a late require',
      'side-effect',
      'fee',
      "function f() { const { fee } = require('m'); fee(); }",
      { qualify: '#f.fee' },
    ],
    [
      'a function that uses this',
      'cannot-follow',
      'fee()',
      { 'a.js': "import { fee } from './m.js'; fee();", 'm.js': METHOD },
    ],
    [
      'a copy of what changes',
      'side-effect',
      'hits)',
      { 'a.js': "const { hits } = require('./m.js'); use(hits);", 'm.js': COUNTER },
      { qualify: '#hits' },
    ],
  ]);
});

describe('unqualify', () => {
  test('does not take a copy of a member for an import of it', async () => {
    const main = lines("import * as money from './money.js';", 'export const cost = money.fee;');
    expect(await after({ 'main.js': main, 'money.js': MONEY }, { unqualify: '#money' })).toContain('cost = fee;');
  });

  test('keeps the namespace that JSX is compiled to', async () => {
    const main = lines("import * as React from 'react';", '<a>{React.useId()}</a>;');
    expect(await after({ 'a.jsx': main }, { unqualify: '#React' })).toMatchInlineSnapshot(`
  "import * as React from 'react';
  import { useId } from 'react';
  <a>{useId()}</a>;
  "
`);
  });

  test('imports each member, with an alias if its name is taken', async () => {
    const main = lines("import * as money from './money.js';", "use((rate) => money.fee(rate) + money['rate']);");
    expect(await after({ 'main.js': main, 'money.js': MONEY }, { unqualify: '#money' })).toMatchInlineSnapshot(`
      "import { fee, rate as rate2 } from './money.js';
      use((rate) => fee(rate) + rate2);
      "
    `);
  });

  test('keeps the namespace for its other uses', async () => {
    const main = lines("import * as money from './money.js';", 'use(money.fee, money.absent, money);');
    expect(await after({ 'main.js': main, 'money.js': MONEY }, { unqualify: '#money' })).toMatchInlineSnapshot(`
      "import * as money from './money.js';
      import { fee } from './money.js';
      use(fee, money.absent, money);
      "
    `);
  });

  test("takes the default export of one of Node's modules for its namespace", async () => {
    const main = lines("import path from 'node:path';", "path.join('a');");
    expect(await after(main, { unqualify: '#path' })).toMatchInlineSnapshot(`
      "import { join } from 'node:path';
      join('a');
      "
    `);
  });

  testRefusals({ unqualify: '#m' }, [
    ['an assignment', 'assign-to-import', 'm.fee', "const m = require('m'); m.fee = 1;"],
    [
      'a function that uses this',
      'cannot-follow',
      'm.fee',
      { 'a.js': "import * as m from './m.js'; m.fee();", 'm.js': METHOD },
    ],
    ['what may be a method of a package', 'cannot-follow', 'm.fee', "const m = require('m'); m.fee();"],
    [
      'a member that changes',
      'side-effect',
      'm.hits',
      { 'a.js': "const m = require('./m.js'); use(m.hits);", 'm.js': COUNTER },
    ],
    [
      'a cycle of require',
      'side-effect',
      'm =',
      {
        'a.js': "const m = require('./m.js'); exports.f = () => m.fee;",
        'm.js': "require('./a.js'); exports.fee = 1;",
      },
    ],
  ]);
});

describe('export', () => {
  test('writes CommonJS where the package demands it', async () => {
    const files = { 'a.js': lines('const fee = 1;'), 'package.json': '{ "type": "commonjs" }' };
    expect(await after(files, { export: '#fee' })).toBe(lines('const fee = 1;', 'exports.fee = fee;'));
  });

  test('exports all the overloads', async () => {
    const text = lines('export const a = 1;', 'function fee(n: 1): 1;', 'function fee(n: number) { return n; }');
    expect(await after({ 'a.ts': text }, { export: '#fee' })).toMatchInlineSnapshot(`
      "export const a = 1;
      export function fee(n: 1): 1;
      export function fee(n: number) { return n; }
      "
    `);
  });

  test('takes another name, in the way of the file', async () => {
    const text = lines('const fee = 1, rate = 2;', 'module.exports = { rate };');
    expect(await after(text, { export: '#fee', as: 'toll' })).toMatchInlineSnapshot(`
      "const fee = 1, rate = 2;
      module.exports = { rate, toll: fee };
      "
    `);
  });

  test('says what to do about a local', async () => {
    await expect(attempt('function f() { const fee = 1; }', { export: '#f.fee' })).rejects.toThrow('top level');
  });

  testRefusals({ export: '#fee' }, [
    ['an invalid name', 'invalid-name', 'fee', 'const fee = 1;', { as: '1st' }],
    ['a name that the file exports', 'name-clash', 'fee', 'const fee = 1, b = 2; export { b as fee };'],
    [
      'a name that a barrel has',
      'name-clash',
      'fee',
      {
        'a.js': 'const fee = 1; export {};',
        'b.js': MONEY,
        'all.js': "export * from './a.js'; export * from './b.js';",
      },
    ],
    ['a file with export =', 'cannot-follow', 'export =', { 'a.ts': 'const fee = 1; export = 2;' }],
    [
      'a script whose globals are in use',
      'cannot-follow',
      'rate',
      { 'a.js': 'var fee = 1, rate = 2;', 'b.js': 'use(rate);' },
    ],
  ]);
});

describe('unexport', () => {
  test('keeps the declaration, and the file a module', async () => {
    expect(await after({ 'a.ts': lines('export const fee = 1;') }, { unexport: '#fee' })).toMatchInlineSnapshot(`
      "const fee = 1;
      export {};
      "
    `);
  });

  test('takes only the re-export from a barrel, though others import the original', async () => {
    const files = {
      'all.js': lines("import { fee } from './money.js';", "export { rate } from './money.js';", 'export { fee };'),
      'money.js': MONEY,
      'main.js': "import { fee } from './money.js'; fee();",
    };
    expect(await after(files, { unexport: '#fee' })).toMatchInlineSnapshot(`
      "export { rate } from './money.js';
      "
    `);
  });

  test('spells out a star', async () => {
    const files = { 'all.js': lines("export * from './money.js';"), 'money.js': MONEY };
    expect(await after(files, { unexport: '#fee' })).toMatchInlineSnapshot(`
      "export { rate } from './money.js';
      "
    `);
  });

  test('does not throw away a value that has no name', async () => {
    await expect(attempt('export default () => 1;', { unexport: '#default' })).rejects.toThrow('no declaration');
  });

  testRefusals({ unexport: '#fee' }, [
    [
      'a use through a barrel',
      'still-used',
      'fee',
      { 'a.js': MONEY, 'all.js': "export * from './a.js';", 'b.js': "import * as all from './all.js'; all.fee();" },
    ],
    ['a re-export', 'still-used', 'fee', { 'a.js': MONEY, 'all.js': "export { fee } from './a.js';" }],
    [
      'a use that a star would take over',
      'still-used',
      'fee',
      {
        'a.js': "export const fee = 0; export * from './m.js';",
        'm.js': MONEY,
        'b.js': "import { fee } from './a.js';",
      },
    ],
    [
      'a use of exports in the file',
      'still-used',
      'exports.fee)',
      'const fee = 1; exports.fee = fee; use(exports.fee);',
    ],
    [
      'a namespace used as a whole',
      'cannot-follow',
      'a)',
      { 'a.js': MONEY, 'b.js': "import * as a from './a.js'; use(a);" },
    ],
    [
      'to leave unused what the compiler wants used',
      'cannot-follow',
      'fee',
      { 'a.ts': MONEY, 'tsconfig.json': '{ "compilerOptions": { "noUnusedLocals": true } }' },
    ],
  ]);
});
