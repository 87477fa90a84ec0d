import { expect, test } from 'vitest';
import { formatBaseline, parseBaseline } from '../../src/enforce/baseline-file.ts';
import { applyBaseline, updateBaseline } from '../../src/enforce/baseline.ts';
import { formatPlace } from '../../src/plan/diagnostic.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';
import { chargePlan, textsAfter, withSharedImport } from '../support/plans.ts';

const everything = () => true;
const baselineOf = (files, old = [], covers = everything) =>
  formatBaseline(updateBaseline(chargePlan(files), old, memorySnapshot(files), covers));
const judge = (old, now, plan = chargePlan(now)) =>
  applyBaseline(plan, parseBaseline(baselineOf(old), 'b'), memorySnapshot(now), everything);

test.each([
  ['lines move', 'pay(1);\n', '// more\n\n  pay(1);\n', []],
  ['the code is formatted anew', "pay('a', b);\n", 'pay(\r\n  "a",\r\n  b,\r\n)\r\n', []],
  ['the rest of the line changes', 'a = pay(1);\n', 'b = pay(1);\n', []],
  ['another finding comes', 'pay(1);\n', 'pay(2);\npay(1);\n', ['a.js:1:1']],
  ['one is exchanged for another', 'pay(1);\n', 'pay(2);\n', ['a.js:1:1']],
  ['a copy comes', 'pay(1);\npay(1);\n', 'pay(1);\npay(1);\npay(1);\n', ['a.js:3:1']],
  ['an equal match comes above the old one', 'a = pay(1);\n', 'b = pay(1);\na = pay(1);\n', ['a.js:1:5']],
])('what is new when %s', (_, before, after, fresh) => {
  expect(judge({ 'a.js': before }, { 'a.js': after }).plan.rewrites.map(formatPlace)).toEqual(fresh);
});

test('findings follow a renamed file, but do not excuse a copy of it', () => {
  const old = { 'a.js': 'pay(1);' };
  expect(judge(old, { 'b.js': 'pay(1);' }).plan.rewrites).toEqual([]);
  expect(judge(old, { ...old, 'b.js': 'pay(1);' }).plan.rewrites.map(formatPlace)).toEqual(['b.js:1:1']);
});

test('only the new finding is fixed, and the rest are counted', () => {
  const { plan, tallies } = judge({ 'a.js': 'pay(1); pay(2); pay(3);' }, { 'a.js': 'pay(1); pay(4); pay(3);' });
  expect(textsAfter(plan)).toEqual({ 'a.js': 'pay(1); charge(4); pay(3);' });
  expect(tallies).toEqual([{ name: 'charge', remaining: 2, fixed: 1 }]);
});

test('an old finding that shares an edit with a new one is fixed with it', () => {
  const now = { 'a.js': '\npay(1); pay(2);' };
  const { plan, entangled } = judge({ 'a.js': 'pay(1);' }, now, withSharedImport(chargePlan(now)));
  expect(textsAfter(plan)).toEqual({ 'a.js': 'import "x";\n\ncharge(1); charge(2);' });
  expect([...entangled]).toEqual(['charge@a.js:2:1']);
});

test('an update keeps the entries of files that were not looked at, once', () => {
  const files = { 'a.js': 'pay(1);', 'b.js': 'pay(2);' };
  const old = parseBaseline(baselineOf(files), 'b');
  const onlyA = ({ file }) => file === 'a.js';
  expect(baselineOf({ 'a.js': '', 'b.js': '' }, old, onlyA)).toBe(baselineOf({ 'b.js': 'pay(2);' }));
  expect(baselineOf(files, old, onlyA)).toBe(baselineOf(files));
});

test('the file is sorted, takes odd names, and survives CRLF and a union merge', () => {
  const text = baselineOf({ 'z.js': 'pay(1);\npay(1);', '# é\n%.js': 'pay(1);' });
  expect(text).toMatch(/^# regraft baseline, version 1.*\n\n%23%20é%0A%25.js charge \S+\n\nz.js charge \S+ x2\n$/);
  expect(formatBaseline(parseBaseline((text + text).replaceAll('\n', '\r\n'), 'b'))).toBe(text);
  expect(parseBaseline(text, 'b')[0].file).toBe('# é\n%.js');
});

test.each([
  ['# regraft baseline, version 2\n', /version 2/],
  ['{}', /does not start as/],
  ['# regraft baseline, version 1\n<<<<<<< HEAD\n', /b:2: a merge conflict/],
])('a bad baseline is explained: %j', (text, message) => {
  expect(() => parseBaseline(text, 'b')).toThrow(message);
});
