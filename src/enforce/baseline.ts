import type { Diagnostic } from '../plan/diagnostic.ts';
import { groupBy } from '../plan/group-by.ts';
import { keepRewrites } from '../plan/parts.ts';
import type { Plan } from '../plan/plan.ts';
import type { Snapshot } from '../snapshot/snapshot.ts';
import type { BaselineEntry } from './baseline-file.ts';
import { type Finding, findingsOf, nameOf } from './findings.ts';
import { fingerprinter } from './fingerprint.ts';

/** Whether a run would have seen this entry's finding, were it still there. */
export type Coverage = (entry: BaselineEntry) => boolean;

/** How a codemod, or a code of the check, stands against the baseline. */
export interface BaselineTally {
  name: string;
  remaining: number;
  /** Still listed, but no longer found. */
  fixed: number;
}

export interface Baselined {
  /** Without the known findings and their fixes. */
  plan: Plan;
  /** Ids of known rewrites that stay in the plan only because they share an edit with a new one. */
  entangled: Set<string>;
  tallies: BaselineTally[];
}

export function applyBaseline(
  plan: Plan,
  baseline: readonly BaselineEntry[],
  snapshot: Snapshot,
  covers: Coverage,
): Baselined {
  const unclaimed = baseline.map((entry) => ({ ...entry }));
  const known = new Set<Finding>();
  const found = entriesFor(plan, snapshot);
  const claim = (entries: BaselineEntry[], keyOf: (entry: BaselineEntry) => string): void => {
    const open = groupBy(
      entries.filter(({ count }) => count > 0),
      keyOf,
    );
    for (const [finding, entry] of found) {
      const candidates = known.has(finding) ? undefined : open.get(keyOf(entry));
      if (!candidates?.length) continue;
      known.add(finding);
      if (--candidates.at(-1)!.count === 0) candidates.pop();
    }
  };
  // Of two equal matches, the one whose whole line is unchanged is the old one.
  claim(unclaimed, ({ file, name, match, line }) => [file, name, match, line].join('\0'));
  claim(unclaimed, ({ file, name, match }) => [file, name, match].join('\0'));
  // The findings of a file that is gone may have moved with its code.
  claim(
    unclaimed.filter(({ file }) => !snapshot.has(file)),
    ({ name, match }) => [name, match].join('\0'),
  );

  const knownRewrites = new Set([...known].map(({ rewrite }) => rewrite));
  const kept = keepRewrites(plan, ({ id }) => !knownRewrites.has(id));
  const fixed = groupBy(unclaimed.filter(covers), ({ name }) => name);
  return {
    plan: { ...kept, diagnostics: plan.diagnostics.filter((diagnostic) => !known.has(diagnostic)) },
    entangled: new Set(kept.rewrites.map(({ id }) => id).filter((id) => knownRewrites.has(id))),
    tallies: talliesOf(baseline).map(({ name, remaining }) => {
      const gone = countOf(fixed.get(name) ?? []);
      return { name, remaining: remaining - gone, fixed: gone };
    }),
  };
}

/** Today's findings, and the old entries that this run could not have seen. */
export function updateBaseline(
  plan: Plan,
  old: readonly BaselineEntry[],
  snapshot: Snapshot,
  covers: Coverage,
): BaselineEntry[] {
  const unseen = old.filter((entry) => snapshot.has(entry.file) && !covers(entry));
  const fresh = applyBaseline(plan, unseen, snapshot, covers);
  const listed = [...entriesFor(fresh.plan, snapshot)].filter(([{ rewrite = '' }]) => !fresh.entangled.has(rewrite));
  return [...unseen, ...listed.map(([, entry]) => entry)];
}

export function talliesOf(baseline: readonly BaselineEntry[]): BaselineTally[] {
  return [...groupBy(baseline, ({ name }) => name)]
    .map(([name, entries]) => ({ name, remaining: countOf(entries), fixed: 0 }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

function entriesFor(plan: Plan, snapshot: Snapshot): Map<Finding, BaselineEntry> {
  const fingerprintOf = fingerprinter(snapshot);
  return new Map(
    findingsOf(plan)
      .filter((finding) => !isNotice(finding))
      .map((finding) => [finding, { file: finding.file, name: nameOf(finding), ...fingerprintOf(finding), count: 1 }]),
  );
}

/** Such as that a file was skipped. */
function isNotice({ severity, codemod }: Diagnostic): boolean {
  return severity === 'info' && codemod === undefined;
}

function countOf(entries: readonly BaselineEntry[]): number {
  return entries.reduce((sum, { count }) => sum + count, 0);
}
