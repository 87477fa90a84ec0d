import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { CodeCache } from '../../src/launch/code-cache.ts';

let folder;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'regraft-bytecode-'));
  writeFileSync(join(folder, 'script.js'), '(function (reached, milestone) { reached[milestone] = 1; })');
});
afterEach(() => rmSync(folder, { recursive: true, force: true }));

/** Starts the script, has it reach one milestone, and says whether that was worth saving. */
function run(milestone, name = 'cache') {
  const cache = new CodeCache(join(folder, 'script.js'), join(folder, name));
  cache.script.runInThisContext()(cache.reached, milestone);
  const { isWorthSaving } = cache;
  if (isWorthSaving) cache.save();
  expect(cache.isWorthSaving).toBe(false);
  return isWorthSaving;
}

test('the cache settles, and grows again when a run reaches a new milestone', () => {
  expect([0, 0, 0, 0].map((milestone) => run(milestone))).toEqual([true, true, false, false]);
  expect([1, 0, 1].map((milestone) => run(milestone))).toEqual([true, false, false]);
});

test('later runs are sampled, but not for ever', ({ onTestFinished }) => {
  onTestFinished(() => void vi.useRealTimers());
  while (run(0));
  const hourly = Array.from({ length: 30 }, () => {
    vi.setSystemTime(Date.now() + 3_600_000);
    return [run(0), run(0)];
  });
  expect([hourly[0], hourly.at(-1)]).toEqual([
    [true, false],
    [false, false],
  ]);
});

test('a damaged cache is made anew', () => {
  while (run(0));
  const bytes = readFileSync(join(folder, 'cache'));
  bytes[bytes.length - 20] ^= 1;
  writeFileSync(join(folder, 'cache'), bytes);
  expect(run(0)).toBe(true);
});

test('a cache that cannot be written is no error', () => {
  expect([run(0, 'script.js/cache'), run(0, 'script.js/cache')]).toEqual([true, true]);
});
