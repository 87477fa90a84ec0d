import { toJsonSchema } from '@valibot/to-json-schema';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { codemodSchema } from '../../src/codemod/codemod-schema.ts';
import { configSchema } from '../../src/codemod/config-schema.ts';

// What JSON cannot hold, such as a function, is left unconstrained.
const [config, codemod] = [configSchema, codemodSchema].map((schema) => toJsonSchema(schema, { errorMode: 'ignore' }));

test.each([
  ['config', config],
  ['codemod', codemod],
])('schemas/%s.json is what the validator says (`npm run schemas` writes it)', async (name, schema) => {
  const text = `${JSON.stringify({ title: `regraft ${name}`, ...schema }, null, 2)}\n`;
  await expect(text).toMatchFileSnapshot(`../../schemas/${name}.json`);
});

test('an editor would accept a good file and mark a misspelt key', () => {
  const ajv = new Ajv({ strict: false });
  const rule = { match: 'pay($X)', inside: { not: { kind: 'function' } } };
  expect(ajv.validate(codemod, { name: 'a', rules: [rule], steps: [{ rename: 'a.js#b', to: 'c' }] })).toBe(true);
  expect(ajv.validate(codemod, { name: 'a', rules: [{ ...rule, replce: '' }] })).toBe(false);
  expect(ajv.validate(config, { codemods: ['a', { use: 'b' }], check: { 'unbound-name': 'off' } })).toBe(true);
  expect(ajv.validate(config, { onFix: 'halt' })).toBe(false);
});
