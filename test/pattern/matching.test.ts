import { describe, expect, test } from 'vitest';
import { PatternError } from '../../src/pattern/pattern-error.ts';
import { apply, compile, found } from './rewriting.ts';

/** A test for each row of rule, input and matches. Without matches, the whole input is the one match. */
const finds = (name, rows) =>
  describe(name, () => {
    for (const [spec, text, expected = [text], path] of rows) {
      test(`${JSON.stringify(spec)} in ${text}`, () => expect(found(spec, text, { path })).toEqual(expected));
    }
  });

finds('layout does not count', [
  ['f($X, "a")', "f( /* c */ (1),\n'a',)"],
  ['($A + $B) * 2', '((a + b)) * 2; a + b * 2', ['((a + b)) * 2']],
  ['f(16)', 'f(0x10); f("16"); f(16n)', ['f(0x10)']],
  ['f("ab")', String.raw`f('\x61b')`],
  ['abc()', String.raw`\u0061bc()`],
  ['({ a: $V })', 'x = [{ "a": 1 }, { a }, { [a]: 1 }, { a() {} }]', ['{ "a": 1 }', '{ a }']],
  ['new A()', 'new A; new A(); A()', ['new A', 'new A()']],
  ['<a>hi you</a>', '<a>\n  hi\n  you {/* c */}\n</a>'],
]);

finds('holes', [
  ['$A === $A', 'a.b === a . b; a === b; f("x") === (f(\'x\'))', ['a.b === a . b', 'f("x") === (f(\'x\'))']],
  ['$_ === $_', 'a === b'],
  ['$el.hide()', '$el.hide(); el.hide()', ['$el.hide()']],
  ['f($$$A, 0, $$$A)', 'f(1, 0, 0, 1, 0); f(1, 0, 2)', ['f(1, 0, 0, 1, 0)']],
  ['f([$$$, $X, $$$], $X)', 'f([1, 2, 3], 3); f([1], 4)', ['f([1, 2, 3], 3)']],
  ['($X) => $X', 'f((a: T) => a, b => c)', ['(a: T) => a']],
  ['$O.$K', 'a.b; a[b]; a?.b', ['a.b']],
  ["t('$KEY')", 't("a"); t(a); t(1)', ['t("a")']],
  ['sql`$$$`', 'sql`a${b}`; css`a`', ['sql`a${b}`']],
  ['`a${$X}`', '`a${1}`; `b${1}`', ['`a${1}`'], 'a.js'],
  ['[, $X]', 'f([, 1], [0, 1])', ['[, 1]']],
  ['let $X', 'let a; let b = 1;', ['let a;']],
  ['const $$$D', 'const a = 1, b = 2;'],
  ['f<$$$T>($X)', 'f(1); f<A, B>(1)', ['f(1)', 'f<A, B>(1)']],
  ['class A { $$$_ b() {} $$$_ }', 'class A { a = 1; b() {} c }'],
  ['switch ($X) { $$$C }', 'switch (a) { case 1: default: }'],
  ['switch ($X) { $$$A case 1: break; $$$B }', 'switch (a) { case 1: break; case 2: }'],
  ['import { $$$S } from $M', 'import { a } from "a"; import b from "b"', ['import { a } from "a";']],
  ['import $$$S from "b"', 'import b, { c } from "b"'],
  ['<$T a=$V $$$_>$$$_</$T>', 'x = [<b a="1" c>d</b>, <i a={2} />, <u />]', ['<b a="1" c>d</b>', '<i a={2} />']],
  ['interface $I { $$$_ id: $T; $$$_ }', 'interface A { id: 1 } interface B {}', ['interface A { id: 1 }']],
  ['if ($C) $S else $T', 'if (a) b; else { c }'],
  ['function $F() $BODY', 'function a() { b }'],
  ['export $D', 'export class A {} export { A as B }', ['export class A {}']],
  ['enum $E { $$$M }', 'const enum A { b, c = 1 }'],
  ['@$$$D class $C {}', '@a @b() class A {}'],
]);

