import { describe, expect, test } from 'vitest';
import { after, lines, testRefusals } from './attempt.ts';

describe('lift', () => {
  test('makes parameters of what it captured', async () => {
    const files = lines(
      '/** Outer. */',
      'export function outer(rate, xs) {',
      '  const base = 1;',
      '  // Inner.',
      '  function inner(x) {',
      '    return x > 0 ? inner(x - 1) * rate : base;',
      '  }',
      '  return inner(...xs);',
      '}',
    );
    expect(await after(files, { lift: '#outer.inner' })).toMatchInlineSnapshot(`
      "// Inner.
      function inner(rate, base, x) {
        return x > 0 ? inner(rate, base, x - 1) * rate : base;
      }

      /** Outer. */
      export function outer(rate, xs) {
        const base = 1;
        return inner(rate, base, ...xs);
      }
      "
    `);
  });

  test('goes one level only', async () => {
    const files = lines(
      'function a(p) {',
      '  function b(q) {',
      '    const c = () => p + q, d = 1;',
      '    return c() + d;',
      '  }',
      '  return b(1);',
      '}',
    );
    expect(await after(files, { lift: '#a.b.c' })).toMatchInlineSnapshot(`
      "function a(p) {
        const c = (q) => p + q;
        function b(q) {
          const d = 1;
          return c(q) + d;
        }
        return b(1);
      }
      "
    `);
  });

  test('goes to the top, above the first code that runs it', async () => {
    const files = lines(
      'start();',
      'function start() {',
      '  [1].forEach(() => {',
      '    const twice = (x) => x * 2;',
      '    log([1].map(twice));',
      '  });',
      '}',
    );
    expect(await after(files, { lift: '#start.twice', top: true })).toMatchInlineSnapshot(`
      "const twice = (x) => x * 2;
      start();
      function start() {
        [1].forEach(() => {
          log([1].map(twice));
        });
      }
      "
    `);
  });

  test('writes types, and type parameters', async () => {
    const files = {
      'a.ts': lines(
        'export function outer<T extends object>(items: T[], label?: string) {',
        '  const size = items.length * 2;',
        '  function inner(): string {',
        '    return `${label}${items}${size}`;',
        '  }',
        '  return inner();',
        '}',
      ),
    };
    expect(await after(files, { lift: '#outer.inner', force: true })).toMatchInlineSnapshot(`
      "function inner<T extends object>(items: T[], label: string | undefined, size: number): string {
        return \`\${label}\${items}\${size}\`;
      }

      export function outer<T extends object>(items: T[], label?: string) {
        const size = items.length * 2;
        return inner(items, label, size);
      }
      "
    `);
  });

  testRefusals({ lift: '#o.f' }, [
    ['a name that is taken', 'name-clash', 'f = 1', 'const f = 1; function o() { function f() {} }'],
    ['a name that hides a global in use', 'capture', 'f()', 'f(); function o() { function f() {} }'],
    [
      'a name that a parameter would hide',
      'capture',
      'f();',
      'function o(f) { { function «f() {} f(); } }',
      { lift: '«»' },
    ],
    ['to assign to a copy', 'side-effect', 'n++', 'function o(n) { function f() { n++; } f(); }'],
    [
      'a variable that changes while it runs',
      'side-effect',
      'n++',
      'function o(n) { const g = () => n++; function f() { g(); return n; } f(); }',
    ],
    [
      'a variable that changes while it waits',
      'side-effect',
      'n++',
      'function o(n) { async function f() { await 0; return n; } f(); n++; }',
    ],
    [
      'a variable that an argument changes',
      'side-effect',
      'n++',
      'function o(n) { function f(x) { return n; } f(n++); }',
    ],
    [
      'a variable that is hidden at a call',
      'capture',
      'f();',
      'function o(n) { function f() { return n; } { let n; f(); } }',
    ],
    [
      'a variable that is not yet set at a call',
      'side-effect',
      'f(0)',
      'function o() { f(0); const n = 1; function f(x) { return x && n; } }',
    ],
    [
      'a closure that is passed as a value',
      'cannot-follow',
      'f)',
      'function o(n) { const f = (x) => x + n; xs.map(f); }',
    ],
    [
      'a function whose identity may matter',
      'cannot-follow',
      'f)',
      'function o() { function f() {} listeners.add(f); }',
    ],
    ['an arrow that uses `this`', 'cannot-follow', 'this', 'function o() { const f = () => this; f(); }'],
    [
      'new parameters for a function that reads `arguments`',
      'cannot-follow',
      'arguments',
      'function o(n) { function f() { return arguments[n]; } f(); }',
    ],
    ['an object', 'side-effect', '[]', 'function o() { const f = []; f.push(1); }'],
    ['a value with an effect', 'side-effect', 'next()', 'function o() { const f = next(); }'],
    ['a value that may change', 'side-effect', 'a.b', 'function o() { const f = a.b; }'],
    ['a constant that needs a local', 'capture', 'n *', 'function o(n) { const f = n * 2; }'],
    [
      'a constant that would come before what it needs',
      'side-effect',
      'k *',
      'function o() { const f = k * 2; } const k = 1;',
    ],
    ['a local type', 'capture', 'Id)', { 'a.ts': 'function o() { type Id = 1; function f(a: Id) {} }' }],
    [
      'a variable of unknown type',
      'cannot-follow',
      'n =',
      { 'a.ts': 'function o() { const n = g(); function f() { return n; } f(); }' },
    ],
  ]);
});

