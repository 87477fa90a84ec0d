import { aboutFile } from '../git/file-diagnostic.ts';
import { comparePlaces, type Diagnostic } from '../plan/diagnostic.ts';
import { groupBy } from '../plan/group-by.ts';
import { byPath, type FileChange, type Plan } from '../plan/plan.ts';
import { readText, type Snapshot } from '../snapshot/snapshot.ts';
import { type SavedChange, type SavedPlan, type ShardOfRun, textDigest } from './plan-file.ts';

type Merged = { plan: Plan } | { refusals: Diagnostic[] };

interface Claim {
  change: SavedChange;
  plan: SavedPlan;
}

/** Makes one plan against `snapshot` of saved ones, unless they are incomplete, in conflict or stale. */
export function mergePlans(given: readonly SavedPlan[], snapshot: Snapshot): Merged {
  const plans = [...groupBy(given, (plan) => (plan.shard ? runOf(plan.shard) : plan)).values()].flatMap(
    (run) => run.find(({ shard }) => shard?.whole) ?? run,
  );
  const claims = distinct(
    plans.flatMap((plan) => plan.changes.map((change) => ({ change, plan }))),
    ({ change }) => JSON.stringify(change),
  );
  const refusals = [...gapsIn(given), ...conflictsIn(claims)];
  const freed = new Set(
    claims.flatMap(({ change }) => (change.kind === 'move' || change.kind === 'delete' ? [change.path] : [])),
  );
  snapshot.prefetch(claims.map(({ change }) => change.path).filter((path) => snapshot.has(path)));
  const changes: FileChange[] = [];
  for (const { change, plan } of claims) {
    const stale = (file: string, fact: string): void => {
      refusals.push(refusal('stale-plan', file, `${plan.name} is stale: ${file} ${fact}.`, 'Make the plan again.'));
    };
    const target = takenPath(change);
    if (target !== undefined && snapshot.has(target) && !freed.has(target)) stale(target, 'exists by now');
    const restored = restore(change, snapshot);
    if (typeof restored === 'string') stale(change.path, restored);
    else changes.push(restored);
  }
  if (refusals.length > 0) return { refusals };
  return {
    plan: {
      changes: changes.sort(byPath),
      rewrites: distinct(
        plans.flatMap(({ rewrites }) => rewrites),
        ({ id }) => id,
      ).sort(comparePlaces),
      diagnostics: distinct(
        plans.flatMap(({ diagnostics }) => diagnostics),
        JSON.stringify,
      ).sort(comparePlaces),
    },
  };
}

/** The change with its file's text, or what is the matter with the file. */
function restore(change: SavedChange, snapshot: Snapshot): FileChange | string {
  if (change.kind === 'create') return change;
  const file = readText(snapshot, change.path);
  if (!file) return 'is gone';
  const now = textDigest(file.text);
  if (now !== change.before) {
    if (change.kind === 'edit' && now === change.after) return 'already has its changes';
    const endings = [file.text.replaceAll('\r\n', '\n'), file.text.replace(/\r?\n/g, '\r\n')];
    return endings.some((text) => textDigest(text) === change.before)
      ? 'has other line endings than where the plan was made'
      : 'has changed since the plan was made';
  }
  const existing = { path: change.path, before: file.text, encoding: file.encoding };
  if (change.kind === 'delete') return { ...change, ...existing };
  if ((change.edits.at(-1)?.end ?? 0) > file.text.length) return 'is shorter than its edits assume';
  return change.kind === 'move' ? { ...change, ...existing } : { kind: 'edit', ...existing, edits: change.edits };
}

/** Shards must make whole runs. */
function gapsIn(plans: readonly SavedPlan[]): Diagnostic[] {
  const shards = plans.flatMap(({ name, shard }) => (shard ? [{ name, ...shard }] : []));
  const runs = [...groupBy(shards, runOf).values()];
  return runs.flatMap((run) => {
    const { name, count, codemods, files } = run[0]!;
    const given = new Set(run.map(({ index }) => index));
    const missing = Array.from({ length: count }, (_, i) => i + 1).filter((index) => !given.has(index));
    if (missing.length === 0) return [];
    const list = missing.map((index) => `${index}/${count}`).join(', ');
    const stranger = runs.find((other) => other !== run)?.[0];
    const difference =
      stranger?.codemods !== codemods
        ? 'other codemods'
        : stranger.files === files
          ? 'another number of shards'
          : 'other files or another commit';
    return refusal(
      'incomplete-plan',
      name,
      `The set of plans is incomplete: ${missing.length === 1 ? `shard ${list} is` : `shards ${list} are`} missing` +
        (stranger ? ` from the run of ${name}. ${stranger.name} was made with ${difference}.` : '.'),
      'Give the plans of all shards, made on one commit with the same codemods and options.',
    );
  });
}

/** Even edits to different lines conflict: each was worked out without the other, which may use what it removes. */
function conflictsIn(claims: readonly Claim[]): Diagnostic[] {
  const readers = groupBy(claims, ({ change }) => (change.kind === 'create' ? undefined : change.path));
  const takers = groupBy(claims, ({ change }) => takenPath(change));
  return [...readers, ...takers].flatMap(([path, [first, second]]) => {
    if (path === undefined || !first || !second) return [];
    return refusal(
      'conflicting-plans',
      path,
      `${first.plan.name} and ${second.plan.name} conflict: they change ${path} in different ways.`,
      'Apply one, then make the other again.',
    );
  });
}

function runOf({ count, codemods, files }: ShardOfRun): string {
  return `${count} ${codemods} ${files}`;
}

function takenPath(change: SavedChange): string | undefined {
  if (change.kind === 'create') return change.path;
  return change.kind === 'move' ? change.to : undefined;
}

function refusal(code: string, file: string, message: string, hint: string): Diagnostic {
  return aboutFile(file, 'error', code, message, hint);
}

function distinct<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  return [...groupBy(items, keyOf).values()].map(([first]) => first!);
}
