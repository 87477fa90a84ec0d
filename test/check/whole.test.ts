import { describe, expect, test } from 'vitest';
import { checkAll } from '../../src/check/check.ts';
import { brief, graphOf, problemsOf } from './checking.ts';

const json = JSON.stringify;
const kit = 'export const one = 1; export interface Shape {} export class Box {} export let count = 0;';

/** A client of `kit.ts` in which the lines that end with `// code` must be reported, and no others. */
const CLIENTS = {
  'names in clauses': `use.ts
    import { one, two } from './kit'; // missing-export
    import main from './kit'; // missing-export
    export { three as four } from './kit'; // missing-export
    import type { Form } from './kit'; // missing-export
    import { 'odd name' as odd } from './kit'; // missing-export
    console.log(one, two, two.deep, odd);`,
  'members of a namespace': `use.tsx
    import * as kit from './kit';
    kit.one.toFixed(kit['one'], kit?.one, kit!.one, (kit as any).gone, kit[key]);
    kit.gone(); // missing-member
    kit['gone']; // missing-member
    kit /* a */ // b
      .gone; // missing-member
    const { one, absent } = kit; // missing-member
    let a: kit.Form; // missing-member
    let b: typeof kit.gone; // missing-member
    let c: kit.Shape['gone'];
    let d: kit.one; // missing-member
    <kit.Gone></kit.Gone>; // missing-member
    import alias = kit.gone; // missing-member
    function shadow(kit) { return kit.gone; }`,
  'types by import()': `use.ts
    type A = import('./kit').Shape | typeof import('./kit').one | typeof import('./kit');
    type B = import('./kit').Form; // missing-member
    type C = import('./nowhere').Form; // unresolved-module
    // type D = import('./nowhere').Form;`,
  'dynamic imports': `use.js
    const kit = await import('./kit.js');
    kit.gone(); // missing-member
    (await import('./kit.js')).gone(); // missing-member
    import('./kit.js').then(({ one, gone }) => gone(one)); // missing-member
    import('./kit.js').then((loaded) => loaded.default).finally(done); // missing-member
    const [{ absent }] = await Promise.all([import('./kit.js')]); // missing-member
    import(\`./nowhere.js\`); // unresolved-module
    import(\`./\${name}.js\`);
    let other = await import('./kit.js'); other = {}; other.gone();`,
  'import equals': `use.ts
    import kit = require('./kit');
    kit.count = kit.one;
    kit.gone; // missing-member`,
  'a require made in an ES module': `use.mjs
    const require = createRequire(import.meta.url);
    require('./nowhere.cjs'); // unresolved-module`,
  'tests for a member in JavaScript': `use.js
    import * as kit from './kit';
    kit.a?.();
    if (kit.b) kit.b();
    const c = kit.default ?? kit, { d = 1 } = kit;
    typeof kit.e === 'function' && kit.e();
    'f' in kit && kit.f();
    expect(kit.g).toBeUndefined();
    kit.__esModule, kit.hasOwnProperty;
    done(kit.one || kit.h); // missing-member`,
  'loads that may fail': `use.js
    try { require('./local-settings'); } catch {}
    try { await import('./optional.js'); } catch {}
    import('./optional.js').catch(() => {});
    if (fs.existsSync(file)) require('./override');
    try { require('./needed'); } finally {} // unresolved-module`,
  mentions: `use.js
    vi.mock('./nowhere'), jest.mock('./nowhere'), require.resolve('./nowhere');
    new URL('./nowhere.js', import.meta.url);
    /** @type {import('./nowhere').T} */ let a;`,
  'types as values': `use.ts
    import { Shape } from './kit';
    import type { Box } from './kit';
    import * as kit from './kit';
    new Shape(); // type-as-value
    let a: typeof Shape; // type-as-value
    x instanceof kit.Shape; // type-as-value
    new Box(); // type-as-value
    let b: typeof Box, c: Shape;
    declare class Crate extends Box {}
    abstract class Lid implements Shape { abstract [Box.key]: 1 }
    export default Shape;
    export { Box };
    interface Own {}
    new Own(); // type-as-value
    interface Response {}
    new Response();`,
  'an imported type beside a local value': `use.ts
    import type { Shape } from './kit';
    const Shape = 1;
    console.log(Shape);`,
  assignments: `use.ts
    import { count, Box } from './kit';
    import * as kit from './kit';
    count++; // assign-to-import
    [count] = [1]; // assign-to-import
    kit.count += 1; // assign-to-import
    kit.Box.size = Box.size = kit.count === 1;`,
  'duplicates in JavaScript': `use.js
    export const a = 1;
    export { b as a }; // duplicate-export
    export default 1;
    export default function b() {} // duplicate-export
    export { nothing }; // unbound-name`,
  'duplicates in TypeScript': `use.ts
    export function f() {}
    export function f() {} // duplicate-export
    export type T = 1;
    export type T = 2; // duplicate-export
    export { Box } from './kit';
    export { Box } from './kit'; // duplicate-export
    export const one = 2;
    export { one } from './kit'; // duplicate-export
    export type count = number;
    export { count } from './kit';
    export enum E { A } export enum E { B = 1 }
    export interface I {} export interface I {} export class I {}
    export default function g(a: 1): void;
    export default function g(a) {}`,
  'errors that are expected': `use.ts
    // @ts-expect-error: this is the test
    import { gone } from './kit';
    import { absent } from './kit'; // missing-export`,
  'a syntax error': `use.ts
    let a = ; // syntax-error`,
  'a name declared twice in a module': `use.js
    import { one } from './kit';
    const one = 2; // syntax-error
    function f(a) { let a; } // syntax-error`,
  'a name declared twice in a script': `use.js
    function f(a, a) { var a; try {} catch (e) { var e; } }
    function f() {} var f;
    if (f) { function g() {} function g() {} }
    const module = 1, require = 2;
    let b; let b; // syntax-error`,
  'declarations that merge': `use.ts
    import { Shape, one } from './kit';
    const Shape = 1; type one = 1;
    declare function f(): void; declare function f(a: 1): void; declare namespace f { const a: 1; }
    class C {} interface C {} namespace C { export const a = 1; } declare class D {} declare function D(): D;
    import { one } from './kit'; // syntax-error`,
  'a Svelte component': `Use.svelte
    <script module lang="ts">export const size = 1;</script>
    <script lang="ts">
      import { gone } from './kit'; // missing-export
      export let size = 2;
    </script>`,
  'an Astro page': `use.astro
    ---
    import * as kit from './kit';
    if (!kit.one) return kit.gone; // missing-member
    ---
    <script is:inline>import './nowhere';</script>
    <script>
      import './nowhere'; // unresolved-module
    </script>`,
};

