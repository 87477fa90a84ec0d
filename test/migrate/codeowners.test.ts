import { expect, test } from 'vitest';
import { readCodeowners } from '../../src/migrate/codeowners.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';

const ownersIn = (lines) => readCodeowners(memorySnapshot({ '.github/CODEOWNERS': lines.join('\r\n') }));

test.each([
  ['x.css', '@all'],
  ['deep/x.js', '@a @js'],
  ['apps/x.js', '@apps'],
  ['lib/apps/x.css', '@all'],
  ['apps/free/x.js', ''],
  ['docs/x.js', '@docs'],
  ['docs/deep/x.css', '@all'],
  ['app/[id]/x.js', '@route'],
  ['my dir/x.js', '@space'],
])("GitHub's rules give %s to %s", (path, owners) => {
  const ownersOf = ownersIn([
    '# a comment',
    '* @all',
    '*.js @js @a # why',
    '/apps/ @apps',
    '/apps/free',
    'docs/* @docs',
    'app/[id]/ @route',
    'my\\ dir/ @space',
  ]);
  expect(ownersOf(path).join(' ')).toBe(owners);
});

test("each of GitLab's sections adds its owners", () => {
  const ownersOf = ownersIn(['* @all', '^[Front end][2] @web', 'ui/', 'ui/b.js @b', '!ui/c.js']);
  expect(['ui/a.js', 'ui/b.js', 'ui/c.js'].map(ownersOf)).toEqual([['@all', '@web'], ['@all', '@b'], ['@all']]);
});
