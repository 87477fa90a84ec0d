import { describe, expect, test } from 'vitest';
import { changesOf, refusalsOf, take } from './steps.ts';

const FEE = { rename: 'a.js#fee', to: 'toll' };
const A = { 'a.js': 'export const fee = 1;\n' };

/**
 * In these files `«fee»` marks what becomes `toll`, and `«old|new»` any other change. The rename must make just those
 * changes, and renaming back must restore every byte.
 */
async function renames(marked, target = `${Object.keys(marked)[0]}#fee`, to = 'toll') {
  const fill = (pick) =>
    Object.fromEntries(
      Object.entries(marked).map(([path, text]) => [path, text.replace(/«(.*?)(?:\|(.*?))?»/g, pick)]),
    );
  const [before, after] = [fill((_, old) => old), fill((_, _old, fresh) => fresh ?? to)];
  expect({ ...before, ...(await changesOf(before, { rename: target, to })) }).toEqual(after);
  const [from] = target.match(/\w+$/);
  if (target.includes('#'))
    expect((await take(after, { rename: target.replace(/\w+$/, to), to: from })).after).toEqual(before);
}

describe('within a file', () => {
  test('keys stay, and shorthands are spelled out', () =>
    renames({
      'a.js':
        'let { fee«|: toll» = 1 } = x;\n({ fee«|: toll» } = { fee«|: toll», other: «fee» }); y.fee; { let fee; fee++; }',
    }));

  test('overloads and merged declarations', () =>
    renames({
      'a.ts': `export function «fee»(a: 1): void;\nexport function «fee»(a) {}\nexport namespace «fee» { export type T = typeof «fee» }\nexport interface «fee» {}\nlet t: «fee».T;`,
    }));

  test('a parameter and a type parameter', async () => {
    await renames(
      { 'a.ts': 'function f(«fee»: 1): void;\nfunction f(«fee»?: unknown): «fee» is 1 { return !«fee»; }' },
      'a.ts#f.fee',
    );
    await renames({ 'a.ts': 'class A { m(«fee»: 1): void; m(«fee») {} n(fee) {} }' }, 'a.ts#A.m.fee');
    await renames({ 'a.ts': 'type F<«T»> = «T»[];\ntype G<T> = T;' }, 'a.ts#F.T', 'Item');
    await renames({ 'a.js': 'class Cart { total(«fee») { return «fee»; } }' }, 'a.js#Cart.total.fee');
  });

  test('a position at a use, at the end of a name or at a keyword', async () => {
    for (const column of [1, 7, 10, 16]) await renames({ 'a.js': 'const «fee» = 1; «fee»;' }, `a.js:1:${column}`);
  });

  test('both tags of a component', () =>
    renames({ 'a.jsx': 'const «Fee» = f; <«Fee» Fee><«Fee».X /></«Fee»>;' }, 'a.jsx#Fee', 'Toll'));

  test('an import gets an alias, and its module stays as it is', () =>
    renames({ 'b.js': "import { fee«| as toll» } from './a.js';\n«fee»;", ...A }));

  test('a default export keeps the names that clients gave it', () =>
    renames({ 'a.js': 'export default function «fee»() {}', 'b.js': "import fee from './a.js';\nfee();" }));

  test('a private parameter property', () =>
    renames(
      { 'a.ts': 'class A { constructor(private «fee» = 1) { «fee»; } m() { return () => this.«fee»; } }' },
      'a.ts#A.fee',
    ));

  test('JSDoc types are code in JavaScript', async () => {
    await renames(
      { 'a.js': '/** A Fee. @type {Map<«Fee», { Fee: x.Fee }>} {@link Fee} */\nlet a;\nclass «Fee» {}' },
      'a.js#Fee',
      'Toll',
    );
    await renames(
      { 'a.js': '/** The fee. @param {number} [«fee»] */\nexport const f = («fee») => «fee»;' },
      'a.js#f.fee',
    );
  });
});

