import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { interruptedRun } from '../../src/git/interrupted.ts';
import { openRepository } from '../../src/git/repository.ts';
import { undoableRuns, undoLatestRun } from '../../src/git/undo.ts';
import { writePlan } from '../../src/git/write-plan.ts';
import { RegraftError } from '../../src/plan/regraft-error.ts';
import { inRepository } from '../support/sandbox.ts';
import { create, diskOf, edit, move, remove } from './changes.ts';
import { sabotage } from './sabotage.mjs';

const FILES = { 'a.js': 'a', 'b.js': 'b', 'old/c.js': 'c', 'd.js': 'd' };
const CHANGES = [
  edit('a.js', 'a', 'a', 'A'),
  edit('b.js', 'b', 'b', 'B'),
  remove('d.js', 'd'),
  create('e.js', 'e'),
  move('old/c.js', 'new/c.js', 'c'),
];

const stateOf = async (sandbox) => [
  diskOf(sandbox.root),
  await sandbox.must('git ls-files -s; find .git -name "*.lock"'),
];

function fail(name, args) {
  if (name !== 'spawn') throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
  args[1] = ['no-such-command'];
}

/** Runs an action with harm done at its first step, then at its second, until it has no such step. */
async function atEveryStep(harm, action, judge) {
  for (let step = 0; ; step++) {
    const stop = sabotage(step, harm);
    const result = await action().catch((error) => error);
    if (!stop()) return expect(step).toBeGreaterThan(8);
    if (result instanceof Error) expect(result, `step ${step}`).toBeInstanceOf(RegraftError);
    await judge(result, `step ${step}`);
  }
}

test.each([
  ['one call fails', 'work-tree', (name, args, isFirst) => isFirst && fail(name, args)],
  ['one call fails', 'index', (name, args, isFirst) => isFirst && fail(name, args)],
  ['the disk fills up', 'work-tree', (name, args) => /^(?:write|mkdir)/.test(name) && fail(name, args)],
])('if %s at any step of a write to the %s, everything is as it was', (_, target, harm) =>
  inRepository(FILES, async (sandbox) => {
    const repository = await openRepository(sandbox.root);
    const before = await stateOf(sandbox);
    await atEveryStep(
      harm,
      () => writePlan(repository, CHANGES, { target, label: 'test' }),
      async (result, step) => {
        if (result.written) await undoLatestRun(repository);
        expect([await stateOf(sandbox), undoableRuns(repository)], step).toEqual([before, []]);
      },
    );
  }),
);

test('if putting things back fails too, undo does it later', () =>
  inRepository(FILES, async (sandbox) => {
    const repository = await openRepository(sandbox.root);
    const before = diskOf(sandbox.root);
    await atEveryStep(
      fail,
      () => writePlan(repository, CHANGES, { target: 'work-tree', label: 'test' }),
      async (result, step) => {
        if (interruptedRun(repository)) expect(result.hint).toContain('regraft undo');
        await undoLatestRun(repository);
        expect(diskOf(sandbox.root), step).toEqual(before);
      },
    );
  }));

test('an undo that fails at any step changes nothing, and can be tried again', () =>
  inRepository(FILES, async (sandbox) => {
    const repository = await openRepository(sandbox.root);
    const write = () => writePlan(repository, CHANGES, { target: 'work-tree', label: 'test' });
    await write();
    const written = diskOf(sandbox.root);
    await atEveryStep(
      (name, args, isFirst) => isFirst && fail(name, args),
      () => undoLatestRun(repository),
      async (result, step) => {
        if (result.written) await write();
        expect([diskOf(sandbox.root), interruptedRun(repository)], step).toEqual([written, undefined]);
      },
    );
  }));

test('a file that is saved at any step of a write keeps what was saved', () =>
  inRepository(FILES, async (sandbox) => {
    const repository = await openRepository(sandbox.root);
    // Between the last comparison and the rename there is no step at which to look again.
    const save = (name, args, isFirst) =>
      isFirst && !String(args[1]).endsWith('b.js') && appendFileSync(join(sandbox.root, 'b.js'), '!');
    await atEveryStep(
      save,
      () => writePlan(repository, CHANGES.slice(0, 2), { target: 'work-tree', label: 'test' }),
      async ({ written }, step) => {
        expect(sandbox.read('a.js') + sandbox.read('b.js'), step).toMatch(written ? /^AB!?$/ : /^ab!$/);
        sandbox.write(FILES);
      },
    );
  }));

const PRELOAD = `NODE_OPTIONS="--import ${pathToFileURL(join(import.meta.dirname, 'sabotage.mjs'))}"`;
const PROGRAM = {
  'regraft.config.json': '{ "codemods": ["say.json"] }',
  'say.json': '{ "name": "say", "rules": [{ "match": "shout($X)", "replace": "say($X)" }] }',
  'lib/tax.js': 'export const rate = 1;\n',
  'main.js': "import { rate } from './lib/tax.js';\n",
};

test.each([
  ['SIGKILL', 'regraft move lib/tax.js money/tax.js --no-cache'],
  ['SIGKILL', 'regraft hook pre-commit --no-cache'],
  ['SIGINT', 'regraft hook pre-commit --no-cache'],
])('after %s at any step of `%s`, nothing is lost', (signal, command) =>
  inRepository(PROGRAM, async (sandbox) => {
    await sandbox.must("echo 'shout(1);' >> main.js && git add -A && echo 'draft();' >> main.js");
    const repository = await openRepository(sandbox.root);
    const before = await stateOf(sandbox);
    let interruptions = 0;
    for (let step = 0; ; step++) {
      const { output, status } = await sandbox.shell(`SABOTAGE=${signal}:${step} ${PRELOAD} ${command}`);
      if (!output.includes('sabotaged')) {
        expect([status, step > 8], output).toEqual([0, true]);
        break;
      }
      if (interruptedRun(repository)) {
        if (++interruptions === 1) {
          expect((await sandbox.shell('regraft check')).output).toContain('regraft undo');
          expect(await sandbox.shell('regraft run')).toMatchObject({
            status: 2,
            stderr: expect.stringContaining('interrupted'),
          });
        }
      } else if (undoableRuns(repository).length === 0) expect(await stateOf(sandbox), `step ${step}`).toEqual(before);
      await undoLatestRun(repository);
      expect(await stateOf(sandbox), `step ${step}`).toEqual(before);
    }
    expect(interruptions > 0).toBe(signal === 'SIGKILL');
  }),
);
