import { expect, test } from 'vitest';
import { dealShards } from '../../src/migrate/deal-shards.ts';
import { mergePlans } from '../../src/migrate/merge-plans.ts';
import { formatPlanFile, parsePlanFile } from '../../src/migrate/plan-file.ts';
import { emptyPlan } from '../../src/plan/plan.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';
import { chargePlan, planOf } from '../support/plans.ts';

const files = { 'a.js': 'pay("😀");\n', 'b.js': 'pay(2);\nold();\n' };
const saved = (plan, name = 'p.json', shard?) => parsePlanFile(formatPlanFile(plan, shard), name);
const share = (index, path, other = {}) =>
  saved(chargePlan({ [path]: files[path] }), `${index}.json`, {
    index,
    count: 2,
    codemods: 'c',
    files: 'f',
    whole: false,
    ...other,
  });
const only = (change) => ({ ...emptyPlan(), changes: [change] });
const created = (path, text = '') => only({ kind: 'create', path, text, rewrites: [] });
const refusals = (plans, now = files) =>
  mergePlans(plans, memorySnapshot(now))
    .refusals?.map(({ code, message }) => `${code}: ${message}`)
    .join('\n');

test('shards merge to the whole plan, in any order and even if one is given twice', () => {
  const plans = [share(2, 'b.js'), share(1, 'a.js'), share(2, 'b.js')];
  expect(mergePlans(plans, memorySnapshot(files))).toEqual({ plan: chargePlan(files) });
});

test('moves, deletions and a new file at a freed path come back as they were', () => {
  const existing = (path) => ({ path, before: files[path], encoding: 'utf-8', rewrites: [] });
  const changes = [
    { kind: 'move', ...existing('a.js'), to: 'c.js', edits: [] },
    { kind: 'create', path: 'a.js', text: 'new', rewrites: [] },
    { kind: 'delete', ...existing('b.js') },
  ];
  expect(mergePlans([saved({ ...emptyPlan(), changes })], memorySnapshot(files)).plan.changes).toEqual(changes);
});

test.each([
  ['pay(9);\n', 'has changed since'],
  ['charge("😀");\n', 'already has its changes'],
  ['pay("😀");\r\n', 'has other line endings'],
])('a plan is stale once its file holds %j', (text, reason) => {
  expect(refusals([saved(chargePlan(files))], { ...files, 'a.js': text })).toContain(
    `stale-plan: p.json is stale: a.js ${reason}`,
  );
});

test('a plan is stale if its file is gone, or the path of its new file is taken', () => {
  expect(refusals([saved(chargePlan(files))], { 'b.js': files['b.js'] })).toContain('a.js is gone');
  expect(refusals([saved(created('a.js'))])).toContain('a.js exists by now');
});

test('missing shards, and shards of different runs, are refused', () => {
  expect(refusals([share(1, 'a.js')])).toMatch(/^incomplete-plan: .* shard 2\/2 is missing\.$/);
  expect(refusals([share(1, 'a.js'), share(2, 'b.js', { files: 'g' })])).toContain('2.json was made with other files');
  expect(refusals([share(1, 'a.js'), share(2, 'b.js', { codemods: 'd' })])).toContain('made with other codemods');
});

test('two plans for one file conflict', () => {
  const other = saved(planOf(files, /old/, 'young'), 'q.json');
  expect(refusals([saved(chargePlan(files)), other])).toMatch(/^conflicting-plans: p.json and q.json .* b.js/);
  expect(refusals([saved(created('c.js', '1')), saved(created('c.js', '2'))])).toContain('conflicting-plans');
});

test.each([
  ['{"format": "regraft-plan", "vers', /cut short/],
  ['null', /not a regraft plan/],
  ['{"format": "regraft-plan", "version": 2}', /version 2/],
  ['{"format": "regraft-plan", "version": 1}', /damaged plan, at changes/],
  ...['../x.js', '/x.js', '.git/config', 'a/.GIT/x', 'C:/x.js', 'a\\..\\..\\x'].map((path) => [
    formatPlanFile(created(path)),
    /not a path inside/,
  ]),
  [formatPlanFile(chargePlan(files)).replace('"start":0', '"start":99'), /out of order/],
])('bad plan file %# is explained', (text, message) => {
  expect(() => parsePlanFile(text, 'p.json')).toThrow(message);
});

test('shards are even in size, and stay much the same when a file is added', () => {
  const sizes = new Map(Array.from({ length: 1000 }, (_, i) => [`f${i}.js`, Math.round(400_000 / (i + 1))]));
  const shardOf = dealShards(sizes, 4);
  const loads = [0, 0, 0, 0];
  for (const [path, size] of sizes) loads[shardOf(path) - 1] += size;
  expect(Math.max(...loads) / Math.min(...loads)).toBeLessThan(1.25);
  const later = dealShards(new Map([['new.js', 5000], ...[...sizes].reverse()]), 4);
  expect([...sizes.keys()].filter((path) => later(path) !== shardOf(path)).length).toBeLessThan(sizes.size / 50);
});

test('a file larger than a share gets a shard to itself', () => {
  const sizes = new Map(Array.from({ length: 200 }, (_, i) => [`f${i}.js`, i === 0 ? 1_000_000 : 100]));
  const shardOf = dealShards(sizes, 3);
  expect([...sizes.keys()].filter((path) => shardOf(path) === shardOf('f0.js'))).toEqual(['f0.js']);
});
