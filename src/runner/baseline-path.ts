import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Context } from './context.ts';

/** From the repository's root. Like the config, the baseline is read from the work tree. */
export function baselinePath({ config }: Context): string {
  return posix.join(config.folder, config.baseline ?? 'regraft-baseline.txt');
}

export function hasBaseline(context: Context): boolean {
  return existsSync(join(context.root, baselinePath(context)));
}