finds('categories', [
  ['a($X); b($X);', 'a(1); b(1); a(2); b(3);', ['a(1); b(1);']],
  ['open(); $$$REST', '{ x; open(); y; z; }', ['open(); y; z;']],
  ['go() { $$$B }', 'class A { go() {} } x = { go() { y } }', ['go() {}', 'go() { y }']],
  ['id: $V', 'x = { id: 1 }; interface A { id: B } const { id: y } = x', ['id: 1', 'id: B']],
  ['Array<$T>', 'let a: Array<B>', ['Array<B>']],
  ['$A | null', 'let a: B | null = c | null', ['B | null', 'c | null']],
  ['<dt />\n<dd />', 'x = <dl>\n<dd />\n<dt />\n<dd />\n</dl>', ['<dt />\n<dd />']],
  ['size="big"', 'x = <a size="big" />', ['size="big"']],
  ['function $F() {}', 'function a() {} x = function b() {}', ['function a() {}', 'function b() {}']],
  ['function () {}', 'x = { a() {}, b: function () {} }', ['function () {}']],
  ['case 1: $$$B', 'switch (a) { case 1: b; case 2: }', ['case 1: b;']],
  ['catch ($E) {}', 'try {} catch (e) {}', ['catch (e) {}']],
  ['@Input()', 'class A { @Input() b }', ['@Input()']],
  ['<T>$X', 'a = <T>b', ['<T>b'], 'a.ts'],
  ['pay($X)', 'interface A { pay(x): void }', []],
  ['a', 'a.a; x = { a: 1, [a]: 2 }; a: for (;;) break a', ['a', 'a']],
  ['$A?.b', 'x?.b.c; x.b', ['x?.b']],
]);

finds('what the pattern lacks', [
  ['if ($C) $S', 'if (a) b; else c', []],
  ['$A.b()', 'a?.b(); a.b?.()', []],
  ['$A.b() !== 1', 'a?.x.b() !== 1', []],
  ['() => $X', 'f(async () => 1)', []],
  ['function $F() {}', 'function* a() {}', []],
  ['class $C {}', 'class A extends B {} abstract class C<T> implements D {}', ['abstract class C<T> implements D {}']],
  ['private $K: $T', 'class A { private readonly a: B; c: D }', ['private readonly a: B;']],
]);

finds('conditions', [
  [{ match: 'f($X)', where: { X: { kind: 'string' } } }, 'f("a"); f(1)', ['f("a")']],
  [{ match: 'f($X)', where: { $X: { kind: ['call_expression', 'Identifier'] } } }, 'f(a); f(1)', ['f(a)']],
  [{ match: '$F()', where: { F: { regex: '^use' } } }, 'useA(); reuse()', ['useA()']],
  [{ match: '$F()', where: { F: /^use/g } }, 'useA(); useB()', ['useA()', 'useB()']],
  [{ match: '$F()', where: { F: '/^USE/i' } }, 'useA(); a()', ['useA()']],
  [{ match: '$O.$K', where: { K: ['a', 'b'] } }, 'x.a; x.b; x.c', ['x.a', 'x.b']],
  [{ match: 'f($X, $Y)', where: { X: '$Y + 1' } }, 'f(a + 1, a); f(a + 1, b)', ['f(a + 1, a)']],
  [{ match: 'f($X)', where: { X: { not: { has: 'g()' } } } }, 'f(g()); f([g()]); f(1)', ['f(1)']],
  [{ match: 'f($$$A)', where: { A: ({ nodes }) => nodes.length > 1 } }, 'f(1); f(1, 2)', ['f(1, 2)']],
  [{ match: 'f($A, $B)', where: ({ A, B }) => A.text < B.text }, 'f(1, 2); f(2, 1)', ['f(1, 2)']],
  [{ match: '[$$$, $X, $$$]', where: { X: { kind: 'number' } } }, 'x = [a, b, 1]', ['[a, b, 1]']],
  [{ match: 'f($X)', inside: 'try { $$$ } catch {}' }, 'f(1); try { if (a) f(2) } catch {}', ['f(2)']],
  [{ match: '$F()', inside: 'function $F() { $$$ }' }, 'function a() { a(); b() }', ['a()']],
  [
    { match: 'await $X', inside: { kind: 'loop', stopBy: { kind: 'function' } } },
    'for (;;) { await a; f(async () => await b) }',
    ['await a'],
  ],
  [{ match: 'f($X)', inside: { kind: 'IfStatement', field: 'test' } }, 'if (!f(1)) f(2)', ['f(1)']],
  [{ match: 'f($X)', inside: { kind: 'call', stopBy: 'neighbor' } }, 'g(f(1)); g([f(2)])', ['f(1)']],
  [{ match: 'f($X)', not: { inside: { pattern: 'g($$$)' } } }, 'g(f(1)); f(2)', ['f(2)']],
  [{ match: 'f($X)', not: ['f(1)', 'f(2)'] }, 'f(1); f(2); f(3)', ['f(3)']],
  [{ match: 'f($X)', has: 'await $_' }, 'f([await a]); f(a)', ['f([await a])']],
  [{ match: 'b($X)', follows: 'a($X)' }, 'b(1); a(1); c(); b(1); b(2)', ['b(1)']],
  [{ match: 'a($X)', precedes: { match: 'b()', stopBy: 'neighbor' } }, 'a(1); x = a(2); b()', ['a(2)']],
  [{ match: 'f($X)', any: [{ where: { X: '1' } }, { inside: 'g($_)' }] }, 'f(1); f(2); g(f(3))', ['f(1)', 'f(3)']],
  [{ any: ['a()', { pattern: 'b()' }] }, 'a(); b(); c()', ['a()', 'b()']],
  [{ match: ['a()', 'b()'] }, 'a(); b(); c()', ['a()', 'b()']],
  [{ kind: 'CatchClause', not: { has: { kind: 'throw_statement' } } }, 'try {} catch {}', ['catch {}']],
  [{ match: 'window.a', globals: ['window'] }, 'window.a; (window) => window.a', ['window.a']],
]);

