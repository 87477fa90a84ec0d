// Runs each built-in codemod on the corpus. It must add no compiler error to the TypeScript parts, leave three.js
// loadable, and change nothing on a second run. `node bench/built-ins.mjs [names…]`
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildCorpus, WORK } from './corpus.mjs';
import { gitIn } from './measure.mjs';
import { REGRAFT } from './peers.mjs';

const TSC = fileURLToPath(new URL('../node_modules/typescript-7/bin/tsc', import.meta.url));
const folder = buildCorpus(join(WORK, 'built-ins'));
const git = gitIn(folder);
const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28 });
const regraft = (...args) => JSON.parse(node(REGRAFT, ...args, '--format', 'json').stdout);

const compilerOptions = { strict: true, noEmit: true, module: 'preserve', target: 'es2022', types: [] };
const TYPED = ['effect', 'rxjs'];
for (const name of TYPED) {
  writeFileSync(join(folder, name, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['src'] }));
  // What `trace-functions` calls.
  writeFileSync(join(folder, name, 'src/trace.d.ts'), 'declare function trace(name: string, line: number): void;\n');
}
git('add', '-A');
git('commit', '-qm', 'Add compiler settings');

/** Without their places, which edits shift. */
const errorsOf = (name) =>
  node(TSC, '-p', name)
    .stdout.match(/^\S+: error TS\d+/gm)
    ?.map((line) => line.replace(/\(\d+,\d+\)/, '')) ?? [];
const known = new Map(TYPED.map((name) => [name, errorsOf(name)]));

function newErrors(name) {
  const old = [...known.get(name)];
  return errorsOf(name).filter((error) => !(old.includes(error) && old.splice(old.indexOf(error), 1)));
}

console.log(
  '| codemod | files changed | errors reported | new `tsc` errors | three.js loads | changed by a second run |',
);
console.log('| --- | --: | --: | --: | --- | --: |');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : regraft('list').builtIn.map((each) => each.name)) {
  const { changed, written, diagnostics, error } = regraft('run', '-t', name);
  if (error || (changed.length > 0 && !written))
    throw new Error(`${name}: ${JSON.stringify(error ?? diagnostics.slice(0, 3))}`);
  const errors = TYPED.filter((part) => changed.some((path) => path.startsWith(part))).flatMap(newErrors);
  const loads = node('-e', 'globalThis.trace = () => {}; import("./three/src/Three.js")').status === 0;
  const again = regraft('run', '-t', name, '--dry').changed.length;
  const reported = diagnostics.filter(({ severity }) => severity === 'error').length;
  console.log(
    `| \`${name}\` | ${changed.length} | ${reported} | ${errors.length} | ${loads ? 'yes' : 'no'} | ${again} |`,
  );
  for (const line of errors.slice(0, 5)) console.log(line);
  if (errors.length > 0 || !loads || again > 0) process.exitCode = 1;
  git('reset', '-q', '--hard');
  git('clean', '-qfd');
}
