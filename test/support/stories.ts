import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inRepository } from './sandbox.ts';

// A story file is described in CONTRIBUTING.md, under "Stories".

function readStory(text) {
  const [script, ...sections] = text.split(/^\[(file|then) (.+)\]\n/m);
  const story = {
    steps: script.split('\n').filter((line) => line.trim() && !line.startsWith('//')),
    file: {},
    after: {},
  };
  for (let i = 0; i < sections.length; i += 3) {
    story[sections[i] === 'file' ? 'file' : 'after'][sections[i + 1]] = sections[i + 2].replace(/\n+$/, '\n');
  }
  return story;
}

async function tell(sandbox, steps, after) {
  let last = { output: '' };
  for (const step of steps) {
    const [, word, rest] = step.match(/^(\w+)(?:: (.*))?$/) ?? [];
    const status = { run: 0, exit1: 1, exit2: 2 }[word];
    if (status !== undefined) {
      last = await sandbox.shell(rest);
      expect(last.status, `${step}\n${last.output}`).toBe(status);
      expect(last.output, `${step}\nprinted a stack trace`).not.toMatch(/^\s+at .*:\d+:\d+\)?$/m);
    } else if (word === 'prints') expect(last.output).toContain(rest);
    else if (word === 'omits') expect(last.output).not.toContain(rest);
    else if (word === 'unchanged') expect(await sandbox.must('git status --porcelain')).toBe('');
    else throw new Error(`Unknown step: ${step}`);
  }
  for (const [path, text] of Object.entries(after)) {
    expect(existsSync(join(sandbox.root, path)) ? sandbox.read(path) : 'no such file', path).toBe(text);
  }
}

/** Makes a test of every story in the `.story` files of a folder. */
export function testStories(folder) {
  for (const name of readdirSync(folder).filter((file) => file.endsWith('.story'))) {
    const [preamble, ...rest] = readFileSync(join(folder, name), 'utf8').split(/^## (.+)\n/m);
    const shared = readStory(preamble);
    describe(name.replace('.story', ''), () => {
      for (let i = 0; i < rest.length; i += 2) {
        const own = readStory(rest[i + 1]);
        test(rest[i], () =>
          inRepository({ ...shared.file, ...own.file }, (sandbox) =>
            tell(sandbox, [...shared.steps, ...own.steps], own.after),
          ),
        );
      }
    });
  }
}