describe('in one client', () => {
  test.each(Object.entries(CLIENTS))('%s', async (_, written) => {
    const [path, ...lines] = written.split('\n').map((line) => line.slice(line.startsWith('    ') ? 4 : 0));
    const expected = lines.flatMap((line, index) => {
      const code = /\/\/ (\w+(?:-\w+)+)$/.exec(line)?.[1];
      return code ? `${path}:${index + 1} ${code}` : [];
    });
    expect(brief(await problemsOf({ 'kit.ts': kit, [path]: lines.join('\n') }))).toEqual(expected);
  });
});

describe('CommonJS', () => {
  const use = "const lib = require('./lib');\nlib.here();\nlib.gone();";
  test.each([
    'exports.here = f;',
    'module.exports.here = f; if (require.main === module) f();',
    'module.exports = { here() {}, "other": 1 };',
    'exports = module.exports = { here };',
    'const api = { here }; module.exports = api;',
    'Object.defineProperty(exports, "here", { get });',
    'Object.assign(exports, { here });',
    'module.exports = require("./inner");',
    'module.exports = { ...require("./inner"), more };',
    '__exportStar(require("./inner"), exports);',
    'function Box() { this.size = 1; } exports.here = Box;',
  ])('%s is closed', async (lib) => {
    const files = { 'lib.js': lib, 'inner.js': 'exports.here = 1;', 'use.js': use };
    expect(brief(await problemsOf(files))).toEqual(['use.js:3 missing-member']);
  });

  test.each([
    'exports[key] = f;',
    'module.exports = f;',
    'module.exports = { [key]: 1 };',
    'module.exports = { ...others };',
    'const api = module.exports = {}; fill(api);',
    'const api = {}; fill(api); module.exports = api;',
    'fill(exports);',
    'fill(module);',
    'this.gone = f;',
    'module.exports = { here() { this.gone = f; } };',
    'module.exports = require("not-installed");',
    '(function (root) { root.gone = f; })(typeof exports === "object" ? exports : window);',
    'define(function () { return {}; });',
  ])('%s is open', async (lib) => {
    expect(await problemsOf({ 'lib.js': lib, 'use.js': use })).toEqual([]);
  });

  test('another module may add to the exports', async () => {
    const files = { 'lib.js': 'exports.here = 1;', 'setup.js': "require('./lib').gone = f;", 'use.js': use };
    expect(await problemsOf(files)).toEqual([]);
  });

  test('its default export is the whole of it', async () => {
    const files = { 'lib.cjs': 'exports.here = 1;', 'use.mjs': "import lib, { here } from './lib.cjs';\nlib.gone();" };
    expect(brief(await problemsOf(files))).toEqual(['use.mjs:2 missing-member']);
  });

  test('export = of an object is closed, and of anything else open', async () => {
    const client = "import lib = require('./lib');\nlib.gone();";
    expect(brief(await problemsOf({ 'lib.ts': 'export = { here: 1 };', 'use.ts': client }))).toEqual([
      'use.ts:2 missing-member',
    ]);
    expect(await problemsOf({ 'lib.ts': 'class Lib {} export = Lib;', 'use.ts': client })).toEqual([]);
  });
});