describe('demote', () => {
  test('moves a function with its comment into its user', async () => {
    const files = lines(
      '// Halves.',
      'function half(n) {',
      '  return n > 1 ? half(n / 2) : n;',
      '}',
      '',
      'export function user(xs) {',
      "  'use strict';",
      '  return xs.map(half).map((x) => half(x));',
      '}',
    );
    expect(await after(files, { demote: '#half' })).toMatchInlineSnapshot(`
      "export function user(xs) {
        'use strict';

        // Halves.
        function half(n) {
          return n > 1 ? half(n / 2) : n;
        }
        return xs.map(half).map((x) => half(x));
      }
      "
    `);
  });

  test('gives an arrow a block', async () => {
    const files = lines('const k = 2;', 'export const user = (n) => n * k;');
    expect(await after(files, { demote: '#k' })).toMatchInlineSnapshot(`
      "export const user = (n) => {
        const k = 2;
        return n * k;
      };
      "
    `);
  });

  testRefusals({ demote: '#f' }, [
    ['two users', 'still-used', 'f(2)', 'function f() {} function a() { f(1); } function b() { f(2); }'],
    ['a use at the top level', 'still-used', 'f(1)', 'function f() {} f(1);'],
    ['a use in a default value', 'still-used', 'f(1)', 'function f() {} function a(x = f(1)) {}'],
    ['an export', 'still-used', 'export', 'export function f() {} function a() { f(); }'],
    [
      'a user in another module',
      'still-used',
      'f()',
      { 'a.js': 'export function f() {}', 'b.js': "import { f } from './a.js'; () => f();" },
    ],
    ['a name that the user hides', 'capture', 'f()', 'const k = 1; const f = () => k; function a(k) { f(); }'],
    ['a counter', 'side-effect', 'f++', 'let f = 0; function a() { return f++; }'],
    ['a cache', 'side-effect', 'new Map', 'const f = new Map(); function a() { f.set(1, 2); }'],
    ['a function with a property', 'cannot-follow', 'f.n', 'function f() {} function a() { f.n ??= 0; }'],
  ]);
});

describe('duplicate', () => {
  test('copies overloads, recursion and the export', async () => {
    const files = {
      'a.ts': lines(
        '/** Counts. */',
        'export function f(n: number): number;',
        'export function f(n: number) {',
        '  return n && f(n - 1);',
        '}',
      ),
    };
    expect(await after(files, { duplicate: '#f', to: 'g' })).toMatchInlineSnapshot(`
      "/** Counts. */
      export function f(n: number): number;
      export function f(n: number) {
        return n && f(n - 1);
      }

      /** Counts. */
      export function g(n: number): number;
      export function g(n: number) {
        return n && g(n - 1);
      }
      "
    `);
  });

  testRefusals({ duplicate: '#f', to: 'g' }, [
    ['a name that is taken', 'name-clash', 'g', 'const f = 1, g = 2;'],
    ['a name that hides a global in use', 'capture', 'g()', 'const f = 1; g();'],
    ['a second effect', 'side-effect', 'next()', 'const f = next();'],
    [
      'a clash in a barrel',
      'name-clash',
      'f',
      {
        'a.js': 'export const f = 1;',
        'b.js': 'export const g = 2;',
        'all.js': "export * from './a.js'; export * from './b.js';",
      },
    ],
  ]);
});

