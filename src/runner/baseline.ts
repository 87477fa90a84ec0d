import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECK_CODES } from '../check/codes.ts';
import { type BaselineEntry, formatBaseline, parseBaseline } from '../enforce/baseline-file.ts';
import { applyBaseline, type Baselined, type Coverage, talliesOf, updateBaseline } from '../enforce/baseline.ts';
import { writePlan } from '../git/write-plan.ts';
import { emptyPlan, type FileChange, type Plan } from '../plan/plan.ts';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { type DecodedText, decodeText } from '../text/encoding.ts';
import { baselinePath, hasBaseline } from './baseline-path.ts';
import { labelOf, outcomeOf } from './conclude.ts';
import type { Context } from './context.ts';
import type { Outcome } from './outcome.ts';

/** How much of the repository a command has looked at. */
export interface Extent {
  allFiles: boolean;
  /** Whether its codemods were the config's. */
  allCodemods: boolean;
}

/** The plan without the findings that the baseline lets pass. */
export function withoutKnown(context: Context, plan: Plan, extent: Extent): Baselined {
  const entries = parseBaseline(readBaseline(context).text, baselinePath(context));
  return applyBaseline(plan, entries, context.graph.snapshot, coverage(context, extent));
}

/** Writes the plan's findings as the new baseline. */
export async function recordBaseline(context: Context, plan: Plan, extent: Extent): Promise<Outcome> {
  const path = baselinePath(context);
  const old = hasBaseline(context) ? readBaseline(context) : undefined;
  // A full update needs nothing of the old file, which is what lets it settle a merge conflict there.
  const isReplaced = extent.allFiles && extent.allCodemods && !!old?.text.includes('# regraft baseline, version 1.');
  const known: BaselineEntry[] = old?.text.trim() && !isReplaced ? parseBaseline(old.text, path) : [];
  const entries = updateBaseline(plan, known, context.graph.snapshot, coverage(context, extent));
  const text = formatBaseline(entries).replaceAll('\n', old?.text.includes('\r\n') ? '\r\n' : '\n');
  const change: FileChange = old
    ? {
        kind: 'edit',
        path,
        before: old.text,
        encoding: old.encoding,
        edits: [{ start: 0, end: old.text.length, text, rewrites: [] }],
      }
    : { kind: 'create', path, text, rewrites: [] };
  const changes = text === old?.text ? [] : [change];
  const { written, diagnostics } = await writePlan(context.repository, changes, {
    target: 'work-tree',
    label: labelOf({}),
  });
  if (!written && changes.length > 0) return outcomeOf(context, emptyPlan(), 'refused', diagnostics);
  return { ...outcomeOf(context, { ...emptyPlan(), changes }, 'written', diagnostics), baseline: talliesOf(entries) };
}

function coverage({ files, codemods, selection }: Context, { allFiles, allCodemods }: Extent): Coverage {
  const deleted = selection.change?.paths.filter((path) => !selection.snapshot.has(path)) ?? [];
  const seen = new Set([...files, ...deleted]);
  // Given a change, the check reports only what is new, so an old problem that it does not report may still be there.
  const names = new Set([...codemods.map(({ name }) => name), ...(selection.change ? [] : CHECK_CODES)]);
  return ({ file, name }) => (allFiles && allCodemods) || ((allFiles || seen.has(file)) && names.has(name));
}

function readBaseline(context: Context): DecodedText {
  try {
    return decodeText(readFileSync(join(context.root, baselinePath(context))));
  } catch (error) {
    throw new RegraftError(`The baseline ${baselinePath(context)} cannot be read: ${messageOf(error)}`);
  }
}
