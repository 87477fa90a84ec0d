import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';

/** The `package.json` of the package that code in a folder would get. Unlike `require.resolve`, it ignores NODE_PATH. */
export function findInstalled(name: string, folder: string): string | undefined {
  for (let at = folder; ; at = dirname(at)) {
    const manifest = join(at, 'node_modules', name, 'package.json');
    if (existsSync(manifest)) return manifest;
    if (dirname(at) === at) return undefined;
  }
}

export function readInstalled(name: string, folder: string): Record<string, unknown> | undefined {
  const manifest = findInstalled(name, folder);
  try {
    return manifest === undefined ? undefined : Object(JSON.parse(readFileSync(manifest, 'utf8').trim()));
  } catch (thrown) {
    throw new RegraftError(`${manifest} cannot be read: ${messageOf(thrown)}`, `Install ${name} again.`);
  }
}
