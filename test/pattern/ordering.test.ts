import { expect, test } from 'vitest';
import { applyRules } from '../../src/pattern/apply-rules.ts';
import { Source } from '../../src/syntax/source.ts';
import { apply, compile } from './rewriting.ts';

const rule = (match, replace, more) => ({ match, replace, ...more });

test('a later rule sees the output of an earlier one, and not the other way round', () => {
  expect(apply([rule('a($X)', 'b($X)'), rule('b($X)', 'c($X)')], 'a(1); b(2)').text).toBe('c(1); c(2)');
  expect(apply([rule('b($X)', 'c($X)'), rule('a($X)', 'b($X)')], 'a(1); b(2)').text).toBe('b(1); c(2)');
});

test('a later rule matches what a deletion has brought together', () => {
  expect(apply([rule('x();', ''), rule('a(); b();', 'c();')], 'a();\nx();\nb();\n').text).toBe('c();\n');
});

test('a finding is about the output of earlier rules, and is placed in the original', () => {
  const { plan } = apply([rule('a();', 'x();\ny();'), rule('gone()', 'z()'), 'gone()', 'b()'], 'a();\ngone();\nb();');
  expect(plan.diagnostics).toMatchObject([{ line: 3, column: 1 }]);
});

test('rules that have nothing to do with each other read the same tree', () => {
  const source = new Source('a.js', 'function f() {\n  a(1);\n  b(2);\n  z(3);\n}');
  const seen = [];
  const noting = (text) => (captures) => (seen.push(captures.X.node), text);
  const rules = [rule('a($X)', 'first($X)'), rule('b($X)', 'second($X)'), rule('z($X)', noting('third($X)'))];
  const { source: result } = applyRules(source, rules.map(compile));
  expect(result.text).toBe('function f() {\n  first(1);\n  second(2);\n  third(3);\n}');
  expect(seen.map((node) => source.parentOf(node)?.type)).toEqual(['CallExpression']);
});

test('repeat runs to a fixed point', () => {
  const flatten = rule('all($$$A, all($$$B))', 'all($$$A, $$$B)', { repeat: true });
  expect(apply(flatten, 'all(1, all(2, all(3, all(4))))')).toMatchObject({ text: 'all(1, 2, 3, 4)', codes: [] });
});

test.each([
  ['goes round', rule('f($A, $B)', 'f($B, $A)', { repeat: true }), /every 2 passes/],
  ['grows for ever', rule('f($$$A)', 'f($$$A, 0)', { repeat: true }), /still changing/],
])('a rule that %s is reported and not applied, while the others are', (_, spec, message) => {
  const { text, plan } = apply([spec, rule('a', 'b')], 'f(1, 2); a');
  expect(text).toBe('f(1, 2); b');
  expect(plan.diagnostics).toMatchObject([
    { code: 'cycle', line: 1, column: 1, message: expect.stringMatching(message) },
  ]);
});

test('only the fixes that would break the syntax are withheld', () => {
  const { text, plan } = apply(rule('$A.x', 'get($A)'), 'a.x;\nb.x = 1;\nc.x;\nd.x++;\ne.x;');
  expect(text).toBe('get(a);\nb.x = 1;\nget(c);\nd.x++;\nget(e);');
  expect(plan.diagnostics.map(({ code, line }) => `${code} ${line}`)).toEqual(['syntax-error 2', 'syntax-error 4']);
});

test('a withheld fix names the match and the cause, and the fixes inside it go ahead', () => {
  const { text, plan } = apply(rule('sq($X)', '$X * $X'), 'sq(sq(n))');
  expect(text).toBe('sq(n * n)');
  expect(plan.diagnostics).toMatchObject([
    { code: 'side-effect', severity: 'error', column: 1, related: [{ column: 4 }] },
  ]);
});

test('a suppressed match is left alone', () => {
  const isSuppressed = (_codemod, _source, offset) => offset === 0;
  expect(applyRules(new Source('a.js', 'a(); a()'), [compile(rule('a()', 'b()'))], { isSuppressed }).source.text).toBe(
    'a(); b()',
  );
});
