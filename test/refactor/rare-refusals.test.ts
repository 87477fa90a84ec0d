import { describe, expect, test } from 'vitest';
import { after, attempt } from './attempt.ts';

const ts = (text: string, compilerOptions = {}) => ({
  'a.ts': `${text} export {};`,
  'tsconfig.json': JSON.stringify({ compilerOptions }),
});
const EXTRACT = { extract: '«»', name: 'g', as: 'function' };
const CALLS_F = "import { f } from './a.js'; f(1);";

/** Each row has the words of a refusal, a step, and the files that provoke it. */
function testWords(rows: [string, object, string | Record<string, string>][]) {
  test.each(rows)('%s', async (words, step, files) => {
    const { changed, diagnostics } = await attempt(files, step);
    expect(changed).toEqual({});
    expect(diagnostics[0].message).toContain(words);
    expect(diagnostics[0].related).not.toEqual([]);
  });
}

describe('a rare refusal', () => {
  testWords([
    [
      'the markup mentions it',
      { delete: '#f' },
      { 'a.js': 'export const f = 1;', 'b.svelte': "<script>import * as a from './a.js';</script><p>{a.f}</p>" },
    ],
    [
      'merges with it',
      { unexport: '#T' },
      { 'a.ts': 'export interface T {}', 'b.ts': "import './a'; declare module './a' { interface T { b: 1 } }" },
    ],
    ...['exports.k = 2', 'delete exports.k', '[exports.k] = []'].map((write) => [
      'its export is given another value',
      { inline: '#k' },
      {
        'a.js': `const k = 1; exports.k = k; exports.f = () => { ${write}; };`,
        'b.js': "const a = require('./a.js'); a.f(); log(a.k);",
      },
    ]),
    [
      'It is assigned to',
      { inline: '#k' },
      { 'a.js': 'const k = 1; exports.k = k;', 'b.js': "const a = require('./a.js'); delete a.k; log(a.k);" },
    ],
    ['outside its class', { lift: '#A.m.f' }, 'class A { #p; m() { const f = (a) => a.#p; f(this); } }'],
    ['called as a method', { inline: '#f' }, 'const f = (a) => a; f(cart.total)();'],
    [
      'also loads the module',
      { inline: '#k' },
      { 'a.js': 'const k = 1; exports.k = k; log(0);', 'b.js': "log(require('./a.js').k);" },
    ],
    ['`React` is still needed', { delete: '#React' }, { 'a.jsx': "import React from 'react'; <a />;" }],
    ['needs the plain name', { qualify: '#T' }, "import { T } from 't'; /** @type {T} */ let t = new T();"],
    ['already declared here', { demote: '#f' }, ts('const f = 1; function o<f>() { use(f); }')],
    ['`eval` can see which function', EXTRACT, 'function f() { «log(1);» eval(code); }'],
    ['only `typeof` allows', EXTRACT, 'log(typeof «jQuery»);'],
    ['must be called by this name', EXTRACT, "«require»('a');"],
    ['other escapes than a string', EXTRACT, { 'a.jsx': '<a b=«"&amp;"» />;' }],
    ['on each turn of a loop', { extract: '«»', name: 'k' }, 'while («next()») log(1);'],
    ['no longer be disposed of', { inline: '#o.k' }, 'function o() { using k = open(); log(k); }'],
    [
      'at another time here',
      { inline: '#k' },
      { 'a.js': 'export const k = now();', 'b.js': "import { k } from './a.js'; log(k);" },
    ],
    ['A tag must be a name', { inline: '#K' }, { 'a.jsx': "const K = 'div'; <K />;" }],
    [
      'It is assigned to',
      { inline: '#k' },
      { 'a.js': 'const k = 1; exports.k = k;', 'b.js': "const a = require('./a.js'); a.k++;" },
    ],
    ['a type or a tag names a parameter', { inline: '#f' }, { 'a.jsx': 'const f = (Tag) => <Tag />; f(A);' }],
    ['it names a type parameter', { inline: '#f' }, ts('const f = <T>(a: unknown) => a as T; f(1);')],
    ['it has a directive', { inline: '#f' }, "function f() { 'use server'; save(); } f();"],
    [
      'an inner name would capture',
      { inline: '#f' },
      {
        'a.js': 'export const k = 1, f = () => [1].map((n) => n + k);',
        'b.js': "import { f, k as n } from './a.js'; f(n);",
      },
    ],
    [
      'its module cannot be found',
      { inline: '#f' },
      { 'a.js': "import { k } from './built.js'; export const f = () => k;", 'b.js': CALLS_F },
    ],
    ['`eval` can see', { lift: '#o.f' }, 'function o() { function f() { eval(code); } f(); }'],
    ['would clash with a parameter', { lift: '#o.f' }, 'function o(a) { function f(b = a) { let a; } f(); }'],
    [
      'a variable that may change',
      { 'add-param': '#f', name: 'a' },
      { 'a.js': 'function f() {} module.exports = { f };', 'b.js': "let { f: g } = require('./a.js'); g = 1;" },
    ],
    ['This function is used as a value', { 'add-param': '«»', name: 'a' }, 'xs.map(function «f() {});'],
    [
      'this may construct it',
      { 'add-param': '#C', name: 'a' },
      'class C { constructor() {} static of() { return new this(); } }',
    ],
    [
      'does not name the parameter',
      { 'remove-param': '#f', name: 'b' },
      ts('function f(...all: number[]): void; function f(a: number, b: number) {}'),
    ],
  ]);
});