describe('across modules', () => {
  test('imports, re-exports and qualifiers', () =>
    renames({
      'a.ts': 'const «fee» = 1;\nexport { «fee», «fee» as cost };\nexport default «fee»;',
      'named.ts': "export { «fee», «fee» as price } from './a';\nexport * as money from './a';",
      'again.ts': "import { «fee» } from './named';\nexport { «fee» };",
      'star.ts': "export * from './again';\nexport * from './named';",
      'main.ts': `import { «fee», price, money } from './star';
        import { «fee» as mine, cost } from './a';
        import * as all from './star';
        type T = typeof all.«fee» | typeof import('./a').«fee»;
        use({ fee«|: toll» }, money.«fee», all.money["«fee»"], all?.«fee»);
        { const { «fee», «fee»: other } = all; «fee»; }
        import('./a').then((m) => m.«fee»);`,
    }));

  test('a barrel that hides the name behind its own', async () => {
    const files = {
      ...A,
      'b.js': "export * from './a.js';\nexport const fee = 2;",
      'c.js': "import { fee } from './b.js';",
    };
    expect(Object.keys(await changesOf(files, FEE))).toEqual(['a.js']);
  });

  test('a type, though its namespace escapes', () =>
    renames(
      {
        'a.ts': 'export interface «Fee» {}\nexport const x = 1;',
        'b.ts': "import * as a from './a';\nlet f: a.«Fee» = use(a);",
      },
      'a.ts#Fee',
      'Toll',
    ));

  test('a qualified JSX tag', () =>
    renames(
      { 'a.jsx': 'export const «Fee» = 1;', 'b.jsx': "import * as a from './a.jsx';\n<a.«Fee»>x</a.«Fee»>;" },
      'a.jsx#Fee',
      'Toll',
    ));

  test('from a barrel, or from a use in a client', async () => {
    const files = {
      'a.js': 'export const «fee» = 1;',
      'b.js': "export { «fee» } from './a.js';",
      'c.js': "import * as b from './b.js';\nb.«fee»;",
    };
    for (const target of ['b.js#fee', 'c.js:2:3', 'b.js:1:10']) await renames(files, target);
  });

  test('a name that only an export has', async () => {
    await renames({ 'a.js': 'const x = 1;\nexport { x as «fee» };', 'b.js': "import { «fee» } from './a.js';" });
    await renames({
      'a.js': "export * as «fee» from './c.js';",
      'b.js': "import { «fee» } from './a.js';",
      'c.js': 'export {};',
    });
    await renames({ 'a.js': "export { fee«| as toll» } from 'money';", 'b.js': "import { «fee» } from './a.js';" });
  });

  test.each([
    ['a clash', 'const toll = fee;'],
    ['a capture', '[].map((toll) => toll + fee);'],
    ['a global', 'use(toll, fee);'],
    ['eval', "eval('fee');"],
  ])('%s in a client is repaired with an alias', (_, code) =>
    renames({ 'a.js': 'export const «fee» = 1;', 'b.js': `import { «|toll as »fee } from './a.js';\n${code}` }),
  );

  test('a barrel that has the name for something private', () =>
    renames({
      'a.js': 'export const «fee» = 1;',
      'b.js': "import { «|toll as »fee } from './a.js';\nconst toll = 1;\nexport { fee«| as toll» };",
    }));

  test('an alias that is the new name goes', async () =>
    expect(await changesOf({ ...A, 'b.js': "import { fee as toll } from './a.js';" }, FEE)).toMatchObject({
      'b.js': "import { toll } from './a.js';",
    }));

  test('a destructuring that is exported keeps its name', () =>
    renames({ 'a.js': 'export const «fee» = 1;', 'b.js': "export const { «|toll: »fee } = await import('./a.js');" }));

  test('CommonJS', () =>
    renames({
      'a.cjs': 'function «fee»() {}\nmodule.exports = { «fee» };\nmodule.exports.«fee»();',
      'star.cjs': "module.exports = { ...require('./a.cjs') };",
      'barrel.cjs': "const { «fee» } = require('./star.cjs');\nexports.«fee» = «fee»;",
      'main.cjs': "const all = require('./barrel.cjs');\nall.«fee»(require('./a.cjs').«fee»);",
      'main.mjs': "import a, { «fee» } from './a.cjs';\na.«fee»(«fee»);",
    }));

  test('a CommonJS export without a declaration', () =>
    renames({ 'a.js': 'exports.«fee» = () => exports.«fee»;', 'b.js': "const { «fee»: f } = require('./a');" }));

  test.each(['a.js', 'a.d.ts'])('a declaration file and its script, from %s', (path) =>
    renames(
      {
        'a.js': 'export const «fee» = 1;',
        'a.d.ts': 'export declare const «fee»: 1;',
        'b.ts': "import { «fee» } from './a.js';",
      },
      `${path}#fee`,
    ),
  );

  test('the files of each platform', () =>
    renames({
      'a.ios.js': 'export const «fee» = 1;',
      'a.android.js': 'export const «fee» = 2;',
      'b.js': "import { «fee» } from './a';",
    }));

  test('a module augmentation', async () => {
    const files = {
      'a.ts': 'export interface «Fee» {}',
      'b.ts': "export {};\ndeclare module './a' { interface «Fee» { next: «Fee» } }",
    };
    await renames(files, 'a.ts#Fee', 'Toll');
    await renames(files, 'b.ts:2:34', 'Toll');
  });

  test('types that JSDoc imports or declares', () =>
    renames(
      {
        'a.js': '/** @typedef {number} «Fee» */\n/** @type {«Fee»} */\nexport const x = 1;',
        'b.js': "/** @import { «Fee» } from './a.js' */\n/** @type {«Fee» | import('./a.js').«Fee»} */\nlet y;",
        'c.js': "import * as a from './a.js';\n/** @type {a.«Fee»} */\nlet z;",
      },
      'a.js#Fee',
      'Toll',
    ));

  test('the keys of a mock', () =>
    renames({
      'a.js': 'export const «fee» = 1;',
      'a.test.js': "vi.mock('./a.js', () => ({ «fee»: 2, other: { fee: 3 } }));",
    }));

  test('a lazy component uses only the default export', () =>
    renames({ 'a.js': 'export const «fee» = 1;', 'b.js': "const Page = lazy(() => import('./a.js'));" }));

  test('members of enums and namespaces', async () => {
    await renames(
      {
        'a.ts': 'export enum E { «fee», other = «fee» }\nlet x: E.«fee» = E["«fee»"];\nexport default E;',
        'b.ts':
          "import D, { E as F } from './a';\nimport * as a from './a';\nconst { «fee» } = F;\nuse(D.«fee», a.E.«fee», «fee», F.other, x.fee);\nlet e: F;",
      },
      'a.ts#E.fee',
    );
    await renames(
      {
        'a.ts': 'export namespace A.B { export const «fee» = 1; B.«fee»; }\nexport namespace A.B { «fee»; }',
        'b.ts': "import { A } from './a';\nimport f = A.B.«fee»;",
      },
      'a.ts#A.fee',
    );
    await renames(
      {
        'a.ts': 'namespace N { export const «fee» = 1; }\nexport = N;',
        'b.ts': "import N = require('./a');\nN.«fee»;",
      },
      'a.ts#N.fee',
    );
  });
});

