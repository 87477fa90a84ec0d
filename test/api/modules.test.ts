import { describe, expect, test } from 'vitest';
import { ask, edit, node, run, top } from './scripts.ts';

const library = {
  'money.ts': 'export const fee = 1, rate = 2;\nexport type Sum = number;\nexport const Tag = () => null;\n',
  'tax.ts': 'export const vat = 1;\nconsole.log(vat);\n',
  'index.ts': "export { fee as cost } from './money.js';\nexport * from './tax.js';\n",
  'package.json': '{ "type": "module" }',
  'tsconfig.json': '{ "compilerOptions": { "strict": true } }',
};
const withLibrary = (text, path = 'a.tsx') => ({ [path]: text, ...library });
const fee = { from: 'money.ts', name: 'fee' };
const cases = (table) =>
  test.each(table)('%s', async (_name, before, script, after) => {
    expect(await edit(typeof before === 'string' ? withLibrary(before) : before, script)).toBe(after);
  });

describe('questions', () => {
  const client = withLibrary(
    "import { cost } from './index.js';\nimport * as money from './money.js';\nconst { join } = require('path');\nf(cost, money.fee, money.rate, (cost) => [cost]);",
  );

  test('about what is loaded at once', async () => {
    const files = {
      'a.ts': "import { B } from './b';\nimport { c } from './c';\nexport { D } from './d';\nc(import('./e') as B);",
      'b.ts': 'export class B {}',
      'c.ts': 'export const c = make();',
      'd.ts': 'export class D {}',
      'e.ts': '',
    };
    const eager = (_, project) => project.servers('a.ts', { eager: true });
    const verbatim = { ...files, 'tsconfig.json': '{ "compilerOptions": { "verbatimModuleSyntax": true } }' };
    expect(await ask(files, eager)).toEqual(['c.ts', 'd.ts']);
    expect(await ask(verbatim, eager)).toEqual(['b.ts', 'c.ts', 'd.ts']);
    const pure = { ...files, 'package.json': '{ "sideEffects": [] }' };
    expect(await ask(pure, (_, project) => project.loadingHasSideEffects('c.ts'))).toBe(false);
  });

  test('about installed packages', async () => {
    await ask('', (file, project) => {
      expect(project.installedPackage('vitest/config', file.path)).toMatchObject({ name: 'vitest' });
      expect(project.installedPackage('not-installed', file.path)).toBeUndefined();
    });
  });

  test('about the project', async () => {
    await ask(client, (_, project) => {
      expect(project.clients('money.ts')).toEqual(['a.tsx', 'index.ts']);
      expect(project.servers('index.ts')).toEqual(['money.ts', 'tax.ts']);
      expect([project.resolve('./tax.js', 'a.tsx'), project.resolve('path', 'a.tsx')]).toEqual(['tax.ts', undefined]);
      expect([project.specifierFor('tax.ts', 'a.tsx'), project.specifierFor('tax.ts', 'b/c.ts', './x')]).toEqual([
        './tax.js',
        '../tax',
      ]);
      expect(project.exportsOf('index.ts')).toEqual(['cost', 'vat']);
      expect(project.originOf({ from: 'index.ts', name: 'cost' })).toEqual(fee);
      expect(project.originOf({ from: 'index.ts', name: 'fee' })).toBeUndefined();
      expect(project.exportedAs(fee, 'index.ts')).toEqual(['cost']);
      const uses = project.usesOf(fee).map(({ path, node }) => `${path} ${project.file(path).text(node)}`);
      expect(uses).toEqual(['a.tsx cost', 'a.tsx cost', 'a.tsx fee', 'index.ts fee']);
      expect(['money.ts', 'index.ts'].map(project.loadingHasSideEffects)).toEqual([false, true]);
      expect(project.packageOf('b/c.ts')).toEqual({ folder: '', manifest: { type: 'module' } });
      expect(project.compilerOptions('a.tsx')).toEqual({ strict: true });
    });
  });

  test('about imports', async () => {
    await ask(client, (file) => {
      expect(
        file.imports.list().map(({ binding, from, name, isCommonJs }) => [binding.name, from, name, isCommonJs]),
      ).toEqual([
        ['cost', 'index.ts', 'cost', false],
        ['money', 'money.ts', '*', false],
        ['join', 'path', 'join', true],
      ]);
      expect(['money.fee', 'money.rate'].map((text) => file.imports.refersTo(node(file, text), fee))).toEqual([
        true,
        false,
      ]);
      expect(file.imports.usesOf(fee).map(({ node, qualifier }) => [file.text(node), qualifier])).toEqual([
        ['cost', undefined],
        ['money.fee', 'money'],
      ]);
      expect(file.imports.spellingsOf(fee)).toEqual(['cost', 'money.fee']);
      expect(file.imports.spellingsOf(fee, node(file, '[cost]'))).toEqual(['money.fee']);
      expect(file.imports.spellingsOf({ from: 'node:path', name: 'join' })).toEqual(['join']);
    });
  });

  test('about exports', async () => {
    await ask(library, (_, project) => {
      const [index, tax] = ['index.ts', 'tax.ts'].map(project.file);
      expect(index.exports.list()).toMatchObject([
        { name: 'cost', isByStar: false, specifier: './money.js' },
        { name: 'vat', isByStar: true },
      ]);
      expect(tax.exports.namesOf(top(tax, 'vat'))).toEqual(['vat']);
      expect(tax.exports.clashes('cost')).toMatchObject([{ file: 'index.ts', line: 1, column: 17 }]);
      expect(index.exports.clashes('vat')).toMatchObject([{ file: 'tax.ts', line: 1 }]);
      expect(tax.exports.clashes('fee')).toEqual([]);
    });
  });
});

