import { describe, expect, test } from 'vitest';
import { edited, marked, removed } from './marked.ts';

describe('removal', () => {
  test.each([
    ['a();\n«b();»\nc();\n', 'a();\nc();\n'],
    ['a();\n\n«b()»;\n\nc();\n', 'a();\n\nc();\n'],
    ['a();\n«b();»\n\n«c();»\nd();', 'a();\nd();'],
    ['a();\n«b();»', 'a();'],
    ['«a();»\n\nb();\n', 'b();\n'],
    ['{\n  a();\n\n  «b();»\n}', '{\n  a();\n}'],
    ['{\n  «a();»\n\n  b();\n}', '{\n  b();\n}'],
    ['{ «a();» }', '{}'],
    ['{ a(); «b();» }', '{ a(); }'],
    ['«a();» b();', 'b();'],
    ['// Licence\n\n«a();»\nb();', '// Licence\n\nb();'],
    ['// why\n«a();» // how\nb();', '// why\n// how\nb();'],
    ['// @ts-expect-error\n«a();» // eslint-disable-line\nb();', 'b();'],
    ['a = 1\n«b()»\n;[c].d()\n', 'a = 1\n;[c].d()\n'],
    ['a = 1\n;«[c].d()»\nb()\n', 'a = 1\nb()\n'],
    ['a = 1\n«if (b) {}»\n[c].d()\n', 'a = 1\n;[c].d()\n'],
    ['if (a) «b()»; else c();', 'if (a) {} else c();'],
    ['if (a) b(); else «c();»', 'if (a) b();'],
    ['if (a) if (b) c(); else «d();» else e();', 'if (a) if (b) c(); else {} else e();'],
    ['while (a)\n  «b();»\nc();', 'while (a) {}\nc();'],
    ['f(() => «a()»);', 'f(() => {});'],
    ['a: «b();»\nc();', 'c();'],
    ['switch (a) {\n  «case 1:\n    b();»\n  default:\n    «c();»\n}', 'switch (a) {\n  default:\n}'],
    ['export «const a = 1;»\nb();', 'b();'],
    ['«@c export class A {}»\nb();', 'b();'],
    ['const «a = 1», b = 2;', 'const b = 2;'],
    ['const a = 1,\n  «b = 2»;', 'const a = 1;'],
    ['const «a = 1»,\n  b = 2;', 'const b = 2;'],
    ['export const «a = 1», «b = 2»;\nc();', 'c();'],
    ['for (let «a = 1»; ; );', 'for (; ; );'],
    ['f(«a», b, «c»);', 'f(b);'],
    ['f(a, «b», «c»);', 'f(a);'],
    ['f( «a» );', 'f();'],
    ['f(\n  «a»,\n);', 'f();'],
    ['f(\n  a,\n  «b»\n);', 'f(\n  a\n);'],
    ['f(\n  a, // one\n  «b»,\n);', 'f(\n  a, // one\n);'],
    ['f(a, // one\n  «b»);', 'f(a // one\n  );'],
    ['x = { a, «b: 1» };', 'x = { a };'],
    ['x = { «a: 1», b };', 'x = { b };'],
    ['x = [\n    a\n  , «b»\n  , c\n];', 'x = [\n    a\n  , c\n];'],
    ['x = [ «a»\n    , b\n    ];', 'x = [ b\n    ];'],
    ['x = [a, , «b»];', 'x = [a, ,];'],
    ['f(«a» => 1);', 'f(() => 1);'],
    ['type A =\n  | «B»\n  | C\n  | «D»;', 'type A =\n  | C;'],
    ['type A = B | «C» | D;', 'type A = B | D;'],
    ['type A = { a: 1; «b: 2» };', 'type A = { a: 1 };'],
    ['interface A {\n  «a: 1»;\n  b: 2;\n}', 'interface A {\n  b: 2;\n}'],
    ['f<«A»>();', 'f();'],
    ['class A implements «B» {}', 'class A {}'],
    ['class A extends «B»<C> {}', 'class A {}'],
    ['class A {\n  «@b»\n  c() {}\n}', 'class A {\n  c() {}\n}'],
    ['class A {\n  a = 1\n  «b() {}»\n  [c]() {}\n}', 'class A {\n  a = 1;\n  [c]() {}\n}'],
    ["import «a», { b } from 'c';", "import { b } from 'c';"],
    ["import a, { «b» } from 'c';", "import a from 'c';"],
    ["import a, «* as b» from 'c';", "import a from 'c';"],
    ["import type «* as a» from 'b';\nc();", 'c();'],
    ['let a: «B» = «1»;', 'let a;'],
    ['function f(a = «1») { return «a»; }', 'function f(a) { return; }'],
    ['try {} catch («e») {} finally «{}»', 'try {} catch {}'],
    ['<a «b» c «d="e"» />;', '<a c />;'],
    ['<a «b»>c</a>;', '<a>c</a>;'],
    ['<a b={«c»} />;', '<a />;'],
    ['<a>\n  «<b />»\n  <c />\n</a>;', '<a>\n  <c />\n</a>;'],
    ['<a>b {«c»} d</a>;', '<a>b  d</a>;'],
  ])('%j', (before, after) => expect(removed(before)).toBe(after));

  test('with comments, but not the header', () => {
    const text = '// Copyright A\n/** About b. */\n«b();» // c\n\nd();';
    expect(edited(text, ({ editor, node }) => editor.remove(node, { withComments: true }))).toBe(
      '// Copyright A\n\nd();',
    );
  });

  test.each(['x = «a» + b;', 'const a = «1»;', 'for (const «a» of b);', 'x = `${«a»}`;'])('%s is refused', (text) => {
    const { editor, node } = marked(text);
    expect(editor.canRemove(node)).toBe(false);
    expect(() => editor.remove(node)).toThrow(/cannot be removed/);
  });
});

