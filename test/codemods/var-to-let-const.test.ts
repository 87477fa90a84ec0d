import { expect, test } from 'vitest';
import codemod from '../../codemods/var-to-let-const.ts';
import { edit } from '../api/scripts.ts';

const convert = (text, path = 'a.mjs', others = {}) => edit({ [path]: text, ...others }, codemod.transform);

test.each([
  ['var a = 1, b = 2; b++;', 'let a = 1, b = 2; b++;'],
  ['var { a, b: [c] } = o;', 'const { a, b: [c] } = o;'],
  ['var a; a = 1;', 'let a; a = 1;'],
  ['for (var i = 0; i < 3; i++) f(i);', 'for (let i = 0; i < 3; i++) f(i);'],
  ['for (var k in o) { var v = o[k]; f(v); }', 'for (const k in o) { const v = o[k]; f(v); }'],
  ['var f = function () { f(); };', 'const f = function () { f(); };'],
  ['function f() { return a; } var a = 1; f();', 'function f() { return a; } const a = 1; f();'],
  ['switch (x) { case 1: var a = 1; f(a); }', 'switch (x) { case 1: const a = 1; f(a); }'],
  ['export var a = 1;', 'export const a = 1;'],
])('%s is converted', async (before, after) => {
  expect(await convert(before)).toBe(after);
});

test.each([
  'var a = 1; var a = 2;',
  'function f(a) { var a = a || 1; }',
  'try {} catch (e) { var e = 1; }',
  'f(a); var a = 1;',
  'var a = a || {};',
  'var { a = b, b } = o;',
  'var a = (() => a)();',
  'f(); var a = 1; function f() { return a; }',
  'g(); var a = 1; function f() { return a; } function g() { f(); }',
  'const f = () => a; f(); var a = 1;',
  'on(() => a); var a = 1;',
  '{ var a = 1; } f(a);',
  'if (x) var a = 1;',
  'for (var a of a);',
  'for (;;) { var a; f(a); a = 1; }',
  'for (;;) for (var a; ; ) { f(a); a = 1; }',
  'for (;;) { var a = next(); later(() => a); }',
  'switch (x) { case 1: var a = 1; case 2: f(a); }',
  'function f() { { var a = 1; } eval("a"); }',
  'function f() { var g = 1; { function g() {} } }',
])('%s stays', async (text) => {
  expect(await convert(text)).toBe(text);
});

test('a global of a classic script, and an export that a cycle may read early, stay', async () => {
  expect(await convert('var a = 1;', 'a.js')).toBe('var a = 1;');
  expect(await convert('var a = 1;', 'a.js', { 'package.json': '{"type":"module"}' })).toBe('const a = 1;');
  const inCycle = "import './b.mjs'; export var a = 1;";
  expect(await convert(inCycle, 'a.mjs', { 'b.mjs': "import { a } from './a.mjs'; f(a);" })).toBe(inCycle);
});

test('types and components are minded', async () => {
  expect(await convert('declare global { var a: 1 } var b = 1; b === 2; export {}', 'a.ts')).toBe(
    'declare global { var a: 1 } let b = 1; b === 2; export {}',
  );
  expect(await convert('<script>var a = 1;</script><input bind:value={a}>', 'a.svelte')).toContain('let a');
});
