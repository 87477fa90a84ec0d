// Times regraft on inputs of two sizes, to show that its cost is linear. `node bench/scale.mjs`
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildCorpus, commitAll, WORK } from './corpus.mjs';
import { checking, COMMON, configureHooks, hooking, RARE, rewriting } from './jobs.mjs';
import { compare, dropCache, forgetBytecode, gitIn, printHeading, regraft, restore } from './measure.mjs';

const ROUNDS = 3;
const HOOK = regraft('hook', 'pre-commit');

/** One job on a small and a large repository. */
function scale(title, sizes, contenderFor, rounds = ROUNDS) {
  compare(
    title,
    undefined,
    rounds,
    Object.entries(sizes).map(([name, folder]) => ({ ...contenderFor(folder), name, folder })),
  );
}

function repository(name, files) {
  const folder = join(WORK, name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [path, text] of Object.entries(files)) writeFileSync(join(folder, path), text);
  commitAll(folder);
  return folder;
}

const range = (count) => [...Array(count).keys()];

function barrel(count) {
  return repository(`barrel-${count}`, {
    ...Object.fromEntries(range(count).map((i) => [`m${i}.js`, `export const v${i} = ${i};\n`])),
    ...Object.fromEntries(
      range(count).map((i) => [`use${i}.js`, `import { v${i} } from './index.js';\nuse(v${i});\n`]),
    ),
    'index.js': range(count)
      .map((i) => `export * from './m${i}.js';\n`)
      .join(''),
  });
}

const matches = (count) =>
  repository(`matches-${count}`, {
    'a.js': range(count)
      .map((i) => `use(a${i} === undefined);\n`)
      .join(''),
  });

/** A commit that renames `dual` and none of its clients, which the hook must stop. */
function brokenExport(folder) {
  const git = gitIn(folder);
  const [path] = git('ls-files', '*effect/src/Function.ts').split('\n');
  return {
    command: [...HOOK, '--format', 'json'],
    before() {
      restore(folder);
      writeFileSync(
        join(folder, path),
        readFileSync(join(folder, path), 'utf8').replace('export const dual', 'export const twofold'),
      );
      appendFileSync(join(folder, path), `// ${Math.random()}\n`);
      git('add', path);
    },
    did: ({ status, stdout }) =>
      status === 1 && `${new Set(JSON.parse(stdout).diagnostics.map(({ file }) => file)).size} files reported`,
  };
}

const corpora = { '1 copy': buildCorpus(join(WORK, 'speed')), '10 copies': buildCorpus(join(WORK, 'speed-10'), 10) };
const rewrite =
  ([pattern, replacement]) =>
  (folder) =>
    rewriting(folder, '', regraft('run', '-p', pattern, '-r', replacement));

forgetBytecode();
printHeading();
scale('rare rewrite', corpora, rewrite(RARE));
scale('common rewrite', corpora, rewrite(COMMON));
for (const folder of Object.values(corpora)) restore(folder);
scale('whole check, no cache', corpora, () => checking('', '--no-cache'));
for (const folder of Object.values(corpora)) configureHooks(folder);
scale('hook, no cache', corpora, (folder) => hooking(folder, '', HOOK, () => dropCache(folder)));
for (const cwd of Object.values(corpora)) spawnSync(process.execPath, regraft('check').slice(1), { cwd });
scale('hook, warm', corpora, (folder) => hooking(folder, '', HOOK), 7);
scale('hook, an export with many clients', corpora, brokenExport);
scale('check of a barrel', { '200 modules': barrel(200), '2,000 modules': barrel(2000) }, () =>
  checking('', '--no-cache'),
);
scale('rewrite of one file', { '2,000 matches': matches(2000), '20,000 matches': matches(20_000) }, rewrite(COMMON));
