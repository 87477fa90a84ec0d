import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from '../support/sandbox.ts';

/** The path and the text of each file of this project's own source, and of a dependency's. */
export function realFiles(folders = ['src', 'node_modules/commander/lib']) {
  return folders.flatMap((folder) =>
    readdirSync(join(PROJECT, folder), { recursive: true })
      .filter((name) => /\.[jt]s$/.test(name))
      .map((name) => [join(folder, name), readFileSync(join(PROJECT, folder, name), 'utf8')]),
  );
}
