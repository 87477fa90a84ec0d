import { describe, expect, test } from 'vitest';
import { after, lines, testRefusals } from './attempt.ts';

describe('inline-a-constant', () => {
  test('across modules, with the imports that it needs', async () => {
    const files = {
      'a.js': lines(
        "import { unit } from './unit.js';",
        'const base = 2;',
        '/** The fee. */',
        'export const fee = base + unit;',
        'export const other = 1;',
      ),
      'unit.js': 'export const unit = 1;\n',
      'barrel.js': lines("export { fee as cost, other } from './a.js';", "export { fee } from './a.js';"),
      'b.js': lines("import { cost } from './barrel.js';", 'const base = 5;', 'log({ cost }, cost * base);'),
      'c.js': lines("import * as a from './a.js';", 'log(-a.fee);'),
    };
    expect(await after(files, { inline: '#fee' })).toMatchInlineSnapshot(`
      "[a.js]
      export const base = 2;
      export const other = 1;

      [b.js]
      import { base as base2 } from './a.js';
      import { unit } from './unit.js';
      const base = 5;
      log({ cost: base2 + unit }, (base2 + unit) * base);

      [barrel.js]
      export { other } from './a.js';

      [c.js]
      import * as a from './a.js';
      import { unit } from './unit.js';
      log(-(a.base + unit));
      "
    `);
  });

  test('moves an effect to its one use, if nothing is in between', async () => {
    const files = lines('function f() {', '  const job = next();', '  const k = 1;', '  run(k, job, last());', '}');
    expect(await after(files, { inline: '#f.job' })).toMatchInlineSnapshot(`
      "function f() {
        const k = 1;
        run(k, next(), last());
      }
      "
    `);
  });

  test('keeps an annotation as an assertion', async () => {
    const files = { 'a.ts': lines("const mode: Mode = 'fast';", 'run(mode);') };
    expect(await after(files, { inline: '#mode' })).toMatchInlineSnapshot(`
      "run('fast' as Mode);
      "
    `);
  });

  test('keeps a comma expression one argument', async () => {
    expect(await after('const k = (1, 2);\nlog(k);', { inline: '#k' })).toBe('log((1, 2));');
  });

  testRefusals({ inline: '#k' }, [
    ['a variable that is assigned to', 'side-effect', 'k = 2', 'let k = 1; k = 2;'],
    ['to repeat an effect', 'side-effect', 'k)', 'const k = next(); f(k, k);'],
    ['to lose an effect', 'side-effect', 'next()', 'const k = next();'],
    ['to make two objects', 'side-effect', 'k.length', 'const k = []; k.push(1); k.length;'],
    ['to make an object on each call', 'side-effect', 'k;', 'const k = []; const get = () => k;'],
    ['to make an effect conditional', 'side-effect', 'k)', 'const k = next(); if (x) f(k);'],
    ['to pass an effect', 'side-effect', 'k)', 'const k = next(); other(); f(k);'],
    ['to pass a later declarator', 'side-effect', 'k)', 'const k = next(), b = other(); f(k);'],
    [
      'to pass a `return`',
      'side-effect',
      'k)',
      'function f() { const «k = next(); if (x) return; f(k); }',
      { inline: '«»' },
    ],
    ['to pass an assignment', 'side-effect', 'k)', 'let n = 1; const k = n; n++; f(k);'],
    ['to enter a loop that assigns', 'side-effect', 'k)', 'let n = 1; const k = n; while (n < 5) { f(k); n++; }'],
    ['a use before a `var` is set', 'side-effect', 'k)', 'f(k); var k = 1;'],
    ['a capture', 'capture', 'k)', 'const n = 1; const k = n; xs.map((n) => k);'],
    [
      'a global that a client hides',
      'capture',
      'k)',
      { 'a.js': 'export const k = Math.PI;', 'b.js': "import { k } from './a.js'; const Math = 1; f(k);" },
    ],
    ['to make a method of a function', 'cannot-follow', 'k()', 'const k = o.m; k();'],
    ['another `this`', 'cannot-follow', 'k;', 'const k = this; function f() { return k; }'],
    ['a use in a type', 'cannot-follow', 'k;', { 'a.ts': 'const k = 1; type K = typeof k;' }],
    [
      'types in JavaScript',
      'cannot-follow',
      'k)',
      { 'a.ts': 'export const k = 1 as number;', 'b.js': "import { k } from './a.js'; f(k);" },
    ],
    [
      'a module that escapes',
      'cannot-follow',
      'a)',
      { 'a.js': 'export const k = 1;', 'b.js': "import * as a from './a.js'; f(a);" },
    ],
  ]);
});

