import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { aboutFile } from '../git/file-diagnostic.ts';
import { git } from '../git/spawn.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import { fileThatCalls, type HookManager, hookManagerOf, isRunByFramework } from './hook-manager.ts';
import { foldersServed, type Hook, HOOKS, launcherOf, lineThatCalls, shellWord } from './hook-script.ts';
import { isHuskyActive } from './husky.ts';
import { findUpwards, fromRoot, type Project, textOf } from './project.ts';
import { isExecutable } from './steps.ts';

/** The PATH of a program that was started from a desktop rather than from a shell. */
const DESKTOP_PATH = `${process.platform === 'darwin' ? '' : '/usr/local/sbin:/usr/local/bin:'}/usr/bin:/bin:/usr/sbin:/sbin`;

/** Follows the way from `git commit` to regraft, and gives each place where it breaks off. */
export function examineHooks(project: Project): Diagnostic[] {
  const manager = hookManagerOf(project);
  const found = [...examineManager(project, manager), ...HOOKS.flatMap((hook) => examineHook(project, manager, hook))];
  return [...new Map(found.map((problem) => [problem.message, problem])).values()];
}

function examineManager(project: Project, manager: HookManager): Diagnostic[] {
  const { repository, hooksFolder } = project;
  if (manager.kind === 'husky') {
    const { folder } = manager;
    if (process.env['HUSKY'] === '0')
      return [broken('hooks-off', folder, 'HUSKY=0 is set, so husky runs no hook.', 'Unset it.')];
    if (/^[^#\n]*\bHUSKY=["']?0/m.test(textOf(repository, huskyStartup()) ?? '')) {
      return [
        broken(
          'hooks-off',
          huskyStartup(),
          `${huskyStartup()} sets HUSKY=0, so husky runs no hook.`,
          'Remove that line.',
        ),
      ];
    }
    if (isHuskyActive(project, folder) || !existsSync(join(repository.root, folder))) return [];
    const message = `husky is not switched on in this clone or worktree (${folder}/_), so git runs no hook and says nothing.`;
    return [broken('hooks-off', folder, message, 'Run `regraft init` here, or install the dependencies.')];
  }
  if (manager.kind === 'plain' || manager.kind === 'foreign') return [];

  const tool = manager.kind === 'lefthook' ? 'lefthook' : manager.tool;
  if (tool === 'lefthook' && /^(?:0|false)$/.test(process.env['LEFTHOOK'] ?? '')) {
    return [broken('hooks-off', '.', 'LEFTHOOK=0 is set, so lefthook runs no hook.', 'Unset it.')];
  }
  const sign = tool === 'simple-git-hooks' ? 'regraft' : tool;
  const isInstalled = (path: string): boolean => isExecutable(path) && (textOf(repository, path) ?? '').includes(sign);
  if (HOOKS.every((hook) => isInstalled(join(hooksFolder, hook)))) return [];
  const hint = { lefthook: 'Run `lefthook install`.', 'simple-git-hooks': 'Run `simple-git-hooks`.' }[tool];
  const message = `${tool} has not installed its hooks, so git does not run regraft.`;
  return [broken('hooks-off', fromRoot(repository, hooksFolder), message, hint ?? `Reinstall ${tool}.`)];
}

function examineHook(project: Project, manager: HookManager, hook: Hook): Diagnostic[] {
  if (isRunByFramework(project, hook)) return [];
  const { repository, hooksPath } = project;
  const file = fileThatCalls(project, manager, hook);
  const text = textOf(repository, file);
  const at = lineThatCalls(text ?? '', project, hook);
  const elsewhere = at === -1 && !project.config ? foldersServed(text ?? '', hook) : [];
  if (elsewhere.length > 0) {
    const message = `The hooks run regraft in ${elsewhere.join(', ')}, and not in this folder.`;
    return [aboutFile(file, 'warning', 'hook-elsewhere', message, 'Run `regraft doctor` there.')];
  }
  if (text === undefined || at === -1) {
    const setting = hooksPath && manager.kind !== 'husky' ? ` (core.hooksPath is ${hooksPath.value})` : '';
    const message = `No ${hook} hook runs regraft${setting}.`;
    const problem = broken(
      'hook-missing',
      file,
      message,
      manager.kind === 'foreign' ? 'Unset core.hooksPath, or add regraft to that hook.' : 'Run `regraft init`.',
    );
    return [{ ...problem, severity: hook === 'pre-commit' ? 'error' : 'warning' }];
  }

  const lines = text.split('\n');
  const found = examineBinary(project, file, lines[at]!);
  if (manager.kind === 'lefthook' || manager.kind === 'manifest') return found;
  if (manager.kind !== 'husky' && !isExecutable(resolve(repository.root, file))) {
    found.push(
      broken(
        'hook-broken',
        file,
        `${file} is not executable, so git passes it over.`,
        `Run \`chmod +x ${shellWord(file)}\`.`,
      ),
    );
  }
  if (process.platform !== 'win32' && (lines[at]!.endsWith('\r') || /^#!.*\r\n/.test(text))) {
    const hint = `Save it with LF endings, and add \`${file} eol=lf\` to .gitattributes.`;
    found.push(broken('hook-broken', file, `${file} has CRLF line endings, which the shell cannot read.`, hint));
  }
  const last = lines.slice(0, at).findIndex((line) => /^(?:exit\b|exec\s+[^\s\d<>])/.test(line));
  if (last !== -1) {
    const message = `${file} ends at line ${last + 1}, before it reaches regraft.`;
    found.push(broken('hook-broken', file, message, `Move line ${at + 1} above it.`));
  }
  return found;
}

function examineBinary(project: Project, file: string, line: string): Diagnostic[] {
  const { repository, folder, packageManager } = project;
  const word = /([^\s"'(]*(?:regraft|cli\.c?js))["']?\s+hook\s/.exec(line)?.[1];
  if (word === undefined || word.includes('$') || /\b(?:yarn|pnpm|npx|npm|bunx?)\s/.test(line)) return [];
  const install = `Run \`${packageManager} install\`. Each worktree needs its own node_modules.`;
  if (word.includes('/')) {
    const exists = [folder, ''].some((from) => existsSync(resolve(repository.root, from, word)));
    return exists ? [] : [broken('regraft-missing', file, `The hooks start ${word}, which does not exist.`, install)];
  }
  if (findUpwards(project, 'node_modules/.bin/regraft')) return [];
  const launcher = line.includes('/regraft/bin') ? textOf(repository, launcherOf(project)) : undefined;
  const target = launcher && /^exec node '?(.*?)'? "\$@"$/m.exec(launcher)?.[1];
  const onPath = (process.env['PATH'] ?? '').split(delimiter).some((each) => existsSync(join(each, 'regraft')));
  if (target ? existsSync(target) : onPath) return [];
  const message = target
    ? `The hooks start ${target}, which is gone.`
    : 'The hooks start `regraft`, which is not on the PATH.';
  return [broken('regraft-missing', file, message, 'Install regraft in the project, or run `regraft init` again.')];
}

/** What is well here and now, and would keep the hooks from running in a git client or in another worktree. */
export async function examineElsewhere(project: Project): Promise<Diagnostic[]> {
  const { repository } = project;
  const manager = hookManagerOf(project);
  const found: Diagnostic[] = [];
  const file = fileThatCalls(project, manager, 'pre-commit');
  const setsPath = /nvm|fnm|asdf|mise|volta|^\s*export PATH=|^rc:/m.test(textOf(repository, file) ?? '');
  if (process.platform !== 'win32' && !setsPath && !desktopFindsNode(manager)) {
    const line = `export PATH=${shellWord(dirname(process.execPath))}:"$PATH"`;
    const where = { husky: huskyStartup(), lefthook: "the file that lefthook's `rc` setting names" }[
      manager.kind as string
    ];
    const message =
      'Node is not on the PATH that a git client started from the desktop has, so the hook would fail there.';
    found.push(aboutFile(file, 'warning', 'node-missing', message, `Put \`${line}\` at the top of ${where ?? file}.`));
  }
  if (manager.kind !== 'husky') return found;
  const worktrees = (await git(repository, ['worktree', 'list', '--porcelain']))
    .toString()
    .matchAll(/^worktree (.+)$/gm);
  for (const [, path] of worktrees) {
    const folder = join(path!, manager.folder);
    if (resolve(path!) === repository.root || !existsSync(folder) || existsSync(join(folder, '_'))) continue;
    const message = `husky is not switched on in the worktree ${path}, so git runs no hook there.`;
    found.push(aboutFile(manager.folder, 'warning', 'hooks-off', message, 'Run `regraft init` there.'));
  }
  return found;
}

function desktopFindsNode(manager: HookManager): boolean {
  const script = '[ ! -f "$1" ] || . "$1"; command -v node';
  const startup = manager.kind === 'husky' ? huskyStartup() : '';
  const env = { HOME: homedir(), PATH: DESKTOP_PATH };
  return spawnSync('/bin/sh', ['-c', script, 'sh', startup], { env, stdio: 'ignore', timeout: 10_000 }).status === 0;
}

/** The user's own file that husky reads before each hook. */
function huskyStartup(): string {
  return join(process.env['XDG_CONFIG_HOME'] || join(homedir(), '.config'), 'husky', 'init.sh');
}

function broken(code: string, file: string, message: string, hint: string): Diagnostic {
  return aboutFile(file, 'error', code, message, hint);
}
