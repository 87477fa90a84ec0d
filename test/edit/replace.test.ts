import { describe, expect, test } from 'vitest';
import { replaced } from './marked.ts';

function table(name: string, rows: [before: string, code: string, after: string, path?: string][]) {
  describe(name, () => {
    for (const [before, code, after, path] of rows) {
      test(`${JSON.stringify(before)} with ${JSON.stringify(code)}`, () =>
        expect(replaced(before, code, path)).toBe(after));
    }
  });
}

table('precedence', [
  ['x = «f(‹a + 1›)»;', '$0 * 2', 'x = (a + 1) * 2;'],
  ['x = 1 / «f(‹a›)»;', '$0 * 2', 'x = 1 / (a * 2);'],
  ['x = «f(‹a›)» / 1;', '$0 * 2', 'x = a * 2 / 1;'],
  ['x = «a» ** 2;', '-b', 'x = (-b) ** 2;'],
  ['x = 2 ** «a»;', 'b ** c', 'x = 2 ** b ** c;'],
  ['x = «a» ?? c;', 'a || b', 'x = (a || b) ?? c;'],
  ['x = «a» || c;', 'a && b', 'x = a && b || c;'],
  ['new «A»();', 'f()', 'new (f())();'],
  ['new «A».B();', 'f()', 'new (f()).B();'],
  ['«a».b;', 'new A', '(new A).b;'],
  ['«a».b;', 'c?.d', '(c?.d).b;'],
  ['«a»?.b;', 'c?.d', 'c?.d?.b;'],
  ['«‹a?.b›.c».d;', '$0.e', 'a?.b.e.d;'],
  ['for (let i = «a»; ; );', 'b in c', 'for (let i = (b in c); ; );'],
  ['for (let i = f(«a»); ; );', 'b in c', 'for (let i = f(b in c); ; );'],
  ['f(«a»);', '(b, c)', 'f((b, c));'],
  ['f(«a»);', 'b, c', 'f(b, c);'],
  ['«a».toFixed();', '1', '(1).toFixed();'],
  ['«a».toFixed();', '1.5', '1.5.toFixed();'],
  ['«a».b;', 'c as D', '(c as D).b;'],
  ['x = «a» < b;', 'c as D', 'x = (c as D) < b;'],
  ['x = y == «a» | b;', 'c as D', 'x = y == (c as D) | b;'],
  ['class A extends «B» {}', 'c || d', 'class A extends (c || d) {}'],
  ['class A { @«b» m() {} }', 'c[0]', 'class A { @(c[0]) m() {} }'],
  ['class A { @«b» m() {} }', 'c.d(1)', 'class A { @c.d(1) m() {} }'],
  ['async () => «a».b;', 'await c', 'async () => (await c).b;'],
]);

table('what may not open a statement or a body', [
  ['f = () => «a»;', '({ b })', 'f = () => ({ b });'],
  ['f = «a»;', '({ b })', 'f = { b };'],
  ['f = () => «a».b;', '{ b }', 'f = () => ({ b }).b;'],
  ['«a»();', 'function () {}', '(function () {})();'],
  ['«a».name;', 'class {}', '(class {}).name;'],
  ['«const ‹{ a }› = ‹b›;»', '$0 = $1;', '({ a } = b);'],
  ['export default «a».b;', 'function () {}', 'export default (function () {}).b;'],
  ['export default «a»;', 'function f() {}', 'export default (function f() {});'],
  ['export default «function f() {}»\nb();', '() => 1', 'export default () => 1;\nb();'],
  ['function f() { «a»; }', "'use strict'", "function f() { ('use strict'); }"],
  ['function f() { b; «a»; }', "'c'", "function f() { b; 'c'; }"],
  ['«a»[0];', 'let', '(let)[0];', 'a.js'],
]);