describe('components', () => {
  const imported = "import { «fee» } from './a.js';\nimport * as a from './a.js';";
  const marked = { 'a.js': 'export const «fee» = 1;' };

  test('Vue', () =>
    renames({
      ...marked,
      'b.vue': `<script setup>\n${imported}\n</script>\n<template><p class="fee" :fee="«fee» + a.«fee»" @click="x = «fee»; y()" v-for="n in «fee»" :class="{ fee«|: toll» }">The fee: {{ «fee» + 'fee' + x.fee }}</p></template>\n<style>.fee { top: v-bind(«fee») }</style>`,
    }));

  test('Vue tags', () =>
    renames(
      {
        'b.vue':
          '<script setup>\nconst «FeeList» = 1;\n</script>\n<template><«FeeList» /><«fee-list|toll-list»></«fee-list|toll-list»></template>',
      },
      'b.vue#FeeList',
      'TollList',
    ));

  test('a Vue template without setup sees the options', () =>
    renames({
      ...marked,
      'b.vue':
        "<script>\nimport { «fee» } from './a.js';\nexport default { data: () => ({ fee«|: toll» }) };\n</script>\n<template>{{ fee }}</template>",
    }));

  test('Svelte', () =>
    renames({
      ...marked,
      'b.svelte': `<script>\n${imported}\n$«fee»;\n</script>\n<p class="fee {«fee»}" «{fee}|fee={toll}» class:fee«|={toll}» use:«fee»>The fee's {'}' + $«fee»}</p>{#if a.«fee»}{/if}{#each «fee» as n}{n}{/each}`,
    }));

  test('Astro', () =>
    renames({
      ...marked,
      'b.astro': `---\n${imported}\n---\n<p>fee {list.map((n) => <b title={«fee»}>it's a fee</b>)}</p>`,
    }));

  test('a client whose markup declares either name keeps an alias', async () => {
    const script = "<script setup>\nimport { «|toll as »fee } from './a.js';\n</script>\n";
    await renames({ ...marked, 'b.vue': `${script}<template><p v-for="fee in fee">{{ fee }}</p></template>` });
    await renames({ ...marked, 'b.vue': `${script}<template><p v-for="toll in list">{{ fee }}</p></template>` });
  });
});

