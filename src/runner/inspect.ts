import { findingsOf } from '../enforce/findings.ts';
import type { Shard } from '../migrate/shard.ts';
import { comparePlaces } from '../plan/diagnostic.ts';
import { hasBaseline } from './baseline-path.ts';
import type { Extent } from './baseline.ts';
import { allProblems, newProblems } from './checking.ts';
import { outcomeOf } from './conclude.ts';
import type { Context } from './context.ts';
import type { Outcome } from './outcome.ts';
import { explainProblems } from './repair.ts';
import { planSelected } from './run.ts';

export interface Inspection extends Extent {
  shard?: Shard | undefined;
  updateBaseline?: boolean | undefined;
  reportUnusedIgnores?: boolean | undefined;
}

/** Judges the code as it is: its problems, and what the codemods find or would change. */
export async function inspect(whole: Context, inspection: Inspection): Promise<Outcome> {
  const share = inspection.shard && (await (await import('./sharding.ts')).shareOf(whole, inspection.shard));
  const context = share?.context ?? whole;
  const planned = await planSelected(context, true);
  // Links run between the shares, so each shard checks them all and reports those of its own files.
  const problems = await explainProblems(
    whole,
    await (whole.selection.change ? newProblems(whole, []) : allProblems(whole)),
  );
  const found = outcomeOf(
    context,
    planned.plan,
    'inspected',
    problems.filter(({ file }) => share?.owns(file) ?? true),
  );
  if (inspection.reportUnusedIgnores ?? context.config.reportUnusedIgnores) {
    const { unusedIgnores } = await import('./unused-ignores.ts');
    found.diagnostics = found.diagnostics.concat(
      await unusedIgnores(context, inspection.allCodemods, planned.crossesFiles),
    );
  }

  const plan = { ...planned.plan, diagnostics: found.diagnostics.sort(comparePlaces) };
  const outcome = { ...found, diagnostics: findingsOf(plan), selected: context.files.length };
  if (!inspection.updateBaseline && !hasBaseline(context)) return outcome;
  const { recordBaseline, withoutKnown } = await import('./baseline.ts');
  const extent = { ...inspection, allFiles: inspection.allFiles && !share };
  if (inspection.updateBaseline) return recordBaseline(context, plan, extent);
  const fresh = withoutKnown(context, plan, extent);
  const diagnostics = findingsOf(fresh.plan).filter(({ rewrite = '' }) => !fresh.entangled.has(rewrite));
  return { ...outcome, plan: fresh.plan, diagnostics, baseline: fresh.tallies };
}
