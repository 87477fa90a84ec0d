import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../git/file-steps.ts';
import { openRepository, type Repository } from '../git/repository.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { HOOKS } from './hook-script.ts';
import { dependentOf, findUpwards, inspectProject, type Project, readManifest } from './project.ts';
import { editingManifest, isExecutable, type SetupStep } from './steps.ts';

export function isHuskyActive({ repository, hooksFolder }: Project, folder: string): boolean {
  const own = join(repository.root, folder, '_');
  return hooksFolder === own && existsSync(join(own, 'h')) && HOOKS.every((hook) => isExecutable(join(own, hook)));
}

/** Makes `<folder>/_` and points git at it, unless `HUSKY=0` says not to. */
export async function activateHusky({ root }: Repository, folder: string): Promise<void> {
  if (process.env['HUSKY'] === '0') return;
  const { default: husky } = await import('husky');
  const cwd = process.cwd();
  process.chdir(root);
  try {
    const complaint = attempt('write', `${folder}/_`, () => husky(folder));
    if (complaint) throw new RegraftError(`husky could not install the hooks: ${complaint.trim()}`);
  } finally {
    process.chdir(cwd);
  }
}

/** Gives each clone the hooks when its dependencies are installed. */
export function activatingOnInstall(project: Project, huskyFolder: string): SetupStep[] {
  const { repository, ancestry } = project;
  const activates = ancestry.some((folder) => {
    const { prepare, postinstall } = readManifest(repository, folder)?.scripts ?? {};
    return `${prepare} ${postinstall}`.includes('husky');
  });
  if (activates) return [];

  const hasHusky = dependentOf(project, 'husky') === '' && huskyFolder === '.husky';
  const folder = hasHusky ? '' : dependentOf(project, 'regraft');
  // Yarn 2 and later run no `prepare`, and a published package's `postinstall` would run for all who install it.
  const script = findUpwards(project, '.yarnrc.yml') ? 'postinstall' : 'prepare';
  if (folder === undefined || (script === 'postinstall' && !readManifest(repository, folder)?.private)) {
    return [{ kind: 'note', what: 'In each other clone or worktree, run `regraft init` once to switch the hooks on.' }];
  }
  // An install without development dependencies runs the script too, and has no regraft.
  const command = hasHusky ? 'husky' : '(regraft init --husky || exit 0)';
  return editingManifest(repository, folder, `its ${script} script switches the hooks on in each clone`, (manifest) => {
    const earlier = manifest.scripts?.[script];
    manifest.scripts = {
      ...manifest.scripts,
      [script]: earlier ? `${earlier} && ${command}` : command.replace(/[()]/g, ''),
    };
  });
}

/** For a `prepare` script, which also runs where there is no repository, as in the build of an image. */
export async function activateAfterInstall(cwd: string): Promise<void> {
  const repository = await openRepository(cwd).catch(() => undefined);
  const folder = repository && findUpwards(await inspectProject(repository), '.husky');
  if (repository && folder) await activateHusky(repository, folder);
}