const TREES = {
  'members through re-exported namespaces': [
    {
      'a.ts': 'export const one = 1;',
      'b.ts': "export * as a from './a'; import * as again from './a'; export { again };",
      'use.ts':
        "import { a, again } from './b';\nimport * as b from './b';\na.gone;\nagain.gone;\nb.a.gone;\nb.a.one.gone;",
    },
    'use.ts:3 missing-member',
    'use.ts:4 missing-member',
    'use.ts:5 missing-member',
  ],
  'a broken re-export is reported where it is, not at its clients': [
    { 'a.ts': 'export {};', 'b.ts': "export { gone } from './a';", 'use.ts': "import { gone } from './b';" },
    'b.ts:1 missing-export',
  ],
  're-exports that go round in a circle': [
    { 'a.js': "export { x } from './b.js';", 'b.js': "export { x } from './a.js';" },
    'a.js:1 missing-export',
    'b.js:1 missing-export',
  ],
  'a name that is ambiguous and unused': [
    { 'a.js': 'export let x;', 'b.js': 'export let x;', 'c.js': "export * from './a.js'; export * from './b.js';" },
  ],
  'a star that is shadowed on the way': [
    {
      'a.js': 'export let x;',
      'b.js': "export * from './a.js'; export let x;",
      'c.js': "export * from './b.js';",
      'use.js': "import { x } from './c.js';",
    },
  ],
  'one binding that reaches a barrel under two guises': [
    {
      'a.js': 'let v; export { v as x, v as y };',
      'b.js': "import { y } from './a.js'; export { y as x };",
      'c.js': "export * from './a.js'; export * from './b.js';",
      'use.js': "import { x } from './c.js';",
    },
  ],
  'a value that is exported as a type': [
    {
      'a.ts': 'export class Box {}',
      'b.ts': "export type * from './a'; export type { Box as Crate } from './a';",
      'use.ts': "import { Box, Crate } from './b';\nnew Box();\nnew Crate();\nlet a: typeof Box;",
    },
    'use.ts:2 type-as-value',
    'use.ts:3 type-as-value',
  ],
  'TypeScript reads the declarations beside a script, and JavaScript the script': [
    {
      'a.js': 'export const run = 1;',
      'a.d.ts': 'export declare const typed: 1; interface Implicit {}',
      'use.ts': "import { typed, Implicit } from './a.js';\nimport { run } from './a.js';\ntyped.toFixed();",
      'use.js': "import { run } from './a.js';\nimport { typed } from './a.js';",
    },
    'use.js:2 missing-export',
    'use.ts:2 missing-export',
  ],
  'types of JavaScript, from JSDoc and from declarations behind a star': [
    {
      'a.js': '/** @typedef {{ a: 1 }} Doc */ export {};',
      'b.js': 'export {};',
      'b.d.ts': 'export interface Declared {}',
      'all.js': "export * from './a.js'; export * from './b.js';",
      'use.ts': "import type { Doc, Declared } from './all.js';\nimport type { Gone } from './all.js';",
    },
    'use.ts:2 missing-export',
  ],
  'declarations beside a component': [
    {
      'A.vue': '<script setup></script>',
      'A.vue.d.ts': 'export interface Props {}',
      'use.ts': "import A, { type Props } from './A.vue';\nimport { Gone } from './A.vue';",
    },
    'use.ts:2 missing-export',
  ],
  'an augmentation adds a name': [
    {
      'a.ts': 'export {};',
      'all.ts': "export * from './a';",
      'more.ts': "export {}; declare module './a' { interface Added {} }",
      'use.ts': "import { Added } from './a'; import { Added as Again } from './all';",
    },
  ],
  'ambient modules': [
    {
      'tsconfig.json': json({ compilerOptions: { paths: { '@/*': ['./*'] } } }),
      'env.d.ts': "declare module '@/made' { export {}; } declare module '*.vue'; declare module '*.gen';",
      'use.ts': "import '@/made';\nimport './Gone.vue';\nimport '@/other';",
    },
    'use.ts:2 unresolved-module',
    'use.ts:3 unresolved-module',
  ],
  'what may be provided in ways that cannot be read': [
    {
      'use.ts': `import './gone.css'; import './gone?raw'; import 'raw!./gone'; import '/absolute'; import '../outside';
        import './node_modules/x'; import './$types'; import '#imports'; import 'https://example.invalid/a.js';`,
    },
  ],
  'files that are skipped, broken or too deep have unknown exports': [
    {
      'flow.js': '// @flow\nexport type T = {| a: 1 |};',
      'deep.js': `export const a = ${'['.repeat(5000)}${']'.repeat(5000)};`,
      'broken.js': 'export const = 1;',
      'use.js': "import { a } from './flow'; import { b } from './deep'; import { c } from './broken';",
    },
    'broken.js:1 syntax-error',
  ],
  'Flow without a pragma': [{ '.flowconfig': '', 'src/a.js': 'let a: ?number;' }],
  'a file of the wrong letter case': [
    { 'Money.ts': 'export {};', 'Logo.svg': '', 'use.ts': "import './money';\nimport './logo.svg';" },
    'use.ts:1 unresolved-module',
    'use.ts:2 unresolved-module',
  ],
  baseUrl: [
    {
      'jsconfig.json': json({ compilerOptions: { baseUrl: 'src' } }),
      'src/shop/cart.js': 'export {};',
      'src/use.js': "import 'shop/cart'; import 'react'; import 'lodash/map';\nimport 'shop/gone';",
    },
    'src/use.js:2 unresolved-module',
  ],
  'a subpath that a workspace package does not export': [
    {
      'package.json': json({ workspaces: ['libs/*'] }),
      'libs/a/package.json': json({ name: 'a', exports: { '.': './dist/index.js', './made': './dist/made.js' } }),
      'libs/a/src/index.ts': 'export const one = 1;',
      'use.ts': "import a, { one } from 'a'; import 'a/made';\nimport 'a/src/index';\nimport { two } from 'a';",
    },
    'use.ts:2 unresolved-module',
    'use.ts:3 missing-export',
  ],
  'a name that `imports` does not list': [
    {
      'package.json': json({ imports: { '#a': './a.js' } }),
      'a.js': '',
      'use.js': "import '#a'; import '#imports';\nimport '#b';",
    },
    'use.js:2 unresolved-module',
  ],
  'enums and namespaces of every kind have their meanings': [
    {
      'a.ts': `export const enum C { A } export enum E { A } export namespace N { export const enum I { A } }
        export declare namespace D { const a: 1; } export namespace A { export import I = N.I; }
        declare const b: 1; export declare namespace L { export { b }; } export namespace P.Q { export const a = 1; }`,
      'use.ts':
        "import { C, E, N, D, A, L, P } from './a'; let a: C.A | E.A | N.I | C = f(C.A, E.A, N.I.A, D.a, A.I, L.b, P.Q);",
    },
  ],
  'a name that only one condition gives': [
    {
      'package.json': json({ imports: { '#os': { browser: './web.js', default: './node.js' } } }),
      'web.js': 'export const screen = 1;',
      'node.js': 'export const disk = 1;',
      'use.js': "import { screen, disk } from '#os';\nimport { gone } from '#os';",
    },
    'use.js:2 missing-export',
  ],
};

