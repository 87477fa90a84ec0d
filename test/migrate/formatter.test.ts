import { expect, test } from 'vitest';
import { formatterCommand } from '../../src/migrate/formatter-command.ts';
import { formatPlan } from '../../src/migrate/formatter.ts';
import { chargePlan, planOf, textsAfter } from '../support/plans.ts';
import { PROJECT } from '../support/sandbox.ts';

const format = (plan, formatter) => formatPlan(plan, { formatter, root: PROJECT, folder: PROJECT });

test('an installed formatter formats the new text, and no shell sees the name of the file', async () => {
  const path = "a b'; $(exit 1).ts";
  const plan = await format(chargePlan({ [path]: 'pay( 1 )\nlet  x\n' }), 'npx oxfmt --write');
  expect(textsAfter(plan)).toEqual({ [path]: 'charge(1);\nlet x;\n' });
  expect(plan.rewrites).toHaveLength(1);
});

test.each([
  ['prettier', ['--stdin-filepath={file}']],
  ['pnpm exec prettier --write {file} --config "a b.json"', ['--config', 'a b.json', '--stdin-filepath={file}']],
  ['prettier --stdin-filepath {file}', ['--stdin-filepath', '{file}']],
  ['./node_modules/.bin/oxfmt', ['--stdin-filepath={file}']],
  ['npx -y prettier --cache --write src lib --tab-width 4 "**/*.js"', ['--tab-width', '4', '--stdin-filepath={file}']],
  ['yarn biome format --write src', ['format', '--stdin-file-path={file}']],
  ['biome', ['format', '--stdin-file-path={file}']],
  ['biome check --write', ['check', '--write', '--stdin-file-path={file}']],
  [
    ['dprint', 'fmt', '--stdin', '{file}'],
    ['fmt', '--stdin', '{file}'],
  ],
])('%j reads standard input', (setting, args) => {
  expect(formatterCommand(setting, '/').args).toEqual(args);
});

test.each([
  ['no-such-formatter', /failed on a.js: it is not installed/],
  ['false', /ended with 1/],
  ['true', /printed "", which is not the file's code/],
  ['echo done', /printed "done\\n"/],
  ['echo "pay(first, second);"', /lacks the rewrite/],
  ['cat | cat', /without a shell/],
])('the formatter %j stops the run', async (formatter, message) => {
  await expect(format(chargePlan({ 'a.js': 'pay(first, second);\n' }), formatter)).rejects.toThrow(message);
});

test('text that does not parse is left for the check to report', async () => {
  const plan = planOf({ 'a.js': 'pay(1);' }, /pay/, '((');
  expect(await format(plan, 'false')).toEqual(plan);
});
