import { expect, test } from 'vitest';
import { BUILT_INS } from '../../codemods/index.ts';
import { testExamples } from '../../src/testing.ts';

for (const [name, load] of Object.entries(BUILT_INS)) {
  await testExamples(name, test);
  test(`${name} has its name, a description and examples`, async () => {
    expect((await load()).default).toMatchObject({
      name,
      description: expect.any(String),
      examples: expect.any(Array),
    });
  });
}
