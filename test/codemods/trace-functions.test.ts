import { expect, test } from 'vitest';
import codemod from '../../codemods/trace-functions.ts';
import { run } from '../api/scripts.ts';

const trace = (files, options = { call: 'console.log', from: '' }) => run(files, codemod.transform, { options });

test('each function is traced under the name that a reader would give it', async () => {
  const { text } = await trace(`const a = () => () => ({});
class B { #c = function () {}; get d() { return 1 } static [e]() {} }
o.f = { 'g-h'() {} };
export default async function* () {}
declare function i(): void;`);
  const traced = [...text.matchAll(/console\.log\(['"](.*?)['"], (\d)\)/g)].map(([, name, line]) => `${name}:${line}`);
  expect(traced).toEqual(['a:1', '<anonymous>:1', 'B.#c:2', 'B.d:2', 'B.[e]:2', 'g-h:3', 'default:4']);
});

test('a tracer is imported, and neither it nor what it needs is traced', async () => {
  const files = {
    'a.js': "import 'p';\nfunction f(trace) {}\n",
    'trace.js': "import { now } from './now.js';\nexport function trace() {}\n",
    'now.js': 'export function now() {}\n',
  };
  const options = { call: 'trace', from: 'trace.js' };
  expect((await trace(files, options)).text).toBe(
    "import 'p';\nimport { trace as trace2 } from './trace.js';\nfunction f(trace) {\n  trace2('f', 2);\n}\n",
  );
  expect((await trace({ 'now.js': '', ...files }, options)).changes).toEqual([]);
});

test('asm.js stays valid', async () => {
  expect((await trace("function m() { 'use asm'; function f() {} }")).changes).toEqual([]);
});
