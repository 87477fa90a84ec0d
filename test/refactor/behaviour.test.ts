import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { RegraftError } from '../../src/plan/regraft-error.ts';
import { attempt } from './attempt.ts';
import { randomProgram, seeded } from './random-programs.ts';
import { randomSteps } from './random-steps.ts';

/** `SEEDS=500-900` looks further. */
const [FIRST, LAST] = (process.env.SEEDS ?? '1-30').split('-').map(Number);

// What `log` gives depends on how often it was called, so a change in the order of effects shows in the values too.
const RUNNER = `
const outputs = [];
for (let index = 0; index < process.argv[2]; index++) {
  const output = [];
  globalThis.log = (value) => output.push(String(value)) % 7;
  await import('./' + index + '/main.js').catch((error) => output.push('threw ' + error));
  outputs.push(output.join(' '));
}
console.log(JSON.stringify(outputs));
`;

/** Has one Node process load all the programs. */
function outputsOf(programs: Record<string, string | undefined>[]): string[] {
  const folder = mkdtempSync(join(tmpdir(), 'regraft-behaviour-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [index, files] of programs.entries()) {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, `${index}`, path)), { recursive: true });
      if (text !== undefined) writeFileSync(join(folder, `${index}`, path), text);
    }
  }
  writeFileSync(join(folder, 'run.mjs'), RUNNER);
  const args = [join(folder, 'run.mjs'), String(programs.length)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8', maxBuffer: Infinity }));
}

test('a refactoring keeps what a program does, or refuses', { timeout: 300_000 }, async () => {
  const originals: Record<string, string>[] = [];
  const results: { seed: number; step: object; changed: object; problems: string[] }[] = [];
  const tallies: Record<string, { tried: number; done: number }> = {};
  for (let seed = FIRST; seed <= LAST; seed++) {
    const random = seeded(seed);
    const files = randomProgram(random);
    originals.push(files);
    for (const [kind, step] of Object.entries(randomSteps(files, random))) {
      if (!step) continue;
      const tally = (tallies[kind] ??= { tried: 0, done: 0 });
      tally.tried++;
      const { changed = {}, problems = [] } = await attempt(files, step).catch((thrown) => {
        if (thrown instanceof RegraftError) return {};
        throw new Error(`Seed ${seed}: ${JSON.stringify(step)}`, { cause: thrown });
      });
      if (Object.keys(changed).length === 0) continue;
      tally.done++;
      results.push({ seed, step, changed, problems: problems.map(({ message }) => message) });
    }
  }

  const before = outputsOf(originals);
  expect(before.filter((output) => output === '' || output.includes('threw'))).toEqual([]);
  const after = outputsOf(results.map(({ seed, changed }) => ({ ...originals[seed - FIRST], ...changed })));
  const failures = results
    .map((result, index) => ({
      ...result,
      files: originals[result.seed - FIRST],
      before: before[result.seed - FIRST],
      after: after[index],
    }))
    .filter((result) => result.after !== result.before || result.problems.length > 0);
  expect(failures.slice(0, 1)).toEqual([]);

  const tried = Object.values(tallies).reduce((sum, tally) => sum + tally.tried, 0);
  expect(results.length / tried).toBeGreaterThan(0.5);
  expect(Object.keys(tallies).filter((kind) => tallies[kind].done === 0)).toEqual([]);
});
