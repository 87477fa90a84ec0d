import { spawnSync } from 'node:child_process';
import { existsSync, renameSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { attempt, statOf } from '../git/file-steps.ts';
import { environmentWithoutGit } from '../git/spawn.ts';
import {
  commandsInManifest,
  fileThatCalls,
  type HookManager,
  hookManagerOf,
  isRunByFramework,
} from './hook-manager.ts';
import {
  type Hook,
  hookCommand,
  hookLines,
  HOOKS,
  insertIntoScript,
  isShellScript,
  launcherOf,
  launcherScript,
  launchOf,
  lineThatCalls,
} from './hook-script.ts';
import { activateHusky, activatingOnInstall, isHuskyActive } from './husky.ts';
import { findUpwards, fromRoot, type Project, textOf } from './project.ts';
import { editingManifest, isExecutable, type SetupStep, writing } from './steps.ts';

const PURPOSES: Record<Hook, string> = {
  'pre-commit': 'regraft fixes and checks each commit',
  'pre-merge-commit': 'regraft checks each merge',
};

/** The steps that make git run regraft, next to whatever it runs already. */
export async function installingHooks(project: Project): Promise<SetupStep[]> {
  const { repository } = project;
  const manager = hookManagerOf(project);
  const steps = await stepsFor(project, manager);
  if (launchOf(project).kind !== 'outside') return steps;
  const why = 'regraft is not a dependency of this project, so the hooks start the copy that you ran';
  return [...writing(repository, fromRoot(repository, launcherOf(project)), launcherScript(), why, true), ...steps];
}

async function stepsFor(project: Project, manager: HookManager): Promise<SetupStep[]> {
  const { repository } = project;
  const missing = HOOKS.filter(
    (hook) => lineThatCalls(textOf(repository, fileThatCalls(project, manager, hook)) ?? '', project, hook) === -1,
  );
  const byHand = (where: string): SetupStep[] =>
    missing.map((hook) => ({
      kind: 'to-do',
      blocks: true,
      what: `${where} Make its ${hook} run: ${hookCommand(project, hook)}`,
    }));

  switch (manager.kind) {
    case 'husky': {
      const { folder } = manager;
      const what = `switched husky on: git now runs the hooks in ${folder}`;
      const activation: SetupStep = { kind: 'act', what, act: () => activateHusky(repository, folder) };
      const isWanted = !isHuskyActive(project, folder) && process.env['HUSKY'] !== '0';
      return [
        ...missing.flatMap((hook) => addingToScript(project, `${folder}/${hook}`, hook, '')),
        ...(isWanted ? [activation] : []),
        ...activatingOnInstall(project, folder),
      ];
    }
    case 'plain': {
      const steps = HOOKS.filter((hook) => !isRunByFramework(project, hook)).flatMap((hook) =>
        plainHook(project, fileThatCalls(project, manager, hook), hook, missing.includes(hook)),
      );
      const what = 'Git does not share these hooks. In each other clone, run `regraft init` once.';
      return steps.length > 0 && !project.hooksPath ? [...steps, { kind: 'note', what }] : steps;
    }
    case 'lefthook':
      if (!/\.ya?ml$/.test(manager.config)) return byHand(`init can edit only YAML, not ${manager.config}.`);
      return [
        ...(await addingToLefthook(project, manager.config, missing)),
        ...running(project, missing, 'lefthook', 'install'),
      ];
    case 'manifest': {
      const edit = editingManifest(
        repository,
        '',
        `${manager.tool} runs regraft on each commit and merge`,
        (manifest) => {
          const { commands } = commandsInManifest(manifest)!;
          for (const hook of missing)
            commands[hook] = [hookCommand(project, hook), commands[hook]].filter(Boolean).join(' && ');
        },
      );
      return manager.tool === 'simple-git-hooks' ? [...edit, ...running(project, missing, manager.tool)] : edit;
    }
    case 'foreign':
      return byHand(`core.hooksPath is ${project.hooksPath?.value}, which is not this repository's own to change.`);
  }
}

/** husky 9 needs no run bit, but husky 8 lets git start its scripts. */
function addingToScript(project: Project, path: string, hook: Hook, hashbang: string): SetupStep[] {
  const text = insertIntoScript(textOf(project.repository, path) || hashbang, hookLines(project, hook));
  return writing(project.repository, path, text, PURPOSES[hook], true);
}

function plainHook(project: Project, path: string, hook: Hook, isMissing: boolean): SetupStep[] {
  const { repository } = project;
  const absolute = resolve(repository.root, path);
  const text = textOf(repository, path);
  if (!isMissing) return writing(repository, path, text!, 'git runs only a hook that is executable', true);
  const isLink = statOf(absolute)?.isSymbolicLink();
  if (!isLink && (text === undefined || (isShellScript(text) && isExecutable(absolute)))) {
    return addingToScript(project, path, hook, '#!/bin/sh\n');
  }

  // A program in another language, a link, or a hook that someone has switched off: it stays as it is, under a new name.
  let suffix = '-original';
  while (statOf(absolute + suffix)) suffix += '-2';
  const rename = (): void => attempt('rename', path, () => renameSync(absolute, absolute + suffix));
  const script = `#!/bin/sh\n${hookLines(project, hook)}\n[ ! -x "$0${suffix}" ] || exec "$0${suffix}" "$@"\n`;
  const fate = isExecutable(absolute) ? 'it runs after regraft' : 'it is not executable, so it still does not run';
  return [
    { kind: 'act', what: `renamed ${path} to ${path}${suffix}: ${fate}`, act: rename },
    { kind: 'write', path, before: undefined, text: script, executable: true, why: PURPOSES[hook] },
  ];
}

async function addingToLefthook(project: Project, path: string, hooks: readonly Hook[]): Promise<SetupStep[]> {
  if (hooks.length === 0) return [];
  const { isMap, isSeq, parseDocument } = await import('yaml');
  const before = textOf(project.repository, path)!;
  const document = parseDocument(before);
  if (document.errors[0]) return [{ kind: 'to-do', blocks: true, what: `Mend ${path}: ${document.errors[0].message}` }];
  const name = ['regraft', project.folder].filter(Boolean).join('-');
  for (const hook of hooks) {
    const run = hookCommand(project, hook);
    const jobs = document.getIn([hook, 'jobs']);
    if (isSeq(jobs)) jobs.items.unshift(document.createNode({ name, run }));
    else {
      for (const keys of [[hook], [hook, 'commands']]) {
        if (!isMap(document.getIn(keys))) document.setIn(keys, document.createNode({}));
      }
      document.setIn([hook, 'commands', name], document.createNode({ priority: 1, run }));
    }
  }
  const text = document.toString({ lineWidth: 0, flowCollectionPadding: false });
  const why = 'lefthook runs regraft on each commit and merge';
  const steps = writing(project.repository, path, before.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text, why);
  const what = `${path} runs its pre-commit commands in parallel. Turn that off if one of the others writes files.`;
  return document.getIn(['pre-commit', 'parallel']) === true ? [...steps, { kind: 'note', what }] : steps;
}

/** Has a hook manager write its hooks. If it cannot be started, the examination that ends `init` says what is missing. */
function running(project: Project, added: readonly Hook[], tool: string, ...args: string[]): SetupStep[] {
  const { root } = project.repository;
  const isInstalled = HOOKS.every((hook) => existsSync(join(project.hooksFolder, hook)));
  if (added.length === 0 && isInstalled) return [];
  const local = findUpwards(project, `node_modules/.bin/${tool}`);
  const run = (...words: string[]) =>
    spawnSync(local ? join('.', local) : tool, words, {
      cwd: root,
      env: environmentWithoutGit(),
      stdio: 'ignore',
      shell: process.platform === 'win32',
    });
  if (!local && (tool !== 'lefthook' || run('version').status !== 0)) return [];
  return [{ kind: 'act', what: `ran \`${[tool, ...args].join(' ')}\``, act: () => void run(...args) }];
}
