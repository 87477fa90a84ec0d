import { describe, expect, test } from 'vitest';
import { after, lines, testRefusals } from './attempt.ts';

describe('extract-a-constant', () => {
  test('goes before the statement', async () => {
    const files = lines('function f(a, b) {', '  // Why.', '  console.log(«a.n * /* both */ b» + 1);', '}');
    expect(await after(files, { extract: '«»', name: 'area' })).toMatchInlineSnapshot(`
      "function f(a, b) {
        const area = a.n * /* both */ b;
        // Why.
        console.log(area + 1);
      }
      "
    `);
  });

  test('gives a branch braces', async () => {
    const files = 'if (ok) run(«next()»);\n';
    expect(await after(files, { extract: '«»', name: 'job' })).toMatchInlineSnapshot(`
      "if (ok) {
        const job = next();
        run(job);
      }
      "
    `);
  });

  test('gives an arrow a block', async () => {
    const files = 'xs.map((x) => «x.n * 2» + 1);\n';
    expect(await after(files, { extract: '«»', name: 'twice' })).toMatchInlineSnapshot(`
      "xs.map((x) => {
        const twice = x.n * 2;
        return twice + 1;
      });
      "
    `);
  });

  test('goes between declarators', async () => {
    const files = 'const a = one(), b = «a + 1» + 2;\n';
    expect(await after(files, { extract: '«»', name: 'next' })).toMatchInlineSnapshot(`
      "const a = one(), next = a + 1, b = next + 2;
      "
    `);
  });

  test('takes the largest expression at a position', async () => {
    const files = 'log(«a * b + c, d);\n';
    expect(await after(files, { extract: '«»', name: 'sum' })).toMatchInlineSnapshot(`
      "const sum = a * b + c;
      log(sum, d);
      "
    `);
  });

  test('keeps the type that the place gave', async () => {
    const files = { 'a.ts': lines('function f(): Options {', "  return «{ mode: 'fast' }»;", '}') };
    expect(await after(files, { extract: '«»', name: 'options' })).toMatchInlineSnapshot(`
      "function f(): Options {
        const options: Options = { mode: 'fast' };
        return options;
      }
      "
    `);
  });

  testRefusals({ extract: '«»', name: 'k' }, [
    ['a reserved word', 'invalid-name', '1', 'f(«1»);', { name: 'new' }],
    ['a name that is taken', 'name-clash', 'k', 'let k; f(«1»);'],
    ['a name that hides one in use', 'capture', 'k)', 'function f() { g(«1»); g(k); }'],
    ['to overtake an effect', 'side-effect', 'two()', 'f(one(), «two()»);'],
    ['to overtake a read', 'side-effect', 'bump()', 'let n = 0; const bump = () => n++; n += «bump()»;'],
    ['to leave a guard', 'side-effect', 'a.b', 'f(a && «a.b»);'],
    ['to leave an optional chain', 'side-effect', 'next()', 'a?.f(«next()»);'],
    ['to leave an earlier test', 'side-effect', 'next()', 'switch (x) { case 1: case «next()»: }'],
    ['to leave a loop', 'side-effect', 'i < 3', 'let i = 0; while («i < 3») i++;'],
    ['a name of the loop', 'capture', 'i < 3', 'for (let i = 0; «i < 3»; i++);'],
    ['to share an object between instances', 'side-effect', '[]', 'class A { xs = «[]»; }'],
    ['`this` in a field', 'cannot-follow', 'this', 'class A { me = «this»; }'],
    ['a method', 'cannot-follow', 'o.m', '«o.m»();'],
    ['the target of an assignment', 'cannot-follow', 'o.n', '«o.n» = 1;'],
    ['a part of an optional chain', 'cannot-follow', 'a?.b', '«a?.b».c;'],
    ['an operand of `delete`', 'cannot-follow', 'o.n', 'delete «o.n»;'],
    ['a callback whose types come from its place', 'cannot-follow', '(x)', { 'a.ts': 'xs.map(«(x) => x»);' }],
    [
      'a test that narrows',
      'cannot-follow',
      'o.name.',
      { 'a.ts': 'function f(o: O) { if («o.name») o.name.trim(); }' },
    ],
  ]);
});