describe('editing imports', () => {
  const use = (options) => (file) =>
    file.replace(node(file, 'X'), file.imports.add(fee, { at: node(file, 'X'), ...options }));
  cases([
    ['add', 'import "a"\n\nX\n', use(), 'import "a"\nimport { fee } from "./money.js"\n\nfee\n'],
    ['add reuses a name', "import { cost } from './index.js';\nX;", use(), "import { cost } from './index.js';\ncost;"],
    [
      'add reuses a qualifier',
      "import * as m from './money.js';\nX;",
      use(),
      "import * as m from './money.js';\nm.fee;",
    ],
    [
      'add takes an alias',
      "import { rate } from './money.js';\n(fee) => X;",
      use(),
      "import { rate, fee as fee2 } from './money.js';\n(fee) => fee2;",
    ],
    [
      'add for anywhere',
      "import { rate } from './money.js';\n(fee) => X;",
      use({ at: undefined }),
      "import { rate, fee as fee2 } from './money.js';\n(fee) => fee2;",
    ],
    [
      'add avoids a fresh name',
      "import { rate } from './money.js';\nX;",
      (f) => [f.names.fresh('fee'), use()(f)],
      "import { rate, fee as fee2 } from './money.js';\nfee2;",
    ],
    [
      'add a type',
      "import 'a';\n",
      (f) => f.imports.add({ from: 'money.ts', name: 'Sum' }, { isType: true }),
      "import 'a';\nimport type { Sum } from './money.js';\n",
    ],
    [
      'add from a new file',
      "import 'a';\n",
      (f, p) => [p.create('b/c.ts'), f.imports.add({ from: 'b/c.ts', name: 'default' })],
      "import 'a';\nimport c from './b/c.js';\n",
    ],
    [
      'add in CommonJS',
      { 'a.js': "const a = require('a');\na();\n" },
      (f) => f.imports.add({ from: 'b', name: 'b' }),
      "const a = require('a');\nconst { b } = require('b');\na();\n",
    ],
    ['load', "import 'a';\n", (f) => f.imports.load('tax.ts'), "import 'a';\nimport './tax.js';\n"],
    [
      'remove',
      "import a, { b } from 'a';\nimport c from 'c';\n",
      (f) => ['b', 'c'].forEach((n) => f.imports.remove(top(f, n))),
      "import a from 'a';\n",
    ],
    [
      'qualify',
      "import { fee, Tag } from './money.js';\nf({ fee }, <Tag>a</Tag>);",
      (f) => ['fee', 'Tag'].forEach((name) => f.imports.qualify(top(f, name))),
      "import * as money from './money.js';\nf({ fee: money.fee }, <money.Tag>a</money.Tag>);",
    ],
    [
      'unqualify',
      "import * as m from './money.js';\n(fee) => [m.fee, <m.Tag></m.Tag>];\nm.fee;",
      (f) => f.imports.unqualify(top(f, 'm')),
      "import { fee as fee2, Tag } from './money.js';\n(fee) => [fee2, <Tag></Tag>];\nfee2;",
    ],
    [
      'unqualify some',
      "import * as m from './money.js';\nf(m.fee, m.rate);",
      (f) => f.imports.unqualify(top(f, 'm'), ['fee']),
      "import * as m from './money.js';\nimport { fee } from './money.js';\nf(fee, m.rate);",
    ],
  ]);

  test('what cannot be qualified or unqualified is refused', async () => {
    expect((await run("import { a } from 'a'; export { a };", (f) => f.imports.qualify(top(f, 'a')))).codes).toEqual([
      'cannot-follow',
    ]);
    for (const write of ['a.b++;', 'delete (a.b);', 'delete a?.b;']) {
      const { codes } = await run(`const a = require('a'); ${write}`, (f) => f.imports.unqualify(top(f, 'a')));
      expect(codes, write).toEqual(['assign-to-import']);
    }
  });
});

