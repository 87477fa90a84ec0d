import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { checkAll, checkChange } from '../../src/check/check.ts';
import { SummaryStore } from '../../src/modules/summary-store.ts';
import { contentsOf, graphOf, problemsAfter, problemsOf } from './checking.ts';

const folder = mkdtempSync(join(tmpdir(), 'regraft-cache-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const name = fc.constantFrom('x', 'y');
const specifier = fc.constantFrom('./a', './b', './c', './a', './b', '../b', '@/a', '#p');
const statement = fc.oneof(
  name.map((n) => `export const ${n} = 1;`),
  name.map((n) => `export interface ${n} {}`),
  specifier.map((s) => `export * from '${s}';`),
  fc.tuple(name, name, specifier).map(([n, m, s]) => `export { ${n} as ${m} } from '${s}';`),
  fc.tuple(name, specifier).map(([n, s]) => `export * as ${n} from '${s}';`),
  fc.tuple(name, specifier, fc.nat(999)).map(([n, s, id]) => `import { ${n} as v${id} } from '${s}'; v${id}.x;`),
  fc.tuple(name, specifier).map(([n, s]) => `(await import('${s}')).${n};`),
);
const moduleText = fc.array(statement, { maxLength: 4 }).map((lines) => ['export {};', ...lines].join('\n'));
const edit = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.tuple(
      fc.constantFrom('a.ts', 'b.ts', 'c.ts', 'a/index.ts', 'b.js', 'in/a.ts'),
      fc.option(moduleText),
    ),
  },
  fc
    .constantFrom('./*', './in/*')
    .map((target) => ['tsconfig.json', JSON.stringify({ compilerOptions: { paths: { '@/*': [target] } } })]),
  fc.constantFrom('./a.ts', './c.ts').map((target) => ['package.json', JSON.stringify({ imports: { '#p': target } })]),
);

test('after any sequence of edits, the cached and incremental results equal the cold ones', async () => {
  let alarms = 0;
  const property = fc.asyncProperty(fc.array(edit, { minLength: 8, maxLength: 14 }), async (edits) => {
    let files = {};
    for (const [path, text] of edits) {
      const next = Object.fromEntries(Object.entries({ ...files, [path]: text }).filter(([, each]) => each !== null));
      const store = new SummaryStore(folder);
      const before = graphOf(files, { store });
      const after = before.after(contentsOf({ [path]: text }));
      const introduced = await checkChange(before, after, [path]);
      const all = await checkAll(after, after.modules());
      store.flush();

      expect(all).toEqual(await problemsOf(next));
      expect(introduced).toEqual(await problemsAfter(files, { [path]: text }));
      // The worklist misses no file: what is new in a whole check is what the change is blamed for.
      const keyOf = ({ file, code, line, column }) => `${file}:${line}:${column} ${code}`;
      const hadProblems = new Set((await problemsOf(files)).map(({ file }) => file));
      const inSoundFiles = (found) => found.filter(({ file }) => !hadProblems.has(file)).map(keyOf);
      expect(inSoundFiles(introduced)).toEqual(expect.arrayContaining(inSoundFiles(all)));
      alarms += introduced.length;
      files = next;
    }
  });
  await fc.assert(property, { seed: 7, numRuns: 30 });
  expect(alarms).toBeGreaterThan(100);
});