describe('insertion next to a node', () => {
  test.each([
    ['// about a\n«a();» // more\n', 'b();', 'b();\n// about a\na(); // more\n', '// about a\na(); // more\nb();\n'],
    ["«'a';»\n'b';", 'c();', "'a';\n'b';\nc();", "'a';\n'b';\nc();"],
    ['{ «a();» }', 'b();', '{ b(); a(); }', '{ a(); b(); }'],
    ['x\n«a()»\n', '[b].c()', 'x\n;[b].c()\na()\n', 'x\na()\n;[b].c()\n'],
    ['x\n;«[a].b()»\n', 'c()', 'x\nc()\n;[a].b()\n', 'x\n;[a].b()\nc()\n'],
    ['if (c) «a();»', 'b();', 'if (c) {\n  b();\n  a();\n}', 'if (c) {\n  a();\n  b();\n}'],
    ['c: «for (;;);»', 'b();', 'b();\nc: for (;;);', 'c: for (;;);\nb();'],
    ['«a();»', 'function b() {\n}', 'function b() {\n}\n\na();', 'a();\n\nfunction b() {\n}'],
    ['f(«a»);', 'b', 'f(b, a);', 'f(a, b);'],
    ['f(\n  «a», // c\n);', 'b', 'f(\n  b,\n  a, // c\n);', 'f(\n  a, // c\n  b,\n);'],
    ['f(\n  «a» // c\n);', 'b', 'f(\n  b,\n  a // c\n);', 'f(\n  a, // c\n  b\n);'],
    ['«a» => 1;', 'b', '(b, a) => 1;', '(a, b) => 1;'],
    ['f(«a» => 1);', 'b', 'f((b, a) => 1);', 'f((a, b) => 1);'],
    ['let c = 1,\n    «a = 2»;', 'b', 'let c = 1,\n    b,\n    a = 2;', 'let c = 1,\n    a = 2,\n    b;'],
    [
      'type T =\n  | «A»\n  | C;',
      '() => B',
      'type T =\n  | (() => B)\n  | A\n  | C;',
      'type T =\n  | A\n  | (() => B)\n  | C;',
    ],
    [
      'interface I {\n  «a: 1»,\n}',
      'b: 2;',
      'interface I {\n  b: 2,\n  a: 1,\n}',
      'interface I {\n  a: 1,\n  b: 2,\n}',
    ],
    ['type T = { «a: 1» };', 'b: 2', 'type T = { b: 2; a: 1 };', 'type T = { a: 1; b: 2 };'],
    ['<p\n  «a»\n/>;', 'b', '<p\n  b\n  a\n/>;', '<p\n  a\n  b\n/>;'],
    ['<p>\n  «<a />»\n</p>;', '<b />', '<p>\n  <b />\n  <a />\n</p>;', '<p>\n  <a />\n  <b />\n</p>;'],
    ['<p>«a»</p>;', '{b}', '<p>{b}a</p>;', '<p>a{b}</p>;'],
  ])('%j', (text, code, before, after) => {
    expect(edited(text, ({ editor, node }) => editor.insertBefore(node, code))).toBe(before);
    expect(edited(text, ({ editor, node }) => editor.insertAfter(node, code))).toBe(after);
  });

  test('no comma follows a rest element', () => {
    expect(edited('function f(\n  «a»,\n) {}', ({ editor, node }) => editor.insertAfter(node, '...b'))).toBe(
      'function f(\n  a,\n  ...b\n) {}',
    );
  });

  test('several changes to one list', () => {
    const result = edited('f(«a», «b», «c»);', ({ editor, targets: [a, b, c] }) => {
      editor.remove(c!);
      editor.insertAfter(b![0]!, 'x');
      editor.insertAfter(b![0]!, { items: ['y', 'z'] });
      editor.insertBefore(a![0]!, 'w');
      editor.remove(a!);
    });
    expect(result).toBe('f(w, b, x, y, z);');
  });
});

