// Builds the benchmark corpus: a git repository of four npm packages' sources. `node bench/corpus.mjs [folder]`
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Downloads and everything built from them; git ignores it. */
export const WORK = process.env.REGRAFT_BENCH_DIR ?? fileURLToPath(new URL('.work', import.meta.url));

const SOURCES = [
  { name: 'monaco-editor', version: '0.58.0', folder: 'esm' },
  { name: 'effect', version: '3.22.6', folder: 'src' },
  { name: 'three', version: '0.187.0', folder: 'src' },
  { name: 'rxjs', version: '7.8.2', folder: 'src' },
];
const LARGEST_FILE = 1024 * 1024;

/** The folder that holds the unpacked tarball of a package. */
export function fetchPackage(name, version) {
  const folder = join(WORK, 'packages', `${name.replace('/', '+')}@${version}`);
  if (existsSync(join(folder, 'package.json'))) return folder;
  mkdirSync(folder, { recursive: true });
  const tarball = execFileSync('npm', ['pack', '--silent', `${name}@${version}`], { cwd: folder, encoding: 'utf8' });
  execFileSync('tar', ['-xzf', tarball.trim(), '--strip-components=1'], { cwd: folder });
  rmSync(join(folder, tarball.trim()));
  return folder;
}

/** Makes a folder a git repository with one commit of all that it holds. */
export function commitAll(folder) {
  const git = (...args) => execFileSync('git', args, { cwd: folder });
  git('init', '-q', '-b', 'main');
  git('config', 'user.name', 'Benchmark');
  git('config', 'user.email', 'benchmark@example.invalid');
  git('config', 'gc.auto', '0');
  git('add', '-A');
  git('commit', '-q', '-m', 'Corpus');
  git('repack', '-adq');
}

/** Builds the corpus anew in `folder`. With several copies, each has a folder of its own. */
export function buildCorpus(folder = join(WORK, 'corpus'), copies = 1) {
  if (existsSync(folder) && !resolve(folder).startsWith(resolve(WORK))) throw new Error(`${folder} already exists`);
  rmSync(folder, { recursive: true, force: true });
  const wanted = (path) => {
    const stat = statSync(path);
    return stat.isDirectory() || (/\.[jt]s$/.test(path) && stat.size <= LARGEST_FILE);
  };
  for (let copy = 0; copy < copies; copy++) {
    for (const { name, version, folder: inside } of SOURCES) {
      const target = join(folder, copies === 1 ? '' : `copy${copy}`, name, inside);
      cpSync(join(fetchPackage(name, version), inside), target, { recursive: true, filter: wanted });
    }
  }
  commitAll(folder);
  return folder;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(buildCorpus(process.argv[2]));
