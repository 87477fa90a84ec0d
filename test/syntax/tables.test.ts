import { expect, test } from 'vitest';
import { isNode, walk } from '../../src/syntax/nodes.ts';
import { Source } from '../../src/syntax/source.ts';
import { realFiles } from './samples.ts';

// The tables read the parser's raw output. Here they are held against the objects that the parser makes of the same.

const UNUSUAL = String.raw`
import d, * as ñ from 'm\n'; /* 😀 */ import type { T, U as V } from "t"; import {} from ''; import 'effect';
import { "a b" as spaced } from 's'; import eq = require('e'); import source wasm from 'w';
let a: ñ.T<W, typeof a> = <ñ.B c={\u0061} />; a = b; // end
const held = ñ.x.y, other = ñ[d], { part } = ñ, whole = ñ, pair = { a, d: a, [a]: 1 }; ({ a } = pair);
export { a, a as "c d" }; export * from 's'; export * as all from 's'; export { x as y, default } from 's';
export const typed: number = 1; export function f() {} export type { T };
`;

const SAMPLES = [
  ['a.tsx', UNUSUAL, true],
  ['unanalyzed.tsx', UNUSUAL, false],
  ['with-diagnostics.tsx', `${UNUSUAL} let twice, twice;`, true],
  ...realFiles(['src/modules', 'node_modules/commander/lib']),
].map(([path, text, analyze]) => new Source(path, text, { analyze }));

function inEach(check) {
  for (const source of SAMPLES) {
    expect(source.problem, source.path).toBeUndefined();
    check(source, source.tables, source.semantics);
  }
}

test('references', () =>
  inEach((source, tables, { references }) => {
    const columns = ['name', 'space', 'inTypePosition', 'isWrite', 'start', 'end'];
    expect(references.map(({ id }) => columns.map((column) => tables[column](id)).join())).toEqual(
      references.map((each) => columns.map((column) => each[column] ?? each.node[column]).join()),
    );
    expect(tables.free).toEqual(references.filter(({ binding }) => !binding).map(({ id }) => id));
  }));

test('bindings', () =>
  inEach((source, tables, { bindings }) => {
    const rows = Array.from({ length: tables.bindingCount }, (_, binding) => {
      const chain = [];
      for (let id = tables.firstTo(binding); id !== -1; id = tables.next(id)) chain.push(id);
      return [tables.nameOf(binding), tables.flagsOf(binding), tables.declarationCount(binding), chain].join();
    });
    expect(rows).toEqual(
      bindings.map((each) =>
        [each.name, each.flags, each.declarations.length, each.references.map(({ id }) => id)].join(),
      ),
    );
  }));

test('what stands around a reference', () =>
  inEach((source, tables, { references }) => {
    const expected = { isTag: [], isShorthand: [], initializesName: [] };
    const at = (test, node) => references.some((each) => each.node === node) && expected[test].push(node.start);
    walk(source.program, (node) => {
      if (isNode(node, 'JSXIdentifier')) at('isTag', node);
      if (isNode(node, 'ObjectExpression'))
        for (const each of node.properties) if (each.shorthand) at('isShorthand', each.value);
      if (!isNode(node, 'VariableDeclarator') || !isNode(node.id, 'Identifier')) return;
      let head = node.init;
      while (isNode(head, 'MemberExpression') && isNode(head.property, 'Identifier', 'PrivateIdentifier', 'Literal'))
        head = head.object;
      if (!isNode(node.init, 'ChainExpression')) at('initializesName', head);
    });
    for (const [question, starts] of Object.entries(expected)) {
      const found = references.filter(({ id }) => tables[question](id)).map(({ node }) => node.start);
      expect(new Set(found), `${question} in ${source.path}`).toEqual(new Set(starts));
    }
  }));

test('imports and exports', () =>
  inEach((source, tables, { imports, exports }) => {
    const rowOf = (keys) => (record) => ({
      ...Object.fromEntries(['id', 'kind', 'name', 'specifier', 'typeOnly', ...keys].map((key) => [key, record[key]])),
      binding: record.local?.id ?? -1,
    });
    expect(tables.imports()).toMatchObject(imports.map(rowOf([])));
    expect(tables.exports()).toEqual(exports.map(rowOf(['fromName'])));
  }));

test('the places of specifiers and names', () => {
  const [source] = SAMPLES;
  const { tables } = source;
  const textsOf = (rows, method) =>
    rows.map((row) => tables[method](row)).map((range) => range && source.textOf(range));
  const named = tables.imports().filter(({ name }) => name !== null);
  expect(textsOf(named, 'takenNameOf')).toEqual(['d', 'T', 'U', '"a b"', 'wasm']);
  expect(textsOf(named, 'literalOf')).toEqual([undefined, '"t"', '"t"', "'s'", "'w'"]);
  expect(named.map(({ isSource }) => isSource)).toEqual([false, false, false, false, true]);
  const exported = tables.exports().filter(({ name }) => name !== null);
  expect(textsOf(exported, 'exportedNameOf')).toEqual(['a', '"c d"', 'all', 'y', 'default', 'typed', 'f', 'T']);
});

test('comments', () =>
  inEach(({ comments, text }, tables) => {
    const offsets = comments.flatMap(({ start, end }) => [start - 1, start, end - 1, end]).concat(0, text.length - 1);
    expect(offsets.map((offset) => tables.isInComment(offset))).toEqual(
      offsets.map((offset) => comments.some(({ start, end }) => start <= offset && offset < end)),
    );
  }));