describe('editing exports', () => {
  const add = (options) => (file) => file.exports.add(top(file, 'a'), options);
  const remove =
    (...names) =>
    (file) =>
      names.forEach((name) => file.exports.remove(name));
  cases([
    [
      'add the keyword, once',
      '/** Doc. */\nfunction a(): void;\nfunction a() {}',
      (f) => [add()(f), add()(f)],
      '/** Doc. */\nexport function a(): void;\nexport function a() {}',
    ],
    ['add after decorators', '@d\nclass a {}', add(), '@d\nexport class a {}'],
    ['add to a list', 'let b;\ntype a = 1;\nexport { b };', add(), 'let b;\ntype a = 1;\nexport { b, type a };'],
    ['add one of two', 'let a, b;\n', add({ as: 'c' }), 'let a, b;\nexport { a as c };\n'],
    ['add a default', 'const a = 1;\n', add({ as: 'default' }), 'const a = 1;\nexport default a;\n'],
    [
      'add a re-export',
      "export { fee } from './money.js';\n",
      (f) => f.exports.add({ from: 'money.ts', name: 'Sum' }),
      "export { fee, type Sum } from './money.js';\n",
    ],
    [
      'add a star',
      "export * from './money.js';\nf();\n",
      (f) => f.exports.add({ from: 'tax.ts', name: '*' }),
      "export * from './money.js';\nexport * from './tax.js';\nf();\n",
    ],
    ['add in CommonJS', { 'a.js': 'let a;\nmodule.exports = { b };\n' }, add(), 'let a;\nmodule.exports = { b, a };\n'],
    ['add to exports', { 'a.js': 'let a;\nexports.b = 1;\n' }, add(), 'let a;\nexports.b = 1;\nexports.a = a;\n'],
    [
      'remove the keyword',
      'export class a {}\nexport default function b() {}',
      remove('a', 'default'),
      'class a {}\nfunction b() {}',
    ],
    ['remove one of two', 'export let a, b;\n', remove('a'), 'let a, b;\nexport { b };\n'],
    [
      'remove items',
      "let a, b;\nexport { a, b };\nexport { fee } from './money.js';\n",
      remove('a', 'fee'),
      'let a, b;\nexport { b };\n',
    ],
    ['remove keeps an effect', 'export default f();\n', remove('default'), 'f();\n'],
    [
      'remove in CommonJS',
      { 'a.js': 'module.exports = { a, b };\nmodule.exports.c = c;\n' },
      remove('a', 'c'),
      'module.exports = { b };\n',
    ],
    [
      'hide from a star',
      "export * from './money.js';\nexport * from './tax.js';\n",
      remove('fee', 'Tag'),
      "export { rate, type Sum } from './money.js';\nexport * from './tax.js';\n",
    ],
  ]);

  test('a clash, and a star that cannot be listed, are refused', async () => {
    expect((await run('let a; export let b;', add({ as: 'b' }))).codes).toEqual(['name-clash']);
    expect((await run("export * from 'package';", remove('a'))).codes).toEqual(['cannot-follow']);
  });
});
