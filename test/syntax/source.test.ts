import { expect, test } from 'vitest';
import { walk } from '../../src/syntax/nodes.ts';
import { Source } from '../../src/syntax/source.ts';

test.each([
  ['a.js', 'with (a) { var await = 010; } return;'],
  ['a.js', 'class A { m(@inject b) { return <p />; } }'],
  ['a.cts', "import a from 'a'; export = <T>a;"],
  ['a.d.ts', 'export const a: 1;'],
])('%s parses: %s', (path, text) => {
  expect(new Source(path, text).problem).toBeUndefined();
});

test('of two failed readings, the one that got further is reported', () => {
  expect(new Source('a.js', "import a from 'a';\na(;").problem).toMatchObject({ kind: 'syntax', start: 21 });
});

test('nesting past the limit is not a syntax error', () => {
  expect(new Source('a.js', '['.repeat(5000) + ']'.repeat(5000)).problem?.kind).toBe('limit');
});

test('every node of a long chain is walked and knows its parent', () => {
  const source = new Source('a.js', Array(50_000).fill('a').join('+'));
  let withParent = 0;
  walk(source.program, (node) => void (withParent += source.parentOf(node) ? 1 : 0));
  expect(withParent).toBe(100_000);
});