table('parentheses that were there', [
  ['x = («a + b») * 2;', 'c', 'x = c * 2;'],
  ['x = ( «a + b» ) * 2;', 'c - d', 'x = ( c - d ) * 2;'],
  ['x = («a * b») + 2;', 'c', 'x = (c) + 2;'],
  ['x = «‹(a + b)› * 2»;', 'f($0)', 'x = f(a + b);'],
  ['x = «f(‹(a)›)»;', 'g($0)', 'x = g((a));'],
  ['x = /** @type {B} */ («a + b»).c;', 'd', 'x = /** @type {B} */ (d).c;', 'a.js'],
]);

table('types', [
  ['let a: «B»[];', 'C | D', 'let a: (C | D)[];'],
  ['let a: «M<‹() => void›>»;', '$0 | null', 'let a: (() => void) | null;'],
  ['let a: «M<‹B | C›>»;', '$0 | null', 'let a: B | C | null;'],
  ['let a: «B» & C;', 'D | E', 'let a: (D | E) & C;'],
  ['let a: keyof «B»;', 'C | D', 'let a: keyof (C | D);'],
  ['let a: «B»[];', 'keyof C', 'let a: (keyof C)[];'],
  ['let a: «B»[];', 'typeof c', 'let a: typeof c[];'],
  ['type A = «B» extends C ? 1 : 2;', '() => D', 'type A = (() => D) extends C ? 1 : 2;'],
  ['type A = B extends «C» ? 1 : 2;', 'D extends E ? 3 : 4', 'type A = B extends (D extends E ? 3 : 4) ? 1 : 2;'],
  ['type A = B extends «C»[] ? 1 : 2;', 'infer U', 'type A = B extends (infer U)[] ? 1 : 2;'],
  ['namespace A «{ b(); }»', '$$', 'namespace A { b(); }'],
  ['let a: («B | C»)[];', 'D', 'let a: D[];'],
  ['function f(«a: B») {}', 'c', 'function f(c: B) {}'],
  ['function f(«a: B») {}', 'c: D', 'function f(c: D) {}'],
  ['«let ‹a: B› = ‹1›;»', 'const $0 = $1; use($0);', 'const a: B = 1; use(a);'],
]);

table('tokens that would run together', [
  ['x = a-«b»;', '-c', 'x = a- -c;'],
  ['x = «f(‹-a›)»;', '-$0', 'x = - -a;'],
  ['x = typeof«[a]»;', 'b', 'x = typeof b;'],
  ['x = typeof(«a + b»);', 'c', 'x = typeof c;'],
  ['x = a/«b»;', '/c/.lastIndex', 'x = a/ /c/.lastIndex;'],
  ['x = «(a)»in b;', '/c/', 'x = /c/ in b;'],
  ['f(«‹a›»);', "'<$0>' + get$0", "f('<a>' + geta);"],
  ['f(«‹"it\'s"›»);', "'<$0>'", "f('<it\\'s>');"],
  ['f(«‹a + b›»);', '`${$0}!`', 'f(`${a + b}!`);'],
]);

table('code without semicolons', [
  ['a = 1\n«f(b)»\n', '[b].map(g)', 'a = 1\n;[b].map(g)\n'],
  ['a = 1\n«f(b)».c\n', 'b || d', 'a = 1\n;(b || d).c\n'],
  ['a = 1\n;«[b]».map(g)\n', 'c', 'a = 1\nc.map(g)\n'],
  ['a = 1\n;«[b]».map(g)\n', '[c]', 'a = 1\n;[c].map(g)\n'],
  ['«a = 1»\n;[b].map(g)\n', 'c()', 'c()\n;[b].map(g)\n'],
  ["import 'a'\n«b»\n", '[c].d()', "import 'a'\n[c].d()\n"],
  ['if (a) {}\n«b»\n', '[c].d()', 'if (a) {}\n[c].d()\n'],
  ['x = «a++»\n[b].c()\n', 'a', 'x = a\n;[b].c()\n'],
  ['a\n«if (b) {}»\n[c].d()\n', 'e()', 'a\ne()\n;[c].d()\n'],
  ['class A {\n  a = 1\n  «b() {}»\n}', '[c]() {}', 'class A {\n  a = 1;\n  [c]() {}\n}'],
  ['class A {\n  a = 1\n  «b() {}»\n}', '*c() {}', 'class A {\n  a = 1;\n  *c() {}\n}'],
  ['x\n«if (a) {}» b()\n', 'c()', 'x\nc(); b()\n'],
]);

