import { SEARCH } from '../codemod/choose-codemods.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import { conclude, type Conclusion, outcomeOf } from './conclude.ts';
import { type Context, ignoring } from './context.ts';
import type { Outcome } from './outcome.ts';
import { withRepairs } from './repair.ts';
import { planCodemods, type Planned } from './stages.ts';

export interface RunOptions extends Conclusion {
  repair?: boolean | undefined;
}

/** The whole pipeline after the selection: transform, check, write. */
export async function runCodemods(context: Context, options: RunOptions): Promise<Outcome> {
  const searching = context.codemods.length === 1 && context.codemods[0]!.name === SEARCH;
  const { plan, refused, stats } = await planSelected(context, searching || context.mode === 'commit');
  const outcome =
    refused || searching
      ? outcomeOf(context, plan, refused ? 'refused' : 'inspected', [])
      : await conclude(context, options.repair ? await withRepairs(context, plan) : plan, options);

  for (const [name, count] of stats) outcome.notes.push(`${name}: ${count}`);
  const idle = plan.changes.length + outcome.diagnostics.length === 0;
  if (idle && context.mode === 'all') outcome.notes.push(...hintsForIdleRun(context));
  return { ...outcome, selected: context.files.length };
}

/**
 * What the codemods would do to the selected files. That a file could not be read is an error unless `lenient`, which is
 * for commands where the check decides: a file that was broken before must not stop a commit.
 */
export async function planSelected(context: Context, lenient: boolean): Promise<Planned> {
  const planned = await planCodemods(context, context.files);
  const { check = {}, folder } = context.config;
  const isFixture = ignoring([check.ignore ?? []].flat(), folder);
  const weighed = (diagnostic: Diagnostic): Diagnostic => {
    if (diagnostic.code !== 'syntax-error' && diagnostic.code !== 'too-complex') return diagnostic;
    const excused = lenient || (check['syntax-error'] ?? 'error') !== 'error' || isFixture(diagnostic.file);
    return excused ? { ...diagnostic, severity: 'warning' } : diagnostic;
  };
  const diagnostics = [...context.selection.notices, ...planned.plan.diagnostics.map(weighed)];
  return { ...planned, plan: { ...planned.plan, diagnostics } };
}

function hintsForIdleRun({ codemods }: Context): string[] {
  if (codemods.length === 0)
    return ['No codemod is configured: name one with -t or -p. `regraft check` lists all problems.'];
  if (!codemods.some(({ rules }) => rules.length > 0)) return [];
  return ['Nothing matched. `regraft explain` shows how a pattern is read, and why a place does not match.'];
}