describe('refusals', () => {
  const one = (text, to = 'toll', path = 'a.js', name = 'fee') =>
    refusalsOf({ [path]: text }, { rename: `${path}#${name}`, to });

  test('invalid names', async () => {
    for (const name of ['class', '1x', 'a-b', '', 'default', 'undefined'])
      expect(await one('let fee;', name)).toEqual(['invalid-name a.js:1:5']);
    expect(await one('const Fee = 1; <Fee />;', 'toll', 'a.jsx', 'Fee')).toEqual(['invalid-name a.jsx:1:7']);
    const client = { 'a.js': 'export const Fee = 1;', 'b.jsx': "import { Fee } from './a.js';\n<Fee />;" };
    expect(await refusalsOf(client, { rename: 'a.js#Fee', to: 'toll' })).toEqual(['invalid-name b.jsx:1:10 a.js:1:14']);
    expect(await one('type Fee = 1;', 'string', 'a.ts', 'Fee')).toEqual(['invalid-name a.ts:1:6']);
    expect(await one('<script>let Fee;</script><Fee />', 'toll', 'a.svelte', 'Fee')).toEqual([
      'invalid-name a.svelte:1:27 a.svelte:1:13',
    ]);
  });

  test('clashes', async () => {
    expect(await one('export let fee;\nexport let toll;')).toEqual(['name-clash a.js:2:12 a.js:1:12']);
    expect(await one('export let fee;\nlet x;\nexport { x as toll };')).toEqual(['name-clash a.js:1:12 a.js:3:15']);
    expect(await one('enum E { fee, toll }', 'toll', 'a.ts', 'E.fee')).toEqual(['name-clash a.ts:1:15 a.ts:1:10']);
    expect(await one('class A { toll; constructor(private fee) {} }', 'toll', 'a.ts', 'A.fee')).toEqual([
      'name-clash a.ts:1:11 a.ts:1:37',
    ]);
    expect(await refusalsOf({ ...A, 'b.js': "export { fee } from './a.js';\nexport let toll;" }, FEE)).toEqual([
      'name-clash b.js:1:10 b.js:2:12',
    ]);
    const stars = {
      'b.js': 'export let toll;',
      'c.js': "export * from './a.js';",
      'd.js': "export * from './c.js';\nexport * from './b.js';",
    };
    expect(await refusalsOf({ ...A, ...stars }, FEE)).toEqual(['name-clash a.js:1:14 b.js:1:12']);
  });

  test('capture and shadowing', async () => {
    expect(await one('let fee;\n(toll) => fee;')).toEqual(['capture a.js:2:11 a.js:2:2']);
    expect(await one('let fee;\nnew Map();', 'Map')).toEqual(['capture a.js:2:5 a.js:1:5']);
    expect(await one('let toll;\nfunction f(fee) { toll; }', 'toll', 'a.js', 'f.fee')).toEqual([
      'capture a.js:2:19 a.js:2:12',
    ]);
    expect(await one('<script>let fee;</script>{fee}{toll}', 'toll', 'a.svelte')).toEqual([
      'capture a.svelte:1:32 a.svelte:1:13',
    ]);
  });

  test.each([
    ['a namespace passed on', "import * as a from './a.js';\nuse(a);", '2:5'],
    ['a computed member', "import * as a from './a.js';\na[key];", '2:1'],
    ['a rest element', "const { ...rest } = await import('./a.js');", '1:9'],
    ['a promise passed on', "use(import('./a.js'));", '1:5'],
    ['the actual module of a mock', "(await vi.importActual('./a.js')).fee;", '1:35'],
    ['a client that does not parse', "import { fee } from './a.js';\n(", '1:10'],
  ])('%s cannot be followed, unless forced', async (_, text, place) => {
    expect(await refusalsOf({ ...A, 'b.js': text }, FEE)).toEqual([`cannot-follow b.js:${place} a.js:1:14`]);
    const forced = await take({ ...A, 'b.js': text }, { ...FEE, force: true });
    expect(forced.changed['a.js']).toContain('toll');
    expect(forced.diagnostics).toMatchObject([{ code: 'cannot-follow', severity: 'warning' }]);
  });

  test('an import in a page', async () =>
    expect(await refusalsOf({ ...A, 'b.mdx': "# Fees\nimport { fee } from './a.js';" }, FEE)).toEqual([
      'cannot-follow b.mdx:2:1 a.js:1:14',
    ]));

  test('a namespace that escapes inside another', async () =>
    expect(
      await refusalsOf(
        { ...A, 'b.js': "export * as a from './a.js';", 'c.js': "import * as b from './b.js';\nuse(b);" },
        FEE,
      ),
    ).toEqual(['cannot-follow c.js:2:5 a.js:1:14']));

  test.each([
    ['eval', 'a.js#fee', "let fee;\neval('fee');", '2:1'],
    ['with', 'a.cjs#fee', 'let fee;\nwith (x) fee;', '2:10'],
    ['an enum used whole', 'a.ts#E.fee', 'enum E { fee }\nE[0];', '2:1'],
    ['a public parameter property', 'a.ts#A.fee', 'class A { constructor(public fee) {} }', '1:30'],
    ['an ambient value', 'a.ts#fee', 'declare const fee: 1;\nfee;', '1:15'],
    ['the factory of JSX', 'a.jsx#React', "import React from 'react';\n<p />;", '2:1'],
    ['a property of a component', 'a.svelte#fee', '<script>export let fee;</script>', '1:20'],
    ['a name that markup declares again', 'a.svelte#fee', '<script>let fee;</script>\n{#each x as fee}{/each}', '2:13'],
    ['this in CommonJS', 'a.js#fee', 'exports.fee = 1;\nexports.f = function () { this.fee; };', '2:27'],
  ])('%s cannot be followed', async (_, target, text, place) => {
    const [path] = target.split('#');
    expect(await refusalsOf({ [path]: text }, { rename: target, to: 'Toll' })).toEqual([
      expect.stringContaining(`cannot-follow ${path}:${place}`),
    ]);
  });

  test('a global that another script uses', async () =>
    expect(
      await refusalsOf(
        { 'a.d.ts': 'type Fee = 1;', 'b.ts': 'export let x: Fee;' },
        { rename: 'a.d.ts#Fee', to: 'Toll' },
      ),
    ).toEqual(['cannot-follow b.ts:1:15 a.d.ts:1:6']));
});

