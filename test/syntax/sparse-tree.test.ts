import { expect, test } from 'vitest';
import { walk } from '../../src/syntax/nodes.ts';
import { Source } from '../../src/syntax/source.ts';
import { realFiles } from './samples.ts';

// Each `…` becomes a comment that makes the lists around it long enough to be put off.
const EVERY_LIST = `
import { a } from 'a';
@sealed({ deep: [a, …] }) export class A { @field({ b: 1, … }) x = [, a, , [[a, …], , …]]; static { let y = 1, … z = y; } … }
export @sealed([a, …]) class B { m(@inject({ c: a, … }) p = { q() { return [p, …]; } }) { … } }
interface I { m(): { n: typeof a; … }; … }
enum E { One = [a, …].length, … Two }
namespace N { export const f = () => { if (a) { return \`\${{ k: [a, …] }}\${[f, …]}\`; } }; }
switch (a) { case [a, …]: { … } default: { a; … } }
const { k = { … }, ...rest } = { k: <p q={[a, …]}>{{ a, … }.a}</p> };
for (let i = [a, …], j = i; ; ) { label: { [i, j, …] = j; } }
`.replaceAll('…', `/* é${'.'.repeat(100)} */`);

const SAMPLES = [['a.tsx', EVERY_LIST], ...realFiles(['src/refactor/rename', 'src/git', 'node_modules/commander/lib'])];

const printed = (node) => JSON.stringify(node, (_, value) => (typeof value === 'bigint' ? `${value}n` : value));

test('a sparse tree is the whole tree, once it has been read', () => {
  for (const [path, text] of SAMPLES) {
    const whole = new Source(path, text);
    expect(whole.problem, path).toBeUndefined();
    expect(printed(new Source(path, text, { sparse: true }).program) === printed(whole.program), path).toBe(true);
  }
});

test('a long list is not built before it is read', () => {
  const [, { declaration }] = new Source('a.tsx', EVERY_LIST, { sparse: true }).program.body;
  expect(Object.getOwnPropertyDescriptor(declaration.body, 'body').get).toBeDefined();
  expect(declaration.body.body).toBe(declaration.body.body);
});

test.each([
  { first: 'scopes', analyze: true },
  { first: 'tree', analyze: true },
  { first: 'scopes', analyze: false },
  { first: 'tree', analyze: false },
])('scopes lead to the nodes of the one tree: %o', ({ first, analyze }) => {
  for (const [path, text] of SAMPLES) {
    const source = new Source(path, text, { sparse: true, analyze });
    if (first === 'tree') expect(source.program.type).toBe('Program');
    const { references, bindings, scopes } = source.semantics;
    const named = [
      ...[...references, ...scopes].map(({ node }) => node),
      ...bindings.flatMap(({ declarations }) => declarations),
    ];
    const nodes = new Set();
    walk(source.program, (node) => void nodes.add(node));
    expect(named.filter((node) => !nodes.has(node))).toEqual([]);
    expect(printed(source.program) === printed(new Source(path, text).program), path).toBe(true);
  }
});
