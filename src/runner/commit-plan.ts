import { asStored, baseCommit, branchNames, storeCommits } from '../git/commits.ts';
import { aboutFile } from '../git/file-diagnostic.ts';
import { type Change, select } from '../git/select.ts';
import { writePlan } from '../git/write-plan.ts';
import { branchesFor, commitMessage } from '../migrate/commit-names.ts';
import type { Check } from '../migrate/dependencies.ts';
import { type Batch, inSequence, splitPlan } from '../migrate/split.ts';
import { ModuleGraph } from '../modules/graph.ts';
import { type Diagnostic, hasErrors } from '../plan/diagnostic.ts';
import { changedPaths, contentsAfter, type FileChange, type Plan } from '../plan/plan.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { readText } from '../snapshot/snapshot.ts';
import { problemsAfter } from './checking.ts';
import { formatted, labelOf, outcomeOf, problemsOf } from './conclude.ts';
import type { Context } from './context.ts';
import type { Delivery } from './deliver.ts';
import type { BatchMade, Outcome } from './outcome.ts';

/** Turns a plan into commits on the current branch, or on new ones. Each is checked as it will be committed. */
export async function commitPlan(context: Context, unformatted: Plan, delivery: Delivery): Promise<Outcome> {
  const { repository } = context;
  const base = await baseCommit(repository);
  const plan = await formatted(context, unformatted, delivery);
  const staged = (await select(repository, { mode: 'staged' })).change!;
  const head = new ModuleGraph(staged.before, context.graph.options);
  const check: Check = async (changes, earlier = []) =>
    delivery.check === false ? [] : problemsAfter(context, head.after(contentsAfter(earlier)), changes);

  const problems = [...uncommitted(plan.changes, staged), ...(await problemsOf(context, plan, delivery))];
  if (hasErrors(problems)) return outcomeOf(context, plan, 'refused', problems);
  const againstHead = await check(plan.changes);
  if (hasErrors(againstHead)) {
    const outcome = outcomeOf(context, plan, 'refused', againstHead);
    outcome.notes.push('The changes rely on work that is not committed. Commit that first.');
    return outcome;
  }

  let batches: Batch[] = [{ label: '', plan }];
  if (delivery.splitBy !== undefined) batches = await splitPlan(plan, delivery.splitBy, context.graph.snapshot, check);
  if (!delivery.branches) batches = await inSequence(batches, check);
  const branches = delivery.branches ? await freeBranches(context, batches) : [];
  const finish = (state: Outcome['state'], commits: string[], further: Diagnostic[]): Outcome => {
    const outcome = outcomeOf(context, plan, state, [...problems, ...further]);
    const made = batches.map(({ label, plan: { changes } }, index): BatchMade => {
      return { label, changed: changedPaths(changes), commit: commits[index], branch: branches[index] };
    });
    return { ...outcome, batches: made };
  };
  if (delivery.dry) return finish('previewed', [], []);

  const drafts = batches.map((batch) => ({
    message: commitMessage(batch, delivery.message),
    changes: batch.plan.changes,
  }));
  const commits = await storeCommits(repository, base, drafts, !delivery.branches);
  const refs = delivery.branches
    ? branches.map((name, index) => ({ name: `refs/heads/${name}`, from: undefined, to: commits[index] }))
    : [{ name: 'HEAD', from: base, to: commits.at(-1) }];
  const changes = delivery.branches ? [] : await asStored(repository, base, commits.at(-1)!, plan.changes);
  const options = {
    target: delivery.branches ? 'work-tree' : 'index',
    label: labelOf(delivery),
    rewrites: plan.rewrites,
    refs,
  } as const;
  const { written, diagnostics } = await writePlan(repository, changes, options);
  if (!written) return outcomeOf(context, plan, 'refused', [...problems, ...diagnostics]);
  return finish(delivery.branches ? 'branched' : 'written', commits, diagnostics);
}

/** Texts are compared because `git status` does not see an edit under `assume-unchanged`. */
function uncommitted(changes: readonly FileChange[], { before: head, paths }: Change): Diagnostic[] {
  const staged = new Set(paths);
  const existing = new Map(
    changes.flatMap((change) => (change.kind === 'create' ? [] : [[change.path, change.before]])),
  );
  const withLf = (text: string | undefined): string | undefined => text?.replaceAll('\r\n', '\n');
  const touched = changedPaths(changes);
  head.prefetch(touched);
  return touched
    .filter((path) => staged.has(path) || withLf(existing.get(path)) !== withLf(readText(head, path)?.text))
    .map((path) => ({
      ...aboutFile(
        path,
        'error',
        'uncommitted-changes',
        'This file has changes of yours that are not committed, and they would be committed along with the rewrite.',
        'Commit or stash them first, or leave the file out of the run.',
      ),
      group: 'uncommitted-changes',
    }));
}

async function freeBranches({ repository }: Context, batches: readonly Batch[]): Promise<string[]> {
  const [names, existing] = [branchesFor(batches), await branchNames(repository)];
  // Git cannot have both a branch `regraft` and branches below it.
  const taken = [...names, 'regraft'].find((name) => existing.has(name));
  if (taken) throw new RegraftError(`The branch ${taken} exists already.`, 'Delete or rename it, then try again.');
  return names;
}
