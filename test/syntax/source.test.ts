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

test.each([true, false])('the reference table agrees with the references (analyzed at once: %s)', (analyze) => {
  const text = String.raw`import * as ñ from 'm'; /* 😀 */ let a: ñ.T = <ñ.B c={\u0061} />; a = typeof b; export { a };`;
  const { semantics, referenceTable: table } = new Source('a.tsx', text, { analyze });
  const rows = Array.from({ length: table.count }, (_, row) =>
    ['symbolId', 'name', 'space', 'inTypePosition', 'isWrite', 'start', 'end'].map((column) => table[column](row)),
  );
  expect(rows).toHaveLength(6);
  expect(rows).toEqual(
    semantics.references.map(({ binding, name, space, inTypePosition, isWrite, node }) =>
      [binding?.id ?? null, name, space, inTypePosition, isWrite].concat(node.start, node.end),
    ),
  );
  for (const { id, references } of semantics.bindings) expect(table.to(id)).toEqual(references.map((each) => each.id));
});
