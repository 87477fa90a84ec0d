import { describe, expect, test } from 'vitest';
import { ModuleGraph } from '../../src/modules/graph.ts';
import { narrowRules } from '../../src/pattern/narrow-rules.ts';
import { verifyImports } from '../../src/pattern/verify-imports.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';
import { apply, compile, found, rewrites } from './rewriting.ts';

const files = {
  'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }',
  'lib/old.ts': 'export function load(a) {}\nexport const keep = 1;\nexport type Id = 1;\nexport default class Box {}',
  'lib/new.ts': 'export const store = {};\nexport function load(a) {}\nexport type Key = 1;',
  'lib/index.ts': "export { load as get } from './old';\nexport * as old from './old';",
  'lib/ui.ts': "export { render as draw } from 'ui';\nexport * from 'kit';",
  'lib/legacy.cjs': 'exports.load = () => {};',
};
const OLD = "import { load } from './lib/old.js'\n";
const NEW = "import { store } from './lib/new.js'\n";

describe('an import in a pattern matches whatever refers to the export', () => {
  test.each([
    [`${OLD}load($X)`, "import { load as l } from './lib/old'; l(1); load(2)", ['l(1)']],
    [`${OLD}load($X)`, "import * as o from '@/old'; o.load(1); o['load'](2); o.keep(3)", ['o.load(1)', "o['load'](2)"]],
    [`${OLD}load($X)`, "import { get, old } from './lib'; get(1); old.load(2)", ['get(1)', 'old.load(2)']],
    [`${OLD}load($X)`, "const { load: l } = require('./lib/old'); l(1)", ['l(1)']],
    [`${OLD}load($X)`, "require('./lib/old').load(1)", ["require('./lib/old').load(1)"]],
    [`${OLD}load($X)`, "const o = await import('./lib/old'); o.load(1)", ['o.load(1)']],
    [`${OLD}load($X)`, "import o = require('./lib/old'); o.load(1)", ['o.load(1)']],
    [`${OLD}load($X)`, "let o = require('./lib/old'); o = other; o.load(1)", []],
    [`${OLD}load($X)`, "import { load } from './lib/new'; load(1)", []],
    [`${OLD}load($X)`, "import { load } from './lib/old'; (load) => load(1)", []],
    [`${OLD}load`, "import { load } from './lib/old'; f(load, x.load)", ['load']],
    ["import B from './lib/old'\n<B />", "import * as o from './lib/old'; <o.default />", ['<o.default />']],
    ["import type { Id } from './lib/old'\nId[]", "import * as o from './lib/old'; let a: o.Id[]", ['o.Id[]']],
    ["import * as o from './lib/old'\no.load($X)", "import { get } from './lib'; get(1)", ['get(1)']],
    ["import * as o from './lib/old'\no.load($X)", "import * as i from './lib'; i.get(1)", ['i.get(1)']],
    ["import { load } from './lib/legacy.cjs'\nload()", "import l from './lib/legacy.cjs'; l.load()", ['l.load()']],
    ["import { join } from 'node:path'\njoin()", "import p from 'path'; p.join()", ['p.join()']],
    ["import p from 'path'\np.join()", "const { join } = require('node:path'); join()", ['join()']],
    ["import { render } from 'ui'\nrender()", "import { draw } from './lib/ui'; draw()", ['draw()']],
    ["import { tool } from 'kit'\ntool()", "import { tool } from './lib/ui'; tool()", ['tool()']],
  ])('%s in %s', (match, text, expected) => expect(found(match, text, { files })).toEqual(expected));

  test('in the module that declares it', () => {
    const text = 'export function load(a) { load(1) }';
    expect(found(`${OLD}load($X)`, text, { files, path: 'lib/old.ts' })).toEqual(['load(1)']);
  });
});

const row = (before, after, path = 'app/a.ts') => [
  `${OLD}load($X)`,
  `${NEW}store.get($X)`,
  before,
  after,
  { files, path },
];

