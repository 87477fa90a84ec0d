import { comparePlaces } from './diagnostic.ts';
import { DisjointSets } from './disjoint-sets.ts';
import { groupBy } from './group-by.ts';
import { byPath, changedPaths, type FileChange, type Plan, type Rewrite, rewritesOf } from './plan.ts';

/**
 * Cuts a plan into the smallest plans that share no rewrite and no path that one frees for another. With `edit`, a
 * file's edits may go to different parts; with `file`, they stay together. The parts have no diagnostics.
 */
export function partsOf(plan: Plan, grain: 'edit' | 'file'): Plan[] {
  const sets = new DisjointSets<FileChange | string>();
  const pieces = plan.changes.flatMap((change) => {
    const own = grain === 'edit' ? piecesOf(change) : [change];
    for (const piece of own) sets.merge([piece, ...rewritesOf(piece).map((id) => `rewrite ${id}`)]);
    if (change.kind !== 'edit') sets.merge([change, ...changedPaths([change]).map((path) => `path ${path}`)]);
    return own;
  });
  const rewrites = groupBy(plan.rewrites, ({ id }) => sets.leaderOf(`rewrite ${id}`));
  return [...groupBy(pieces, (piece) => sets.leaderOf(piece))].map(([leader, changes]) =>
    joinParts([{ changes, rewrites: rewrites.get(leader) ?? [], diagnostics: [] }]),
  );
}

/** Puts parts of one plan together again, in any order. */
export function joinParts(parts: readonly Plan[]): Plan {
  const pieces = parts.flatMap((part) => part.changes);
  // A file that is created where another was moved away has the same `path` as that move.
  const byFile = groupBy(pieces, (piece) => (piece.kind === 'edit' ? piece.path : piece));
  const changes = [...byFile.values()].map((same): FileChange => {
    const first = same[0]!;
    if (first.kind !== 'edit') return first;
    const edits = same.flatMap((piece) => (piece.kind === 'edit' ? piece.edits : []));
    return { ...first, edits: edits.sort((a, b) => a.start - b.start) };
  });
  return {
    changes: changes.sort(byPath),
    rewrites: parts.flatMap((part) => part.rewrites).sort(comparePlaces),
    diagnostics: parts.flatMap((part) => part.diagnostics).sort(comparePlaces),
  };
}

/** The plan with only the wanted rewrites, and those that cannot be parted from them. */
export function keepRewrites(plan: Plan, wanted: (rewrite: Rewrite) => boolean): Plan {
  if (plan.rewrites.every(wanted)) return plan;
  const kept = partsOf(plan, 'edit').filter(({ rewrites }) => rewrites.length === 0 || rewrites.some(wanted));
  return { ...joinParts(kept), diagnostics: plan.diagnostics };
}

function piecesOf(change: FileChange): FileChange[] {
  // An edit that belongs to no rewrite, such as the formatter's, may rely on any other in its file.
  if (change.kind !== 'edit' || change.edits.some(({ rewrites }) => rewrites.length === 0)) return [change];
  const pieces: (typeof change)[] = [];
  for (const edit of change.edits) {
    const last = pieces.at(-1);
    // Two insertions at one offset have an order, which would be lost between two parts.
    if (last?.edits.at(-1)!.start === edit.start) last.edits.push(edit);
    else pieces.push({ ...change, edits: [edit] });
  }
  return pieces;
}
