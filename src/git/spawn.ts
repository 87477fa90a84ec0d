import { spawn, spawnSync } from 'node:child_process';
import { RegraftError } from '../plan/regraft-error.ts';

/** Where git runs. A `Repository` is one; for anything less, git finds the rest from the folder. */
export interface GitLocation {
  root: string;
  gitDir?: string;
  indexFile?: string;
}

export interface GitOptions {
  /** Given a promise, git starts up while its input is still being worked out. */
  input?: string | Buffer | Promise<string | Buffer>;
  env?: NodeJS.ProcessEnv;
  /** Its standard output is not wanted, which saves a pipe. */
  isQuiet?: boolean;
}

export interface GitResult {
  /** `null` if a signal ended it. */
  status: number | null;
  stdout: Buffer;
  stderr: string;
}

/** Runs git and gives its output. Any exit status but 0 throws. */
export async function git(where: GitLocation, args: readonly string[], options: GitOptions = {}): Promise<Buffer> {
  return outputOf(args, await tryGit(where, args, options));
}

/** Runs git and leaves its exit status to the caller. */
export function tryGit(where: GitLocation, args: readonly string[], options: GitOptions = {}): Promise<GitResult> {
  return new Promise((resolve, reject) => {
    const child = spawn('git', args, {
      ...settings(where, options.env),
      stdio: [options.input === undefined ? 'ignore' : 'pipe', options.isQuiet ? 'ignore' : 'pipe', 'pipe'],
    });
    const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []];
    child.on('error', (error) => reject(cannotStart(error)));
    child.stdout?.on('data', (chunk: Buffer) => stdout.push(chunk));
    child.stderr?.on('data', (chunk: Buffer) => stderr.push(chunk));
    child.on('close', (status) =>
      resolve({ status, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr).toString() }),
    );
    // If git stops reading early, its exit status says why.
    child.stdin?.on('error', () => {});
    if (!(options.input instanceof Promise)) return void child.stdin?.end(options.input);
    options.input.then(
      (input) => child.stdin?.end(input),
      () => child.stdin?.end(),
    );
  });
}

/** Like {@link git}, for callers that cannot wait. */
export function gitSync(where: GitLocation, args: readonly string[], input?: string | Buffer): Buffer {
  return outputOf(args, tryGitSync(where, args, input));
}

export function tryGitSync(where: GitLocation, args: readonly string[], input: string | Buffer = ''): GitResult {
  const { error, status, stdout, stderr } = spawnSync('git', args, { ...settings(where), input, maxBuffer: Infinity });
  if (error && (error as NodeJS.ErrnoException).code !== 'EPIPE') throw cannotStart(error);
  return { status, stdout, stderr: stderr.toString() };
}

/** The output of a run that must have succeeded. */
export function outputOf(args: readonly string[], { status, stdout, stderr }: GitResult): Buffer {
  if (status === 0) return stdout;
  const command = args.find((arg) => /^[a-z-]+$/.test(arg) && !arg.startsWith('-'));
  const cause = stderr.trim().replace(/^(?:fatal|error): /, '') || (status ? `exit status ${status}` : 'it was killed');
  throw new RegraftError(`git ${command} failed: ${cause}`);
}

/** The fields of output that was asked for with `-z`. */
export function splitAtNul(output: Buffer): string[] {
  return output.toString().split('\0').slice(0, -1);
}

/** Input for a command that was given `-z`. */
export function joinWithNul(fields: readonly string[]): string {
  return fields.map((field) => `${field}\0`).join('');
}

/** The environment for a child that is not git: a formatter must not inherit the temporary index of a commit. */
export function environmentWithoutGit(): NodeJS.ProcessEnv {
  const { GIT_DIR: _dir, GIT_WORK_TREE: _tree, GIT_INDEX_FILE: _index, GIT_PREFIX: _prefix, ...rest } = process.env;
  return rest;
}

function settings({ root, gitDir, indexFile }: GitLocation, extra?: NodeJS.ProcessEnv) {
  const env = {
    ...process.env,
    ...(gitDir && { GIT_DIR: gitDir, GIT_WORK_TREE: root }),
    ...(indexFile && { GIT_INDEX_FILE: indexFile }),
    // `[id].ts` is a file's name, and reading the status must not take the index's lock.
    GIT_LITERAL_PATHSPECS: '1',
    GIT_GLOB_PATHSPECS: undefined,
    GIT_ICASE_PATHSPECS: undefined,
    GIT_OPTIONAL_LOCKS: '0',
    // Some failures are told apart by git's words.
    LANGUAGE: 'en',
    ...extra,
  };
  return { cwd: root, env, windowsHide: true };
}

function cannotStart(error: NodeJS.ErrnoException): RegraftError {
  return error.code === 'ENOENT'
    ? new RegraftError('git was not found on the PATH.', 'Install git, or add its folder to the PATH.')
    : new RegraftError(`git could not be started: ${error.message}`);
}
