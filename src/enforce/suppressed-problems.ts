import type { Diagnostic } from '../plan/diagnostic.ts';
import { readText, type Snapshot } from '../snapshot/snapshot.ts';
import { Source } from '../syntax/source.ts';
import { isSuppressedByName, SUPPRESSION_WORD } from './suppressions.ts';

/**
 * The check's problems, less those under a comment that names their code. One without a name does not count: a file
 * that no codemod may touch is the very one that a rename elsewhere leaves broken.
 */
export function withoutSuppressed<T extends Diagnostic>(problems: readonly T[], snapshot: Snapshot): T[] {
  const sources = new Map<string, Source | undefined>();
  return problems.filter((problem) => {
    const { file, code } = problem;
    if (!sources.has(file)) {
      const text = readText(snapshot, file)?.text;
      sources.set(file, text?.includes(SUPPRESSION_WORD) ? new Source(file, text, { analyze: false }) : undefined);
    }
    const source = sources.get(file);
    return !source || !!source.problem || !isSuppressedByName(code, source, source.lines.offset(problem) ?? 0);
  });
}
