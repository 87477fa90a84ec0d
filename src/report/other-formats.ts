import manifest from '../../package.json' with { type: 'json' };
import { findingOf } from '../enforce/findings.ts';
import { comparePlaces } from '../plan/diagnostic.ts';
import type { Outcome } from '../runner/outcome.ts';

/** An outcome in a format for a CI service or a browser. Changes that were not made count as findings. */
export async function reportAs(outcome: Outcome, format: 'sarif' | 'github' | 'gitlab' | 'html'): Promise<string> {
  const { plan, snapshot, state, diagnostics } = outcome;
  // A run does not fail for what it would change, so here that is no error.
  const pending =
    state === 'previewed' ? plan.rewrites.map((rewrite) => findingOf({ ...rewrite, severity: 'info' })) : [];
  const report = { plan, snapshot, findings: [...diagnostics, ...pending].sort(comparePlaces) };
  switch (format) {
    case 'sarif':
      return (await import('./sarif.ts')).formatSarif(report, manifest.version);
    case 'github':
      return (await import('./github.ts')).formatGithub(report);
    case 'gitlab':
      return (await import('./gitlab.ts')).formatGitlab(report);
    case 'html':
      return (await import('./html/page.ts')).formatHtml(report, state === 'written' || state === 'branched');
  }
}