describe('extract-a-function', () => {
  test('passes what it needs, and returns what comes later', async () => {
    const files = lines(
      '/** Totals. */',
      'export function total(items, rate) {',
      "  log('start');",
      '  «const net = sum(items); // Before tax.',
      '  let tax = net * rate;',
      '  log(tax);»',
      '  tax += 1;',
      '  return net + tax;',
      '}',
    );
    expect(await after(files, { extract: '«»', name: 'split' })).toMatchInlineSnapshot(`
      "function split(items, rate) {
        const net = sum(items); // Before tax.
        let tax = net * rate;
        log(tax);
        return { net, tax };
      }

      /** Totals. */
      export function total(items, rate) {
        log('start');
        let { net, tax } = split(items, rate);
        tax += 1;
        return net + tax;
      }
      "
    `);
  });

  test('of an expression, with types', async () => {
    const files = {
      'a.ts': lines(
        'export function f<T>(xs: T[], n: number) {',
        '  const k = n * 2;',
        '  return n > 0 && «xs.length + k» > 1;',
        '}',
      ),
    };
    expect(await after(files, { extract: '«»', name: 'size', as: 'function' })).toMatchInlineSnapshot(`
      "function size<T>(xs: T[], k: number) {
        return xs.length + k;
      }

      export function f<T>(xs: T[], n: number) {
        const k = n * 2;
        return n > 0 && size<T>(xs, k) > 1;
      }
      "
    `);
  });

  test('shares `this` and assigned variables, as an arrow', async () => {
    const files = lines(
      'class A {',
      '  m(xs) {',
      '    let total = 0;',
      '    «for (const x of xs) {',
      '      total += x * this.rate;',
      '    }»',
      '    return total;',
      '  }',
      '}',
    );
    expect(await after(files, { extract: '«»', name: 'add' })).toMatchInlineSnapshot(`
      "class A {
        m(xs) {
          let total = 0;
          const add = () => {
            for (const x of xs) {
              total += x * this.rate;
            }
          };
          add();
          return total;
        }
      }
      "
    `);
  });

  test('awaits, without awaiting a result that is a promise', async () => {
    const files = lines(
      'async function f(url) {',
      '  «await ready();',
      '  const pending = fetch(url);»',
      '  return [pending];',
      '}',
    );
    expect(await after(files, { extract: '«»', name: 'start' })).toMatchInlineSnapshot(`
      "async function start(url) {
        await ready();
        const pending = fetch(url);
        return { pending };
      }

      async function f(url) {
        const { pending } = await start(url);
        return [pending];
      }
      "
    `);
  });

  test('returns for code that always does', async () => {
    const files = lines('function f(n) {', '  log(n);', '  «if (n) return 1;', '  return `a', '  b`;»', '}');
    expect(await after(files, { extract: '«»', name: 'choose' })).toMatchInlineSnapshot(`
      "function choose(n) {
        if (n) return 1;
        return \`a
        b\`;
      }

      function f(n) {
        log(n);
        return choose(n);
      }
      "
    `);
  });

  test('at the top level', async () => {
    const files = lines('const a = 1;', '«log(a);', 'log(2);»', 'log(3);');
    expect(await after(files, { extract: '«»', name: 'report' })).toMatchInlineSnapshot(`
      "const a = 1;
      function report() {
        log(a);
        log(2);
      }

      report();
      log(3);
      "
    `);
  });

  test('gives code that returns the result type of its function', async () => {
    const text = lines('export function f<T>(xs: T[]): [T, boolean] {', '  «return [xs[0], true];»', '}');
    expect(await after({ 'a.ts': text }, { extract: '«»', name: 'g' })).toMatchInlineSnapshot(`
  "function g<T>(xs: T[]): [T, boolean] {
    return [xs[0], true];
  }

  export function f<T>(xs: T[]): [T, boolean] {
    return g<T>(xs);
  }
  "
`);
  });

  test('needs no compiler where types are inferred as before', async () => {
    const text = lines(
      'export function f(xs: number[]) {',
      '  «const ys = xs.map((x) => x * 2);»',
      '  return ys;',
      '}',
    );
    expect(await after({ 'a.ts': text }, { extract: '«»', name: 'g' })).toContain('const ys = g(xs);');
  });

  testRefusals({ extract: '«»', name: 'g' }, [
    ['a sloppy function that would hide a name', 'capture', 'f();', 'const f = a; «if (a) { function f() {} } f();»'],
    ['a name that an inner one would capture', 'capture', 'log', 'function f(g) { «log(1);» }'],
    ['a `break`', 'cannot-follow', 'break', 'for (;;) { «if (x) break;» }'],
    ['a `return` on some paths', 'cannot-follow', 'return', 'function f() { «if (x) return;» log(); }'],
    ['a `yield`', 'cannot-follow', 'yield', 'function* f() { «yield 1;» }'],
    ['an export', 'cannot-follow', 'export', '«export const a = 1;»'],
    ['a call of `super`', 'cannot-follow', 'super', 'class A extends B { constructor() { «super();» } }'],
    ['a function that is called above it', 'side-effect', 'h()', 'h(); «function h() {}»'],
    ['a class that is used later', 'capture', 'C;', '«class C {}» new C;'],
    ['a variable that a closure shares', 'side-effect', 'n++', '«let n = 0; const get = () => n;» n++; get();'],
    ['a `var` that a loop comes back to', 'side-effect', 'n;', 'while (x) { «var n; log(n); n = 1;» }'],
    ['to dispose earlier', 'side-effect', 'using', '{ «using r = open();» log(); }'],
    [
      'to await a promise that was not awaited',
      'side-effect',
      'await',
      'const p = «send(await a)»;',
      { as: 'function' },
    ],
    [
      'to await a returned promise inside `try`',
      'side-effect',
      'return',
      'async function f() { try { «await a; return p;» } catch {} }',
    ],
    [
      'to lose a narrowing',
      'cannot-follow',
      'x.trim',
      { 'a.ts': 'function f(x?: string) { «if (!x) throw e;» x.trim(); }' },
    ],
  ]);
});
