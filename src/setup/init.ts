import { existsSync, readdirSync } from 'node:fs';
import { join, posix, resolve, sep } from 'node:path';
import { tryGit } from '../git/spawn.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { type CiProvider, ciJob } from './ci-jobs.ts';
import { installingHooks } from './install-hooks.ts';
import { dependentOf, findUpwards, inFolder, type Project, readManifest, textOf } from './project.ts';
import { type SetupStep, writing } from './steps.ts';

const ABOUT_CODEMODS = `# Codemods

regraft applies each YAML, JSON, JavaScript or TypeScript codemod in this folder to every commit.

\`\`\`yaml
name: includes
message: Use includes() to ask whether a list holds a value.
rules:
  - match: $LIST.indexOf($VALUE) !== -1
    replace: $LIST.includes($VALUE)
\`\`\`

\`regraft new <name>\` starts one, \`regraft test\` runs its examples, and \`regraft run --dry\` shows what it would change.
`;

/** All that `init` would do. What is in place already gives no step, so that it can be run again. */
export async function planInit(project: Project, ci?: CiProvider): Promise<SetupStep[]> {
  return [
    ...(project.config ? [] : writingConfig(project)),
    ...(await installingHooks(project)),
    ...(ci ? await writingCiJob(project, ci) : []),
  ];
}

function writingConfig(project: Project): SetupStep[] {
  const { repository, folder } = project;
  const codemods = inFolder(folder, 'codemods');
  if (textOf(repository, codemods) !== undefined) {
    throw new RegraftError(`${codemods} is a file, where init would make a folder.`, 'Rename it, or write the config.');
  }
  const absolute = join(repository.root, codemods);
  const present = existsSync(absolute)
    ? readdirSync(absolute).filter((name) => /\.(?:[cm]?[jt]sx?|ya?ml|json)$/.test(name))
    : [];
  // What is there was written to be run once, by hand. A hook would run it on every commit.
  const hasYaml = present.some((name) => /\.ya?ml$/.test(name));
  const home = hasYaml ? 'codemods/regraft' : 'codemods';
  const glob = present.length === 0 || hasYaml ? `${home}/*` : 'codemods/*.{yaml,yml}';
  const schema = findUpwards(project, 'node_modules/regraft/schemas/config.json');
  const forEditors = schema ? `# yaml-language-server: $schema=${posix.relative(`/${folder}`, `/${schema}`)}\n\n` : '';
  const config = `${forEditors}# Built-in names, paths, globs or packages, in the order in which they run. \`regraft list\` shows them.
codemods:
  - '${glob}'

# \`stop\` applies the fixes and stops the commit, so that you can review them.
onFix: commit
`;
  const steps = writing(repository, inFolder(folder, 'regraft.config.yaml'), config, `it enables ${glob}`);
  const readme = inFolder(folder, `${home}/README.md`);
  if (!existsSync(join(repository.root, folder, home))) {
    steps.push(...writing(repository, readme, ABOUT_CODEMODS, 'your codemods go beside it'));
  }
  if (present.length > 0) {
    const names = `${present.slice(0, 3).join(', ')}${present.length > 3 ? ` and ${present.length - 3} more` : ''}`;
    steps.push({
      kind: 'note',
      what: `What was in ${codemods}/ is not enabled (${names}). To enable one, list it in the config.`,
    });
  }
  return steps;
}

async function writingCiJob(project: Project, provider: CiProvider): Promise<SetupStep[]> {
  const { repository, packageManager, folder } = project;
  const answers = await Promise.all(
    ['refs/remotes/origin/HEAD', 'HEAD'].map((ref) => tryGit(repository, ['symbolic-ref', '--quiet', '--short', ref])),
  );
  const [remote, current] = answers.map(({ stdout }) =>
    stdout
      .toString()
      .trim()
      .replace(/^origin\//, ''),
  );
  const defaultBranch = remote || (/^(?:master|trunk)$/.test(current!) ? current : undefined);
  const job = ciJob(provider, { packageManager, folder, defaultBranch });
  const path = provider === 'gitlab' ? '.gitlab-ci.yml' : job.path;
  const existing = textOf(repository, path);
  if (existing !== undefined && (provider === 'github' || existing.includes('regraft'))) {
    return existing.includes(job.text) ? [] : [{ kind: 'note', what: `${path} stays as it is.` }];
  }
  const text = existing ? await withGitlabJob(existing, job.text) : job.text;
  const steps = writing(repository, path, text, 'a job checks each change');
  const obstacle = obstacleToInstalling(project);
  return obstacle === undefined ? steps : [...steps, { kind: 'to-do', what: obstacle }];
}

/** Why a job, which has only the repository, would not get regraft. */
function obstacleToInstalling(project: Project): string | undefined {
  const folder = dependentOf(project, 'regraft');
  if (folder === undefined) return "Add regraft to the project's development dependencies: the job runs that copy.";
  const { root } = project.repository;
  const manifest = readManifest(project.repository, folder);
  const source = String(manifest?.devDependencies?.['regraft'] ?? manifest?.dependencies?.['regraft']);
  const path = /^(?:git\+file:\/\/|file:|link:)(.+)/.exec(source)?.[1];
  if (path === undefined || resolve(root, folder, path).startsWith(resolve(root) + sep)) return undefined;
  return `The job cannot install regraft from ${path}, outside the repository. Commit its tarball, and install that.`;
}

/** A job without a stage belongs to `test`, and GitLab refuses the whole pipeline if its stages have no such one. */
async function withGitlabJob(pipeline: string, job: string): Promise<string> {
  const { parseAllDocuments } = await import('yaml');
  const stages: unknown = parseAllDocuments(pipeline, { logLevel: 'silent' }).at(-1)?.toJS()?.stages;
  const stage = Array.isArray(stages) && !stages.includes('test') ? `  stage: ${JSON.stringify(stages[0])}\n` : '';
  const addition = `\n\n${job.replace('\n', () => `\n${stage}`)}`;
  return pipeline.trimEnd() + (pipeline.includes('\r\n') ? addition.replaceAll('\n', '\r\n') : addition);
}
