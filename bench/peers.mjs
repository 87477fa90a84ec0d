// The tools that regraft is compared with. They are installed beside the corpus, apart from regraft's own dependencies.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { WORK } from './corpus.mjs';

export const VERSIONS = {
  '5to6-codemod': '1.8.0',
  '@ast-grep/cli': '0.51.3',
  jscodeshift: '17.4.1',
  lefthook: '2.2.4',
  'lint-staged': '16.4.0',
  oxlint: '1.98.0',
  'react-codemod': '5.4.4',
  'ts-morph': '28.0.0',
  typescript: '7.1.2',
};

export const PEERS = join(WORK, 'peers');
export const REGRAFT = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));

export function installPeers() {
  const manifest = JSON.stringify({ private: true, dependencies: VERSIONS });
  const path = join(PEERS, 'package.json');
  if (existsSync(peerFile('.package-lock.json')) && readFileSync(path, 'utf8') === manifest) return;
  mkdirSync(PEERS, { recursive: true });
  writeFileSync(path, manifest);
  execFileSync('npm', ['install', '--ignore-scripts', '--silent'], { cwd: PEERS, stdio: 'inherit' });
}

export function peerFile(...parts) {
  return join(PEERS, 'node_modules', ...parts);
}

/** A native program in this platform's own package, so that no Node launcher is timed with it. */
export function nativeProgram(scope, prefix, inside) {
  const name = readdirSync(peerFile(scope)).find((each) => each.startsWith(`${prefix}-${process.platform}`));
  return peerFile(scope, name, inside);
}