describe('delete', () => {
  test('takes its comment, its export and its imports along', async () => {
    const files = {
      'a.js': lines(
        "import { k, other } from './k.js';",
        '',
        '// Recursive.',
        'function f() {',
        '  return f() + k;',
        '}',
        '',
        'const kept = other;',
        'export { f, kept };',
      ),
      'k.js': 'export const k = 1, other = 2;\n',
    };
    expect(await after(files, { delete: '#f' })).toMatchInlineSnapshot(`
      "import { other } from './k.js';

      const kept = other;
      export { kept };
      "
    `);
  });

  test('leaves a TypeScript module a module', async () => {
    const files = { 'a.ts': lines('const local = 1;', 'export const f = new Map();') };
    expect(await after(files, { delete: '#f' })).toMatchInlineSnapshot(`
      "const local = 1;
      export {};
      "
    `);
  });

  test('takes an unused import, and not what it names', async () => {
    const files = { 'a.js': lines("import { f, g } from './k.js';", 'g();'), 'k.js': 'export const f = 1, g = 2;\n' };
    expect(await after(files, { delete: '#f' })).toMatchInlineSnapshot(`
      "import { g } from './k.js';
      g();
      "
    `);
  });

  testRefusals({ delete: '#f' }, [
    [
      'a sloppy function that is known beyond its block',
      'cannot-follow',
      'f();',
      'if (a) { function «f() {} } f();',
      { delete: '«»' },
    ],
    ['a use in a type', 'still-used', 'f;', { 'a.ts': 'const f = 1; type F = typeof f;' }],
    [
      'a qualified use',
      'still-used',
      'a.f',
      { 'a.js': 'export const f = 1;', 'b.js': "import * as a from './a.js'; log(a.f);" },
    ],
    ['a re-export', 'still-used', 'f }', { 'a.js': 'export const f = 1;', 'b.js': "export { f } from './a.js';" }],
    ['a use through `exports`', 'still-used', 'exports.f()', 'function f() {} exports.f = f; exports.f();'],
    ['a value with an effect', 'side-effect', 'listen()', 'const f = listen();'],
    ['what `eval` may use', 'cannot-follow', 'eval', 'const f = 1; eval(text);'],
    ['a global of a script that another uses', 'cannot-follow', 'f()', { 'a.js': 'function f() {}', 'b.js': 'f();' }],
  ]);
});

describe('if-to-switch', () => {
  test('takes tests that each return for a chain', async () => {
    const files = lines(
      'function f(x) {',
      '  if (x === 1) return a; // One.',
      '  // Two.',
      '  if (x === 2) throw b;',
      '  if (x === 3) x++;',
      '  if (x === 4) log(x);',
      '}',
    );
    expect(await after(files, { 'if-to-switch': '#f' })).toMatchInlineSnapshot(`
  "function f(x) {
    switch (x) {
      case 1:
        return a; // One.
      // Two.
      case 2:
        throw b;
      case 3:
        x++;
        break;
    }
    if (x === 4) log(x);
  }
  "
`);
  });

  test('keeps scopes, comments and the rest of the chain', async () => {
    const files = lines(
      'function f(x, y) {',
      "  if (x.kind === 'a' || 'b' === x.kind) {",
      '    // First.',
      '    const n = 1;',
      '    log(n);',
      "  } else if (x.kind === 'c') return 2; // Second.",
      "  else if (x.kind === 'd') {",
      '    // Nothing to do.',
      "  } else if (x.kind === 'e') {",
      '    for (;;) break;',
      '    log(3); // Third.',
      '  }',
      '  // Fourth.',
      '  else if (y > 1) {',
      '    log(4);',
      '  } else {',
      '    log(5);',
      '  }',
      '}',
    );
    expect(await after(files, { 'if-to-switch': '#f' })).toMatchInlineSnapshot(`
      "function f(x, y) {
        switch (x.kind) {
          case 'a':
          case 'b': {
            // First.
            const n = 1;
            log(n);
            break;
          }
          case 'c':
            return 2; // Second.
          case 'd':
            // Nothing to do.
            break;
          case 'e':
            for (;;) break;
            log(3); // Third.
            break;
          // Fourth.
          default:
            if (y > 1) {
              log(4);
            } else {
              log(5);
            }
        }
      }
      "
    `);
  });

  test('finds the subject on either side', async () => {
    const files = lines(
      '«if (A === x) {',
      '  one();',
      '} else if (B === x) {',
      '  two();',
      '} else {',
      '  three();',
      '}',
    );
    expect(await after(files, { 'if-to-switch': '«»' })).toMatchInlineSnapshot(`
      "switch (x) {
        case A:
          one();
          break;
        case B:
          two();
          break;
        default:
          three();
      }
      "
    `);
  });

  testRefusals({ 'if-to-switch': '«»' }, [
    ['a loose comparison', 'cannot-follow', 'x == 2', '«if (x === 1) a(); else if (x == 2) b();'],
    ['a test of another kind', 'cannot-follow', 'x > 1', '«if (x > 1) a(); else b();'],
    ['a subject with an effect', 'side-effect', 'next()', '«if (next() === 1) a(); else if (next() === 2) b();'],
    ['a `break` for the loop', 'capture', 'break', 'for (;;) { «if (x === 1) break; else if (x === 2) b(); }'],
  ]);
});
