import { spawn, spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { inRepository } from '../support/sandbox.ts';

const hasScript = /util-linux/.test(spawnSync('script', ['--version']).stdout ?? '');
const files = { 'a.js': 'pay(1);\npay(2);\npay(3);\n', 'b.js': 'pay(4);\n' };

/** Reviews on a pseudo-terminal, pressing one key for each question, and gives what the screen shows. */
function reviewWith({ root, env }, keys) {
  const command = `regraft run -i -p 'pay($X)' -r 'charge($X)'; echo status $?; stty -a`;
  const child = spawn('script', ['-qc', command, '/dev/null'], { cwd: root, env });
  let [screen, answered] = ['', 0];
  child.stdout.setEncoding('utf8').on('data', (text) => {
    screen += text;
    if (screen.split('[q]uit: ').length - 1 > answered) child.stdin.write(keys[answered++] ?? 'q');
  });
  return new Promise((resolve) => child.on('close', () => resolve(screen)));
}

test.skipIf(!hasScript).each([
  ['single keys answer', ['n', 'f', 'q'], 0, 'pay(1);\ncharge(2);\ncharge(3);\n'],
  ['Ctrl-C writes nothing', ['y', '\u0003'], 130, files['a.js']],
])("on a terminal (needs util-linux's script), %s, and the terminal is left as it was", (_, keys, status, text) =>
  inRepository(files, async (sandbox) => {
    const screen = await reviewWith(sandbox, keys);
    expect(screen).toMatch(/\[q\]uit: (?:no|yes)\r\n/);
    expect(screen).toContain(`status ${status}`);
    expect(screen).toMatch(/\sicanon .*\secho /s);
    expect([sandbox.read('a.js'), sandbox.read('b.js')]).toEqual([text, files['b.js']]);
  }),
);
