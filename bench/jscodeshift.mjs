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
const totals = { transforms: 0, pairs: 0, rewritten: 0, different: 0, refused: 0 };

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
  const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, maxBuffer: 1 << 28 });
  const takeResult = () => {
    const texts = read();
    spawnSync('git', ['checkout', '-q', '.'], { cwd: folder });
    return texts;
  };

  for (const transform of readdirSync(peerFile(name, 'transforms')).filter((each) => each.endsWith('.js'))) {
    const args = ['.', '-t', peerFile(name, 'transforms', transform), '--parser=babel', ...(FLAGS[transform] ?? [])];
    node(peerFile('jscodeshift/bin/jscodeshift.js'), ...args, '--silent');
    const theirs = takeResult();
    const { status, stdout } = node(REGRAFT, 'run', ...args);
    if (status !== 0) {
      // jscodeshift writes even what does not parse. Where regraft will not, its patch is compared instead.
      console.log(`regraft refused to write: ${/^.* error .*/m.exec(stdout)?.[0]}`);
      spawnSync('git', ['apply'], { cwd: folder, input: node(REGRAFT, 'run', ...args, '--dry').stdout });
      totals.refused++;
    }
    const ours = takeResult();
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
