import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Diagnostic } from '../plan/diagnostic.ts';
import type { FileChange } from '../plan/plan.ts';
import { Lines } from '../text/lines.ts';
import { aboutFile } from './file-diagnostic.ts';
import type { Repository } from './repository.ts';

interface Hunk {
  oldStart: number;
  oldLines: number;
}

/**
 * While its hook runs, lefthook keeps unstaged edits in a patch without context. If a staged fix changes a line that the
 * patch changes too, the edits of every file end up in a stash; if it moves a line, new lines return to the wrong place.
 * Refuses such changes. Outside the hook the edits are on disk, and the same fix can be made around them.
 */
export async function clashesWithEditsSetAside(
  repository: Repository,
  changes: readonly FileChange[],
): Promise<Diagnostic[]> {
  const file = join(repository.commonDir, 'info', 'lefthook-unstaged.patch');
  if (!process.env['GIT_INDEX_FILE'] || !existsSync(file)) return [];
  const { parsePatch } = await import('diff');
  const patches = parsePatch(readFileSync(file, 'utf8'));
  const hunksByPath = new Map(patches.map(({ oldFileName, hunks }) => [oldFileName?.replace(/^a\//, ''), hunks]));
  const message = 'This file needs a fix, after which lefthook could not put your unstaged edits to it back.';
  const hint = 'Run `regraft run --staged`, then commit again.';
  return changes
    .filter((change) => hunksByPath.has(change.path) && clashes(change, hunksByPath.get(change.path)!))
    .map(({ path }) => aboutFile(path, 'error', 'unstaged-overlap', message, hint));
}

function clashes(change: FileChange, hunks: readonly Hunk[]): boolean {
  if (change.kind !== 'edit') return true;
  const lines = new Lines(change.before);
  return change.edits.some(({ start, end, text }) => {
    const [first, last] = [lines.position(start).line, lines.position(end).line];
    const movesLines = text.split('\n').length - 1 !== last - first;
    return hunks.some(
      ({ oldStart, oldLines }) => oldStart + oldLines > first && (movesLines || (oldLines > 0 && oldStart <= last)),
    );
  });
}
