import { expect, test } from 'vitest';
import codemod from '../../codemods/remove-unused-imports.ts';
import { run } from '../api/scripts.ts';

const modules = {
  'pure.js': 'export const a = new Map(), b = () => f();',
  'noisy.js': 'export const a = 1; start();',
  'barrel.js': "export * from './noisy.js';",
};
const clean = async (files, keep = []) =>
  (await run({ ...files, ...modules }, codemod.transform, { options: { keep } })).text;

test.each([
  ['a.js', "import a, { b, c } from 'p';\nf(c);\n", "import { c } from 'p';\nf(c);\n"],
  ['a.js', "// (c) Acme\nimport * as a from './pure.js';\nimport 'p';\n", "// (c) Acme\nimport 'p';\n"],
  ['a.js', "import { a } from './barrel.js';\n", "import './barrel.js';\n"],
  ['a.js', "import a from './a.css';\n", "import './a.css';\n"],
  ['a.js', "import a from 'p';\n(a) => a;\n", '(a) => a;\n'],
  [
    'a.ts',
    "import { a } from './noisy.js';\nimport type { T } from 'p';\nexport let t: T;\n",
    "import type { T } from 'p';\nexport let t: T;\n",
  ],
  ['a.ts', "import { a } from 'p';\nconst name = 1;\n", 'export {};\nconst name = 1;\n'],
  [
    'a.vue',
    "<script setup>\nimport A from 'a';\nimport MyB from 'b';\n</script>\n<my-b />",
    "<script setup>\nimport MyB from 'b';\n</script>\n<my-b />",
  ],
])('%s: %s', async (path, before, after) => {
  expect(await clean({ [path]: before })).toBe(after);
});

test.each([
  "import a from 'p'; export { a };",
  "import a from 'p'; eval('a');",
  "/** @jsx make */ import make from 'p'; <a />;",
  "import A from 'p'; /** See {@link A}. */",
])('%s stays', async (text) => {
  expect(await clean({ 'a.jsx': text })).toBe(text);
});

test('a module that is loaded today for its effects is still loaded', async () => {
  const verbatim = { 'tsconfig.json': '{"compilerOptions":{"verbatimModuleSyntax":true}}' };
  expect(await clean({ 'a.ts': "import { a } from './noisy.js';\n", ...verbatim })).toBe("import './noisy.js';\n");
  expect(await clean({ 'a.js': "import a from 'p/register';\n" }, ['p'])).toBe("import 'p/register';\n");
});
