import { expect, test } from 'vitest';
import { inRepository } from '../support/sandbox.ts';

// Megabytes of comment make the job large enough for workers, and cost next to nothing to parse.
const padding = `/* ${'x'.repeat(150_000)} */\n`;
const files = Object.fromEntries(
  Array.from({ length: 60 }, (_, i) => [
    `f${i}.js`,
    `import { v${i + 1} } from './f${i + 1}.js';\nexport const v${i} = square(${i % 7 ? 'n' : 'next()'});\n${padding}`,
  ]),
);

test('the result is the same for any number of jobs', () =>
  inRepository(files, async (repo) => {
    const outputs = async (command) => {
      const all = [];
      for (const jobs of [1, 3]) all.push((await repo.shell(`regraft ${command} --no-cache --jobs ${jobs}`)).output);
      return all;
    };
    const [alone, together] = await outputs(`run -p 'square($X)' -r '$X * $X' --dry --format json`);
    expect(JSON.parse(alone).changed).toHaveLength(51);
    expect(JSON.parse(alone).diagnostics).toHaveLength(9);
    expect(together).toBe(alone);

    const [checkedAlone, checkedTogether] = await outputs('check');
    expect(checkedAlone).toContain('f59.js:1:');
    expect(checkedTogether).toBe(checkedAlone);
  }));

test('a large run finds an export under a name that only a barrel gives it', () => {
  const fillers = Array.from({ length: 200 }, (_, i) => [`f${i}.js`, `export const v = ${i};\n`]);
  const sources = {
    'old.js': 'export function load() {}\n',
    'index.js': "export { load as get } from './old.js';\n",
    'use.js': "import { get } from './index.js';\nget(1);\n",
  };
  return inRepository({ ...Object.fromEntries(fillers), ...sources }, async (repo) => {
    expect(await repo.must(`regraft run -p "import { load } from './old.js'; load(1)"`)).toContain('use.js:2:1');
  });
});
