// Runs each built-in codemod on the corpus and on a few more packages. It must add no compiler error to the TypeScript
// parts, leave the others working as before, and change nothing on a second run. `node bench/built-ins.mjs [names…]`
import { spawnSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PACKAGES } from './built-in-packages.mjs';
import { buildCorpus, fetchPackage, WORK } from './corpus.mjs';
import { gitIn } from './measure.mjs';
import { REGRAFT } from './peers.mjs';

const TSC = fileURLToPath(new URL('../node_modules/typescript-7/bin/tsc', import.meta.url));
const folder = buildCorpus(join(WORK, 'built-ins'));
const git = gitIn(folder);
const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28 });
const regraft = (...args) => JSON.parse(node(REGRAFT, ...args, '--format', 'json').stdout);

const packages = PACKAGES.map((each) => ({ ...each, path: `more/${basename(each.name)}` }));
for (const { name, version, keep = ['.'], path } of packages) {
  for (const part of [...keep, 'package.json'])
    cpSync(join(fetchPackage(name, version), part), join(folder, path, part), { recursive: true });
}
const three = {
  path: 'three',
  entry: 'src/Three.WebGPU.js',
  probe: (all) => [Object.keys(all), new all.Mesh(new all.SphereGeometry(), new all.MeshBasicNodeMaterial()).type],
};
const parts = [{ path: 'effect' }, { path: 'rxjs' }, three, ...packages];
const [typed, runnable] = [parts.filter(({ entry }) => !entry), parts.filter(({ entry }) => entry)];

const compilerOptions = { strict: true, noEmit: true, module: 'preserve', target: 'es2022', types: [] };
for (const { path } of typed)
  writeFileSync(join(folder, path, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['src'] }));
git('add', '-A');
git('commit', '-qm', 'Add packages and compiler settings');

/** Without their places, which edits shift. */
const errorsOf = ({ path }) =>
  node(TSC, '-p', path)
    .stdout.match(/^\S+: error TS\d+/gm)
    ?.map((line) => line.replace(/\(\d+,\d+\)/, '')) ?? [];

function outcomeOf({ path, entry, probe }) {
  // `trace-functions` calls `console.log`.
  const program = `console.log = () => {};
    const module = await import('./${path}/${entry}');
    process.stdout.write(JSON.stringify((${probe})(module.default ?? module)));`;
  const { status, stdout, stderr } = node('--input-type=module', '-e', program);
  return status === 0 ? stdout : new Error(`${path}: ${stderr}`);
}

const before = new Map([
  ...typed.map((part) => [part, errorsOf(part)]),
  ...runnable.map((part) => [part, outcomeOf(part)]),
]);
for (const outcome of before.values()) if (outcome instanceof Error) throw outcome;

function newErrors(part) {
  const old = [...before.get(part)];
  return errorsOf(part).filter((error) => !(old.includes(error) && old.splice(old.indexOf(error), 1)));
}

console.log(
  '| codemod | files changed: corpus | other packages | new `tsc` errors | probes that differ | changed by a second run |',
);
console.log('| --- | --: | --: | --: | --: | --: |');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : regraft('list').builtIn.map((each) => each.name)) {
  const { changed, written, diagnostics, error } = regraft('run', '-t', name);
  const reported = error ?? diagnostics.find(({ severity }) => severity === 'error');
  if (reported || written !== changed.length > 0) throw new Error(`${name}: ${JSON.stringify(reported)}`);
  const countIn = (path) => changed.filter((file) => file.startsWith(`${path}/`)).length;
  const errors = typed.filter(({ path }) => countIn(path) > 0).flatMap(newErrors);
  const broken = runnable.filter((part) => countIn(part.path) > 0 && outcomeOf(part) !== before.get(part));
  const repeats = name === 'trace-functions';
  const again = written && !repeats ? regraft('run', '-t', name, '--dry').changed : [];
  const counts = [
    changed.length - countIn('more'),
    countIn('more'),
    errors.length,
    broken.length,
    repeats ? 'not run' : again.length,
  ];
  console.log(`| \`${name}\` | ${counts.map((count) => count.toLocaleString('en')).join(' | ')} |`);

  const faults = [...errors, ...broken.map(outcomeOf), ...again];
  for (const fault of faults.slice(0, 5)) console.error(String(fault));
  if (faults.length > 0) process.exitCode = 1;
  git('reset', '-q', '--hard');
  git('clean', '-qfd');
}
