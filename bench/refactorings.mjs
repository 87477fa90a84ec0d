// Carries out seeded refactorings on real code, and asks the compiler whether any added an error.
// `node bench/refactorings.mjs [count] [seed] [package]`, after `npm run build`. Exits 1 if one did, if a rename there
// and back changes a byte, or if fewer than 95% of the renames are carried out.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openSession, RegraftError } from '../dist/index.js';
import { commitAll, fetchPackage, WORK } from './corpus.mjs';
import { readModule, STEPS } from './refactorings-steps.mjs';

const TYPESCRIPT = fileURLToPath(new URL('../node_modules/typescript-7', import.meta.url));
const [count = 300, seed = 1] = process.argv.slice(2, 4).map(Number);
const only = process.argv[4];

/** In rxjs regraft has a compiler to put its doubts about types to. In effect it has none, and must refuse. */
const PACKAGES = [
  { name: 'rxjs', version: '7.8.2', hasCompiler: true, options: { module: 'preserve' } },
  {
    name: 'effect',
    version: '3.22.6',
    hasCompiler: false,
    dependencies: { 'fast-check': '3.23.2', '@standard-schema/spec': '1.0.0', '@types/node': '20.19.0' },
    options: { module: 'nodenext', types: ['node'], verbatimModuleSyntax: true, exactOptionalPropertyTypes: true },
  },
].filter(({ name }) => name === (only ?? name));
const OPTIONS = { noEmit: true, skipLibCheck: true, strict: true, target: 'es2022', types: [] };
/** The share of the refactorings that are renames. */
const RENAMES = 0.2;
/** After so many refusals in a row, a kind gives up its turn. */
const PATIENCE = 8;

let state;
function pick(items) {
  state = (Math.imul(state, 1103515245) + 12345) >>> 0;
  return items[Math.floor((state / 2 ** 32) * items.length)];
}

function prepare({ name, version, hasCompiler, dependencies = {}, options }) {
  const [root, unpacked] = [join(WORK, 'refactorings', name), fetchPackage(name, version)];
  rmSync(root, { recursive: true, force: true });
  cpSync(join(unpacked, 'src'), join(root, 'src'), { recursive: true, filter: (path) => !/\.js$|tsconfig/.test(path) });
  const { sideEffects } = JSON.parse(readFileSync(join(unpacked, 'package.json'), 'utf8'));
  writeFileSync(join(root, 'package.json'), JSON.stringify({ type: 'module', sideEffects }));
  writeFileSync(join(root, 'tsconfig.json'), JSON.stringify({ compilerOptions: { ...OPTIONS, ...options } }));
  writeFileSync(join(root, '.gitignore'), 'node_modules\n');
  mkdirSync(join(root, 'node_modules'));
  for (const each of Object.entries(dependencies))
    cpSync(fetchPackage(...each), join(root, 'node_modules', each[0]), { recursive: true });
  if (hasCompiler) symlinkSync(TYPESCRIPT, join(root, 'node_modules/typescript'), 'junction');
  commitAll(root);
  const git = (...args) => execFileSync('git', args, { cwd: root, encoding: 'utf8', maxBuffer: Infinity }).trim();
  return { name, root, git };
}

function stepFor({ root, git }, kind, fresh) {
  const files = git('ls-files', '*.ts').split('\n');
  for (let tries = 0; tries < 100; tries++) {
    const path = pick(files);
    const module = readModule(path, readFileSync(join(root, path), 'utf8'));
    const step = pick(STEPS[kind](module, { fresh, other: pick(files) }));
    if (step) return { step, module };
  }
  return undefined;
}

/** Commits a step. Gives why not, if it was refused. */
async function carryOut({ root, git }, step) {
  const session = await openSession({ cwd: root, jobs: 1 });
  try {
    const { changed, diagnostics } = await session.refactor(step);
    const refusal = diagnostics.find(({ severity }) => severity === 'error');
    if (changed.length === 0) return refusal ? `${refusal.code}: ${refusal.message}` : 'nothing to do';
  } catch (thrown) {
    if (thrown instanceof RegraftError) return `usage: ${thrown.message}`;
    throw new Error(JSON.stringify(step), { cause: thrown });
  }
  const { written, diagnostics } = await session.write();
  if (!written) return `the check: ${diagnostics[0].file}: ${diagnostics[0].message}`;
  git('add', '-A');
  git('commit', '-q', '-m', JSON.stringify(step));
  return undefined;
}

