// Times whole processes, taking turns, so that a slow spell of the machine falls on all of them alike.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { WORK } from './corpus.mjs';
import { REGRAFT } from './peers.mjs';

const GNU_TIME = '/usr/bin/time';
// Extra certificates add tens of milliseconds to every start of Node.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

export const regraft = (...args) => [process.execPath, REGRAFT, ...args];

export function gitIn(folder) {
  return (...args) => execFileSync('git', args, { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28 });
}

export function dropCache(folder) {
  rmSync(join(folder, '.git/regraft'), { recursive: true, force: true });
}

/** As after an install. What the tests have left would make the times depend on them. */
export function forgetBytecode() {
  rmSync(join(REGRAFT, '../.bytecode'), { recursive: true, force: true });
}

/** Puts the files back, and waits until git trusts their times: until then it reads each of them on every command. */
export function restore(folder) {
  const git = gitIn(folder);
  if (!git('status', '--porcelain')) return;
  git('reset', '-q', '--hard');
  git('clean', '-qfd');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
  git('update-index', '-q', '--really-refresh', '--force-write-index');
}

export function once(folder, { name, command, before, did }) {
  before?.();
  const report = join(WORK, 'memory.txt');
  const [program, ...args] = existsSync(GNU_TIME) ? [GNU_TIME, '-q', '-f', '%M', '-o', report, ...command] : command;
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: folder,
    env,
    encoding: 'utf8',
    maxBuffer: 1 << 30,
  });
  const ms = performance.now() - started;
  const work = did({ status, stdout });
  if (!work) throw new Error(`${name} did not do its work (status ${status})\n${(stdout + stderr).slice(-2000)}`);
  return { ms, work, megabytes: existsSync(GNU_TIME) ? Number(readFileSync(report, 'utf8')) / 1024 : NaN };
}

/**
 * Runs each contender `rounds` times. `before` prepares a run, untimed; `did` says what work was done, or gives nothing
 * if none was. Prints a row for each, with its time over the first one's, and gives the medians.
 */
export function compare(title, folder, rounds, contenders) {
  const samples = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    contenders.forEach(
      (each, index) => round < (each.rounds ?? rounds) && samples[index].push(once(each.folder ?? folder, each)),
    );
  }
  const times = samples.map((runs) => runs.map(({ ms }) => ms).sort((a, b) => a - b));
  const medians = times.map((sorted) => sorted[Math.floor(sorted.length / 2)]);
  contenders.forEach(({ name }, index) => {
    const memory = Math.round(Math.max(...samples[index].map(({ megabytes }) => megabytes)));
    const cells = [
      index === 0 ? title : '',
      name,
      `${Math.round(medians[index])} ms`,
      `${Math.round(times[index][0])}–${Math.round(times[index].at(-1))}`,
      (medians[index] / medians[0]).toFixed(2),
      Number.isNaN(memory) ? '' : `${memory} MB`,
      samples[index][0].work,
    ];
    console.log(`| ${cells.join(' | ')} |`);
  });
  return medians;
}

export function printHeading() {
  console.log(
    '| job | tool | median | range | ratio | peak memory | work done |\n| --- | --- | --: | --: | --: | --: | --- |',
  );
}
