// Runs every transform of two published packages over all of that package's input fixtures, once with jscodeshift and
// once with regraft, and compares the bytes. `node bench/jscodeshift.mjs`
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { commitAll, WORK } from './corpus.mjs';
import { installPeers, peerFile, REGRAFT } from './peers.mjs';

const PACKAGES = [
  { name: 'react-codemod', fixtures: 'transforms/__testfixtures__', input: /\.input\.[jt]sx?$/ },
  { name: '5to6-codemod', fixtures: 'test/fixtures', input: /\.before\.js$/ },
];
const FLAGS = {
  'class.js': ['--flow=true', '--explicit-require=false'],
  'pure-component.js': ['--useArrows=true', '--destructuring=true'],
};

installPeers();
const folder = join(WORK, 'jscodeshift');
const totals = { transforms: 0, pairs: 0, rewritten: 0, different: 0 };

for (const { name, fixtures, input } of PACKAGES) {
  rmSync(folder, { recursive: true, force: true });
  cpSync(peerFile(name, fixtures), folder, {
    recursive: true,
    filter: (path) => statSync(path).isDirectory() || input.test(path),
  });
  const files = readdirSync(folder, { recursive: true }).filter((path) => input.test(path));
  commitAll(folder);
  const read = () => files.map((path) => readFileSync(join(folder, path), 'latin1'));
  const original = read();
  const resultOf = (...args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    });
    if (status !== 0) console.log(`${args.join(' ')} exited ${status}\n${(stdout + stderr).slice(-2000)}`);
    const texts = read();
    spawnSync('git', ['checkout', '-q', '.'], { cwd: folder });
    return texts;
  };

  for (const transform of readdirSync(peerFile(name, 'transforms')).filter((each) => each.endsWith('.js'))) {
    const args = ['.', '-t', peerFile(name, 'transforms', transform), '--parser=babel', ...(FLAGS[transform] ?? [])];
    const theirs = resultOf(peerFile('jscodeshift/bin/jscodeshift.js'), ...args, '--silent');
    const ours = resultOf(REGRAFT, 'run', ...args, '--no-check');
    const rewritten = files.filter((_, i) => theirs[i] !== original[i]).length;
    const different = files.filter((_, i) => theirs[i] !== ours[i]);
    console.log(
      `${name}/${transform}: ${rewritten} of ${files.length} rewritten; different: ${different.slice(0, 5).join(', ') || 'none'}`,
    );
    totals.transforms++;
    totals.pairs += files.length;
    totals.rewritten += rewritten;
    totals.different += different.length;
  }
}
console.log(totals);
process.exitCode = totals.different > 0 ? 1 : 0;
