import type { Repository } from './repository.ts';
import { git, tryGit } from './spawn.ts';

/** A branch or `HEAD`, from one commit to another. `undefined` is no such branch. */
export interface RefMove {
  name: string;
  from: string | undefined;
  to: string | undefined;
}

/** Moves all or none, and none unless each is where the move starts. */
export async function moveRefs(repository: Repository, moves: readonly RefMove[]): Promise<void> {
  if (moves.length === 0) return;
  const commands = moves.map(({ name, from, to }) => {
    if (!from) return `create ${name} ${to}\n`;
    return to ? `update ${name} ${to} ${from}\n` : `delete ${name} ${from}\n`;
  });
  await git(repository, ['update-ref', '-m', 'regraft', '--stdin'], { input: commands.join('') });
}

/** Names the branch in place of `HEAD`, which may mean another by the time of an undo. */
export async function withBranchNames(repository: Repository, moves: readonly RefMove[]): Promise<RefMove[]> {
  const branch = moves.some(({ name }) => name === 'HEAD') ? await currentBranch(repository) : undefined;
  return moves.map((move) => (move.name === 'HEAD' && branch ? { ...move, name: branch } : move));
}

/** Sorts moves into those that can be made and those whose ref has gone elsewhere. The rest are done. */
export async function triageRefMoves(
  repository: Repository,
  moves: readonly RefMove[],
): Promise<{ possible: RefMove[]; blocked: string[] }> {
  const [possible, blocked]: [RefMove[], string[]] = [[], []];
  if (moves.length === 0) return { possible, blocked };
  const input = moves.map(({ name }) => `${name}\n`).join('');
  const [ids, worktrees] = await Promise.all([
    git(repository, ['cat-file', '--batch-check=%(objectname)'], { input }),
    git(repository, ['worktree', 'list', '--porcelain']),
  ]);
  const [lines, checkedOut] = [ids.toString().split('\n'), new Set(worktrees.toString().split('\n'))];
  for (const [index, move] of moves.entries()) {
    const now = lines[index]!.endsWith(' missing') ? undefined : lines[index];
    if (now === move.to) continue;
    // Deleting a branch that is checked out would leave its work tree without a commit.
    const inUse = !move.to && move.from !== undefined && checkedOut.has(`branch ${move.name}`);
    if (now === move.from && !inUse) possible.push(move);
    else blocked.push(move.name);
  }
  return { possible, blocked };
}

async function currentBranch(repository: Repository): Promise<string | undefined> {
  return (await tryGit(repository, ['symbolic-ref', '--quiet', 'HEAD'])).stdout.toString().trim() || undefined;
}
