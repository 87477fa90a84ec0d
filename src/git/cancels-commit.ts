import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { contentsAfter, type FileChange } from '../plan/plan.ts';
import { blobId } from '../snapshot/blob-id.ts';
import { findEntry } from './listing.ts';
import type { Selection } from './select.ts';

/** Git takes any start of a flag that no other flag has. */
const MAY_BE_EMPTY = /^--(?:am(?:e|en|end)?$|allow-empty$|fixup=amend:)/;

/**
 * Whether the changes take back everything that is staged. Git has by then made sure that there is something to commit,
 * and would record an empty commit unless the hook stopped it.
 */
export function cancelsCommit({ snapshot, change, otherParents }: Selection, changes: readonly FileChange[]): boolean {
  if (!change || otherParents.length > 0 || changes.length === 0) return false;
  const { repository, listing, differences: committed } = change.before.share();
  const intended = snapshot.share().differences;
  if (committed.size - intended.size > 2 * changes.length) return false;
  const contents = contentsAfter(changes);
  for (const path of new Set([...committed.keys(), ...contents.keys()])) {
    const bytes = contents.get(path);
    const staged = intended.has(path) ? undefined : findEntry(listing, path);
    const inHead = committed.has(path) ? committed.get(path) : staged;
    const id = bytes === undefined ? staged?.id : bytes && blobId(bytes, repository.objectFormat);
    if ((id ?? undefined) !== inHead?.id || (id && (staged?.mode ?? '100644') !== inHead?.mode)) return false;
  }
  return !commitArguments().some((argument) => MAY_BE_EMPTY.test(argument));
}

/** Git does not tell a hook that a commit is an amendment. The `git commit` among this process's ancestors does. */
function commitArguments(): string[] {
  for (let [pid, depth] = [process.ppid, 0]; pid > 1 && depth < 10; depth++) {
    const ancestor = describeProcess(pid);
    if (!ancestor) break;
    if (basename(ancestor.words[0] ?? '') === 'git' && ancestor.words.includes('commit')) return ancestor.words;
    pid = ancestor.parent;
  }
  return [];
}

function describeProcess(pid: number): { parent: number; words: string[] } | undefined {
  if (existsSync(`/proc/${pid}/cmdline`)) {
    const parent = Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]);
    return { parent, words: readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0') };
  }
  const { status, stdout } = spawnSync('ps', ['-o', 'ppid=,args=', '-p', String(pid)], { encoding: 'utf8' });
  if (status !== 0) return undefined;
  const [parent, ...words] = stdout.trim().split(/\s+/);
  return { parent: Number(parent), words };
}
