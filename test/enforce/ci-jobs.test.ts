import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ciJob } from '../../src/setup/ci-jobs.ts';
import { inRepository, PROJECT } from '../support/sandbox.ts';

const project = {
  '.gitignore': 'node_modules\n',
  'my app/package.json': '{}',
  'my app/old.js': "import './long-gone.js';\n",
};

/** Installs regraft as a package manager would, and commits a broken import on a branch. */
async function onBrokenBranch(sandbox) {
  Object.assign(sandbox.env, { npm_config_offline: 'true', npm_config_update_notifier: 'false' });
  await sandbox.must(`cd 'my app' && mkdir -p node_modules/.bin && cp "$HOME/bin/regraft" node_modules/.bin
    git checkout -qb work && echo "import './gone.js';" > new.js && git add -A && git commit -qm work`);
}

test("the GitHub job's command annotates what a branch breaks, and fills the cache that it saves", () =>
  inRepository(project, async (sandbox) => {
    await onBrokenBranch(sandbox);
    const { defaults, steps } = parse(ciJob('github', { packageManager: 'npm', folder: 'my app' }).text).jobs.check;
    const check = steps.find(({ env }) => env);
    const cached = steps.filter(({ uses }) => uses?.startsWith('actions/cache')).map((step) => step.with.path);
    expect(cached).toEqual([check.env.REGRAFT_CACHE_DIR, check.env.REGRAFT_CACHE_DIR]);

    const { status, stdout } = await sandbox.shell(
      `cd '${defaults.run['working-directory']}' && export BASE=main REGRAFT_CACHE_DIR=$SCRATCH && ${check.run}`,
    );
    expect([status, stdout.match(/^::error file=[^,]*/gm)]).toEqual([1, ['::error file=my app/new.js']]);
    expect(await sandbox.must('ls $SCRATCH')).not.toBe('');
  }));

test("the GitLab job's script writes its report, and checks everything after a first push", () =>
  inRepository(project, async (sandbox) => {
    await onBrokenBranch(sandbox);
    const { script, artifacts } = parse(ciJob('gitlab', { packageManager: 'npm', folder: 'my app/' }).text).regraft;
    const reported = async (variables) => {
      const commands = script.filter((command) => command !== 'npm ci');
      expect((await sandbox.shell(['set -e', `CI_PROJECT_DIR=$PWD ${variables}`, ...commands].join('\n'))).status).toBe(
        1,
      );
      return JSON.parse(sandbox.read(artifacts.reports.codequality)).map(({ location }) => location.path);
    };
    expect(await reported('CI_MERGE_REQUEST_DIFF_BASE_SHA=$(git rev-parse main)')).toEqual(['my app/new.js']);
    expect(await reported(`CI_COMMIT_BEFORE_SHA=${'0'.repeat(40)}`)).toEqual(['my app/new.js', 'my app/old.js']);
  }));

test('the hook for the pre-commit framework stops a broken commit', () =>
  inRepository(project, async (sandbox) => {
    await onBrokenBranch(sandbox);
    const [{ entry }] = parse(readFileSync(join(PROJECT, '.pre-commit-hooks.yaml'), 'utf8'));
    const { status, output } = await sandbox.shell(`git reset -q --soft main && cd 'my app' && ${entry}`);
    expect([status, output]).toEqual([1, expect.stringContaining('error unresolved-module')]);
  }));
