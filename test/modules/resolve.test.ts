import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import fc from 'fast-check';
import { ResolverFactory } from 'oxc-resolver';
import ts from 'typescript';
import { afterAll, describe, expect, test } from 'vitest';
import { graphOf } from '../check/checking.ts';

const json = JSON.stringify;
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'regraft-resolve-')));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function onDisk(files) {
  const root = mkdtempSync(join(scratch, 'tree-'));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

const pathOf = (resolution) => (resolution.kind === 'file' ? resolution.path : undefined);
const within = (root, path) => path && relative(root, path).replaceAll('\\', '/');

describe('on random trees', () => {
  const stems = ['src/a', 'src/a/index', 'src/a.b', 'src/in/a', 'gen/a', 'libs/p/main', 'libs/p/src/a', 'libs/p/index'];
  const settings = {
    'package.json': json({
      name: 'root',
      workspaces: ['libs/*'],
      imports: { '#a': './src/a.js', '#in/*': './src/in/*.js' },
    }),
    'libs/p/package.json': json({ name: 'p', exports: { '.': { import: './main.js' }, './*': './src/*.js' } }),
    'config/base.json': `{ // shared\n"compilerOptions": { "paths": { "@/*": ["../src/*", "../gen/*"], "@/in/*": ["../gen/*"], "one": ["../src/a"], }, } }`,
    'tsconfig.json': json({
      extends: './config/base',
      compilerOptions: { module: 'preserve', allowJs: true, jsx: 'preserve' },
    }),
  };
  const specifiers = [
    './a',
    './a.js',
    './a.jsx',
    './a/',
    './a/index.js',
    './a.b',
    './in/a',
    '../gen/a',
    '.',
    '@/a',
    '@/a.js',
    '@/in/a',
    'one',
    '#a',
    '#in/a',
    'p',
    'p/a',
    '../libs/p',
  ];
  const trees = (extensions) =>
    fc
      .subarray(stems.flatMap((stem) => extensions.map((extension) => stem + extension)))
      .map((paths) => ({ ...settings, ...Object.fromEntries(paths.map((path) => [path, ''])) }));
  const install = (files) => {
    const root = onDisk(files);
    mkdirSync(join(root, 'node_modules'));
    symlinkSync(join(root, 'libs/p'), join(root, 'node_modules/p'), 'junction');
    return root;
  };

  /** regraft may find a file that the other does not, since a bundler would. It must never differ or find none. */
  function agrees(extensions, importer, oracleFor) {
    let compared = 0;
    const property = fc.property(trees(extensions), (files) => {
      const [graph, root] = [graphOf(files), install(files)];
      const oracle = oracleFor(root);
      for (const specifier of specifiers) {
        const expected = within(root, oracle(specifier, join(root, importer)));
        if (expected === undefined) continue;
        compared++;
        expect(pathOf(graph.resolve(specifier, importer)), specifier).toBe(expected);
      }
    });
    fc.assert(property, { seed: 3, numRuns: 40 });
    expect(compared).toBeGreaterThan(250);
  }

  test('a TypeScript file gets what the compiler gets', () => {
    agrees(['.ts', '.tsx', '.d.ts'], 'src/use.ts', (root) => {
      const { options } = ts.getParsedCommandLineOfConfigFile(
        join(root, 'tsconfig.json'),
        {},
        { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} },
      );
      return (specifier, importer) =>
        ts.resolveModuleName(specifier, importer, options, ts.sys).resolvedModule?.resolvedFileName;
    });
  });

  test('a JavaScript file gets what oxc-resolver gets', () => {
    agrees(['.js', '.jsx'], 'src/use.js', (root) => {
      const resolver = new ResolverFactory({
        extensions: ['.js', '.jsx'],
        extensionAlias: { '.js': ['.js', '.jsx'] },
        conditionNames: ['import'],
        tsconfig: { configFile: join(root, 'tsconfig.json') },
      });
      return (specifier, importer) => resolver.sync(dirname(importer), specifier).path;
    });
  });
});

