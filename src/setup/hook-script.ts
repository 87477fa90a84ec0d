import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { dependentOf, findUpwards, inFolder, type Project } from './project.ts';

export const HOOKS = ['pre-commit', 'pre-merge-commit'] as const;
export type Hook = (typeof HOOKS)[number];

const INSTALLED = 'node_modules/.bin/regraft';

/** Lines at the top of a hook that prepare the environment, which regraft needs as much as the rest of the hook. */
const PREAMBLE =
  /^(?:#.*|set [-+].*|export .*|\w+=(?:"[^"]*"|\S*)|(?:nvm|fnm) use.*|eval "\$\(.*\)"|(?:\[.*\] && )?(?:\\?\.|source) .*(?:husky\.sh|nvm|asdf|env|profile|rc\b).*|)$/;

/** How the hooks start regraft. */
export type Launch =
  /** The project's own copy. `binary` starts at the root. */
  | { kind: 'installed'; binary: string }
  /** Yarn's Plug'n'Play has no `node_modules`. */
  | { kind: 'yarn' }
  /** regraft is not a dependency, so a small script in the git directory leads to the copy that ran `init`. */
  | { kind: 'outside' };

export function launchOf(project: Project): Launch {
  const dependent = dependentOf(project, 'regraft');
  if (dependent !== undefined && findUpwards(project, '.pnp.cjs')) return { kind: 'yarn' };
  const binary =
    findUpwards(project, INSTALLED) ?? (dependent === undefined ? undefined : inFolder(dependent, INSTALLED));
  return binary === undefined ? { kind: 'outside' } : { kind: 'installed', binary };
}

/** One line of shell, to be run at the root. It never uses `npx`, which takes longer to start than the hook to finish. */
export function hookCommand(project: Project, hook: Hook): string {
  const launch = launchOf(project);
  let start = launch.kind === 'yarn' ? 'yarn regraft' : '';
  if (launch.kind === 'installed') start = shellWord(posix.relative(`/${project.folder}`, `/${launch.binary}`));
  start ||= 'PATH="node_modules/.bin:$(git rev-parse --git-common-dir)/regraft/bin:$PATH" regraft';
  return project.folder ? `(cd ${shellWord(`./${project.folder}`)} && ${start} hook ${hook})` : `${start} hook ${hook}`;
}

/** The script in `hooks/`, with this project's way of starting regraft. */
export function hookLines(project: Project, hook: Hook): string {
  const script = readFileSync(join(ownFolder(), 'hooks', hook), 'utf8').replaceAll('\r\n', '\n');
  return script.replace(`${INSTALLED} hook ${hook}`, () => hookCommand(project, hook));
}

/** The index of the line of a script or a config that runs regraft for this project, or -1. */
export function lineThatCalls(text: string, project: Project, hook: Hook): number {
  const isFor = (line: string): boolean => {
    const target = folderEntered(line);
    // A script may have gone to the package's folder in an earlier line.
    return target === undefined ? !project.folder || text.includes(project.folder) : target === project.folder;
  };
  return text.split('\n').findIndex((line) => calls(line, hook) && isFor(line));
}

/** The folders below the root in which a script or a config runs regraft. */
export function foldersServed(text: string, hook: Hook): string[] {
  return text.split('\n').flatMap((line) => (calls(line, hook) && folderEntered(line)) || []);
}

function calls(line: string, hook: Hook): boolean {
  return new RegExp(String.raw`^[^#]*(?:regraft|cli\.c?js)\S*\s+hook\s+${hook}(?![\w-])`).test(line);
}

function folderEntered(line: string): string | undefined {
  return /\bcd\s+(.+?)\s*(?:&&|;)/.exec(line)?.[1]?.replace(/^['"]?(?:\.\/)?|\/?['"]?$/g, '');
}

/**
 * Puts lines before a script's first real command. At its end they might never be reached, and would hide the exit
 * status of what was last. Going first also lets a formatter or a linter see the fixed code.
 */
export function insertIntoScript(script: string, lines: string): string {
  const own = script.split(/(?<=\n)/).filter(Boolean);
  const isWhole = (line: string): boolean =>
    line.startsWith('#') ||
    (!/[\\({]$|<</.test(line) && [`"`, `'`].every((quote) => line.split(quote).length % 2 === 1));
  let at = own.findIndex((line) => !PREAMBLE.test(line.trim()) || !isWhole(line.trim()));
  if (at === -1) at = own.length;
  // A comment stays with the command that it explains.
  else while (at > 0 && /^\s*#(?!!)/.test(own[at - 1]!)) at--;
  const head = own.slice(0, at).join('');
  return `${head}${head && !head.endsWith('\n') ? '\n' : ''}${lines}${at < own.length ? '\n' : ''}${own.slice(at).join('')}`;
}

/** Git runs a hook that has no `#!` line with `sh`. */
export function isShellScript(text: string): boolean {
  return !text.includes('\0') && (!text.startsWith('#!') || /^#!.*\b(?:ba|da|z|k)?sh\b/.test(text));
}

/** Where a hook of the `outside` kind finds regraft. */
export function launcherOf({ repository }: Project): string {
  return join(repository.commonDir, 'regraft', 'bin', 'regraft');
}

export function launcherScript(): string {
  return `#!/bin/sh\nexec node ${shellWord(join(ownFolder(), 'dist', 'cli.cjs'))} "$@"\n`;
}

export function shellWord(text: string): string {
  return /^[\w./@:-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

/** regraft's own package, which is one folder up from a built file and two from a source file. */
function ownFolder(): string {
  const above = dirname(dirname(fileURLToPath(import.meta.url)));
  return existsSync(join(above, 'hooks')) ? above : dirname(above);
}
