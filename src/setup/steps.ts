import { chmodSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { attempt } from '../git/file-steps.ts';
import type { Repository } from '../git/repository.ts';
import { decodeText, encodeText } from '../text/encoding.ts';
import { inFolder, type Manifest, readManifest, textOf } from './project.ts';

/** One thing that `init` does or has to say. All are worked out before any is done, which gives `--dry`. */
export type SetupStep =
  | { kind: 'write'; path: string; before: string | undefined; text: string; executable: boolean; why: string }
  | { kind: 'act'; what: string; act(): void | Promise<void> }
  | { kind: 'note'; what: string }
  /** Left for the user. It `blocks` if `init` found no way to install the hooks. */
  | { kind: 'to-do'; what: string; blocks?: boolean };

/** No step if the file is as it should be. */
export function writing(
  repository: Repository,
  path: string,
  text: string,
  why: string,
  executable = false,
): SetupStep[] {
  const before = textOf(repository, path);
  const isDone = before === text && (!executable || isExecutable(resolve(repository.root, path)));
  return isDone ? [] : [{ kind: 'write', path, before, text, executable, why }];
}

/** Changes a `package.json` as a package manager would: with its indentation and line endings. */
export function editingManifest(
  repository: Repository,
  folder: string,
  why: string,
  edit: (manifest: Manifest) => void,
): SetupStep[] {
  const path = inFolder(folder, 'package.json');
  const [before, manifest] = [textOf(repository, path)!, readManifest(repository, folder)!];
  const unedited = JSON.stringify(manifest);
  edit(manifest);
  if (JSON.stringify(manifest) === unedited) return [];
  const json = JSON.stringify(manifest, undefined, /^[ \t]+(?=")/m.exec(before)?.[0] ?? 2);
  const text = json.replaceAll('\n', before.includes('\r\n') ? '\r\n' : '\n') + before.slice(before.trimEnd().length);
  return writing(repository, path, text, why);
}

export async function carryOutSetup({ root }: Repository, steps: readonly SetupStep[]): Promise<void> {
  for (const step of steps) {
    if (step.kind === 'act') await step.act();
    if (step.kind !== 'write') continue;
    const absolute = resolve(root, step.path);
    attempt('write', step.path, () => {
      const encoding = existsSync(absolute) ? decodeText(readFileSync(absolute)).encoding : 'utf-8';
      mkdirSync(dirname(absolute), { recursive: true });
      writeFileSync(absolute, encodeText(step.text, encoding));
      if (step.executable) chmodSync(absolute, statSync(absolute).mode | 0o111);
    });
  }
}

export function isExecutable(absolute: string): boolean {
  return existsSync(absolute) && (process.platform === 'win32' || (statSync(absolute).mode & 0o100) !== 0);
}