const workspace = (manifest, more) => ({
  'package.json': json({ workspaces: ['libs/*'] }),
  'libs/p/package.json': json({ name: 'p', ...manifest }),
  ...more,
});

/** The files, a specifier in `app/use.ts`, and what it means. */
const RESOLUTIONS = {
  'the referenced project that includes the importer': [
    {
      'tsconfig.json': json({
        files: [],
        references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }],
      }),
      'tsconfig.node.json': json({ include: ['*.ts'], compilerOptions: { paths: { '~/*': ['./tools/*'] } } }),
      'tsconfig.app.json': json({ include: ['app'], compilerOptions: { paths: { '~/*': ['./app/*'] } } }),
      'tools/a.ts': '',
    },
    '~/a',
    'app/a.ts',
  ],
  'a config from a workspace package, with ${configDir}': [
    workspace(
      {},
      {
        'libs/p/base.json': json({ compilerOptions: { paths: { '~/*': ['${configDir}/*'] } } }),
        'app/tsconfig.json': json({ extends: ['missing', 'p/base'] }),
      },
    ),
    '~/a',
    'app/a.ts',
  ],
  'configs that extend each other': [
    {
      'tsconfig.json': json({ extends: './b' }),
      'b.json': json({ extends: './tsconfig', compilerOptions: { baseUrl: 'app' } }),
    },
    'a',
    'app/a.ts',
  ],
  rootDirs: [{ 'tsconfig.json': json({ compilerOptions: { rootDirs: ['app', 'made'] } }) }, './a', 'made/a.ts'],
  'a platform of React Native': [{}, './a', 'app/a.ios.tsx'],
  'a style sheet written in TypeScript': [{}, './a.css', 'app/a.css.ts'],
  'a query': [{}, './a?worker', 'app/a.ts'],
  'an escape of a URL': [{}, './a%20b.js', 'app/a b.js'],
  "a folder's own package.json": [{ 'app/a/package.json': json({ main: 'start' }) }, './a', 'app/a/start.js'],
  'pnpm workspaces': [
    {
      'pnpm-workspace.yaml':
        'catalog:\n  x: 1\npackages:\n  # all\n  - \'libs/**\'\n  - "!libs/old"\nother:\n  - old\n',
      'libs/old/package.json': json({ name: 'p' }),
      'libs/in/p/package.json': json({ name: 'p' }),
    },
    'p',
    'libs/in/p/index.ts',
  ],
  'a file: dependency': [
    { 'app/package.json': json({ dependencies: { q: 'file:../p' } }), 'p/package.json': '{}' },
    'q/a',
    'p/a.js',
  ],
  'build output, by outDir': [
    workspace(
      { main: 'x/y/a.js' },
      { 'libs/p/tsconfig.json': json({ compilerOptions: { outDir: 'x/y', rootDir: 'code' } }) },
    ),
    'p',
    'libs/p/code/a.ts',
  ],
  'build output, by convention': [
    workspace({ exports: { './*': { types: './dist/types/*.d.ts', import: './dist/esm/*.mjs' } } }),
    'p/in/a',
    'libs/p/src/in/a.tsx',
  ],
  'build output, by a condition that names the source': [
    workspace({ exports: { development: './code.ts', default: './dist/a.js' } }),
    'p',
    'libs/p/code.ts',
  ],
  'a bundle named after its package': [workspace({ main: 'dist/p.cjs.js' }), 'p', 'libs/p/src/index.ts'],
};

test.each(Object.entries(RESOLUTIONS))('resolves %s', (_, [files, specifier, target]) => {
  expect(pathOf(graphOf({ ...files, [target]: '' }).resolve(specifier, 'app/use.ts'))).toBe(target);
});

