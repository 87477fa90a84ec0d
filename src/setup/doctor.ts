import { existsSync } from 'node:fs';
import { aboutFile } from '../git/file-diagnostic.ts';
import { interruptedRun } from '../git/interrupted.ts';
import type { Repository } from '../git/repository.ts';
import { git } from '../git/spawn.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { examineElsewhere, examineHooks } from './examine-hooks.ts';
import { fromRoot, inspectProject, type Project } from './project.ts';

/** One part of the setup: `fine` says how it stands if it has no problems. */
export interface Examination {
  fine: string;
  problems: Diagnostic[];
}

const OLDEST_GIT = [2, 30] as const;

/** Looks at everything between `git commit` and a fixed file. `loadCodemods` gives the names of the config's. */
export async function examine(repository: Repository, loadCodemods: () => Promise<string[]>): Promise<Examination[]> {
  const examinations = [await examineGit(repository)];
  let project: Project | undefined;
  try {
    project = await inspectProject(repository);
    examinations.push(
      { fine: 'git runs regraft before each commit and merge', problems: examineHooks(project) },
      { fine: `Node ${process.versions.node}`, problems: await examineElsewhere(project) },
    );
    const names = await loadCodemods();
    const codemods =
      names.length > 0 ? `enables ${names.join(', ')}` : 'enables no codemod yet, so the hook only checks';
    const fine = project.config ? `${project.config} ${codemods}` : 'there is no config, so the hook only checks';
    examinations.push({ fine, problems: [] });
  } catch (error) {
    if (!(error instanceof RegraftError)) throw error;
    const hint = error.hint ?? 'Until this is mended, the hook stops every commit.';
    examinations.push({
      fine: '',
      problems: [aboutFile(project?.config ?? '.', 'error', 'bad-config', error.message, hint)],
    });
  }
  return [...examinations, { fine: 'no run was left unfinished', problems: leftovers(repository) }];
}

async function examineGit(repository: Repository): Promise<Examination> {
  const fine = (await git(repository, ['--version'])).toString().trim().replace(' version', '');
  const [major = 0, minor = 0] = fine.match(/\d+/g)?.map(Number) ?? [];
  const isOld = major < OLDEST_GIT[0] || (major === OLDEST_GIT[0] && minor < OLDEST_GIT[1]);
  const hint = `Install git ${OLDEST_GIT.join('.')} or later.`;
  return { fine, problems: isOld ? [aboutFile('.', 'error', 'old-git', `${fine} is too old.`, hint)] : [] };
}

function leftovers(repository: Repository): Diagnostic[] {
  const found: Diagnostic[] = [];
  const run = interruptedRun(repository);
  if (run) found.push(aboutFile('.', 'error', 'interrupted-run', run.message, run.hint));
  const lock = `${repository.indexFile}.lock`;
  if (existsSync(lock)) {
    const file = fromRoot(repository, lock);
    const hint = 'If no git process is running, delete it.';
    found.push(aboutFile(file, 'warning', 'index-locked', `${file} exists, so nothing can be staged.`, hint));
  }
  return found;
}
