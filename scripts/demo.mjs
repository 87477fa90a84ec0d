// Shows the hook at work on a copy of example/: one commit is fixed and one is stopped.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { styleText } from 'node:util';

const project = fileURLToPath(new URL('..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'regraft-demo-'));
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_')));
const git = (args, stdio) => spawnSync('git', ['--no-pager', ...args], { cwd: folder, env, stdio }).status;
const heading = (text) => console.log(`\n${styleText('dim', `# ${text}`)}`);

function show(wanted, ...args) {
  console.log(styleText('bold', `$ git ${args.map((word) => (word.includes(' ') ? `'${word}'` : word)).join(' ')}`));
  if (git(args, 'inherit') !== wanted) process.exitCode = 1;
}

try {
  cpSync(join(project, 'example'), folder, { recursive: true });
  git(['init', '-q', '-b', 'main']);
  const settings = {
    'user.name': 'Demo',
    'user.email': 'demo@example.invalid',
    'commit.gpgSign': 'false',
    'core.hooksPath': '.git/hooks',
  };
  for (const setting of Object.entries(settings)) git(['config', ...setting]);
  git(['add', '-A']);
  git(['commit', '-q', '-m', 'Start']);
  Object.assign(env, { DEMO_NODE: process.execPath, DEMO_CLI: join(project, 'dist/cli.cjs') });
  writeFileSync(join(folder, '.git/hooks/pre-commit'), '#!/bin/sh\nexec "$DEMO_NODE" "$DEMO_CLI" hook pre-commit\n', {
    mode: 0o755,
  });

  heading('A new file calls the old API under an alias. The commit is fixed.');
  writeFileSync(
    join(folder, 'src/greet.js'),
    "import { fetchUser as load } from './api.js';\n\nexport const greet = (me) => `Hello, ${load(me).name}`;\n",
  );
  git(['add', 'src/greet.js']);
  show(0, 'show', ':src/greet.js');
  show(0, 'commit', '-qm', 'Greet users');
  show(0, 'show', 'HEAD:src/greet.js');

  heading('An export is renamed, and a client behind a barrel is forgotten. The commit is stopped.');
  writeFileSync(join(folder, 'src/money.js'), 'export const toll = 30;\n');
  show(1, 'commit', '-qam', 'Rename fee to toll');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
