// Times regraft against its peers on the corpus. `node bench/speed.mjs [rare common rules hook check rename]`
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildCorpus, WORK } from './corpus.mjs';
import { checking, COMMON, configureHooks, hooking, RARE, rewriting } from './jobs.mjs';
import { compare as compareAtOnce, forgetBytecode, once, printHeading, regraft, restore } from './measure.mjs';
import { installPeers, nativeProgram, peerFile } from './peers.mjs';
import { TWENTY_RULES } from './twenty-rules.mjs';

const ROUNDS = Number(process.env.REGRAFT_BENCH_ROUNDS ?? 5);

installPeers();
forgetBytecode();
const folder = buildCorpus(join(WORK, 'speed'));
const astGrep = nativeProgram('@ast-grep', 'cli', 'ast-grep');
const node = (script, ...args) => [process.execPath, script, ...args];
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

/** A command's first two runs after an install store bytecode. Its user pays for that once, so they are not timed. */
function compare(title, cwd, rounds, contenders) {
  for (let run = 0; run < 2; run++) once(cwd, contenders[0]);
  compareAtOnce(title, cwd, rounds, contenders);
}

function setting(name, content) {
  mkdirSync(join(WORK, 'settings'), { recursive: true });
  writeFileSync(join(WORK, 'settings', name), typeof content === 'string' ? content : JSON.stringify(content));
  return join(WORK, 'settings', name);
}

/** ast-grep needs each rule once for each language. */
function astGrepRules(name, rules) {
  const documents = ['JavaScript', 'TypeScript'].flatMap((language) =>
    rules.map(([pattern, fix], index) =>
      JSON.stringify({ id: `${language}-${index}`, language, rule: { pattern }, fix }),
    ),
  );
  return setting(name, documents.join('\n---\n'));
}

const rewriters = ([pattern, rewrite]) => [
  rewriting(folder, 'regraft', regraft('run', '-p', pattern, '-r', rewrite)),
  rewriting(folder, 'ast-grep', [astGrep, 'run', '-p', pattern, '-r', rewrite, '-U']),
];

const JOBS = {
  rare() {
    const command = node(
      peerFile('jscodeshift/bin/jscodeshift.js'),
      '.',
      '-t',
      beside('peer-scripts/includes.cjs'),
      '--parser=ts',
      '--cpus=2',
    );
    compare('rare rewrite', folder, ROUNDS, [
      ...rewriters(RARE),
      rewriting(folder, 'jscodeshift', command, { rounds: 1 }),
    ]);
  },
  common: () => compare('common rewrite', folder, ROUNDS, rewriters(COMMON)),
  rules() {
    const codemod = setting('twenty.json', {
      name: 'twenty',
      rules: TWENTY_RULES.map(([match, replace]) => ({ match, replace })),
    });
    compare('20 rules', folder, ROUNDS, [
      rewriting(folder, 'regraft', regraft('run', '-t', codemod)),
      rewriting(folder, 'ast-grep scan', [astGrep, 'scan', '-r', astGrepRules('twenty.yml', TWENTY_RULES), '-U']),
    ]);
  },
  check() {
    restore(folder);
    const rules = ['named', 'default', 'namespace', 'export'].flatMap((rule) => ['-D', `import/${rule}`]);
    const compilerOptions = {
      noEmit: true,
      module: 'preserve',
      target: 'esnext',
      skipLibCheck: true,
      types: [],
    };
    // Given the JavaScript too, the compiler stumbles on a JSDoc comment in it, and then checks nothing.
    const project = setting('tsconfig.json', {
      compilerOptions,
      include: ['effect', 'rxjs'].map((name) => join(folder, name)),
    });
    spawnSync(process.execPath, regraft('check').slice(1), { cwd: folder });
    const oxlint = {
      name: 'oxlint, four import rules',
      command: node(peerFile('oxlint/bin/oxlint'), '-A', 'all', '--import-plugin', ...rules, '--format', 'json'),
      did: ({ stdout }) => `${JSON.parse(stdout).diagnostics.length} findings`,
    };
    const tsc = {
      name: 'tsc --noEmit, on effect and rxjs',
      command: node(peerFile('typescript/bin/tsc'), '-p', project),
      did: ({ stdout }) => `${stdout.match(/error TS/g)?.length ?? 0} findings`,
      rounds: 1,
    };
    compare('whole check, no cache', folder, ROUNDS, [checking('regraft', '--no-cache'), oxlint, tsc]);
    compare('whole check, warm', folder, ROUNDS, [checking('regraft'), oxlint]);
  },
  rename: () =>
    compare('rename `dual`', folder, ROUNDS, [
      rewriting(folder, 'regraft', regraft('rename', 'effect/src/Function.ts#dual', 'twofold')),
      rewriting(folder, 'ts-morph', node(beside('peer-scripts/rename.cjs'), peerFile('ts-morph'))),
    ]),
  hook() {
    const scan = `${astGrep} scan -U -r ${astGrepRules('rare.yml', [RARE])}`;
    configureHooks(folder, {
      '.lintstagedrc.json': JSON.stringify({ '*.{js,ts}': scan }),
      'lefthook.json': JSON.stringify({
        'pre-commit': { commands: { fix: { run: `${scan} {staged_files}`, stage_fixed: true } } },
      }),
    });
    spawnSync(process.execPath, regraft('check').slice(1), { cwd: folder });
    compare('hook, 10 staged files', folder, ROUNDS * 4 + 1, [
      hooking(folder, 'regraft', regraft('hook', 'pre-commit')),
      hooking(folder, 'lint-staged with ast-grep', node(peerFile('lint-staged/bin/lint-staged.js'))),
      hooking(folder, 'lefthook with ast-grep', [
        nativeProgram('', 'lefthook', 'bin/lefthook'),
        'run',
        'pre-commit',
        '--no-auto-install',
      ]),
      { name: 'a bare Node start', command: node('-e', '0'), did: () => 'none' },
    ]);
  },
};

printHeading();
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(JOBS)) JOBS[name]();
