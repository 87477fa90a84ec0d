import { analyze } from '@typescript-eslint/scope-manager';
import { parseSync, visitorKeys } from 'oxc-parser';
import { expect, test } from 'vitest';
import { Source } from '../../src/syntax/source.ts';
import { realFiles } from './samples.ts';

// The parser is young. These tests hold its scope analysis against a pair that is not: each use of a name must lead
// to the same declaration, and agree on whether it assigns.

function byParser(path, text) {
  const source = new Source(path, text);
  expect(source.problem, path).toBeUndefined();
  return new Map(
    source.semantics.references.map(({ node, binding, isWrite }) => [
      node.start,
      { declared: binding?.declarations.map(({ start }) => start) ?? [], isWrite },
    ]),
  );
}

function byOracle(path, text) {
  const { program } = parseSync(path, text, {
    sourceType: 'module',
    astType: 'ts',
    range: true,
    preserveParens: false,
  });
  const { scopes } = analyze(program, {
    sourceType: 'module',
    lib: [],
    jsxPragma: null,
    childVisitorKeys: visitorKeys,
  });
  // The oracle also counts the initialization of a variable as a reference to it.
  return scopes
    .flatMap(({ references }) => references)
    .filter(({ identifier, resolved }) => !resolved?.identifiers.includes(identifier));
}

function compare(path, text) {
  const ours = byParser(path, text);
  const references = byOracle(path, text);
  const differences = references.flatMap((reference) => {
    const { name, start } = reference.identifier;
    const [found, expected] = [ours.get(start), reference.resolved?.identifiers.map((node) => node.start) ?? []];
    const agrees =
      found &&
      found.isWrite === reference.isWrite() &&
      (expected.length === 0 ? found.declared.length === 0 : found.declared.some((at) => expected.includes(at)));
    // To the oracle, `as const` names a type.
    return agrees || name === 'const' ? [] : `${path}:${text.slice(0, start).split('\n').length} ${name}`;
  });
  return { compared: references.length, differences };
}

test.each([
  ['hoisting', 'f(a); { var a; let f; f; } function f() { return arguments; }'],
  ['parameters', 'let a; function f(b = a, { c = b } = {}, ...d) { let a; return [a, b, c, d]; }'],
  ['names of expressions', 'const f = function g() { g; }, K = class L extends f { m() { L; K; } }; g; L;'],
  [
    'loops and catches',
    'let i; for (let i of [1]) i; for (i in {}) i++; try {} catch ({ i }) { i; } switch (i) { case 1: let j; j; }',
  ],
  ['assignments', 'let a, b; [a, { b = a }] = c; a ||= b; (a as any) = 1; b!--; a.x = 1; ({ a, ...b } = c);'],
  ['class members', 'let x; class A { x = x; [x]() {} static { let x; x; } constructor(private y = x) { y; } }'],
  [
    'types and values of one name',
    'type A = 1; function f(A) { let a: A = A; let b: typeof A; } function g<f>(a: f) { f; }',
  ],
  [
    'type parameters',
    'type T = 1; type U<V extends T> = V extends (infer T)[] ? T : T; type M = { [T in keyof U<1>]: T };',
  ],
  [
    'enums and namespaces',
    'const A = 1; enum E { A, B = A } namespace N { export const A = E.B; export type T = typeof A; } let t: N.T;',
  ],
  [
    'imports and exports',
    "import a, { type B } from 'a'; import c = require('c'); export { a, type B }; export default c;",
  ],
  ['JSX', 'const A = 1, b = { C: 1 }; <A x={b}><b.C /><D /></A>;'],
])('%s', (_, text) => {
  const { compared, differences } = compare('a.tsx', text);
  expect(differences).toEqual([]);
  expect(compared).toBeGreaterThan(2);
});

test("this project's own source, and a dependency's", () => {
  const results = realFiles().map(([path, text]) => compare(path, text));
  expect(results.flatMap(({ differences }) => differences)).toEqual([]);
  expect(results.reduce((sum, { compared }) => sum + compared, 0)).toBeGreaterThan(20_000);
});
