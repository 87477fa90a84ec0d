import { spawnSync } from 'node:child_process';
import { watch } from 'node:fs';
import { dirname } from 'node:path';
import { isDataFile, isModuleFile } from '../codemod/document.ts';

/** An editor saves a file in several steps. */
const SETTLE_MS = 100;

/** Runs this command again, without `--watch`, whenever a file beside one of these is saved. */
export function rerunOnChange(files: readonly string[]): void {
  const words = process.argv.slice(1).flatMap((word) => {
    if (word === '--watch' || word === '-w') return [];
    return /^-\w+$/.test(word) ? word.replace('w', '') : word;
  });
  const announce = (): void => void process.stderr.write('Watching for changes. Ctrl-C stops.\n');
  let timer: NodeJS.Timeout | undefined;
  // A new process, because Node never forgets a module that it has loaded.
  const rerun = (): void => {
    process.stdout.write('\n');
    spawnSync(process.execPath, words, { stdio: 'inherit' });
    announce();
  };
  // Folders, since many editors save by putting a new file in the old one's place.
  for (const folder of new Set(files.map((file) => dirname(file)))) {
    watch(folder, (_, name) => {
      if (name && !isDataFile(name) && !isModuleFile(name)) return;
      clearTimeout(timer);
      timer = setTimeout(rerun, SETTLE_MS);
    });
  }
  if (files.length > 0) announce();
}
