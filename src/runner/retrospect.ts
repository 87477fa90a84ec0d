import type { CheckDiagnostic, Lost } from '../check/describe.ts';
import { incomingCommits } from '../git/revisions.ts';
import { type Change, select } from '../git/select.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import type { Plan } from '../plan/plan.ts';
import { isSourcePath } from '../syntax/languages.ts';
import { newProblems } from './checking.ts';
import type { Context } from './context.ts';

/** A command's files, seen as a change to one earlier commit. */
export interface Retrospect {
  /** Its selection has that change. */
  context: Context;
  /** What makes `regraft run` see the same. */
  flags: string;
}

export type Loss = CheckDiagnostic & { lost: Lost };

export function isLoss(problem: Diagnostic): problem is Loss {
  return 'lost' in problem;
}

/** Without a selected change, what is not yet committed counts. In a merge, either side may have done the renaming. */
export async function retrospectsOf(context: Context): Promise<Retrospect[]> {
  const { repository, selection, mode, ref } = context;
  const against = (change: Change | undefined, flags: string): Retrospect => ({
    context: { ...context, selection: { ...selection, change: change!, otherParents: [] } },
    flags,
  });
  if (mode === 'all') {
    return [against((await select(repository, { mode: 'changed', accepts: isSourcePath })).change, '--changed')];
  }
  // What `git commit -a` stages is gone again once the commit is stopped.
  const flags =
    mode === 'since'
      ? `--since ${ref}`
      : mode === 'changed' || repository.indexFile.endsWith('.lock')
        ? '--changed'
        : '--staged';
  const incoming = selection.otherParents.length > 0 ? incomingCommits(repository) : [];
  return [
    against(selection.change, flags),
    ...selection.otherParents.map((change, at) => against(change, `--since ${incoming[at]!.slice(0, 12)}`)),
  ];
}

/** The problems that come of an export or a file being gone, once the plan is carried out. */
export async function lossesIn({ context }: Retrospect, { changes }: Plan): Promise<Loss[]> {
  return (await newProblems(context, changes)).filter(isLoss);
}
