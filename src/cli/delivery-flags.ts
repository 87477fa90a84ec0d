import { type Command, InvalidArgumentError, Option } from 'commander';
import { MOST_SHARDS, type Shard } from '../migrate/shard.ts';
import type { SplitBy } from '../migrate/split.ts';
import { RegraftError } from '../plan/regraft-error.ts';

export interface CommitFlags {
  splitBy?: SplitBy;
  commit?: boolean;
  branches?: boolean;
  message?: string;
}

/** The flags that make commits of a plan. */
export function commitFlags(command: Command): Command {
  return command
    .option(
      '--split-by <codeowners|package|n>',
      'make batches that each pass the check; n is a number of files',
      splitBy,
    )
    .addOption(new Option('--commit', 'commit the changes, one commit a batch').conflicts('branches'))
    .option('--branches', 'make a branch from HEAD for each batch, and touch no file')
    .option('--message <text>', 'the subject of the commits')
    .hook('preAction', () => {
      const flags = command.opts<CommitFlags & { dry?: boolean }>();
      if (flags.commit || flags.branches || flags.dry) return;
      if (flags.splitBy !== undefined) {
        throw new RegraftError(
          '--split-by needs --commit or --branches.',
          'With --dry instead, it only lists the batches.',
        );
      }
      if (flags.message !== undefined) throw new RegraftError('--message needs --commit or --branches.');
    });
}

export function shardFlag(command: Command): Command {
  return command.option('--shard <i/n>', 'only the i-th of n even shares of the files', shard);
}

function splitBy(text: string): SplitBy {
  if (text === 'codeowners' || text === 'package') return text;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be codeowners, package or a number of files.');
}

function shard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InvalidArgumentError(`Write i/n, with i from 1 to n and n up to ${MOST_SHARDS}, as in 2/4.`);
}