table('bodies without braces', [
  ['if (a) «b();»', 'c(); d();', 'if (a) { c(); d(); }'],
  ['if (a) «b()»;', 'c();\nd();', 'if (a) {\n  c();\n  d();\n}'],
  ['while (a)\n  «b();»\n', 'c();\nd();', 'while (a) {\n  c();\n  d();\n}\n'],
  ['if (a) { b(); «c();» }', 'd();\ne();', 'if (a) {\n  b();\n  d();\n  e();\n}'],
  ['if (a) «b();»', 'const c = 1;', 'if (a) { const c = 1; }'],
  ['if (a) «b();» else c();', 'if (d) e();', 'if (a) { if (d) e(); } else c();'],
  ['if (a) for (;;) «b();» else c();', 'if (d) e();', 'if (a) for (;;) { if (d) e(); } else c();'],
  ['if (a) b(); else «c();»', 'if (d) e();', 'if (a) b(); else if (d) e();'],
  ['«{ ‹if (a) b();› }»', 'if (c) $0 else d();', 'if (c) { if (a) b(); } else d();'],
  ['a: «for (;;) continue a;»', 'b();\n$$', 'b();\na: for (;;) continue a;'],
  ['«{ ‹let a = 0;› }»', 'for ($0; ; ) {}', 'for (let a = 0; ; ) {}'],
  ['export «const a = 1;»', '$$\nuse(a);', 'export const a = 1;\nuse(a);'],
]);

table('lists in templates', [
  ['«f(‹›)»;', 'g($0, x)', 'g(x);'],
  ['«f(‹›)»;', 'g(x, $0)', 'g(x);'],
  ['«f(‹›‹›)»;', 'g($0, $1)', 'g();'],
  ['«f(‹1,  2›)»;', 'g([$0], x)', 'g([1,  2], x);'],
  ['«f(\n  ‹1,\n  2›,\n)»;', 'g($0, x)', 'g(\n  1,\n  2,\n  x,\n);'],
  ['«interface A {\n  ‹b: C›;\n}»', 'type A = { $0 };', 'type A = {\n  b: C;\n};'],
  ['«f(‹›)»;', 'g<$0>({ $0 })', 'g({});'],
  ['«f(‹›);»', 'if (a) { b(); $0 }', 'if (a) { b(); }'],
  ['let a: «U<‹B, C›>»;', '$0 | D', 'let a: B | C | D;'],
  ['«function f(‹a = 1›) {}»', 'const f = $0 => 1;', 'const f = (a = 1) => 1;'],
  ['«if (a) {\n  ‹b();\n  c();›\n}»', 'try { $0 } finally { d(); }', 'try {\n  b();\n  c();\n} finally {\n  d();\n}'],
]);

table('JSX', [
  ['<a>«<b />»</a>;', 'f(c)', '<a>{f(c)}</a>;'],
  ['<a>«<b />»</a>;', '<c /> and <d />', '<a><c /> and <d /></a>;'],
  ['x = «<b />»;', '<c /><d />', 'x = <><c /><d /></>;'],
  ['x = «f(‹a + 1›)»;', '<b c=$0>$0</b>', 'x = <b c={a + 1}>{a + 1}</b>;'],
  ['x = «f(‹"a"›)»;', '<b c=$0 />', 'x = <b c="a" />;'],
  ['x = «f(‹"a\\n"›)»;', '<b c=$0 />', 'x = <b c={"a\\n"} />;'],
  ['<a b=«"c"» />;', 'd', '<a b={d} />;'],
  ['x = «<a b=‹"c &amp; d"› e=‹{f}› />»;', 'g($0, $1)', "x = g('c & d', f);"],
  ['x = «<a>‹\n  b\n  c\n›</a>»;', 't($0)', "x = t('b c');"],
  ['x = «<a>‹\n  <b />\n  <c />\n›</a>»;', '$0', 'x = <><b />\n<c /></>;'],
  ['<«a».b>c</a.b>;', 'd', '<d.b>c</d.b>;'],
  ['x = «<a ‹b c="d"› />»;', '<e $0 f />', 'x = <e b c="d" f />;'],
]);

