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

test.each([
  { analyze: true, more: '' },
  { analyze: false, more: '' },
  { analyze: true, more: 'let twice, twice;' },
])('the reference table agrees with the references: %o', ({ analyze, more }) => {
  const text = String.raw`import * as ñ from 'm\n'; /* 😀 */ let a: ñ.T<U, typeof a> = <ñ.B c={\u0061} />; a = b; export { a };`;
  const { semantics, tables: table } = new Source('a.tsx', text + more, { analyze });
  const { references, bindings } = semantics;
  expect(references).toHaveLength(8);
  for (const { id, space, inTypePosition, isWrite, node } of references) {
    const row = ['space', 'inTypePosition', 'isWrite', 'start', 'end'].map((column) => table[column](id));
    expect(row).toEqual([space, inTypePosition, isWrite, node.start, node.end]);
  }
  expect(table.free.map((id) => references[id].name)).toEqual(['U', 'b']);
  for (const binding of bindings) {
    const chain = [];
    for (let id = table.firstTo(binding.id); id !== -1; id = table.next(id)) chain.push(id);
    expect(chain).toEqual(binding.references.map(({ id }) => id));
  }
});