test('files are globs from the folder of the config', () => {
  const { appliesTo } = compile({ match: 'a', files: ['src', '*.mjs', '!**/*.test.ts'] });
  const paths = ['src/a/b.ts', 'src/a.test.ts', 'lib/a.ts', 'lib/a.mjs'];
  expect(paths.filter(appliesTo)).toEqual(['src/a/b.ts', 'lib/a.mjs']);
});

test('a file that lacks a token of the pattern need not be parsed', () => {
  const { mayMatch } = compile('$A.indexOf($B) !== -1');
  expect(['a.indexOf(b) !== -1', 'a.indexOf(b) > -1', 'a !== -1'].map(mayMatch)).toEqual([true, false, false]);
});

test('a rule without a replacement reports, with its holes filled in', () => {
  const { plan } = apply({ match: 'f($X)', message: 'No f of $X, for $5.', severity: 'warning' }, '\n  f(a)');
  expect(plan.diagnostics).toMatchObject([{ message: 'No f of a, for $5.', severity: 'warning', line: 2, column: 3 }]);
});

test('a pattern with too many ways to match is refused, with the place', () => {
  const { plan } = apply('f($$$A, $$$B, $$$C, $$$D, $$$E, g())', `g;f(${Array(300).fill(1)})`);
  expect(plan.diagnostics).toMatchObject([{ code: 'too-complex', file: 'a.tsx', column: 3 }]);
});

test('a very long chain does not overflow the stack', () => {
  const chain = Array(20_000).fill('a').join(' + ');
  expect(found('f($X, $X)', `f(${chain}, ${chain})`)).toHaveLength(1);
});

test.each([
  [{ match: 'f($X' }, /pattern does not parse/, ['match'], 4],
  [{ match: 'a b' }, /pattern does not parse/, ['match'], 2],
  [{ match: '// nothing' }, /empty/, ['match'], 0],
  [{ match: '$$$A.b' }, /no list here/, ['match'], 0],
  [{ match: 'f($A, $$$A)' }, /cannot share a name/, ['match'], 6],
  [{ match: 'f($X)', replace: 'g($Y)' }, /\$Y/, ['replace'], 2],
  [{ match: 'f($$$X)', replace: 'g($X)' }, /\$X/, ['replace'], 2],
  [{ match: 'f($_)', replace: 'g($_)' }, /captures nothing/, ['replace'], 2],
  [{ match: 'f($X)', replace: 'g($X' }, /replacement does not parse/, ['replace'], 4],
  [{ match: 'f($X)', replace: 'case $X:' }, /as an expression/, ['replace'], 0],
  [{ match: 'f()', not: 'g($X)', replace: '$X' }, /does not capture/, ['replace'], 0],
  [{ match: 'f($X)', where: { Y: 'a' } }, /no hole \$Y/, ['where', 'Y'], 0],
  [{ match: 'f($X)', where: { X: { kind: 'strnig' } } }, /no kind/, ['where', 'X', 'kind'], 0],
  [{ match: 'f($X)', any: ['a', { regex: '(' }] }, /regular expression/, ['any', 1, 'regex'], 0],
  [{ replace: 'a' }, /no `match`/, [], 0],
])('%j is refused', (spec, message, path, offset) => {
  expect(() => compile(spec)).toThrow(PatternError);
  expect(() => compile(spec)).toThrow(
    expect.objectContaining({ message: expect.stringMatching(message), path, offset }),
  );
});

test('a file in which the tokens stand apart need not be parsed', () => {
  const { mayMatch } = compile('$A === undefined');
  expect(['a === undefined', 'a === b ? undefined : c'].map(mayMatch)).toEqual([true, false]);
});

test.each([
  ['$A === undefined', 'a ===\u00a0((\n undefined))'],
  ['$A === undefined', 'a === /* why */ undefined'],
  ['$A === undefined', String.raw`a === und\u0065fined`],
  ['Math.pow($A, $B)', '(Math) // why\n  .pow<T>(a, b)'],
  ['$A?.b !== -1', 'a?.b !== - 0x1'],
  ["typeof $A === 'x'", String.raw`typeof a === "\x78"`],
  ['new a.B()', 'new (a.B)'],
])('%s is found in %j', (pattern, code) => {
  expect(found(pattern, `@dec(${code}) export class A { m(@dec(${code}) p) {} }`)).toEqual([code, code]);
});
