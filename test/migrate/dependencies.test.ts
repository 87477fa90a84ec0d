import { describe, expect, test } from 'vitest';
import { checkChange } from '../../src/check/check.ts';
import { review } from '../../src/migrate/review.ts';
import { inSequence, splitPlan } from '../../src/migrate/split.ts';
import { ModuleGraph } from '../../src/modules/graph.ts';
import { joinParts } from '../../src/plan/parts.ts';
import { changedPaths, contentsAfter } from '../../src/plan/plan.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';
import { chargePlan, planOf, textsAfter, withSharedImport } from '../support/plans.ts';

function checkOf(files) {
  const graph = new ModuleGraph(memorySnapshot(files), {});
  return (changes, earlier = []) => {
    const before = graph.after(contentsAfter(earlier));
    return checkChange(before, before.after(contentsAfter(changes)), changedPaths(changes));
  };
}

// Every `fee` is a rewrite of its own, so only the check can tell which of them belong together.
const shop = {
  'a/package.json': '{}',
  'b/package.json': '{}',
  'a/client.js': "import { fee } from '../b/barrel.js';\n",
  'a/loner.js': "log('fee');\n",
  'a/second.js': "import * as all from '../b/barrel.js';\nall.fee;\n",
  'b/barrel.js': "export * from './money.js';\n",
  'b/loner.js': "log('fee');\n",
  'b/money.js': 'export const fee = 1;\n',
};
const toll = planOf(shop, /fee/, 'toll');

describe('splitting', () => {
  const split = async (files, plan, by) => {
    const batches = await splitPlan(plan, by, memorySnapshot(files), checkOf(files));
    for (const batch of batches) expect(await checkOf(files)(batch.plan.changes)).toEqual([]);
    expect(joinParts(batches.map((batch) => batch.plan))).toEqual(plan);
    return batches.map((batch) => `${batch.label}: ${changedPaths(batch.plan.changes).join(' ')}`);
  };

  test('an export stays with its clients, and nothing else does', async () => {
    const together = 'a/client.js a/second.js b/money.js';
    expect(await split(shop, toll, 'package')).toEqual(['a: a/loner.js', `a, b: ${together}`, 'b: b/loner.js']);
    expect(await split(shop, toll, 2)).toEqual([`part 1 of 2: ${together}`, 'part 2 of 2: a/loner.js b/loner.js']);
  });

  test('a client stays with a new export that it reaches through a barrel', async () => {
    const files = { ...shop, 'a/second.js': '', 'b/money.js': 'export const fee = 1;\n// more\n' };
    const plan = joinParts([
      planOf({ 'a/client.js': files['a/client.js'], 'b/loner.js': files['b/loner.js'] }, /fee/, 'toll'),
      planOf(files, /\/\/ more/, 'export const toll = 2;'),
    ]);
    expect(await split(files, plan, 1)).toEqual(['part 1 of 2: a/client.js b/money.js', 'part 2 of 2: b/loner.js']);
  });

  test('a batch that fails only after another is committed with the next', async () => {
    const files = {
      'a.js': "import {} from './b.js';\n",
      'b.js': 'export const old = 1;\n',
      'c.js': '// empty\n',
    };
    const batches = [
      { label: 'a', plan: planOf(files, /\{\}/, '{ old }') },
      { label: 'b', plan: planOf(files, /const old/, 'const young') },
      { label: 'c', plan: planOf(files, /empty/, 'void') },
    ];
    expect((await inSequence(batches, checkOf(files))).map(({ label }) => label)).toEqual(['a', 'b; c']);
  });
});

describe('review', () => {
  async function reviewed(files, plan, answers) {
    const seen = [];
    const places = ({ rewrites }) => rewrites.map(({ file, line }) => `${file}:${line}`).join(' ');
    const accepted = await review(plan, checkOf(files), {
      ask: async (offer) => (seen.push(places(offer.plan)), answers.shift()),
      passOver: (part) => seen.push(`passed over ${places(part)}`),
    });
    return { seen, texts: textsAfter(accepted) };
  }
  const files = { 'a.js': '\npay(1);\npay(2);\npay(3);', 'b.js': 'pay(4);', 'c.js': 'pay(5);' };

  test.each([
    [['no', 'file', 'no', 'yes'], { 'a.js': '\npay(1);\ncharge(2);\ncharge(3);', 'c.js': 'charge(5);' }],
    [['yes', 'quit'], { 'a.js': '\ncharge(1);\npay(2);\npay(3);' }],
    [['no', 'no', 'no', 'all'], { 'b.js': 'charge(4);', 'c.js': 'charge(5);' }],
  ])('the answers %j', async (answers, texts) => {
    expect((await reviewed(files, chargePlan(files), answers)).texts).toEqual(texts);
    expect(answers).toEqual([]);
  });

  test('changes that share an edit are offered together', async () => {
    const { seen } = await reviewed(files, withSharedImport(chargePlan(files)), ['no', 'quit']);
    expect(seen).toEqual(['a.js:2 a.js:3 a.js:4', 'b.js:1']);
  });

  test('so are changes that fail the check without each other', async () => {
    const { seen, texts } = await reviewed(shop, toll, ['no', 'all']);
    expect(seen).toEqual(['a/client.js:1 a/second.js:2 b/money.js:1', 'a/loner.js:1']);
    expect(Object.keys(texts)).toEqual(['a/loner.js', 'b/loner.js']);
  });

  test('a change that needs a declined one is left out, even by "all"', async () => {
    const some = { 'a.js': '// more\n', 'b.js': 'pay(1);', 'c.js': "import {} from './a.js';\n", 'd.js': 'export {};' };
    const plan = joinParts([
      planOf({ 'a.js': some['a.js'] }, /\/\/ more/, 'export const x = 1;'),
      chargePlan(some),
      planOf({ 'c.js': some['c.js'] }, /\{\}/, '{ x }'),
    ]);
    const { seen, texts } = await reviewed(some, plan, ['no', 'all']);
    expect(seen).toEqual(['a.js:1', 'b.js:1', 'passed over c.js:1']);
    expect(texts).toEqual({ 'b.js': 'charge(1);' });
  });
});
