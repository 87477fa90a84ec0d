// Installs the last commit of this checkout into new projects, as a user would, and has the hook fix one commit and stop
// another. It needs the registry, so `npm test` leaves it out.
//
//   node scripts/test-install.mjs [scenario…]     (default: all)
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const CHECKOUT = fileURLToPath(new URL('..', import.meta.url));
const NEEDED_BY_USERS = /^package\/(?:(?:dist|hooks|schemas)\/.+(?<!\.map)|package\.json|README\.md|LICENSE)$/;
const NEWEST = ['node@latest', 'npm@latest'];
const PNPM = ['node@latest', 'pnpm@latest'];
/** From version 12, npm takes a package from git only in a project that says so. */
const ALLOW_GIT = 'npm config set allow-git=root --location=project';

const SCENARIOS = {
  package: examinePackage,
  checkout: guardOwnCheckout,
  'npm-tarball': () => useInProject([], 'npm', `npm install --save-dev "${tarball()}"`),
  'npm-git': () => useInProject([], 'npm', `npm install --save-dev "${gitUrl()}"`),
  'newest-npm-tarball': () => useInProject(NEWEST, 'npm', `npm install --save-dev "${tarball()}"`),
  'newest-npm-git': () => useInProject(NEWEST, 'npm', `${ALLOW_GIT} && npm install --save-dev "${gitUrl()}"`),
  'pnpm-tarball': () => useInProject(PNPM, 'pnpm', `pnpm add --save-dev "${tarball()}"`),
  'pnpm-git': () => {
    // pnpm builds a package from git only if that very commit is allowed to.
    const url = `${gitUrl()}#${shellIn(source())('git rev-parse HEAD').trim()}`;
    return useInProject(PNPM, 'pnpm', `pnpm add --save-dev --allow-build="regraft@${url}" "${url}"`);
  },
};

const work = mkdtempSync(join(tmpdir(), 'regraft-install-'));
const made = new Map();
const once = (key, make) => made.get(key) ?? made.set(key, make()).get(key);

// `npm run` puts this checkout's binaries on the PATH, and its settings into the environment.
const ENVIRONMENT = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(?:npm_(?!config_)|HUSKY$)/.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.startsWith(join(CHECKOUT, 'node_modules')))
    .join(delimiter),
  NO_COLOR: '1',
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.invalid',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.invalid',
};

/** Gives a function that runs a line of shell in the folder, requires its exit status, and gives all that it printed. */
function shellIn(cwd, tools = []) {
  const env = { ...ENVIRONMENT, PATH: [...binariesOf(tools), ENVIRONMENT.PATH].join(delimiter) };
  return (command, expected = 0) => {
    const { status, stdout, stderr } = spawnSync(command, { cwd, env, shell: true, input: '', encoding: 'utf8' });
    assert.ok(status === expected, `${command}\nexited ${status}\n${stdout}${stderr}`);
    return stdout + stderr;
  };
}

function binariesOf(tools) {
  return tools.map((tool) =>
    once(tool, () => {
      const folder = newFolder();
      writeFileSync(join(folder, 'package.json'), JSON.stringify({ allowScripts: { node: true, pnpm: true } }));
      shellIn(folder)(`npm install ${tool}`);
      return join(folder, 'node_modules', '.bin');
    }),
  );
}

function newFolder() {
  return mkdtempSync(join(work, 'folder-'));
}

function cloneOf(repository) {
  const folder = newFolder();
  shellIn(folder)(`git clone -q "${repository}" .`);
  return folder;
}

/** A clone, so that files which are not committed cannot hide a fault. */
function source() {
  return once('source', () => cloneOf(CHECKOUT));
}

function gitUrl() {
  return `git+${pathToFileURL(source())}`;
}

function tarball() {
  return once('tarball', () => {
    const folder = newFolder();
    symlinkSync(join(CHECKOUT, 'node_modules'), join(source(), 'node_modules'), 'junction');
    shellIn(source())(`npm pack --pack-destination "${folder}"`);
    return join(folder, readdirSync(folder)[0]);
  });
}

function examinePackage() {
  const run = shellIn(source());
  const files = run(`tar -tzf "${tarball()}"`).trim().split('\n');
  const needless = files.filter((file) => !NEEDED_BY_USERS.test(file));
  assert.deepEqual(needless, [], `Users do not need ${needless.join(', ')}`);
  run(`npx publint --strict "${tarball()}"`);
  run(`npx attw --profile esm-only "${tarball()}"`);
  return `${files.length} files`;
}

function guardOwnCheckout() {
  const folder = cloneOf(CHECKOUT);
  const run = shellIn(folder);
  run('npm ci');
  assert.match(run('git rm -q src/text/lines.ts && git commit -m "Break the importers"', 1), /unresolved-module/);
  return 'npm ci switches the hooks on';
}

function useInProject(tools, manager, install) {
  const folder = newFolder();
  const run = shellIn(folder, tools);
  const write = (path, text) => writeFileSync(join(folder, path), `${text}\n`);
  const regraft = manager === 'npm' ? 'npx regraft' : 'pnpm exec regraft';
  write('package.json', '{ "name": "shop", "private": true, "type": "module" }');
  write('.gitignore', 'node_modules');
  run(`git init -q && ${install} && ${regraft} init`);

  write('codemods/charge.yaml', 'name: charge\nrules:\n  - match: pay($X)\n    replace: charge($X)');
  write('money.js', 'export const fee = pay(1);');
  write('shop.js', "import { fee } from './money.js';");
  run('git add -A && git commit -m "Gets fixed"');
  assert.equal(run('git show HEAD:money.js'), 'export const fee = charge(1);\n');
  write('money.js', 'export const toll = 1;');
  assert.match(run('git commit -am "Gets stopped"', 1), /shop\.js:1:10 error missing-export/);
  run(`git checkout money.js && ${regraft} doctor`);

  // A script needs the worker and the library, which a YAML codemod does not load.
  run(`${regraft} new probe --ts && ${regraft} test && ${regraft} check`);

  // A colleague gets the hooks by installing the dependencies.
  const clone = cloneOf(folder);
  const runInClone = shellIn(clone, tools);
  appendFileSync(join(clone, 'shop.js'), 'pay(2);\n');
  runInClone(`${manager === 'npm' ? 'npm ci' : 'pnpm install'} && git commit -am "Gets fixed in a clone"`);
  assert.match(runInClone('git show HEAD:shop.js'), /charge\(2\)/);
  return `Node ${run('node --version').trim()}, ${manager} ${run(`${manager} --version`).trim()}`;
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENARIOS)) {
  try {
    assert.ok(Object.hasOwn(SCENARIOS, name), `The scenarios are ${Object.keys(SCENARIOS).join(', ')}.`);
    console.log(`ok   ${name}: ${SCENARIOS[name]()}`);
  } catch (error) {
    console.log(`FAIL ${name}: ${error.message}`);
    process.exitCode = 1;
  }
}
rmSync(work, { recursive: true, force: true });
