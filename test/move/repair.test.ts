import { describe, expect, test } from 'vitest';
import { checkChange } from '../../src/check/check.ts';
import { ModuleGraph } from '../../src/modules/graph.ts';
import { textAfter } from '../../src/plan/plan.ts';
import { RepairPlan } from '../../src/refactor/repair/repair-plan.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';

/** The files that a repair changes after some edits by hand. A repair that changes any must leave no problem. */
async function repairOf(files, edits) {
  const edited = Object.fromEntries(Object.entries({ ...files, ...edits }).filter(([, text]) => text !== null));
  const [before, after] = [files, edited].map((each) => new ModuleGraph(memorySnapshot(each)));
  const paths = Object.keys(edits);
  const losses = (await checkChange(before, after, paths)).flatMap(({ lost }) => lost ?? []);
  expect(losses).not.toEqual([]);
  const repairs = new RepairPlan({ before, after, paths, moved: new Map() });
  await repairs.followExports(losses);
  const changed = Object.fromEntries(repairs.plan().changes.map((change) => [change.path, textAfter(change)]));
  const repaired = new ModuleGraph(memorySnapshot({ ...edited, ...changed }));
  const problems = await checkChange(before, repaired, [...paths, ...Object.keys(changed)]);
  expect(problems.length === 0).toBe(Object.keys(changed).length > 0);
  return changed;
}

const CLIENT = { 'c.ts': "import { fee } from './a';\n" };
const FEE = 'export const fee = (n) => n * 2;\n';
const TOLL = 'export const toll = (n) => n * 2;\n';

describe('the same declaration', () => {
  test.each([
    [
      'in another layout',
      'export function fee(n) { return n; }',
      '/** New. */\nfunction toll(m) {\n  return (m)\n}\nexport { toll }',
    ],
    ['that calls itself', 'export const fee = () => fee();', 'export const toll = () => toll();'],
    [
      'with overloads',
      'export function fee(a: 1): 1;\nexport function fee(a) {}',
      'export function toll(a: 1): 1;\nexport function toll(a) {}',
    ],
    ['of a type', 'export interface fee { next: fee }', 'export interface toll { next: toll }'],
    ['whose helper is renamed too', 'const a = 1;\nexport const fee = a;', 'const b = 1;\nexport const toll = b;'],
    ['in a destructuring', 'export const [fee, x] = y;', 'export const [toll, x] = y;'],
    ['in a list, whatever else changes', 'const a = 1;\nexport { a as fee };', 'const a = 2;\nexport { a as toll };'],
    [
      'next to an equal one that is old',
      `${FEE}export const z = (n) => n * 2;`,
      `${TOLL}export const z = (n) => n * 2;`,
    ],
  ])('%s', async (_, old, now) => {
    expect(await repairOf({ 'a.ts': old, ...CLIENT }, { 'a.ts': now })).toEqual({
      'c.ts': "import { toll } from './a';\n",
    });
  });

  test.each([
    ['another body', FEE, { 'a.ts': TOLL.replace('2', '3') }],
    [
      'another helper',
      'const a = 1, b = 2;\nexport const fee = a;',
      { 'a.ts': 'const a = 1, b = 2;\nexport const toll = b;' },
    ],
    [
      'another import',
      "import { min } from 'm';\nexport const fee = min;",
      { 'a.ts': "import { max } from 'm';\nexport const toll = max;" },
    ],
    [
      'a namesake of its helper',
      'const k = 1;\nexport const fee = k;',
      { 'a.ts': 'export {};', 'b.ts': 'const k = 2;\nexport const toll = k;' },
    ],
    ['two heirs', FEE, { 'a.ts': TOLL, 'b.ts': TOLL.replace('toll', 'levy') }],
    ['two that are gone', FEE + FEE.replace('fee', 'levy'), { 'a.ts': TOLL }],
    ['one that was there all along', `${FEE}const toll = (n) => n * 2;`, { 'a.ts': TOLL }],
  ])('is not guessed from %s', async (_, old, edits) => {
    expect(await repairOf({ 'a.ts': old, ...CLIENT }, edits)).toEqual({});
  });
});