test('mentions in strings and comments are listed, and stay', async () => {
  const files = {
    'a.js': "// The fee.\nexport const fee = 'fee';\n// coffee",
    'fee.js': '',
    'b.js': "import { fee } from './a.js';\nimport './fee.js';\n`a fee`; x.fee;",
  };
  const { changed, diagnostics } = await take(files, FEE);
  expect(changed['a.js']).toBe("// The fee.\nexport const toll = 'fee';\n// coffee");
  expect(diagnostics.map(({ code, file, line }) => `${code} ${file}:${line}`)).toEqual([
    'mention a.js:1',
    'mention a.js:2',
    'mention b.js:3',
  ]);
});

describe('an alias is kept', () => {
  const note = '/** @deprecated Use `toll` instead. */';

  test('in the module and in barrels that name it', async () => {
    const files = {
      ...A,
      'b.js': "export { fee } from './a.js';\n",
      'c.js': "import * as b from './b.js';\nuse(b, b.fee);\n",
    };
    expect(await changesOf(files, { ...FEE, keepAlias: true })).toEqual({
      'a.js': `export const toll = 1;\n${note}\nexport { toll as fee };\n`,
      'b.js': `export { toll } from './a.js';\n${note}\nexport { toll as fee } from './a.js';\n`,
      'c.js': "import * as b from './b.js';\nuse(b, b.toll);\n",
    });
  });

  test('for a type, and in CommonJS', async () => {
    expect(
      await changesOf({ 'a.ts': 'export type fee = 1;\n' }, { rename: 'a.ts#fee', to: 'toll', keepAlias: true }),
    ).toEqual({ 'a.ts': `export type toll = 1;\n${note}\nexport type { toll as fee };\n` });
    expect(await changesOf({ 'a.js': 'exports.fee = 1;\n' }, { ...FEE, keepAlias: true })).toEqual({
      'a.js': `exports.toll = 1;\n${note}\nmodule.exports.fee = module.exports.toll;\n`,
    });
  });

  test('but not for what is private', () =>
    expect(take({ 'a.js': 'let fee;' }, { ...FEE, keepAlias: true })).rejects.toThrow('no alias to keep'));
});