test('a workspace package of another version than the one asked for is not the dependency', () => {
  const kindFor = (range) => {
    const files = workspace(
      { version: '2.1.0' },
      { 'libs/p/index.js': '', 'app/package.json': json({ dependencies: { p: range } }) },
    );
    return graphOf(files).resolve('p', 'app/use.ts').kind;
  };
  expect(['^2.0.0', '2.1.0', '~2.1', 'workspace:^', '^1.0.0', '2.0.0', 'npm:other@2'].map(kindFor)).toEqual([
    'file',
    'file',
    'file',
    'file',
    'external',
    'external',
    'external',
  ]);
});

test("the config's aliases", () => {
  const graph = graphOf(
    { 'src/a.ts': '', 'lib/index.js': '' },
    { aliases: { '@': 'src', '~/*': 'src/*', lib: 'lib' } },
  );
  expect(['@/a', '~/a', 'lib', '@scope/a'].map((specifier) => pathOf(graph.resolve(specifier, 'x.ts')))).toEqual([
    'src/a.ts',
    'src/a.ts',
    'lib/index.js',
    undefined,
  ]);
});

describe('specifierFor', () => {
  const files = workspace(
    { exports: { '.': './src/index.ts', './tools/*': './dist/tools/*.js' } },
    {
      'tsconfig.json': json({ compilerOptions: { paths: { '@/*': ['./app/*'] } } }),
      ...Object.fromEntries(
        [
          'app/a.ts',
          'app/b/index.ts',
          'app/c.tsx',
          'app/d.mts',
          'app/e.css',
          'app/f.ts',
          'app/f/index.ts',
          'app/g.js',
          'app/g.d.ts',
          'other/h.ts',
          'libs/p/src/index.ts',
          'libs/p/src/tools/t.ts',
        ].map((path) => [path, '']),
      ),
    },
  );

  test.each([
    ['app/a.ts', './old', '../a'],
    ['app/a.ts', './old.js', '../a.js'],
    ['app/a.ts', './old.ts', '../a.ts'],
    ['app/a.ts', './old?worker', '../a?worker'],
    ['app/a.ts', '@/old.js', '@/a.js'],
    ['app/b/index.ts', '@/old', '@/b'],
    ['app/b/index.ts', './old/index', '../b/index'],
    ['app/b/index.ts', './old/', '../b/'],
    ['app/b/index.ts', './old.js', '../b/index.js'],
    ['app/c.tsx', './old.js', '../c.js'],
    ['app/c.tsx', './old.jsx', '../c.jsx'],
    ['app/d.mts', './old', '../d.mjs'],
    ['app/e.css', '@/old.css', '@/e.css'],
    ['app/f/index.ts', './old', '../f/index'],
    ['app/g.js', './old.js', '../g.js'],
    ['app/in/new.ts', './old', './new'],
    ['other/h.ts', '@/old', '../../other/h'],
    ['libs/p/src/index.ts', 'p/old', 'p'],
    ['libs/p/src/tools/t.ts', 'p', 'p/tools/t'],
  ])('%s like %s is %s', (target, like, expected) => {
    expect(graphOf(files).specifierFor(target, 'app/in/use.ts', like)).toBe(expected);
  });

  test.each([
    ["import '../c.js';", 'app/a.ts', '../a.js'],
    ["import '@/c';", 'app/a.ts', '@/a'],
    ["import '@/c';", 'app/in/new.ts', './new'],
    ["import '../c';", 'libs/p/src/index.ts', 'p'],
    ['', 'app/b/index.ts', '../b'],
  ])('after «%s», %s is %s', (text, target, expected) => {
    expect(graphOf({ ...files, 'app/in/use.ts': text }).specifierFor(target, 'app/in/use.ts')).toBe(expected);
  });

  test('a file without imports follows its neighbours, or else what Node needs', () => {
    expect(graphOf({ 'a.ts': '', 'b.ts': "import './a.ts';" }).specifierFor('a.ts', 'c.ts')).toBe('./a.ts');
    expect(graphOf({ 'a.ts': '', 'package.json': json({ type: 'module' }) }).specifierFor('a.ts', 'c.ts')).toBe(
      './a.js',
    );
  });
});
