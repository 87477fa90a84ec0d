export type CiProvider = 'github' | 'gitlab';

export interface CiProject {
  packageManager: 'npm' | 'pnpm' | 'yarn' | 'bun';
  /** The package that has regraft installed, from the repository's root; empty for the root. */
  folder: string;
  defaultBranch?: string | undefined;
}

export interface CiJob {
  /** From the repository's root. */
  path: string;
  text: string;
  /** What is left for the user to do. */
  note?: string;
}

/** Each starts the project's own regraft, never one from a registry, and adds nothing to its output. */
const COMMANDS = {
  npm: { install: ['npm ci'], regraft: 'npm exec --no -- regraft' },
  pnpm: { install: ['corepack enable', 'pnpm install --frozen-lockfile'], regraft: 'pnpm exec regraft' },
  yarn: { install: ['corepack enable', 'yarn install --frozen-lockfile'], regraft: 'yarn run --silent regraft' },
  bun: { install: ['npm install --global bun', 'bun install --frozen-lockfile'], regraft: 'bun run --silent regraft' },
};

/** A job that checks what a branch changes, shows the findings in the review, and keeps regraft's cache. */
export function ciJob(provider: CiProvider, project: CiProject): CiJob {
  const folder = project.folder.replace(/\/$/, '');
  return provider === 'github' ? githubJob({ ...project, folder }) : gitlabJob({ ...project, folder });
}

function githubJob({ packageManager, folder, defaultBranch = 'main' }: CiProject): CiJob {
  const { install, regraft } = COMMANDS[packageManager];
  const inFolder = folder && `    defaults:\n      run:\n        working-directory: ${JSON.stringify(folder)}\n`;
  const cache = `        with:
          path: \${{ runner.temp }}/regraft-cache
          key: regraft-\${{ runner.os }}-\${{ github.sha }}-\${{ github.run_attempt }}`;
  const text = `name: regraft

on:
  pull_request:
  # Pull requests can read only the caches that their own runs or this branch's have saved.
  push:
    branches: [${JSON.stringify(defaultBranch)}]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
${inFolder}    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # --since needs the merge base
      - uses: actions/setup-node@v4
        with:
          node-version: 22
${install.map((command) => `      - run: ${command}\n`).join('')}      - uses: actions/cache/restore@v4
${cache}
          restore-keys: regraft-\${{ runner.os }}-
      - run: ${regraft} check --format github \${BASE:+--since "$BASE"}
        env:
          # Empty after a first or a forced push: every file is checked then.
          BASE: \${{ (github.base_ref && format('origin/{0}', github.base_ref)) || (!github.event.created && !github.event.forced && github.event.before) || '' }}
          REGRAFT_CACHE_DIR: \${{ runner.temp }}/regraft-cache
      - uses: actions/cache/save@v4
        if: \${{ !cancelled() }}
${cache}
`;
  return { path: '.github/workflows/regraft.yml', text };
}

function gitlabJob({ packageManager, folder }: CiProject): CiJob {
  const { install, regraft } = COMMANDS[packageManager];
  const enter = folder ? [JSON.stringify(`cd '${folder.replaceAll("'", String.raw`'\''`)}'`)] : [];
  const text = `regraft:
  image: node:22
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  variables:
    GIT_DEPTH: 0 # --since needs the merge base
    REGRAFT_CACHE_DIR: $CI_PROJECT_DIR/.regraft-cache
  cache:
    key: regraft
    paths: [.regraft-cache]
    when: always
  script:
${[...enter, ...install].map((command) => `    - ${command}\n`).join('')}    # After a first or a forced push there is no earlier commit, and every file is checked.
    - BASE=$(git rev-parse --verify --quiet "\${CI_MERGE_REQUEST_DIFF_BASE_SHA:-$CI_COMMIT_BEFORE_SHA}^{commit}" || true)
    - ${regraft} check --format gitlab \${BASE:+--since "$BASE"} > "$CI_PROJECT_DIR/gl-code-quality-report.json"
  artifacts:
    when: always
    reports:
      codequality: gl-code-quality-report.json
`;
  const path = '.gitlab/regraft.yml';
  return { path, text, note: `Add it to .gitlab-ci.yml with \`include: [{ local: ${path} }]\`.` };
}
