import { describe, expect, test } from 'vitest';
import { after, lines, testRefusals } from './attempt.ts';

describe('add-param', () => {
  test('takes a word that names nothing for a string without its quotes', async () => {
    await expect(after('function f() {} f();', { 'add-param': '#f', name: 'a', value: 'EUR' })).rejects.toThrow(
      'nothing is called `EUR`',
    );
  });

  test('reaches every kind of call, and imports what the value needs', async () => {
    const files = {
      'a.js': lines(
        'const RATE = 2;',
        'export function f(a) {',
        '  return a > 0 ? f(a - 1) : 0;',
        '}',
        'f();',
        'f.call(null, 1);',
        'f.apply(null, [1]);',
      ),
      'barrel.js': "export { f as g } from './a.js';\n",
      'b.js': lines("import { g } from './barrel.js';", "import * as a from './a.js';", "g(a.f(1), 'extra');"),
      'c.js': lines("const { f } = await import('./a.js');", 'const RATE = 3;', 'f?.(RATE);'),
    };
    expect(await after(files, { 'add-param': '#f', name: 'rate', value: 'RATE * 2' })).toMatchInlineSnapshot(`
      "[a.js]
      export const RATE = 2;
      export function f(a, rate) {
        return a > 0 ? f(a - 1, rate) : 0;
      }
      f(undefined, RATE * 2);
      f.call(null, 1, RATE * 2);
      f.apply(null, [1, RATE * 2]);

      [b.js]
      import { g } from './barrel.js';
      import * as a from './a.js';
      g(a.f(1, a.RATE * 2), a.RATE * 2, 'extra');

      [c.js]
      import { RATE as RATE2 } from './a.js';

      const { f } = await import('./a.js');
      const RATE = 3;
      f?.(RATE, RATE2 * 2);
      "
    `);
  });

  test('follows what CommonJS exports whole or by name', async () => {
    const files = {
      'a.js': lines('function f(a) {}', 'module.exports = f;'),
      'b.js': lines("const g = require('./a.js');", 'g(1);', "require('./a.js')(2);"),
    };
    expect(await after(files, { 'add-param': '#f', name: 'b', value: '0' })).toMatchInlineSnapshot(`
      "[a.js]
      function f(a, b) {}
      module.exports = f;

      [b.js]
      const g = require('./a.js');
      g(1, 0);
      require('./a.js')(2, 0);
      "
    `);
  });

  test('with a default, leaves the calls that need nothing', async () => {
    const files = lines('const f = a => a;', 'f(1);', 'f(1, 2);');
    expect(await after(files, { 'add-param': '#f', name: 'b = 5' })).toMatchInlineSnapshot(`
      "const f = (a, b = 5) => a;
      f(1);
      f(1, undefined, 2);
      "
    `);
  });

  test('goes into each overload, before what is optional', async () => {
    const files = {
      'a.ts': lines(
        'function f(a: string): void;',
        'function f(a: number, c?: number): void;',
        'function f(a: unknown, c?: number) {}',
        "f('x');",
        'f(1, 2);',
      ),
    };
    expect(await after(files, { 'add-param': '#f', name: 'b', value: 'true' })).toMatchInlineSnapshot(`
      "function f(a: string, b: boolean): void;
      function f(a: number, b: boolean, c?: number): void;
      function f(a: unknown, b: boolean, c?: number) {}
      f('x', true);
      f(1, true, 2);
      "
    `);
  });

  test('serves a constructor, and goes before a spread', async () => {
    const files = lines('class C {', '  constructor(...xs) {}', '}', 'new C(...ys) instanceof C;');
    expect(await after(files, { 'add-param': '#C', name: 'b', value: '1' })).toMatchInlineSnapshot(`
      "class C {
        constructor(b, ...xs) {}
      }
      new C(1, ...ys) instanceof C;
      "
    `);
  });

  testRefusals({ 'add-param': '#f', name: 'b', value: 'k' }, [
    ['a reserved word', 'invalid-name', 'f', 'function f() {}', { name: 'class' }],
    ['a name that the function declares', 'name-clash', 'b', 'function f() { let b; }'],
    ['a name that hides one in use', 'capture', 'b; }', 'let b; function f() { return b; }'],
    ['a function passed as a value', 'cannot-follow', 'f)', 'function f() {} xs.map(f);'],
    ['a bound function', 'cannot-follow', 'f.bind', 'function f() {} f.bind(null, 1);'],
    [
      'a function that reads `arguments`',
      'cannot-follow',
      'arguments',
      'function f() { return () => arguments.length; }',
    ],
    ['a spread before the place', 'cannot-follow', '...xs', 'function f(a) {} f(...xs);'],
    ['a variable that is set to another function', 'cannot-follow', 'f = g', 'let f = () => 1; f = g;'],
    ['a value that a call would capture', 'capture', 'f()', 'const k = 1; function f() {} { const k = 2; f(); }'],
    ['a value that only some calls have', 'capture', 'f();', 'function f() {} ((k) => f(k))(); f();'],
    ['a value that is not yet set at a call', 'side-effect', 'f()', 'f(); const k = 1; function f() {}'],
    ['a default that reads a later parameter', 'capture', 'a', 'function f(a) {}', { default: 'a', position: 1 }],
    ['a default under "use strict"', 'cannot-follow', "'use", "function f() { 'use strict'; }", { default: '1' }],
    [
      'a module that escapes',
      'cannot-follow',
      'a)',
      { 'a.js': 'export function f() {}', 'b.js': "import * as a from './a.js'; use(a);" },
    ],
    [
      'a function that typings declare again',
      'cannot-follow',
      'export',
      { 'a.js': 'export function f() {}', 'a.d.ts': 'export function f(): void;' },
    ],
    [
      'a function that markup calls',
      'cannot-follow',
      'f()',
      {
        'a.js': 'export function f() {}',
        'b.vue': "<script setup>import { f } from './a.js';</script><template>{{ f() }}</template>",
      },
    ],
    [
      'a member of a namespace',
      'cannot-follow',
      '{ export',
      { 'a.ts': 'namespace N { export function f() {} } N.f();' },
      { 'add-param': '#N.f', type: 'number' },
    ],
    [
      'a function whose type is shared',
      'cannot-follow',
      'Handler =',
      { 'a.ts': 'const f: Handler = () => {};' },
      { type: 'number' },
    ],
    [
      'an overload that is too short',
      'cannot-follow',
      'function f()',
      { 'a.ts': 'function f(): void; function f(a: 1): void; function f(a = 1) {}' },
      { type: 'number' },
    ],
  ]);
});

