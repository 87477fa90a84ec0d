import { expect, test } from 'vitest';
import { defineCodemod, openSession, RegraftError, transformSource } from '../../src/index.ts';
import { assertExample, testExamples } from '../../src/testing.ts';
import { inRepository } from '../support/sandbox.ts';

const charge = defineCodemod({
  name: 'charge',
  rules: [{ match: 'pay($X)', replace: 'charge($X)' }],
  examples: [{ before: 'pay(<number>n)', after: 'charge(<number>n)' }],
});

await testExamples(charge, test);

test('assertExample rejects with a diff', async () => {
  await expect(assertExample(charge, { before: 'pay(1)', after: 'bill(1)' })).rejects.toThrow('+charge(1)');
});

test('transformSource gives the text and the findings', async () => {
  expect(await transformSource('\ufeffpay(1);', charge)).toEqual({
    text: '\ufeffcharge(1);',
    changed: true,
    diagnostics: [],
  });
  expect(await transformSource('pay(', charge)).toMatchObject({
    changed: false,
    diagnostics: [{ code: 'syntax-error' }],
  });
  await expect(transformSource('', { name: 'x', rulse: [] })).rejects.toThrow(RegraftError);
});

const shop = {
  'money.js': 'export const fee = pay(1);\n',
  'shop.js': "import { fee } from './money.js';\nuse(fee);\n",
};

test('a session builds one plan from several changes, and writes it', () =>
  inRepository(shop, async (repo) => {
    const session = await openSession({ cwd: repo.root });
    expect((await session.apply(charge)).changed).toEqual(['money.js']);
    await session.refactor({ rename: 'money.js#fee', to: 'toll' });
    await session.edit((project) => project.create('more.js', 'pay(2);\n'));
    await session.apply(charge, { files: ['more.js'] });
    expect(session.read('money.js')).toBe('export const toll = charge(1);\n');
    expect(session.diff()).toContain('+use(toll);');
    expect(await session.check()).toEqual([]);
    expect(await repo.must('git status --porcelain')).toBe('');

    expect(await session.write()).toEqual({
      written: true,
      changed: ['money.js', 'more.js', 'shop.js'],
      diagnostics: [],
    });
    expect(repo.read('more.js')).toBe('charge(2);\n');
    expect(session.plan().changes).toEqual([]);
  }));

test('a session does not write what fails the check', () =>
  inRepository(shop, async (repo) => {
    const session = await openSession({ cwd: repo.root });
    await session.edit((project) => project.delete('money.js'));
    expect(await session.write()).toMatchObject({ written: false, diagnostics: [{ code: 'unresolved-module' }] });
    expect(repo.read('money.js')).toBe(shop['money.js']);
  }));

test('calls that are not awaited take their turns', () =>
  inRepository(shop, async (repo) => {
    const session = await openSession({ cwd: repo.root });
    const bill = { name: 'bill', rules: [{ match: 'charge($X)', replace: 'bill($X, 2)' }] };
    const calls = [
      session.apply(charge),
      session.apply('absent'),
      session.apply(bill, { files: 'money.js' }),
      session.write(),
    ];
    const outcomes = await Promise.allSettled(calls);
    expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled', 'fulfilled']);
    expect(repo.read('money.js')).toBe('export const fee = bill(1, 2);\n');
  }));