describe('without a compiler, a doubt about types', () => {
  testWords([
    ['may take its type from its place', EXTRACT, ts('declare function make<T>(n: number): T[]; use(«make(1)»);')],
    ['`Symbol()` may take its type', { extract: '«»', name: 'g' }, ts('const k: unique symbol = «Symbol()»;')],
    ['another `unique symbol`', { duplicate: '#k', to: 'g' }, ts('const k: unique symbol = other;')],
    ['can be a `unique symbol`', { inline: '#k' }, ts("const k: unique symbol = Symbol.for('k'); use(k);")],
    [
      'out of reach outside',
      { lift: '#A.m.f' },
      ts('class A { private p = 1; m() { const f = (a: A) => a.p; f(this); } }'),
    ],
    [
      "the function's result may name",
      { demote: '#T' },
      ts('interface T {} function o() { const t: T = {}; return t; }'),
    ],
    ['the type of this would be inferred anew', EXTRACT, ts("use(«'b'»);")],
    ['`k` would be inferred anew', EXTRACT, ts('function o() { «const k = `a` as const;» use(k); }')],
    ['does not follow assignments', EXTRACT, ts('function o() { let k: number; «k = 1;» use(k); }')],
    [
      'its value may be narrowed',
      { inline: '#o.k' },
      ts('function o(a?: A) { if (!a) return; const k = a; return function () { use(k); }; }'),
    ],
    ['is tested here', { inline: '#k' }, ts('const k: number = 1; if (k === 2) log(1);')],
    ['may be narrowed here', { inline: '#o.k' }, ts('function o(a: A) { const k = a.b; return k ? k : 0; }')],
    ['would take a type from this place', { inline: '#k' }, ts('const k = { a: 1 }; use(k);')],
    ['inferred at each call', { lift: '#o.f' }, ts('function o<T>(a: T) { function f() { return a; } f(); }')],
    [
      'follows the parameters of',
      { 'add-param': '#f', name: 'a', value: '1' },
      ts('function f() {} type F = typeof f;'),
    ],
    ['helps to choose the types', { 'remove-param': '#f', name: 'a' }, ts('function f<T>(a: T) {} f(1);')],
    [
      'from left to right',
      { 'reorder-params': '#f', order: [2, 1] },
      ts('function f<T>(a: number, b: (t: T) => T) {} f(1, (t) => t);'),
    ],
    ['may have to name', { unexport: '#T' }, ts('export interface T {} export let t: T;', { declaration: true })],
  ]);
});

describe('with a compiler, a doubt about types', { timeout: 60_000 }, () => {
  const options = { root: process.cwd() };
  const strict = { strict: true, lib: ['es5'], types: [] };

  test('is a refusal if it comes true', async () => {
    const files = ts("function use(a: 'b' | 'c') {} use(«Date ? 'b' : 'b'»);", strict);
    const { changed, diagnostics } = await attempt(files, EXTRACT, options);
    expect({ changed, code: diagnostics[0].code }).toEqual({ changed: {}, code: 'type-error' });
  });

  test('is dropped if it does not', async () => {
    const files = ts("function o() { const a = 'b'.split(''); function f() { return a; } f(); }", strict);
    expect(await after(files, { lift: '#o.f' }, options)).toContain('function f(a: string[])');
  });
});
