import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inRepository } from '../support/sandbox.ts';

// Each line is a call with a number of its own, so that any byte can be traced to the version that brought it.

const row = fc.record({
  inHead: fc.boolean(),
  staged: fc.constantFrom('keep', 'keep', 'shout', 'shout', 'drop'),
  unstaged: fc.constantFrom('keep', 'keep', 'comment', 'argument', 'follow', 'drop'),
});
const file = fc.record({
  rows: fc.array(row, { minLength: 1, maxLength: 8 }),
  ending: fc.constantFrom('\n', '\r\n'),
  finalNewline: fc.boolean(),
});

function versionsOf({ rows, ending, finalNewline }) {
  const head = rows.map(({ inHead }, n) => (inHead ? `plain(${n});` : ''));
  const staged = rows.map((each, n) => ({ keep: head[n], shout: `shout(${n});`, drop: '' })[each.staged]);
  const disk = rows.map(({ unstaged }, n) => {
    const line = staged[n];
    const edits = {
      comment: `${line} // draft ${n}`,
      argument: line.replace(')', `, draft${n})`),
      follow: `${line}${ending}shout(draft${n});`,
    };
    return { keep: line, drop: '', ...edits }[unstaged];
  });
  const text = (lines) => ['start();', ...lines.filter(Boolean)].join(ending) + (finalNewline ? ending : '');
  return { head: text(head), staged: text(staged), disk: text(disk) };
}

const fixAll = (text) => text.replace(/shout(?=\(\w+\))/g, 'say');
const fixStaged = (text) => text.replace(/shout(?=\(\d+\))/g, 'say');

/** Each mode, with the files that it takes from the disk and the version that it takes of the others. */
const MODES = [
  { flags: '', fromDisk: [], rest: 'staged' },
  { flags: '--amend', fromDisk: [], rest: 'staged' },
  { flags: '-a', fromDisk: [0, 1, 2, 3], rest: 'staged' },
  { flags: '--include 0.js', fromDisk: [0], rest: 'staged' },
  { flags: '--only 0.js 1.js', fromDisk: [0, 1], rest: 'head' },
];

const SETUP = {
  'regraft.config.json': '{ "codemods": ["say.json"] }',
  'say.json': '{ "name": "say", "rules": [{ "match": "shout($X)", "replace": "say($X)" }] }',
};

test.each(MODES)('git commit $flags neither loses nor commits an unstaged byte', ({ flags, fromDisk, rest }) =>
  fc.assert(
    fc.asyncProperty(fc.array(file, { minLength: 4, maxLength: 4 }), fc.boolean(), (generated, autocrlf) => {
      const files = generated.map(versionsOf);
      const version = (name) => Object.fromEntries(files.map((each, n) => [`${n}.js`, each[name]]));
      return inRepository(SETUP, async (sandbox) => {
        sandbox.write(version('head'));
        await sandbox.must(`git config core.autocrlf ${autocrlf} && git add -A && git commit -qm head`);
        sandbox.write({ ...version('staged'), '.git/hooks/pre-commit': '#!/bin/sh\nexec regraft hook pre-commit\n' });
        await sandbox.must('chmod +x .git/hooks/pre-commit && git add -A');
        sandbox.write(version('disk'));
        await sandbox.must(`git commit --allow-empty -m x ${flags}`);

        const stored = (text) => (autocrlf ? text.replaceAll('\r\n', '\n') : text);
        for (const [n, { head, staged, disk }] of files.entries()) {
          let expected = [fixAll(staged), fixAll(staged), fixStaged(disk)];
          if (rest === 'head') expected = [head, staged, disk];
          if (fromDisk.includes(n)) expected = [fixAll(disk), fixAll(disk), fixAll(disk)];
          const found = (await sandbox.must(`git show HEAD:${n}.js; printf '|'; git show :${n}.js`)).split('|');
          expect([...found, sandbox.read(`${n}.js`)]).toEqual([stored(expected[0]), stored(expected[1]), expected[2]]);
        }
      });
    }),
    { seed: 6 + flags.length, numRuns: Number(process.env.PROPERTY_RUNS ?? 4), endOnFailure: true },
  ),
);
