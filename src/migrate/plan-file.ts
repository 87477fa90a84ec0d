import * as v from 'valibot';
import type { Diagnostic } from '../plan/diagnostic.ts';
import { type FileChange, type Plan, type PlannedEdit, type Rewrite, textAfter } from '../plan/plan.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { digest } from '../text/digest.ts';
import { MOST_SHARDS, type Shard } from './shard.ts';

/** Which share of which run a plan is. */
export interface ShardOfRun extends Shard {
  /** A digest of the codemods, and one of the selected files: all shards of a run have the same. */
  codemods: string;
  files: string;
  /** Its codemods cannot be shared out, so this plan is the whole run's, and the other shards' do not count. */
  whole: boolean;
}

/** A change with digests in place of the file's text, so that a plan is as small as its edits. */
export type SavedChange =
  | { kind: 'edit'; path: string; before: string; after: string; edits: PlannedEdit[] }
  | { kind: 'move'; path: string; before: string; to: string; edits: PlannedEdit[]; rewrites: string[] }
  | { kind: 'delete'; path: string; before: string; rewrites: string[] }
  | { kind: 'create'; path: string; text: string; rewrites: string[] };

export interface SavedPlan {
  /** The file that it was read from, as the user named it. */
  name: string;
  shard?: ShardOfRun | undefined;
  changes: SavedChange[];
  rewrites: Rewrite[];
  diagnostics: Diagnostic[];
}

const FORMAT = 'regraft-plan';
const VERSION = 1;

export function textDigest(text: string): string {
  return digest(text, 32);
}

export function looksLikePlanFile(text: string): boolean {
  return text.includes(`"${FORMAT}"`) && text.trimStart().startsWith('{');
}

export function formatPlanFile({ changes, rewrites, diagnostics }: Plan, shard?: ShardOfRun): string {
  const list = (items: readonly unknown[]): string =>
    `[${items.map((item) => `\n  ${JSON.stringify(item)}`).join(',')}]`;
  const fields = [
    `"format": "${FORMAT}", "version": ${VERSION}`,
    ...(shard ? [`"shard": ${JSON.stringify(shard)}`] : []),
    `"changes": ${list(changes.map(savedChange))}`,
    `"rewrites": ${list(rewrites)}`,
    `"diagnostics": ${list(diagnostics)}`,
  ];
  return `{${fields.join(',\n')}}\n`;
}

function savedChange(change: FileChange): SavedChange {
  if (change.kind === 'create') return change;
  const { encoding: _, ...rest } = change;
  const before = textDigest(change.before);
  return rest.kind === 'edit' ? { ...rest, before, after: textDigest(textAfter(change)!) } : { ...rest, before };
}

const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const ids = v.array(v.string());
const path = v.pipe(
  v.string(),
  v.check(
    (text) => !/^[a-z]:|\0/i.test(text) && text.split(/[/\\]/).every((part) => !/^(?:\.{0,2}|\.git)$/i.test(part)),
    'not a path inside the repository',
  ),
);
const edits = v.pipe(
  v.array(v.object({ start: count, end: count, text: v.string(), rewrites: ids })),
  v.check(
    (list) => list.every(({ start, end }, index) => start <= end && start >= (list[index - 1]?.end ?? 0)),
    'the edits overlap or are out of order',
  ),
);
const place = {
  file: v.string(),
  line: count,
  column: count,
  endLine: v.optional(count),
  endColumn: v.optional(count),
};
const report = { ...place, message: v.string(), severity: v.picklist(['error', 'warning', 'info']) };
const note = v.optional(v.string());
const planSchema = v.object({
  shard: v.optional(
    v.pipe(
      v.object({ index: count, count, codemods: v.string(), files: v.string(), whole: v.boolean() }),
      v.check((shard) => shard.index >= 1 && shard.index <= shard.count && shard.count <= MOST_SHARDS, 'no such shard'),
    ),
  ),
  changes: v.array(
    v.variant('kind', [
      v.object({ kind: v.literal('edit'), path, before: v.string(), after: v.string(), edits }),
      v.object({ kind: v.literal('move'), path, before: v.string(), to: path, edits, rewrites: ids }),
      v.object({ kind: v.literal('delete'), path, before: v.string(), rewrites: ids }),
      v.object({ kind: v.literal('create'), path, text: v.string(), rewrites: ids }),
    ]),
  ),
  rewrites: v.array(v.object({ ...report, id: v.string(), codemod: v.string() })),
  diagnostics: v.array(
    v.object({
      ...report,
      code: v.string(),
      related: v.array(v.object({ ...place, message: v.string() })),
      hint: note,
      codemod: note,
      group: note,
      excerpt: note,
    }),
  ),
});

export function parsePlanFile(text: string, name: string): SavedPlan {
  const hint = 'Make one with `regraft run --plan <file>`.';
  let data: { format?: unknown; version?: unknown } | null;
  try {
    data = JSON.parse(text);
  } catch {
    throw new RegraftError(`${name} is not a regraft plan: it is not JSON, or it is cut short.`, hint);
  }
  if (data?.format !== FORMAT) throw new RegraftError(`${name} is not a regraft plan.`, hint);
  if (data.version !== VERSION) {
    throw new RegraftError(
      `${name} is a plan of version ${JSON.stringify(data.version)}, and this regraft reads version ${VERSION}.`,
      'Upgrade regraft, or make the plan again.',
    );
  }
  const result = v.safeParse(planSchema, data, { abortEarly: true });
  if (result.success) return { name, ...result.output };
  const [issue] = result.issues;
  throw new RegraftError(`${name} is a damaged plan, at ${v.getDotPath(issue)}: ${issue.message}.`, hint);
}
