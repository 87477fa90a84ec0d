import { describe, expect, test } from 'vitest';
import { code } from '../../src/index.ts';
import { ask, edit, node, run, top } from './scripts.ts';

const cases = (table) =>
  test.each(table)('%s', async (_name, before, script, after) => {
    expect(await edit(before, script)).toBe(after);
  });
const first = (file) => file.program.body[0];
const fn = (file) => file.find(['FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression'])[0];

describe('edits and templates', () => {
  cases([
    [
      'replace adds parentheses',
      'f(a + b);',
      (f) => f.replace(node(f, 'f(a + b)'), code`${node(f, 'a + b')} * ${2}`),
      '(a + b) * 2;',
    ],
    ['a template stays a unit', 'x;', (f) => f.replace(node(f, 'x'), code`${code`a + b`} * c`), '(a + b) * c;'],
    [
      'an array is a list',
      'f(a, b);',
      (f) => f.replace(first(f), code`g(${first(f).expression.arguments}, ${[]}, ${['c', node(f, 'a')]});`),
      'g(a, b, c, a);',
    ],
    [
      'backslashes stay',
      "x('a');",
      (f) => f.replace(node(f, 'x'), code`s.split('\n', /\d/, \`\${a}\`)`),
      "s.split('\\n', /\\d/, `${a}`)('a');",
    ],
    [
      'wrap indents, and the inside stays open to edits',
      'function f() {\n\ta();\n\tb();\n}',
      (f) => {
        f.wrap(
          fn(f).body.body,
          (inner) => code`
          try {
            ${inner}
          } finally {
            end();
          }
        `,
        );
        f.replace(node(f, 'b'), 'c');
      },
      'function f() {\n\ttry {\n\t\ta();\n\t\tc();\n\t} finally {\n\t\tend();\n\t}\n}',
    ],
    [
      'remove',
      '// why\na();\nb(1, 2);\n',
      (f) => [f.remove(first(f), { withComments: true }), f.remove(node(f, '1'))],
      'b(2);\n',
    ],
    [
      'insertBefore and insertAfter',
      'f(a);',
      (f) => [f.insertBefore(node(f, 'a'), 'x'), f.insertAfter(node(f, 'a'), 'y')],
      'f(x, a, y);',
    ],
    ['insertInto', 'f();', (f) => f.insertInto(node(f, 'f()'), 'arguments', 'a'), 'f(a);'],
    [
      'set',
      'let a, b = 1;',
      (f) => f.find('VariableDeclarator').forEach((d) => f.set(d, 'init', d.init ? null : '0')),
      'let a = 0, b;',
    ],
    ['replaceText', 'a == b', (f) => f.replaceText({ start: 2, end: 4 }, '==='), 'a === b'],
  ]);

  test('overlapping edits are an error that shows both', async () => {
    const script = (file) => [file.replace(node(file, 'g(\nb)'), 'x'), file.replace(node(file, 'b'), 'y')];
    await expect(run('f(g(\nb));', script)).rejects.toThrow(/a\.tsx:1:3[^]*a\.tsx:2:1/);
  });

  test('a node of another file, or what is no code, is an error', async () => {
    const files = { 'a.js': 'a;', 'b.js': 'b;' };
    await expect(run(files, (file, project) => file.remove(first(project.file('b.js'))))).rejects.toThrow(
      'of another file',
    );
    await expect(run(files, (file) => file.replace(first(file), code`f(${undefined})`))).rejects.toThrow(
      'but got undefined',
    );
  });
});

describe('functions', () => {
  cases([
    ['addParameter to a bare arrow', 'a => a', (f) => f.addParameter(fn(f), 'b'), '(a, b) => a'],
    [
      'addParameter before a rest',
      'function f(...r) {}',
      (f) => f.addParameter(fn(f), 'b = 1'),
      'function f(b = 1, ...r) {}',
    ],
    [
      'addParameter after this',
      'function f(this: T, a) {}',
      (f) => f.addParameter(fn(f), 'b', 0),
      'function f(this: T, b, a) {}',
    ],
    [
      'removeParameter',
      'function f(this: T, a, b) {}',
      (f) => f.removeParameter(fn(f), 0),
      'function f(this: T, b) {}',
    ],
    ['removeParameter of a bare arrow', 'a => 1', (f) => f.removeParameter(fn(f), 0), '() => 1'],
    [
      'annotate',
      'const f = (a = 1): A => a;',
      (f) => [f.annotate(fn(f), null), f.annotate(fn(f).params[0], 'B'), f.annotate(f.parent(fn(f)), 'F')],
      'const f: F = (a: B = 1) => a;',
    ],
    [
      'annotate again',
      'function f(a: A) {}',
      (f) => [f.annotate(fn(f), 'void'), f.annotate(fn(f).params[0], 'B')],
      'function f(a: B): void {}',
    ],
    [
      'prependToBody',
      "function f() {\n  'use strict';\n  a();\n}",
      (f) => f.prependToBody(fn(f), 'if (!a) return;'),
      "function f() {\n  'use strict';\n  if (!a) return;\n  a();\n}",
    ],
    ['prependToBody, empty', 'function f() {}', (f) => f.prependToBody(fn(f), 'a();'), 'function f() {\n  a();\n}'],
    [
      'prependToBody twice on an arrow',
      'f(() => ({ a }));',
      (f) => ['x();', 'y();'].forEach((c) => f.prependToBody(fn(f), c)),
      'f(() => {\n  x();\n  y();\n  return { a };\n});',
    ],
    [
      'prependToBody with this',
      'class A extends B { constructor() { super(); } }',
      (f) => f.prependToBody(fn(f), 'this.a();'),
      'class A extends B { constructor() { super(); this.a(); } }',
    ],
  ]);

  test('JavaScript takes no annotation', async () => {
    await expect(run({ 'a.js': 'a => a' }, (file) => file.annotate(fn(file), 'A'))).rejects.toThrow(
      'no type annotations',
    );
  });
});

