import { existsSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Config } from './config.ts';
import type { DocumentFile } from './document.ts';
import type { Loader } from './loader.ts';

export const CONFIG_NAMES: readonly string[] = ['yaml', 'yml', 'json', 'ts', 'mts', 'js', 'mjs', 'cjs'].map(
  (extension) => `regraft.config.${extension}`,
);

export interface LoadedConfig extends Config {
  file: DocumentFile | undefined;
  /** The config's folder from the repository's root, without a final slash; empty for the root itself. */
  folder: string;
}

/** The config nearest to `folder`, on the way up to the repository's root. */
export function findConfig(root: string, folder: string): string | undefined {
  for (let at = folder; ; at = dirname(at)) {
    const names = CONFIG_NAMES.filter((name) => existsSync(join(at, name)));
    if (names.length > 1)
      throw new RegraftError(`There are two configs in one folder: ${names.join(' and ')}.`, 'Keep one.');
    if (names[0]) return join(at, names[0]);
    if (relative(root, at) === '' || dirname(at) === at) return undefined;
  }
}

export async function loadConfig(loader: Loader, folder: string): Promise<LoadedConfig> {
  const path = findConfig(loader.root, folder);
  if (!path) return { file: undefined, folder: '' };
  const file = loader.file(path);
  const config = await loader.read(file, async (value) => {
    const [{ validate }, { configSchema }] = await Promise.all([import('./validate.ts'), import('./config-schema.ts')]);
    return validate(configSchema, value ?? {}, file);
  });
  return { ...config, file, folder: relative(loader.root, dirname(path)).replaceAll(sep, '/') };
}