describe('a target that is wrong', () => {
  const files = { 'src/money.js': 'export const fee = 1;\nfunction f(rate) { return x.y; }' };

  test.each([
    ['src/mony.js#fee', 'is not a file', 'Did you mean src/money.js?'],
    ['src/money.js#fe', 'has no `fe`', 'Did you mean `fee`?'],
    ['src/money.js#rate', 'has no `rate`', 'write src/money.js:2:12'],
    ['src/money.js#f.rat', 'declares no `rat`', 'Did you mean `rate`?'],
    ['src/money.js', 'does not say what', 'file#name'],
    ['src/money.js:9:1', 'no line 9', 'from 1'],
    ['src/money.js:1:90', 'no column 90', 'from 1 to 22'],
    ['src/money.js:2:29', 'is not a variable', 'type checker'],
    ['../money.js#fee', 'outside the repository', 'only inside'],
  ])('%s', (target, message, hint) =>
    expect(take(files, { rename: target, to: 'toll' })).rejects.toMatchObject({
      message: expect.stringContaining(message),
      hint: expect.stringContaining(hint),
    }),
  );

  test('starts at the folder of the step', async () =>
    expect((await take(files, { rename: 'money.js#fee', to: 'toll' }, { folder: 'src' })).changed).toHaveProperty([
      'src/money.js',
    ]));
});
