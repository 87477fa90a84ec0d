import { attributeValues } from './attributes.ts';
import type { Repository } from './repository.ts';
import { git, tryGit } from './spawn.ts';

// With the attribute `working-tree-encoding`, git stores UTF-8 and keeps another encoding on disk. Git converts, so
// that the result is what it would check out. That takes two processes a file, and few files have the attribute.

/** Those of the paths that are not UTF-8 on disk, with the name of their encoding. */
export async function recodedPaths(repository: Repository, paths: readonly string[]): Promise<Map<string, string>> {
  if (paths.length === 0) return new Map();
  const encodings = await attributeValues(repository, 'working-tree-encoding', paths);
  return new Map([...encodings].filter(([, name]) => !/^utf-?8$/i.test(name)));
}

/** What git would store for these bytes on disk; nothing if they are not valid in the file's encoding. */
export async function toStoredForm(repository: Repository, path: string, input: Buffer): Promise<Buffer | undefined> {
  const args = ['-c', 'core.safecrlf=false', 'hash-object', '-w', '--stdin', `--path=${path}`];
  const { status, stdout } = await tryGit(repository, args, { input });
  return status === 0 ? git(repository, ['cat-file', 'blob', stdout.toString().trim()]) : undefined;
}

/** What git would check out for these stored bytes; nothing if the file's encoding cannot express them. */
export async function toCheckoutForm(repository: Repository, path: string, input: Buffer): Promise<Buffer | undefined> {
  const id = (await git(repository, ['hash-object', '-w', '--stdin'], { input })).toString().trim();
  const { status, stdout, stderr } = await tryGit(repository, ['cat-file', '--filters', `--path=${path}`, id]);
  return status === 0 && !stderr.includes('failed to encode') ? stdout : undefined;
}