describe('remove-param', () => {
  test('takes the arguments, the documentation and the imports that go unused', async () => {
    const files = {
      'a.js': lines(
        '/**',
        ' * @param a the first',
        ' * @param {number} b the second,',
        ' *   at length',
        ' * @returns nothing',
        ' */',
        'export function f(a, b, c) {',
        '  return a + c;',
        '}',
      ),
      'k.js': 'export const k = 1;\n',
      'loud.js': lines("console.log('loaded');", 'export const loud = 1;'),
      'b.js': lines(
        "import { loud } from './loud.js';",
        "import { k } from './k.js';",
        "import { f } from './a.js';",
        'f(1, k, f(2, loud, ...more));',
        'f(1, () => f(1, 2, 3));',
        'f(1);',
      ),
    };
    expect(await after(files, { 'remove-param': '#f', name: 'b' })).toMatchInlineSnapshot(`
      "[a.js]
      /**
       * @param a the first
       * @returns nothing
       */
      export function f(a, c) {
        return a + c;
      }

      [b.js]
      import { f } from './a.js';
      import './loud.js';
      f(1, f(2, ...more));
      f(1);
      f(1);
      "
    `);
  });

  test('takes a rest parameter with all its arguments', async () => {
    const files = lines('const f = (a, ...«more) => a;', 'f(1, 2, 3);');
    expect(await after(files, { 'remove-param': '«»' })).toMatchInlineSnapshot(`
      "const f = (a) => a;
      f(1);
      "
    `);
  });

  testRefusals({ 'remove-param': '#f', name: 'a' }, [
    ['a parameter in use', 'still-used', 'a)', 'function f(a, b = a) {}'],
    [
      'a parameter that a predicate names',
      'still-used',
      'a is',
      { 'a.ts': 'function f(a: unknown): a is 1 { return true; }' },
    ],
    ['an argument with an effect', 'side-effect', 'next()', 'function f(a) {} f(next());'],
    [
      'an argument that runs a getter',
      'side-effect',
      'o.x',
      'const o = { get x() { log(); } }; function f(a) {} f(o.x);',
    ],
    ['a default with an effect', 'side-effect', 'next()', 'function f(a = next()) {}'],
    ['a spread', 'cannot-follow', '...xs', 'function f(a, b) {} f(...xs);'],
    ['a parameter property', 'cannot-follow', 'public', { 'a.ts': 'class f { constructor(public a: number) {} }' }],
    ['a method', 'cannot-follow', '(a)', 'const o = { m(«a) {} };', { 'remove-param': '«»', name: undefined }],
    ['a function with `eval`', 'cannot-follow', 'eval', "function f(a) { eval('a'); }"],
    [
      'to leave a variable unused where that is an error',
      'cannot-follow',
      'k',
      {
        'a.ts': 'const k = 1; export function f(a: number) {} f(k);',
        'tsconfig.json': '{"compilerOptions":{"noUnusedLocals":true}}',
      },
    ],
  ]);
});

