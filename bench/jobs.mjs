// The jobs that both the comparison with peers and the scale test run.
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dropCache, gitIn, regraft, restore } from './measure.mjs';

export const RARE = ['$A.indexOf($B) !== -1', '$A.includes($B)'];
export const COMMON = ['$A === undefined', 'undefined === $A'];

/** A command that rewrites the work tree, starting without a cache. */
export function rewriting(folder, name, command, more) {
  return {
    name,
    command,
    before() {
      restore(folder);
      dropCache(folder);
    },
    did() {
      const files = gitIn(folder)('diff', '--name-only').split('\n').length - 1;
      return files > 0 && `${files} files changed`;
    },
    ...more,
  };
}

export function checking(name, ...flags) {
  return {
    name,
    command: regraft('check', '--format', 'json', ...flags),
    did: ({ status, stdout }) => status < 2 && `${JSON.parse(stdout).diagnostics.length} findings`,
  };
}

/** Commits a config with one rule, in the form that each hook runner reads. */
export function configureHooks(folder, others = {}) {
  const files = {
    'regraft.config.yaml': 'codemods: [includes.yaml]\n',
    'includes.yaml': `name: includes\nrules:\n  - match: ${RARE[0]}\n    replace: ${RARE[1]}\n`,
    ...others,
  };
  restore(folder);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  gitIn(folder)('add', '-A');
  gitIn(folder)('commit', '-qm', 'Configure hooks', '--allow-empty');
}

let edits = 0;

/** A hook that must fix ten staged files, whose content is new on every run. */
export function hooking(folder, name, command, prepare) {
  const git = gitIn(folder);
  const sources = git('ls-files', '*three/src/*.js').trim().split('\n');
  const staged = Array.from({ length: 10 }, (_, i) => sources[i * 60 + 5]);
  return {
    name,
    command,
    before() {
      restore(folder);
      for (const path of staged) appendFileSync(join(folder, path), `\nconsole.log([${edits++}].indexOf(1) !== -1);\n`);
      git('add', '--', ...staged);
      prepare?.();
    },
    did: ({ status }) =>
      status === 0 && git('diff', '--cached').match(/^\+console.*includes\(1\)/gm)?.length === 10 && '10 files fixed',
  };
}
