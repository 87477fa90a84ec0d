import manifest from '../../package.json' with { type: 'json' };
import { readDocument } from '../codemod/document.ts';
import { digest } from '../text/digest.ts';
import { storedSizes } from '../git/stored-sizes.ts';
import { dealShards } from '../migrate/deal-shards.ts';
import type { ShardOfRun } from '../migrate/plan-file.ts';
import type { Shard } from '../migrate/shard.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Context } from './context.ts';
import type { Planned } from './stages.ts';

/** One shard's part of a command. */
export interface Share {
  /** With the shard's files alone. */
  context: Context;
  /** Whether it is this shard that reports on a path. Exactly one does, for any path. */
  owns(path: string): boolean;
  /** Whether it does all the work, and the other shards none. */
  isWhole: boolean;
}

/** What `steps` and `act` do depends on every file, so a run that has them goes to the first shard whole. */
export async function shareOf(all: Context, { index, count }: Shard): Promise<Share> {
  const global = all.codemods.find(({ definition }) => definition.act || definition.steps?.length);
  const shardOf = global ? () => 1 : dealShards(await storedSizes(all.selection.snapshot, all.files), count);
  const owns = (path: string): boolean => shardOf(path) === index;
  const files = all.files.filter(owns);
  const note = global
    ? `${global.name} needs all files at once, so shard 1/${count} does the whole run.`
    : `Shard ${index}/${count} has ${files.length} of the ${all.files.length} selected files.`;
  const context = {
    ...all,
    files,
    codemods: global && index > 1 ? [] : all.codemods,
    selection: { ...all.selection, notices: all.selection.notices.filter(({ file }) => owns(file)) },
    notes: [...all.notes, note],
  };
  return { context, owns, isWhole: count === 1 || (!!global && index === 1) };
}

/** Plans a shard in such a way that the plans of all shards add up to that of the unsharded run. */
export async function planShard(
  all: Context,
  shard: Shard,
  isSaved: boolean,
  planFiles: (context: Context) => Promise<Planned>,
): Promise<{ context: Context; planned: Planned; shard: ShardOfRun }> {
  const { context, isWhole } = await shareOf(all, shard);
  const planned = await planFiles(context);
  if (isWhole || !planned.crossesFiles) return { context, planned, shard: shardOfRun(all, shard, isWhole) };

  // What a script does to another file depends on what its calls in other shares have done to that file.
  const reason = 'A script changes other files than the one it is given';
  if (!isSaved) {
    throw new RegraftError(`${reason}, so a shard cannot stand alone.`, 'Save each with --plan, or leave out --shard.');
  }
  const notes = [...all.notes, `${reason}, so this shard did the whole run.`];
  return { context: { ...all, notes }, planned: await planFiles(all), shard: shardOfRun(all, shard, true) };
}

/** Marks a shard's plan in such a way that `apply` can tell which plans make up one run. */
function shardOfRun({ codemods, config, files, selection }: Context, shard: Shard, whole: boolean): ShardOfRun {
  const described = codemods.map(({ name, options, definition, recipe: { origin, use } }) => {
    const code = origin.kind === 'module' || origin.kind === 'jscodeshift' ? readDocument(origin.file) : '';
    return [name, options, definition.rules, definition.steps, definition.files, use, code.replaceAll('\r\n', '\n')];
  });
  return {
    ...shard,
    codemods: digest(JSON.stringify([manifest.version, described, config.formatter]), 16),
    files: digest(files.map((path) => `${path}\0${selection.snapshot.id(path)}\0`).join(''), 16),
    whole,
  };
}