table('comments', [
  ['«f(/* a */ ‹1›)»;', 'g($0)', 'g(/* a */ 1);'],
  ['«f(‹1› /* a */, ‹2›)»;', 'g($1, $0)', 'g(2, 1 /* a */);'],
  ['«f(\n  ‹1›, // a\n)»;', 'g($0)', 'g(1); // a'],
  [
    'function h() {\n  return «f(\n    // @ts-expect-error\n    ‹a›,\n  )»;\n}',
    '$0 + 1',
    'function h() {\n  // @ts-expect-error\n  return a + 1;\n}',
  ],
  ['«f(\n  ‹1›, // a\n  ‹2›, // b\n)»;', 'g($0, $1)', 'g(1, 2); // a\n// b'],
  ['«f(/* a */)»;', 'g()', '/* a */ g();'],
  ['«f(/* a */)»;', 'g(/* a */)', 'g(/* a */);'],
  ['x = `\n${«f(‹1›, // a\n)»}\n`;', '$0', 'x = `\n${1 /* a */}\n`;'],
  ['<a>\n  «<b /* c */ />»\n</a>;', '<d />', '<a>\n  {/* c */}<d />\n</a>;'],
  ['x = «a»++;', 'b // c', 'x = b++; // c'],
  ['«a();» b();', 'c(); // d', 'c(); // d\nb();'],
  ['«if (a) {\n  // b\n  ‹c();›\n  // d\n}»', '$0', '// b\nc();\n// d'],
  ['// @ts-expect-error\n«‹a();›»\n', 'if (b) {\n  $0\n}', 'if (b) {\n  // @ts-expect-error\n  a();\n}\n'],
]);

table("the file's style", [
  [
    'function f() {\n\t«‹g(`a\nb`, [\n\t\t1,\n\t]);›»\n}',
    'if (c) {\n    $0\n}',
    'function f() {\n\tif (c) {\n\t\tg(`a\nb`, [\n\t\t\t1,\n\t\t]);\n\t}\n}',
  ],
  ['«if (a) {\n    ‹b(() => {\n\n        c();\n    });›\n}»', '$0', 'b(() => {\n\n    c();\n});'],
  ['«a();»\r\nb();\n«c();»\n', 'd();\ne();', 'd();\r\ne();\r\nb();\nd();\ne();\n'],
  ['a("b")\n«c()»\n', "d('e');\nf('g\"');", 'a("b")\nd("e")\nf(\'g"\')\n'],
  ['«a();»', 'b()\nc()', 'b();\nc();'],
  ['«a();»', '\n      if (b) {\n        c();\n      }\n    ', 'if (b) {\n  c();\n}'],
  ['«a();»', 'if (b) {\n        c();\n      }', 'if (b) {\n  c();\n}'],
  ['<script>\n  «a()»\n</script>\n<p />', 'b()\nc()', '<script>\n  b()\n  c()\n</script>\n<p />', 'a.vue'],
  ['---\n«a()»\n---\n', 'b()', '---\nb()\n---\n', 'a.astro'],
]);

test.each([
  ['f(«a»);', 'b(', /not expressions/],
  ['x = «a»;', 'if (b) c();', /not an expression/],
  ['x = «a»;', 'b) + (c', /not an expression/],
  ['export «const a = 1;»', 'b();', /only a declaration/],
  ['x = «f(‹›)»;', '$0 + 1', /nothing is left/],
])('%s refuses %s', (before, code, message) => expect(() => replaced(before, code)).toThrow(message));