describe('across modules', () => {
  test.each(Object.entries(TREES))('%s', async (_, [files, ...expected]) => {
    expect(brief(await problemsOf(files))).toEqual(expected);
  });

  test('a barrel over thousands of modules, and a chain as long', async () => {
    const numbers = Array.from({ length: 2000 }, (_, n) => n);
    const files = {
      ...Object.fromEntries(numbers.map((n) => [`m${n}.js`, `export const x${n} = 1;`])),
      ...Object.fromEntries(numbers.map((n) => [`c${n}.js`, `export * from './${n ? `c${n - 1}` : 'all'}.js';`])),
      'all.js': numbers.map((n) => `export * from './m${n}.js';`).join('\n'),
      'use.js': `import { ${numbers.map((n) => `x${n}`)} } from './c1999.js';\nimport { gone } from './c1999.js';`,
    };
    expect(brief(await problemsOf(files))).toEqual(['use.js:2 missing-export']);
  });
});

describe('options', () => {
  const files = { 'a.js': 'export const total = 1;', 'b.js': "import { totl } from './a.js';\nimport './none.js';" };

  test('a code can warn or be off', async () => {
    const found = await problemsOf(files, { levels: { 'missing-export': 'warn', 'unresolved-module': 'off' } });
    expect(found).toMatchObject([{ severity: 'warning', column: 10, hint: 'Did you mean `total`?' }]);
  });

  test('ignored files report nothing', async () => {
    expect(await problemsOf(files, { isIgnored: (path) => path === 'b.js' })).toEqual([]);
  });

  test("a selected file's clients are looked at, for what they take from it", async () => {
    expect(brief(await checkAll(graphOf(files), ['a.js']))).toEqual(['b.js:1 missing-export']);
  });
});
