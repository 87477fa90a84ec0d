import { expect, test } from 'vitest';
import { summarize } from '../../src/modules/summarize.ts';
import { asPlainClient, summaryAfter } from '../../src/refactor/rename/plain-client.ts';
import { Source } from '../../src/syntax/source.ts';
import { applyEdits } from '../../src/text/edits.ts';
import { inRepository } from '../support/sandbox.ts';
import { realFiles } from '../syntax/samples.ts';
import { take } from './steps.ts';

const IMPORT = "import { fee } from './a';\n";

test.each([
  [true, 'b.ts', `${IMPORT}fee(fee.x, coffee); let t: typeof fee; // the fee`],
  [true, 'b.tsx', `${IMPORT}<p a={fee} />;`],
  [true, 'b.js', `${IMPORT}export const f = () => [fee];`],
  [false, 'b.ts', `${IMPORT}f({ fee });`],
  [false, 'b.ts', `${IMPORT}export { fee };`],
  [false, 'b.ts', `${IMPORT}export default fee;`],
  [false, 'b.ts', `${IMPORT}(toll) => fee;`],
  [false, 'b.ts', String.raw`${IMPORT}(t\u006fll) => fee;`],
  [false, 'b.ts', `${IMPORT}f(fee, (fee) => fee);`],
  [false, 'b.ts', `${IMPORT}f(fee, 'fee');`],
  [false, 'b.ts', `${IMPORT}type fee = 1; f(fee);`],
  [false, 'b.ts', `${IMPORT}eval(code);`],
  [false, 'b.ts', `${IMPORT}import * as ns from './a'; ns.fee;`],
  [false, 'b.ts', "import { fee as mine } from './a';"],
  [false, 'b.js', `${IMPORT}/** @type {typeof fee} */ let f;`],
  [false, 'b.tsx', `/** @jsx fee */ ${IMPORT}<p />;`],
  [false, 'b.tsx', `${IMPORT}<fee.Row />;`],
  [false, 'b.vue', `<script setup>${IMPORT}</script><template>{{ fee }}</template>`],
])('is a plain client: %s, %s, %j', async (isPlain, path, text) => {
  expect(!!asPlainClient(new Source(path, text), 'fee', 'toll')).toBe(isPlain);
  // This takes the step with scouts and without.
  const { changed, diagnostics } = await take(
    { 'a.ts': 'export const fee = 1;', [path]: text },
    { rename: 'a.ts#fee', to: 'toll' },
  );
  expect(path in changed || diagnostics.length > 0).toBe(true);
});

test('the summary that is derived for a plain client is the one that a parse gives', () => {
  let derived = 0;
  for (const [path, text] of realFiles(['src/refactor', 'src/cli'])) {
    const source = new Source(path, text);
    for (const { name } of source.tables.imports().filter((row) => row.name !== null)) {
      const plain = asPlainClient(source, name, 'aNewName');
      const after = plain && summaryAfter(plain, summarize(source), name, 'aNewName');
      if (!after) continue;
      derived++;
      expect(after, `${name} in ${path}`).toEqual(summarize(new Source(path, applyEdits(text, plain.edits))));
    }
  }
  expect(derived).toBeGreaterThan(500);
});

test('in a repository large enough for workers, a rename is the same for any number of them', () => {
  const client = (i) => [`${IMPORT}fee;`, `${IMPORT}f({ fee });`, "import './a';"][i % 3];
  const files = Object.fromEntries(
    Array.from({ length: 1500 }, (_, i) => [`f${i}.ts`, i < 90 ? client(i) : `f(${i});`]),
  );
  return inRepository({ ...files, 'a.ts': 'export const fee = 1;' }, async (repo) => {
    await repo.must('rm f0.ts && cp f3.ts untracked.ts');
    const alone = await repo.must('regraft rename a.ts#fee toll --dry --no-cache --format json --jobs 1');
    expect(JSON.parse(alone).changed).toHaveLength(61);
    expect(await repo.must('regraft rename a.ts#fee toll --dry --format json --jobs 3')).toBe(alone);
    await repo.must('regraft rename a.ts#fee toll && regraft check');
    expect(repo.read('untracked.ts')).toBe("import { toll } from './a';\ntoll;");
  });
});