describe('reorder-params', () => {
  test('takes comments along', async () => {
    const text = lines(
      'function f(',
      '  a, // First.',
      '  /** Second. */',
      '  b,',
      ') {}',
      'f(/* a */ 1, 2);',
      'f(1, /* b */ f(',
      '  3,',
      '  4 // Last.',
      '));',
    );
    expect(await after(text, { 'reorder-params': '#f', order: ['b', 'a'] })).toMatchInlineSnapshot(`
  "function f(
    /** Second. */
    b,
    a, // First.
  ) {}
  f(2, /* a */ 1);
  f(/* b */ f(
    4, // Last.
    3
  ), 1);
  "
`);
  });

  test('moves arguments, in nested and short calls too', async () => {
    const files = lines(
      'function f(a, b = 1, c) {}',
      'f(1, f(2, 3, 4), 5);',
      'f(',
      '  one,',
      '  2,',
      '  3,',
      '  ...more,',
      ');',
      'f(1);',
      'f();',
    );
    expect(await after(files, { 'reorder-params': '#f', order: ['c', 'a', 'b'] })).toMatchInlineSnapshot(`
      "function f(c, a, b = 1) {}
      f(5, 1, f(4, 2, 3));
      f(
        3,
        one,
        2,
        ...more,
      );
      f(undefined, 1);
      f();
      "
    `);
  });

  test('lets a call pass a variable that only this function assigns', async () => {
    const files = lines('function f(a, b) {}', 'for (let i = 0; i < 2; i++) f(i, next());');
    expect(await after(files, { 'reorder-params': '#f', order: [2, 1] })).toMatchInlineSnapshot(`
      "function f(b, a) {}
      for (let i = 0; i < 2; i++) f(next(), i);
      "
    `);
  });

  testRefusals({ 'reorder-params': '#f', order: [2, 1] }, [
    ['another order of inference', 'cannot-follow', 'b: T', { 'a.ts': 'function f<T>(a: T[], b: T) {} f(xs, x);' }],
    ['two effects', 'side-effect', 'two()', 'function f(a, b) {} f(one(), two());'],
    ['a read and an assignment', 'side-effect', 'i++', 'let i = 0; function f(a, b) {} f(i, i++);'],
    [
      'a call that may assign to a variable',
      'side-effect',
      'bump()',
      'let i = 0; const bump = () => i++; function f(a, b) {} f(i, bump());',
    ],
    [
      'a call that may change an imported variable',
      'side-effect',
      'bump()',
      {
        'a.js': "import { i, bump } from './b.js'; function f(a, b) {} f(i, bump());",
        'b.js': 'export let i = 0; export const bump = () => i++;',
      },
    ],
    ['two defaults with effects', 'side-effect', 'two()', 'function f(a = one(), b = two()) {}'],
    ['a default that reads an earlier parameter', 'capture', 'a)', 'function f(a, b = a) {}'],
    ['a spread', 'cannot-follow', '...xs', 'function f(a, b) {} f(1, ...xs);'],
    ['to move a rest parameter', 'cannot-follow', '...b', 'function f(a, ...b) {}'],
    ['an optional parameter in front', 'cannot-follow', 'b?', { 'a.ts': 'function f(a: 1, b?: 2) {}' }],
    [
      'an overload that lacks one',
      'cannot-follow',
      'function f(a: 1)',
      { 'a.ts': 'function f(a: 1): void; function f(a = 1, b = 2) {}' },
    ],
  ]);
});
