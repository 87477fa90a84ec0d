import { groupBy } from '../plan/group-by.ts';
import type { Batch } from './split.ts';

const MOST_CODEMODS_NAMED = 3;
const LONGEST_SLUG = 60;

/** `subject` is the user's, if any. A batch without a label is the whole plan. */
export function commitMessage({ label, plan }: Batch, subject: string | undefined): string {
  const reasons = [...groupBy(plan.rewrites, ({ codemod }) => codemod)].map(([codemod, rewrites]) => {
    const [message, ...others] = new Set(rewrites.map((rewrite) => rewrite.message));
    return `${codemod} (${rewrites.length})${others.length === 0 ? `: ${message}` : ''}`;
  });
  const [first, ...rest] = (subject?.trim() || `Apply ${codemodsOf({ plan }).join(', ')}`).split('\n');
  const heading = [label ? `${first} (${label})` : first, ...rest].join('\n');
  return `${heading.trim()}\n\nRewritten by regraft.\n\n${reasons.sort().join('\n')}\n`;
}

/** A valid and different name for each batch's branch, such as `regraft/charge-packages-shop`. */
export function branchesFor(batches: readonly Batch[]): string[] {
  const taken = new Set<string>();
  return batches.map((batch) => {
    const stem = `regraft/${[codemodsOf(batch).join('-'), batch.label].map(slug).filter(Boolean).join('-') || 'changes'}`;
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}-${number}`;
    taken.add(name);
    return name;
  });
}

function codemodsOf({ plan }: Pick<Batch, 'plan'>): string[] {
  const names = [...new Set(plan.rewrites.map(({ codemod }) => codemod))].sort();
  return names.length === 0 || names.length > MOST_CODEMODS_NAMED ? ['codemods'] : names;
}

function slug(text: string): string {
  return (text.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).join('-').slice(0, LONGEST_SLUG);
}