rewrites('an import in a replacement is supplied', [
  row('import { load } from "../lib/old"\nload(1)\n', 'import { store } from "../lib/new"\nstore.get(1)\n'),
  row("import { load } from '@/old';\nload(1);\n", "import { store } from '@/new';\nstore.get(1);\n"),
  row(
    "import { keep, load } from '@/old';\nload(keep);\n",
    "import { keep } from '@/old';\nimport { store } from '@/new';\nstore.get(keep);\n",
  ),
  row(
    "import { load } from '@/old';\nimport { store as s } from '@/new';\nload(1);\n",
    "import { store as s } from '@/new';\ns.get(1);\n",
  ),
  row(
    "import { load } from '@/old';\nload(1);\n(store) => load(store);\n",
    "import { store as store2 } from '@/new';\nstore2.get(1);\n(store) => store2.get(store);\n",
  ),
  row(
    "const { load } = require('../lib/old');\nload(1);\n",
    "const { store } = require('../lib/new');\nstore.get(1);\n",
    'app/a.cjs',
  ),
  row(
    "import { load } from './old';\nexport const store = { get: (a) => load(a) };\nload(1);\n",
    "import { load } from './old';\nexport const store = { get: (a) => load(a) };\nstore.get(1);\n",
    'lib/new.ts',
  ),
  [
    `${OLD}load`,
    "import { load } from './lib/new.js'\nload",
    "import { load } from './lib/old';\nload(1);\n",
    "import { load } from './lib/new';\nload(1);\n",
    { files },
  ],
  [
    `${OLD}load($X)`,
    'load($X, load)',
    "import { get } from './lib';\nget(1);\n",
    "import { get } from './lib';\nget(1, get);\n",
    { files },
  ],
  [
    "import type { Id } from './lib/old'\nId",
    "import { Key } from './lib/new'\nKey",
    "import type { Id } from './lib/old';\nlet a: Id;\n",
    "import type { Key } from './lib/new';\nlet a: Key;\n",
    { files },
  ],
  [
    'fetch($X)',
    "import { fetch } from 'undici'\nfetch($X)",
    'fetch(1);\n',
    "import { fetch } from 'undici';\n\nfetch(1);\n",
    { rule: { globals: ['fetch'] } },
  ],
  [
    'j($X)',
    "import { join } from 'node:path'\njoin($X)",
    "import p from 'path';\nj(1);\n",
    "import p from 'path';\np.join(1);\n",
  ],
  [
    'use()',
    `${NEW}use({ store })`,
    'let store;\nuse();\n',
    "import { store as store2 } from './lib/new';\n\nlet store;\nuse({ store: store2 });\n",
    { files },
  ],
]);

rewrites('a file without imports follows the module that it gets', [
  [
    'a()',
    "import { load } from './lib/legacy.cjs'\nload()",
    'a();\n',
    "const { load } = require('./lib/legacy.cjs');\n\nload();\n",
    { files, path: 'a.js' },
  ],
]);

rewrites('an import that a rewrite leaves unused is removed', [
  ['log($X);', '', "import { a, b, log } from 'm';\nlog(a);\n", "import { b } from 'm';\n"],
  ['a($X)', '$X', "import { a } from 'm';\na(1);\nf(a);\n", "import { a } from 'm';\n1;\nf(a);\n"],
  ['React.h()', '<a />', "import React from 'react';\nx = React.h();\n", "import React from 'react';\nx = <a />;\n"],
]);

test('a later rule sees the imports that an earlier one supplied', () => {
  const rules = [
    { match: 'a()', replace: "import { b } from 'm'\nb()" },
    { match: "import { b as c } from 'm'\nc()", replace: 'd()' },
  ];
  expect(apply(rules, 'a();\n').text).toBe('d();\n');
});

describe('a large run passes over files that do not name the export', () => {
  const mayMatch = (match, more = {}) => {
    const rule = compile(match);
    return narrowRules([rule], new ModuleGraph(memorySnapshot({ ...files, ...more }))).get(rule).mayMatch;
  };

  test('by any name that a chain of barrels gives it', () => {
    const may = mayMatch(`${OLD}load($X)`, { 'b.js': "import { get } from './lib'; export { get as third }" });
    expect(['load', 'get', 'third', 'keep'].map((name) => may(`import { ${name} } from 'x'`))).toEqual([
      true,
      true,
      true,
      false,
    ]);
  });

  test('also for a package', () => {
    const may = mayMatch("import ui from 'ui'\nui.render()");
    expect(['render', 'draw', 'keep'].map((name) => may(`import { ${name} } from 'x'`))).toEqual([true, true, false]);
  });

  test('but not if it is the default export of any module', () => {
    const may = mayMatch(`${OLD}load($X)`, { 'b.js': "export { load as default } from './lib/old'" });
    expect(may("import any from 'x'")).toBe(true);
  });
});

describe('the imports of a rule are verified', () => {
  const verify = (spec) => () => verifyImports(compile(spec), new ModuleGraph(memorySnapshot(files)));
  const refusal = (message, hint) =>
    expect.objectContaining({ message: expect.stringMatching(message), hint: expect.stringMatching(hint) });

  test('a slip gets a suggestion', () => {
    const replace = "import { stor } from './lib/new.js'\nstor";
    expect(verify({ match: 'a', replace })).toThrow(refusal(/lib\/new.ts, which does not export stor/, /store\?/));
  });

  test('a rule whose old export is gone says what to do', () => {
    expect(verify("import { gone } from './lib/old.js'\ngone()")).toThrow(refusal(/gone/, /remove this rule/));
    expect(verify("import { a } from './lib/gone.js'\na()")).toThrow(refusal(/no file/, /remove this rule/));
    expect(verify("import * as o from './lib/old.js'\no.gone()")).toThrow(/does not export gone/);
  });

  test('a package is taken on trust', () => expect(verify("import { a } from 'absent'\na()")).not.toThrow());
});
