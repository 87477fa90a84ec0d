import { describe, expect, test } from 'vitest';
import { declarationConflicts, renameConflicts } from '../../src/names/conflicts.ts';
import { renameRefusals } from '../../src/names/describe-conflict.ts';
import { mayHaveSideEffects } from '../../src/names/effects.ts';
import { equalUpToRenaming, fingerprint } from '../../src/names/equivalence.ts';
import { freshName } from '../../src/names/fresh.ts';
import { markupMentions } from '../../src/names/markup.ts';
import { toIdentifier, whyInvalidName } from '../../src/names/validity.ts';
import { Source } from '../../src/syntax/source.ts';

const parse = (text, path = 'a.tsx') => new Source(path, text);
const named = (source, name) => source.semantics.bindings.find((binding) => binding.name === name);

describe('renaming `old` to `n`', () => {
  test.each([
    ['let old, n;', 'clash'],
    ['function f(old) { let n }', 'clash'],
    ['function f(n) { var old }', 'clash'],
    ['function f() { { let n; { var old } } }', 'clash'],
    ['function f() { { let old; { var n } } }', 'clash'],
    ['try {} catch (old) { let n }', 'clash'],
    ['namespace A { export const old = 1 } namespace A { export const n = 2 }', 'clash'],
    ['enum E { old } enum E { n = 1 }', 'clash'],
    ['const old = 1; xs.map((n) => n + old);', 'captured'],
    ['const old = 1; (function n() { old })', 'captured'],
    ['type old = 1; type F<n> = [n, old];', 'captured'],
    ['const old = 1; namespace A { export const n = 1 } namespace A { old }', 'captured'],
    ['const old = 1; n();', 'shadows'],
    ['const n = 1; function f(old) { return n }', 'shadows'],
    ['const n = 1; for (const old of n);', 'shadows'],
    ['namespace A { export const old = 1 } namespace A { n }', 'shadows'],
    ['const old = 1; xs.map((n) => n);', undefined],
    ['const n = 1; function f(old) { return old }', undefined],
    ['const old = 1; function f<n>(x: n) { return old }', undefined],
    ['type n = 1; function f(old: n) { return old }', undefined],
    ['function f() { { let old } { var n } }', undefined],
    ['const old = { n: 1 }; old.n;', undefined],
  ])('%s', (text, kind) => {
    const source = parse(text);
    expect(renameConflicts(source, named(source, 'old'), 'n')[0]?.kind).toBe(kind);
  });

  test('a refusal names both places', () => {
    const source = parse('const old = 1;\nxs.map((n: number) => n + old);');
    expect(renameRefusals(source, named(source, 'old'), 'n')).toMatchObject([
      { code: 'capture', line: 2, column: 27, related: [{ line: 2, column: 9, endColumn: 10 }] },
    ]);
  });

  test.each([
    ['const Old = 1; <Old />', 'n', 'invalid-name'],
    ['const Old = 1; <Old.Item />', 'n', undefined],
    ['class Old {}', 'string', 'invalid-name'],
    ['const Old = 1', 'string', undefined],
  ])('%s to %s', (text, name, code) => {
    const source = parse(text);
    expect(renameRefusals(source, named(source, 'Old'), name)[0]?.code).toBe(code);
  });
});

test.each([
  ['let n; use;', 'clash'],
  ['(n) => use;', 'captured'],
  ['n; use;', 'shadows'],
  ['(n) => n; use;', undefined],
])('declaring `n` at the top of %s', (text, kind) => {
  const source = parse(text);
  const { rootScope, references } = source.semantics;
  expect(declarationConflicts(source, rootScope, 'n', [references.at(-1).node])[0]?.kind).toBe(kind);
});

test.each([
  ['function a(x) { return a(x - 1) }', 'function b(y) { /* again */ return (b(y - 1)); }', true],
  ['(x) => ({ x })', '(y) => ({ x: y })', true],
  ['a: for (;;) break a', 'b: for (;;) break b', true],
  ['f("a", `b${c}`, 0x10)', "f('a', `b${c}`, 16)", true],
  ['<a b="c">\n  <d />\n</a>', '<a b="c"><d /></a>', true],
  ['class A { m() {} }', 'class B { m() {} }', true],
  ['(x) => ({ x })', '(y) => ({ y })', false],
  ['(x, y) => x', '(x, y) => y', false],
  ['(x) => y', '(y) => y', false],
  ['f(1)', 'f("1")', false],
  ['f(/a/)', 'f(/b/)', false],
  ['a.b', 'a[b]', false],
  ['a + b', 'a - b', false],
  ['[, a]', '[a]', false],
  ['for (a; ; );', 'for (; a; );', false],
  ['async () => 1', '() => 1', false],
])('%s and %s are equal up to renaming: %s', (left, right, isEqual) => {
  const [a, b] = [parse(left, 'a.js'), parse(right, 'b.tsx')];
  const [x, y] = [a.program.body[0], b.program.body[0]];
  expect(equalUpToRenaming(a, x, b, y)).toBe(isEqual);
  expect(fingerprint(a, x) === fingerprint(b, y)).toBe(isEqual);
});

test('the members of an enum are not bound names', () => {
  const [a, b] = [parse('enum E { A }'), parse('enum E { B }')];
  expect(equalUpToRenaming(a, a.program, b, b.program)).toBe(false);
});

test.each([
  ...['f()', 'new A', 'a = 1', 'a++', 'delete a.b', 't`x`', '[...it]', 'await a', '(class { static a = f() })'].map(
    (text) => [text, true],
  ),
  ...['a.b[c] + 1', '() => f()', '({ ...a, m() { f() } })', '(class { a = f() })'].map((text) => [text, false]),
])('%s may have side effects: %s', (text, expected) => {
  expect(mayHaveSideEffects(parse(text).program.body[0])).toBe(expected);
});

test('a long chain overflows no stack', () => {
  const source = parse(`a${' + a'.repeat(30_000)}`, 'a.js');
  expect(mayHaveSideEffects(source.program)).toBe(false);
  expect(fingerprint(source, source.program)).toHaveLength(20);
});

test('fresh and valid names', () => {
  expect(freshName(parse('let a; () => { let a2; a3 }'), 'a')).toBe('a4');
  expect(['class', 'let', 'await', 'eval', 'a-b', ''].filter((name) => !whyInvalidName(name))).toEqual([]);
  expect(['user-list', 'class', '2d', '.env'].map(toIdentifier)).toEqual(['userList', '_class', '_2d', 'env']);
});

test('markup mentions names in the spellings of its framework', () => {
  const vue = markupMentions(
    parse('<script>inside</script><my-list v-focus :a="b-c" :d="e.f" v-bind="{...g}"/>', 'a.vue'),
  );
  const names = ['MyList', 'vFocus', 'b', 'c', 'e', 'g', 'f', 'inside'];
  expect(names.filter((name) => !vue.has(name))).toEqual(['f', 'inside']);
  expect(markupMentions(parse('<script></script>{$count}', 'a.svelte')).has('count')).toBe(true);
});
