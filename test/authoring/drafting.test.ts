import { expect, test } from 'vitest';
import { codemodText } from '../../src/authoring/codemod-text.ts';
import { draftFromDiff } from '../../src/authoring/draft-from-diff.ts';
import { ModuleGraph } from '../../src/modules/graph.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';
import { apply } from '../pattern/rewriting.ts';

function draft(before, after) {
  const selection = { change: { before: memorySnapshot({ 'a.tsx': before }), renames: new Map() } };
  const graph = new ModuleGraph(memorySnapshot({ 'a.tsx': after }));
  return draftFromDiff({ selection, files: ['a.tsx'], graph, config: { folder: '' } }, 'name');
}

test.each([
  ['x = pay(a, 1);', 'x = charge(a, 1);', ['pay($$$ARGS)', 'charge($$$ARGS)']],
  ['pay(pay(1));', 'charge(charge(1));', ['pay($A)', 'charge($A)', 'pay($$$ARGS)', 'charge($$$ARGS)']],
  [
    'if (a.b.indexOf(c) !== -1) d();',
    'if (a.b.includes(c)) d();',
    ['$A.indexOf($$$ARGS) !== -1', '$A.includes($$$ARGS)'],
  ],
  ['f(a, b);', 'f(b, a);', ['f($A, $B)', 'f($B, $A)']],
  ['ping(1);', 'ping(1, ctx);', ['ping($A)', 'ping($A, ctx)']],
  ['pay(n);', 'pay(round(n));', ['pay($A)', 'pay(round($A))']],
  ['x = load(1);', 'x = await load(1);', ['load($$$ARGS)', 'await load($$$ARGS)']],
  ['x = Math.pow(a, 2);', 'x = a ** 2;', ['Math.pow($A, $B)', '$A ** $B']],
  ['var a = 1;', 'const a = 1;', ['var $A = $B;', 'const $A = $B;']],
  ['x = a == b;', 'x = a === b;', ['$A == $B', '$A === $B']],
  ['f(OLD);', 'f(NEW);', ['OLD', 'NEW']],
  ['wait("slow", a);', 'wait("fast", a);', ['wait("slow", $A)', 'wait("fast", $A)']],
  ['x = { old: 1, b };', 'x = { neo: 1, b };', ['old: $A', 'neo: $A']],
  ['let a: Array<B>;', 'let a: B[];', ['Array<$A>', '$A[]']],
  ['x = <A b>c</A>;', 'x = <B b>c</B>;', ['<A $$$PROPS>$$$CHILDREN</A>', '<B $$$PROPS>$$$CHILDREN</B>']],
  ['class A { a(b) { c; } }', 'class A { z(b) { c; } }', ['a($$$PARAMS) { $$$BODY }', 'z($$$PARAMS) { $$$BODY }']],
  ['a();\nlog(1, 2);\nb();\n', 'a();\nb();\n', ['log($$$ARGS);', '']],
])('%s edited to %s', (before, after, expected) => {
  const { rules } = draft(before, after).codemod;
  expect(rules.flatMap(({ match, replace }) => [match, replace])).toEqual(expected);
  expect(apply(rules, before).text).toBe(after);
});

test('a rule that wraps is kept from matching its own output', () => {
  const { rules, idempotent } = draft('pay(n); x = load();', 'pay(round(n)); x = await load();').codemod;
  expect(rules.map(({ not }) => not)).toEqual(['pay(round($_))', { inside: 'await load()' }]);
  expect(idempotent).toBeUndefined();
});

test('code that is only added gives no rule, and is listed', () => {
  expect(draft('a();\nb(1);\n', 'start();\na();\nc(1);\n').leftOut).toMatchObject([{ line: 1 }]);
});

test('any text survives being written as TypeScript', () => {
  const codemod = { name: 'a', rules: [{ match: "f(`${$A}\\n`, 'b')", replace: '"\\\\"' }] };
  const [, object] = /defineCodemod\(([^]*)\);/.exec(codemodText(codemod, 'ts'));
  expect(new Function(`return ${object}`)()).toEqual(codemod);
});

test('a rule for an attribute or an option keeps to its component or function', () => {
  const { rules } = draft('<A old={1} />; f({ was: 1 });', '<A neo={1} />; f({ is: 1 });').codemod;
  expect(apply(rules, '<A b old={2}><B old={3} /></A>; f(0, { was: g({ was: 2 }) });').text).toBe(
    '<A b neo={2}><B old={3} /></A>; f(0, { is: g({ was: 2 }) });',
  );
});