/** Whether renaming back, in memory, gives the files of the commit before. */
async function isRestored({ root, git }, { rename, to }, before) {
  const { path, named, at } = before;
  const after = readModule(path, readFileSync(join(root, path), 'utf8'));
  const session = await openSession({ cwd: root, jobs: 1 });
  const { changed } = await session.refactor({
    rename: after.at(after.named.find(({ name }) => name.text === to)),
    to: named.find((node) => at(node) === rename).name.text,
  });
  return [...new Set([...changed, ...git('diff', '--name-only', 'HEAD~').split('\n')])].every((each) =>
    execFileSync('git', ['show', `HEAD~:${each}`], { cwd: root, maxBuffer: Infinity }).equals(
      Buffer.from(session.read(each)),
    ),
  );
}

function errorsAt({ root, git }, commit) {
  git('checkout', '-q', commit);
  const args = [join(TYPESCRIPT, 'bin/tsc'), '--pretty', 'false', '--singleThreaded'];
  const { stdout, status } = spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8', maxBuffer: Infinity });
  const errors = stdout.match(/^.*error TS\d+: .*/gm) ?? [];
  if (status !== 0 && errors.length === 0) throw new Error(`The compiler failed in ${root}`);
  return errors;
}

/** Refactorings change the places and the words of old errors, so only their codes are compared. */
function added(before, after) {
  const codeOf = (error) => /TS\d+/.exec(error)[0];
  const tally = (errors, code) => errors.filter((error) => codeOf(error) === code).length;
  return after
    .filter((error) => tally(after, codeOf(error)) > tally(before, codeOf(error)))
    .sort((a, b) => before.includes(a) - before.includes(b));
}

/** The refactorings build on each other and are compiled together. Only a run that adds errors is halved. */
function culprits(repository, done, before, after) {
  const errors = added(before, after);
  if (errors.length === 0) return [];
  if (done.length === 1) return [{ ...done[0], errors }];
  const half = done.length >> 1;
  const between = errorsAt(repository, done[half - 1].commit);
  return [
    ...culprits(repository, done.slice(0, half), before, between),
    ...culprits(repository, done.slice(half), between, after),
  ];
}

const kinds = Object.keys(STEPS);
const renames = kinds.filter((kind) => kind.startsWith('rename'));
const others = kinds.filter((kind) => !renames.includes(kind));
const rows = Object.fromEntries(kinds.map((kind) => [kind, { tried: 0, done: 0, 'added errors': 0 }]));
let unrestored = 0;

for (const repository of PACKAGES.map(prepare)) {
  const { name, git } = repository;
  state = seed;
  const old = errorsAt(repository, 'main');
  const done = [];
  for (let turn = 0; done.length < count / PACKAGES.length; turn++) {
    // Renames come first, so that their share speaks of the code as it was published.
    const turns = done.length < (RENAMES * count) / PACKAGES.length ? renames : others;
    const kind = turns[turn % turns.length];
    for (let tries = 0; tries < PATIENCE; tries++) {
      const { step, module } = stepFor(repository, kind, `Fresh${turn}`) ?? {};
      if (!step) break;
      rows[kind].tried++;
      const refusal = await carryOut(repository, step);
      console.error(`${name} ${done.length}: ${JSON.stringify(step)} ${refusal ?? 'done'}`);
      if (refusal) continue;
      rows[kind].done++;
      done.push({ kind, step, commit: git('rev-parse', 'HEAD') });
      if (step.rename && !(await isRestored(repository, step, module))) {
        unrestored++;
        console.log(`${name}: not restored: ${JSON.stringify(step)}`);
      }
      break;
    }
  }
  for (const { kind, step, commit, errors } of culprits(repository, done, old, errorsAt(repository, 'main'))) {
    rows[kind]['added errors']++;
    console.log(`${name}: ${JSON.stringify(step)}, commit ${commit}\n  ${errors.slice(0, 3).join('\n  ')}`);
  }
  console.log(`${name}: ${done.length} refactorings; the compiler had ${old.length} errors before them.`);
}

const total = (column, wanted = '') =>
  kinds.filter((kind) => kind.startsWith(wanted)).reduce((sum, kind) => sum + rows[kind][column], 0);
console.table({ ...rows, all: { tried: total('tried'), done: total('done'), 'added errors': total('added errors') } });
const [tried, renamed] = [total('tried', 'rename'), total('done', 'rename')];
console.log(`Renames: ${renamed} of ${tried} carried out, ${renamed - unrestored} restored by renaming back.`);
process.exitCode = total('added errors') + unrestored > 0 || renamed < 0.95 * tried ? 1 : 0;