describe('comments', () => {
  const insert = (text, words) => (file) => file.comments.insert(node(file, text), words);
  const out = (text) => (file) => file.comments.commentOut(node(file, text));
  cases([
    [
      'above a line',
      '{\r\n  // @ts-ignore\r\n  a();\r\n}',
      insert('a();', 'one\ntwo'),
      '{\r\n  // one\r\n  // two\r\n  // @ts-ignore\r\n  a();\r\n}',
    ],
    [
      'a directive',
      '/** Doc. */\nexport let a;',
      insert('let a;', '@ts-expect-error'),
      '/** Doc. */\n// @ts-expect-error\nexport let a;',
    ],
    ['JSDoc', 'let a;', insert('let a;', '/** Doc. */'), '/** Doc. */\nlet a;'],
    ['within a line', '() => { return x; }', insert('x', 'a */\nb'), '() => { return /* a *\\/ b */ x; }'],
    ['in JSX', '<a>\n  <b />\n</a>', insert('<b />', 'note'), '<a>\n  {/* note */}\n  <b />\n</a>'],
    [
      'commentOut lines',
      '{\n  f(\n    1, // one\n  );\n  g();\n}',
      out('f(\n    1, // one\n  );'),
      '{\n  // f(\n  //   1, // one\n  // );\n  g();\n}',
    ],
    ['commentOut an argument', 'f(a, b);', out('a'), 'f(/* a, */ b);'],
    ['commentOut a last declarator', 'let a, b = 1;', out('b = 1'), 'let a /* b = 1 */;'],
    ['commentOut a property', 'x = {\n  a: 1,\n  b: 2,\n};', out('a: 1'), 'x = {\n  // a: 1,\n  b: 2,\n};'],
    ['commentOut a body', 'if (a) b();\nc();', out('b();'), 'if (a) { /* b(); */ }\nc();'],
    ['commentOut a JSX child', '<a><b /></a>', out('<b />'), '<a>{/* <b /> */}</a>'],
  ]);
});

describe('declarations', () => {
  const overloaded = '/** Doc. */\nexport function f(): void;\nexport function f(n?) {\n  f({ f });\n}\n';
  const remove = (file) => file.declarations.remove(top(file, 'f'));
  const duplicate = (file) => file.declarations.duplicate(top(file, 'f'), 'g');
  cases([
    ['add at the end', 'a();\n', (f) => f.declarations.add('let b;'), 'a();\nlet b;\n'],
    [
      'add before overloads',
      overloaded,
      (f) => f.declarations.add('let b;', { before: node(f, 'n?') }),
      `let b;\n${overloaded}`,
    ],
    [
      'add after a binding',
      'let f;\na();\n',
      (f) => f.declarations.add('let b;', { after: top(f, 'f') }),
      'let f;\nlet b;\na();\n',
    ],
    ['remove overloads', `a();\n\n${overloaded}\nb();\n`, remove, 'a();\n\nb();\n'],
    [
      'remove a declarator and its exports',
      'const a = 1, f = 2;\nexport { a, f };\nexport default f;\n',
      remove,
      'const a = 1;\nexport { a };\n',
    ],
    [
      'remove all declarators',
      'export const a = 1, f = 2;\nb();\n',
      (f) => [remove(f), f.declarations.remove(top(f, 'a'))],
      'b();\n',
    ],
    ['remove from a destructuring', 'const { a, f = 1 } = o;', remove, 'const { a } = o;'],
    [
      'remove in CommonJS',
      { 'a.js': 'function f() {}\nmodule.exports = { a, f };\n' },
      remove,
      'module.exports = { a };\n',
    ],
    [
      'duplicate overloads',
      overloaded,
      duplicate,
      `${overloaded}\n/** Doc. */\nexport function g(): void;\nexport function g(n?) {\n  g({ f: g });\n}\n`,
    ],
    [
      'duplicate what a list exports',
      'const a = 1, f = 2;\nexport { f };\n',
      duplicate,
      'const a = 1, f = 2, g = 2;\nexport { f, g };\n',
    ],
    [
      'duplicate a default export',
      'export default function f() {}\n',
      duplicate,
      'export default function f() {}\nfunction g() {}\n',
    ],
  ]);

  test('a copy may not clash or be captured', async () => {
    expect((await run('let f, g;', duplicate)).codes).toEqual(['name-clash']);
    expect((await run('const f = (g) => f;', duplicate)).codes).toEqual(['capture']);
    expect(await ask('let { f, a } = o;', (file) => file.declarations.of(top(file, 'f')))).toEqual([]);
  });

  test('a declaration moves to a new file with its comments and the edits in it', async () => {
    const { after } = await run('let a;\n/** Doc. */\nexport const f = () => old; // behind\n', (file, project) => {
      project.create('b.tsx');
      project.file('b.tsx').declarations.add(file.withComments(file.declarations.of(top(file, 'f'))));
      file.replace(node(file, 'old'), 'young');
      remove(file);
    });
    expect(after).toEqual({ 'a.tsx': 'let a;\n', 'b.tsx': '/** Doc. */\nexport const f = () => young; // behind\n' });
  });
});
