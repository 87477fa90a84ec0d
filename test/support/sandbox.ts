import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(PROJECT, 'dist/cli.cjs');

/** A real git repository in a temporary folder, with its own home and the built `regraft` on its PATH. */
export class Sandbox {
  home = realpathSync(mkdtempSync(join(tmpdir(), 'regraft-test-')));
  root = join(this.home, 'repo');
  scratch = join(this.home, 'scratch');
  env = {
    PATH: [join(this.home, 'bin'), dirname(process.execPath), process.env.PATH].join(delimiter),
    HOME: this.home,
    SCRATCH: this.scratch,
    PROJECT,
    NO_COLOR: '1',
    LANG: 'C.UTF-8',
    GIT_CONFIG_NOSYSTEM: '1',
  };

  constructor() {
    for (const folder of [this.root, this.scratch, join(this.home, 'bin')]) mkdirSync(folder);
    const launcher = `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`;
    writeFileSync(join(this.home, 'bin/regraft'), launcher, { mode: 0o755 });
    writeFileSync(join(this.home, '.gitconfig'), '[user]\nname = Test\nemail = test@example.invalid\n');
  }

  write(files) {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.root, path)), { recursive: true });
      writeFileSync(join(this.root, path), content);
    }
  }

  read(path) {
    return readFileSync(join(this.root, path), 'utf8');
  }

  /** Runs a line of bash in the repository. `output` is standard output and standard error together. */
  shell(command) {
    const child = spawn('bash', ['-o', 'pipefail', '-c', command], {
      cwd: this.root,
      env: this.env,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    let [stdout, stderr] = ['', ''];
    child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
    return new Promise((resolve, reject) => {
      child.on('error', reject).on('close', (status) => resolve({ status, stdout, stderr, output: stdout + stderr }));
    });
  }

  /** Like `shell`, for a command that must succeed. Gives its standard output. */
  async must(command) {
    const { status, stdout, output } = await this.shell(command);
    if (status !== 0) throw new Error(`${command}\nexited ${status}\n${output}`);
    return stdout;
  }
}

/** Runs `body` in a new repository whose first commit holds `files`, and removes the repository afterwards. */
export async function inRepository(files, body) {
  const sandbox = new Sandbox();
  try {
    sandbox.write(files);
    await sandbox.must(
      'git init -q -b main --template= && mkdir .git/hooks && git add -A && git commit -q --allow-empty -m start',
    );
    return await body(sandbox);
  } finally {
    rmSync(sandbox.home, { recursive: true, force: true });
  }
}