describe('inline-a-function', () => {
  test('puts arguments in place, in nested calls too', async () => {
    const files = lines(
      'const add = (a, b = 1) => a + b;',
      'log(add(2, 3) * 4, add(x));',
      'log(add(add(one(), 2), two() * 1));',
    );
    expect(await after(files, { inline: '#add' })).toMatchInlineSnapshot(`
      "log((2 + 3) * 4, x + 1);
      log(one() + 2 + two() * 1);
      "
    `);
  });

  test('names an argument that would be evaluated twice, late or never', async () => {
    const files = lines(
      'function f(a, b, c) {',
      '  return b + a * a;',
      '}',
      'const a = f(one(), two(), three());',
      'if (a) log(f(f(1, 2), 3));',
    );
    expect(await after(files, { inline: '#f' })).toMatchInlineSnapshot(`
      "const a3 = one();
      const b2 = two();
      three();
      const a = b2 + a3 * a3;
      if (a) {
        const a2 = 2 + 1 * 1;
        log(3 + a2 * a2);
      }
      "
    `);
  });

  test('names an argument that the body would capture', async () => {
    const files = lines('const scale = (xs, k) => xs.map((x) => ({ k, x }));', 'const x = 2;', 'log(scale([1], x));');
    expect(await after(files, { inline: '#scale' })).toMatchInlineSnapshot(`
      "const x = 2;
      const k2 = x;
      log([1].map((x) => ({ k: k2, x })));
      "
    `);
  });

  test('puts statements in place of a statement', async () => {
    const files = {
      'a.js': lines(
        "console.log('loaded');",
        'export function greet(name) {',
        '  // Politely.',
        "  log('hello');",
        '  log(name);',
        '}',
      ),
      'b.js': lines("import { greet } from './a.js';", "if (ok) greet('a');", "greet('b');"),
    };
    expect(await after(files, { inline: '#greet' })).toMatchInlineSnapshot(`
      "[a.js]
      console.log('loaded');

      [b.js]
      import './a.js';
      if (ok) {
        // Politely.
        log('hello');
        log('a');
      }
      // Politely.
      log('hello');
      log('b');
      "
    `);
  });

  test('keeps the function for a use as a value', async () => {
    const files = lines('const twice = (n) => n * 2;', 'xs.map(twice).push(twice(1));');
    expect(await after(files, { inline: '#twice', keep: true })).toMatchInlineSnapshot(`
      "const twice = (n) => n * 2;
      xs.map(twice).push(1 * 2);
      "
    `);
  });

  testRefusals({ inline: '#f' }, [
    [
      'a variable that require would copy',
      'side-effect',
      'f()',
      {
        'a.js': 'let n = 0; const f = () => n; module.exports = { f }; n++;',
        'b.js': "const { f } = require('./a.js'); f();",
      },
    ],
    ['recursion', 'cannot-follow', 'f(n - 1)', 'const f = (n) => n && f(n - 1);'],
    ['a use as a value', 'cannot-follow', 'f)', 'function f(n) { return n; } xs.map(f);'],
    ['`this`', 'cannot-follow', 'this', 'function f() { return this; } f();'],
    ['`arguments`', 'cannot-follow', 'arguments', 'function f() { return arguments[0]; } f(1);'],
    ['an async function', 'cannot-follow', 'async', 'const f = async () => 1; f();'],
    ['a rest parameter', 'cannot-follow', '...xs', 'const f = (...xs) => xs; f();'],
    ['an assigned parameter', 'cannot-follow', 'n++', 'const f = (n) => n++; f(1);'],
    ['more than one expression', 'cannot-follow', 'return', 'function f() { log(); return 1; } f();'],
    ['statements in an expression', 'cannot-follow', 'f())', 'function f() { a(); b(); } log(f());'],
    ['a `var`', 'cannot-follow', 'n', 'function f() { var n = 1; } f();'],
    ['a spread', 'cannot-follow', '...xs', 'const f = (a) => a; f(...xs);'],
    ['an argument that may call for the default', 'cannot-follow', 'x)', 'const f = (a = 1) => a; f(x);'],
    ['a default with an effect', 'side-effect', 'f();', 'const f = (a = next()) => a; f();'],
    [
      'an effect that cannot go before the statement',
      'side-effect',
      'next()',
      'const f = (a) => a * a; ok && f(next());',
    ],
    ['a result that would be called as a method', 'cannot-follow', 'f()()', 'const f = () => o.m; f()();'],
    [
      'to assign to an import',
      'assign-to-import',
      'f()',
      { 'a.js': 'let n = 0; export const f = () => n++;', 'b.js': "import { f } from './a.js'; f();" },
    ],
    [
      '`import.meta` in another module',
      'cannot-follow',
      'f()',
      { 'a.js': 'export const f = () => import.meta.url;', 'b.js': "import { f } from './a.js'; f();" },
    ],
    [
      'to lose a type predicate',
      'cannot-follow',
      'f(x)',
      { 'a.ts': 'const f = (a: unknown): a is 1 => !!a; if (f(x)) x;' },
    ],
  ]);
});