describe('a rename', () => {
  test('reaches every kind of client, and the uses left in its own module', async () => {
    const files = {
      'a.js': `${FEE}fee(1);\n`,
      'all.js': "export { fee } from './a.js';\n",
      'c.js': "import { fee } from './all.js';\nconst toll = fee;\n",
      'd.js': "import * as a from './a.js';\nconst { fee } = await import('./a.js');\nuse({ fee }, a.fee);\n",
    };
    expect(await repairOf(files, { 'a.js': `${TOLL}fee(1);\n` })).toEqual({
      'a.js': `${TOLL}toll(1);\n`,
      'all.js': "export { toll } from './a.js';\n",
      'c.js': "import { toll as fee } from './all.js';\nconst toll = fee;\n",
      'd.js': "import * as a from './a.js';\nconst { toll } = await import('./a.js');\nuse({ fee: toll }, a.toll);\n",
    });
  });

  test('a client that uses the new name already gets it imported, unless it was a global there', async () => {
    const client = "import { fee } from './a.js';\nfee(1); use(fee);\n";
    const files = { 'a.js': FEE, 'c.js': client, 'd.js': `${client}toll();\n` };
    expect(await repairOf(files, { 'a.js': TOLL, 'c.js': client.replace('fee(', 'toll(') })).toEqual({
      'c.js': client.replaceAll('fee', 'toll'),
      'd.js': files['d.js'].replace('{ fee }', '{ toll as fee }'),
    });
  });

  test('of a function that still calls itself by its old name', async () => {
    const a = 'export const fee = (n) => fee(n - 1);';
    expect(await repairOf({ 'a.ts': a, ...CLIENT }, { 'a.ts': a.replace('fee', 'toll') })).toMatchObject({
      'a.ts': a.replaceAll('fee', 'toll'),
    });
  });

  test('a global of the old name is left alone', async () => {
    const a = 'const toll = () => fee();\nexport { toll as fee };';
    const changed = await repairOf({ 'a.ts': a, ...CLIENT }, { 'a.ts': a.replace(' as fee', '') });
    expect(Object.keys(changed)).toEqual(['c.ts']);
  });

  test('a barrel that has the new name for something else keeps the old one', async () => {
    const files = { 'a.js': FEE, 'all.js': "export { fee } from './a.js';\nexport const toll = 1;\n" };
    expect(await repairOf(files, { 'a.js': TOLL })).toEqual({
      'all.js': "export { toll as fee } from './a.js';\nexport const toll = 1;\n",
    });
  });

  test('made in a barrel, or as far as a barrel', async () => {
    const files = { 'b.ts': FEE, 'a.ts': "export { fee } from './b';", ...CLIENT };
    const expected = { 'c.ts': "import { toll } from './a';\n" };
    expect(await repairOf(files, { 'a.ts': "export { fee as toll } from './b';" })).toEqual(expected);
    expect(await repairOf(files, { 'b.ts': TOLL, 'a.ts': "export { toll } from './b';" })).toEqual(expected);
  });

  test.each(['exports.fee = () => 1;', 'module.exports = { fee() {} };'])('in CommonJS: %s', async (old) => {
    const files = { 'a.cjs': old, 'c.cjs': "require('./a.cjs').fee();" };
    expect(await repairOf(files, { 'a.cjs': old.replace('fee', 'toll') })).toEqual({
      'c.cjs': "require('./a.cjs').toll();",
    });
  });

  test('to the default export', async () => {
    const edits = { 'a.ts': 'export default function fee() {}' };
    expect(await repairOf({ 'a.ts': 'export function fee() {}', ...CLIENT }, edits)).toEqual({
      'c.ts': "import fee from './a';\n",
    });
  });
});

describe('a move', () => {
  const REST = "export const z = () => fee('z');\n";

  test('leads clients, barrels and the old module to the new one', async () => {
    const files = {
      'a.ts': FEE + REST,
      'all.ts': "export * from './a';\n",
      'd.ts': "import { fee } from './all';",
      ...CLIENT,
    };
    expect(await repairOf(files, { 'a.ts': REST, 'b.ts': FEE })).toEqual({
      'a.ts': `import { fee } from './b';\n\n${REST}`,
      'all.ts': "export * from './a';\nexport { fee } from './b';\n",
      'c.ts': "import { fee } from './b';\n",
    });
  });

  test('equal constants follow their names, out of a file that is gone', async () => {
    const both = 'export const fee = 0;\nexport const rate = 0;\n';
    const files = { 'a.ts': both, 'b.ts': 'export {};', 'c.ts': "import { fee, rate } from './a';\n" };
    expect(await repairOf(files, { 'a.ts': null, 'b.ts': both })).toEqual({
      'c.ts': "import { fee, rate } from './b';\n",
    });
  });

  test('under another name', async () => {
    expect(await repairOf({ 'a.ts': FEE, ...CLIENT }, { 'a.ts': 'export {};', 'b.ts': TOLL })).toEqual({
      'c.ts': "import { toll as fee } from './b';\n",
    });
  });
});
