import { isAbsolute } from 'node:path';
import { pathFromRoot } from '../git/named-paths.ts';
import { hasErrors } from '../plan/diagnostic.ts';
import { readStep } from '../refactor/catalogue.ts';
import { runStep, type Step } from '../refactor/steps.ts';
import { conclude, outcomeOf } from '../runner/conclude.ts';
import { scoutsOf } from '../runner/scouts.ts';
import type { WritingFlags } from './flags.ts';
import { printOutcome } from './print-outcome.ts';
import { withContext } from './with-context.ts';

/** The whole of a command that is one refactoring: plans it, checks it, writes it and prints what became of it. */
export async function runStepCommand(step: Step, flags: WritingFlags): Promise<void> {
  const { kind, target } = readStep(step);
  const selection = { mode: 'all', isSnapshotOnly: true } as const;
  await withContext(flags, { selection, readsAll: kind === 'rename' && 'uncached', writes: true }, async (context) => {
    const { graph, root, repository } = context;
    const up = repository.prefix.replace(/[^/]+\/?/g, '../');
    const fromHere = (typed: string): string =>
      isAbsolute(typed) ? up + pathFromRoot(repository, typed) + (/[/\\]$/.test(typed) ? '/' : '') : typed;
    const placed = { ...step, [kind]: fromHere(target), ...('move' in step && { to: fromHere(step.to) }) };
    const plan = await runStep(graph, placed, {
      codemod: kind,
      message: `${kind} ${target}`,
      severity: 'error',
      folder: repository.prefix.replace(/\/$/, ''),
      strict: true,
      root,
      scouts: scoutsOf(context),
    });
    if ('move' in placed) {
      const { objectionsOnDisk } = await import('../runner/move-on-disk.ts');
      plan.diagnostics.push(...(await objectionsOnDisk(context, placed, plan)));
    }
    const outcome = hasErrors(plan.diagnostics)
      ? outcomeOf(context, { ...plan, changes: [], rewrites: [] }, 'refused', [])
      : await conclude(context, plan, flags);
    await printOutcome(outcome, flags);
  });
}
