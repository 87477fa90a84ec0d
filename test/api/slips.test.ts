import { expect, test } from 'vitest';
import { code } from '../../src/index.ts';
import { ask, edit } from './scripts.ts';

const first = (file) => file.match('f($A)')[0];

test.each([
  ['put into a plain string', (file) => file.replace(first(file).node, `g(${first(file).captures.A})`)],
  ['has the hole $A', (file) => file.replace(first(file).node, 'g($A)')],
  ['has the hole $A', (file) => file.replace(first(file).node, code`g($A)`)],
  ['a match; give its `node`', (file) => file.remove(first(file))],
  ['no option `wher`', (file) => file.match('f($A)', { wher: {} })],
  ['expected a node or a range, but got a string', (file) => file.report('Wrong.', file.program)],
  ['An export is written as', (file) => file.imports.add('lodash', 'map')],
  ['this CallExpression is no function', (file) => file.addParameter(first(file).node, 'b')],
])('a slip is an error: %s', async (message, script) => {
  await expect(edit('f(a);', script)).rejects.toThrow(message);
});

test('text that only looks like a slip is code', async () => {
  const written = "g('$A', '[object Object]', $B)";
  expect(await edit('f(a);', (file) => file.replace(first(file).node, written))).toContain('$B');
  expect(await edit('f($A);', (file) => file.replace(first(file).node, 'g($A)'))).toBe('g($A);');
});

test('a run of nodes has a text and a place', async () => {
  const runs = (file) => file.match('f($$$ALL)').map(({ captures }) => captures.ALL);
  expect(await ask('f(a, b); f();', (file) => runs(file).map(file.text))).toEqual(['a, b', '']);
  expect(await ask('f(a, b);', (file) => file.place(runs(file)[0]))).toMatchObject({ column: 3, endColumn: 7 });
});

test('a method stands for its function', async () => {
  const text = await edit('class A { m(a) { go(); } }', (file) => {
    const [method] = file.find('MethodDefinition');
    file.addParameter(method, 'b');
    file.prependToBody(method, 'check(b);');
  });
  expect(text).toBe('class A { m(a, b) { check(b); go(); } }');
});