describe('an empty list', () => {
  test.each([
    ['«f()»;', 'arguments', 'a', 'f(a);'],
    ['«f(/* b */)»;', 'arguments', 'a', 'f(/* b */ a);'],
    ['«f(\n  // b\n)»;', 'arguments', 'a', 'f(\n  // b\n  a\n);'],
    ['«new F»;', 'arguments', 'a', 'new F(a);'],
    ['x = «{}»;', 'properties', 'a', 'x = { a };'],
    ['«function f<T>(): T {}»', 'params', 'a', 'function f<T>(a): T {}'],
    ['if (b) «{}»', 'body', 'a();', 'if (b) {\n  a();\n}'],
    ['if (b) «{ // c\n}»', 'body', 'a();', 'if (b) { // c\n  a();\n}'],
    ['interface I «{}»', 'body', 'a: 1', 'interface I {\n  a: 1;\n}'],
    ['«class A {}»', 'implements', 'B', 'class A implements B {}'],
    ['class A {\n  «b() {}»\n}', 'decorators', '@c', 'class A {\n  @c\n  b() {}\n}'],
    ['switch (a) {\n  «case 1:»\n}', 'consequent', 'b();', 'switch (a) {\n  case 1:\n    b();\n}'],
    ["«import a from 'b';»", 'specifiers', 'c', "import a, { c } from 'b';"],
    ["«import 'b';»", 'specifiers', 'c', "import { c } from 'b';"],
    ["«import a from 'b';»", 'attributes', "type: 'json'", "import a from 'b' with { type: 'json' };"],
    ['«export {};»', 'specifiers', 'c', 'export { c };'],
    ['x = «<a />»;', 'children', '<b />', 'x = <a><b /></a>;'],
    ['x = «<a>»</a>;', 'attributes', 'b', 'x = <a b></a>;'],
  ])('%j', (text, key, code, after) => {
    expect(edited(text, ({ editor, node }) => editor.insertInto(node, key, 'end', code))).toBe(after);
  });

  test.each([
    ['', 'a();\n'],
    ['// b\n', '// b\n\na();\n'],
  ])('the program %j', (text, after) => {
    expect(edited(text, ({ editor, source }) => editor.insertInto(source.program, 'body', 0, 'a();'))).toBe(after);
  });
});

describe('an optional child', () => {
  test.each([
    ['let «a»;', 'init', '(b, c)', 'let a = (b, c);'],
    ['function f() { «return;» }', 'argument', 'a', 'function f() { return a; }'],
    ['«if (a) {}»', 'alternate', '{}', 'if (a) {} else {}'],
    ['«if (a) if (b) c();»', 'alternate', 'd();', 'if (a) { if (b) c(); } else d();'],
    ['f(«a => 1»);', 'returnType', 'B', 'f((a): B => 1);'],
    ['f(«a» => 1);', 'typeAnnotation', 'B', 'f((a: B) => 1);'],
    ['function f(«a: C») {}', 'typeAnnotation', ': B', 'function f(a: B) {}'],
    ['class A { «b = 1;» }', 'typeAnnotation', 'C', 'class A { b: C = 1; }'],
    ['«f()»;', 'typeArguments', 'A, B', 'f<A, B>();'],
    ['«f<C>()»;', 'typeArguments', '<A>', 'f<A>();'],
    ['«function f() {}»', 'typeParameters', 'T', 'function f<T>() {}'],
    ['«class A<T> {}»', 'superClass', 'b || c', 'class A<T> extends (b || c) {}'],
    ['x = «function () {}»;', 'id', 'f', 'x = function f() {};'],
    ['«for (;;);»', 'test', 'a', 'for (; a;);'],
    ['<a «b» />;', 'value', 'c', '<a b={c} />;'],
    ['«try {} catch {}»', 'finalizer', '{}', 'try {} catch {} finally {}'],
  ])('%j', (text, key, code, after) => {
    expect(edited(text, ({ editor, node }) => editor.setChild(node, key, code))).toBe(after);
  });
});
