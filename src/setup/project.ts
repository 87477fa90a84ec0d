import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { findConfig } from '../codemod/load-config.ts';
import { attempt } from '../git/file-steps.ts';
import { foldersAbove } from '../git/listing.ts';
import type { Repository } from '../git/repository.ts';
import { git, tryGit } from '../git/spawn.ts';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { decodeText } from '../text/encoding.ts';
import type { CiProject } from './ci-jobs.ts';

/** The keys of a `package.json` that bear on hooks. */
export interface Manifest {
  private?: boolean;
  packageManager?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  'simple-git-hooks'?: Record<string, string>;
  gitHooks?: Record<string, string>;
  husky?: { hooks?: Record<string, string> };
}

/** What `init` and `doctor` find in a repository. Paths start at its root and use `/`, unless they say otherwise. */
export interface Project {
  repository: Repository;
  /** Where the config is or belongs: empty for the root, else such as `packages/shop`. */
  folder: string;
  /** `folder`, then each one above it up to the root. */
  ancestry: string[];
  config: string | undefined;
  packageManager: CiProject['packageManager'];
  /** The absolute path of the folder in which git looks for hooks. */
  hooksFolder: string;
  /** The setting `core.hooksPath`. It is `shared` if it holds for other repositories too. */
  hooksPath: { value: string; shared: boolean } | undefined;
}

const LOCKFILES = {
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'package-lock.json': 'npm',
} as const;

export async function inspectProject(repository: Repository): Promise<Project> {
  const { root, prefix } = repository;
  const [hooks, setting] = await Promise.all([
    git(repository, ['rev-parse', '--git-path', 'hooks']),
    tryGit(repository, ['config', '--show-scope', '--get', 'core.hooksPath']),
  ]);
  const [, scope, value] = /^(\w+)\t(.*)/.exec(setting.stdout.toString()) ?? [];
  const config = findConfig(root, resolve(root, prefix));
  const folder = config
    ? fromRoot(repository, dirname(config))
    : (foldersAbove(prefix).find((each) => existsSync(join(root, each, 'package.json'))) ?? '');
  const ancestry = [...foldersAbove(`${folder}/`), ''];
  return {
    repository,
    folder,
    ancestry,
    config: config && fromRoot(repository, config),
    packageManager: packageManagerOf(repository, ancestry),
    hooksFolder: resolve(root, hooks.toString().replace(/\n$/, '')),
    hooksPath: value === undefined ? undefined : { value, shared: scope === 'global' || scope === 'system' },
  };
}

export function fromRoot({ root }: Repository, absolute: string): string {
  return relative(root, absolute).replaceAll(sep, '/');
}

/** The nearest file or folder of one of these names, in the project's folder or above it. */
export function findUpwards({ repository, ancestry }: Project, ...names: string[]): string | undefined {
  const paths = ancestry.flatMap((folder) => names.map((name) => inFolder(folder, name)));
  return paths.find((path) => existsSync(join(repository.root, path)));
}

export function inFolder(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

/** The text of a file, given from the root or absolutely; nothing if it is not a file. */
export function textOf({ root }: Repository, path: string): string | undefined {
  const absolute = resolve(root, path);
  if (!existsSync(absolute) || !statSync(absolute).isFile()) return undefined;
  return decodeText(attempt('read', path, () => readFileSync(absolute))).text;
}

export function readManifest(repository: Repository, folder: string): Manifest | undefined {
  const path = inFolder(folder, 'package.json');
  const text = textOf(repository, path);
  try {
    return text === undefined ? undefined : (Object(JSON.parse(text)) as Manifest);
  } catch (error) {
    throw new RegraftError(`${path} is not valid JSON: ${messageOf(error)}`);
  }
}

/** The folder of the nearest package that lists this dependency. */
export function dependentOf({ repository, ancestry }: Project, name: string): string | undefined {
  return ancestry.find((folder) => {
    const manifest = readManifest(repository, folder);
    return manifest?.devDependencies?.[name] !== undefined || manifest?.dependencies?.[name] !== undefined;
  });
}

function packageManagerOf(repository: Repository, ancestry: readonly string[]): Project['packageManager'] {
  const named = (text: unknown) => Object.values(LOCKFILES).find((name) => String(text).split(/[@/]/)[0] === name);
  for (const folder of ancestry) {
    const locked = Object.entries(LOCKFILES).find(([name]) => existsSync(join(repository.root, folder, name)));
    const found = named(readManifest(repository, folder)?.packageManager) ?? locked?.[1];
    if (found) return found;
  }
  return named(process.env['npm_config_user_agent']) ?? 'npm';
}
