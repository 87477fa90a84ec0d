import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Diagnostic } from '../plan/diagnostic.ts';
import type { FileChange } from '../plan/plan.ts';
import { Lines } from '../text/lines.ts';
import { aboutFile } from './file-diagnostic.ts';
import type { Repository } from './repository.ts';
import { isRunning } from './write-lock.ts';

interface SetAside {
  tool: string;
  file: string;
  /** Without context, a patch finds its place by line numbers. */
  hasContext: boolean;
}

/**
 * While their hooks run, lefthook and the pre-commit framework keep unstaged edits in a patch. If a staged fix changes
 * a line that the patch needs, the edits of every file stay stranded there. Refuses such changes. Outside the hook the
 * edits are on disk, and the same fix can be made around them.
 */
export async function clashesWithEditsSetAside(
  repository: Repository,
  changes: readonly FileChange[],
): Promise<Diagnostic[]> {
  const found: Diagnostic[] = [];
  for (const { tool, file, hasContext } of patchesSetAside(repository)) {
    const { parsePatch } = await import('diff');
    const patches = parsePatch(readFileSync(file, 'utf8'));
    const hunksByPath = new Map(patches.map(({ oldFileName, hunks }) => [oldFileName?.replace(/^a\//, ''), hunks]));
    const message = `This file needs a fix, after which ${tool} could not put your unstaged edits to it back.`;
    const hint = 'Run `regraft run --staged`, then commit again.';
    for (const change of changes) {
      const hunks = hunksByPath.get(change.path);
      if (hunks && clashes(change, hunks, hasContext))
        found.push(aboutFile(change.path, 'error', 'unstaged-overlap', message, hint));
    }
  }
  return found;
}

function patchesSetAside({ commonDir }: Repository): SetAside[] {
  const { GIT_INDEX_FILE, PRE_COMMIT, PRE_COMMIT_HOME, XDG_CACHE_HOME } = process.env;
  const file = join(commonDir, 'info', 'lefthook-unstaged.patch');
  if (GIT_INDEX_FILE && existsSync(file)) return [{ tool: 'lefthook', file, hasContext: false }];
  if (!PRE_COMMIT) return [];
  const folder = PRE_COMMIT_HOME || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'pre-commit');
  // The framework names a patch by its time and process, and never deletes one.
  return (existsSync(folder) ? readdirSync(folder) : []).flatMap((name) => {
    const [, seconds, pid] = /^patch(\d+)-(\d+)$/.exec(name) ?? [];
    const isCurrent = Date.now() / 1000 - Number(seconds) < 3600 && isRunning(Number(pid));
    return isCurrent ? { tool: 'pre-commit', file: join(folder, name), hasContext: true } : [];
  });
}

function clashes(
  change: FileChange,
  hunks: readonly { oldStart: number; oldLines: number }[],
  hasContext: boolean,
): boolean {
  if (change.kind !== 'edit' || hunks.length === 0) return true;
  const lines = new Lines(change.before);
  return change.edits.some(({ start, end, text }) => {
    const [first, last] = [lines.position(start).line, lines.position(end).line];
    const misleads = !hasContext && text.split('\n').length - 1 !== last - first;
    return hunks.some(
      ({ oldStart, oldLines }) => oldStart + oldLines > first && (misleads || (oldLines > 0 && oldStart <= last)),
    );
  });
}
