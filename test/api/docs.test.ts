import { spawnSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { assertExample } from '../../src/testing.ts';
import { inRepository, PROJECT } from '../support/sandbox.ts';

const page = readFileSync(join(PROJECT, 'docs/api.md'), 'utf8');
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'regraft-docs-')));
afterAll(() => rmSync(folder, { recursive: true }));

const examples = [...page.matchAll(/^```ts\n([^]*?)^```\n(?:\n```diff\n([^]*?)^```)?/gm)].map((found, index) => {
  const path = join(folder, `example-${index}.ts`);
  writeFileSync(path, found[1]);
  return { path, diff: found[2], line: page.slice(0, found.index).split('\n').length };
});

/** In a diff on the page, `@@ path` starts a file and `! code` is a finding. */
function exampleOf(diff) {
  const example = { before: {}, after: {}, reports: [] };
  let path = 'a.js';
  for (const line of diff.trimEnd().split('\n')) {
    if (line.startsWith('@@')) path = line.slice(3);
    else if (line.startsWith('!')) example.reports.push(line.slice(2));
    else {
      if (line[0] !== '+') example.before[path] = `${example.before[path] ?? ''}${line.slice(1)}\n`;
      if (line[0] !== '-') example.after[path] = `${example.after[path] ?? ''}${line.slice(1)}\n`;
    }
  }
  return example;
}

test.each(examples)('the example at line $line of docs/api.md runs', async ({ path, diff }) => {
  const { default: exported } = await import(path);
  if (diff) await assertExample(exported, exampleOf(diff));
  else if (exported) await inRepository({ 'src/money.js': 'export var fee = 1;\n' }, ({ root }) => exported(root));
});

test('the examples type-check, and captures have the types of their holes', () => {
  writeFileSync(
    join(folder, 'captures.ts'),
    `import type { Match, Node } from 'regraft';
    declare const captures: Match<'$el.on($EVENT, $_, $$$REST_2, $$$)'>['captures'];
    export const exact: { EVENT: Node; REST_2: Node[] } = captures;
    export const nothingElse: typeof captures = exact;`,
  );
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(join(PROJECT, 'node_modules/@types'), join(folder, 'node_modules/@types'), 'junction');
  const paths = { regraft: [join(PROJECT, 'dist/index.d.ts')] };
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'preserve',
    lib: ['es2023'],
    types: ['node'],
    paths,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const compiler = join(PROJECT, 'node_modules/typescript-7/bin/tsc');
  const { stdout, status } = spawnSync(process.execPath, [compiler, '-p', folder], { encoding: 'utf8' });
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
});

test('every function of the API has an example in its TSDoc, and is on the page', () => {
  const undocumented = readdirSync(join(PROJECT, 'src/api'))
    .filter((name) => name.endsWith('.ts') && name !== 'script.ts')
    .flatMap((name) => readFileSync(join(PROJECT, 'src/api', name), 'utf8').match(/^export interface [^]*?^\}/gm) ?? [])
    .flatMap((body) => [...body.matchAll(/^(.*\n.*\n) {2}(\w+)[(<]/gm)])
    .filter(([, above, name]) => !/^ {3}\* .*\n {3}\*\/\n$/.test(above) || !new RegExp(`[\`.]${name}[\`(]`).test(page))
    .map(([, , name]) => name);
  expect(undocumented).toEqual([]);
});
