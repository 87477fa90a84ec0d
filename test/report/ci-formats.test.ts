import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { expect, test } from 'vitest';
import { findingsOf } from '../../src/enforce/findings.ts';
import { formatGithub } from '../../src/report/github.ts';
import { formatGitlab } from '../../src/report/gitlab.ts';
import { formatSarif } from '../../src/report/sarif.ts';
import { memorySnapshot } from '../../src/snapshot/overlay.ts';
import { applyEdits } from '../../src/text/edits.ts';
import { Lines } from '../../src/text/lines.ts';
import { chargePlan, withSharedImport } from '../support/plans.ts';
import { PROJECT } from '../support/sandbox.ts';

const reportOf = (files, plan = chargePlan(files)) => ({
  plan,
  findings: findingsOf(plan),
  snapshot: memorySnapshot(files),
});
const sarifOf = (...args) => JSON.parse(formatSarif(reportOf(...args), '1.0.0'));
const problem = {
  code: 'missing-export',
  severity: 'warning',
  file: 'a, b: 5%.js',
  line: 1,
  column: 2,
  message: '100%\r\n::error::{0} [a](1)',
  related: [{ file: 'b.js', line: 3, column: 4, message: 'here' }],
};

test('SARIF is valid by its schema', () => {
  const schema = JSON.parse(
    readFileSync(join(PROJECT, 'node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'), 'utf8'),
  );
  const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
  const files = { 'é #1/[id].js': 'pay(1);\npay(1);\n' };
  const log = sarifOf(files, { ...chargePlan(files), diagnostics: [problem] });
  for (const each of [log, sarifOf({})]) expect(validate(each), JSON.stringify(validate.errors)).toBe(true);
  expect(validate({ ...log, runs: [{ ...log.runs[0], results: [{}] }] })).toBe(false);
  const [first, second] = log.runs[0].results;
  expect(first.message.text).toContain(String.raw`{{0}} \[a\](1)`);
  expect(second.locations[0].physicalLocation.artifactLocation.uri).toBe('%C3%A9%20%231/%5Bid%5D.js');
});

test('a SARIF fix, applied alone, brings all that it needs', () => {
  const files = { 'a.js': '"😀";\r\npay(1); "😀"; pay(2);\r\n' };
  const lines = new Lines(files['a.js']);
  const fixed = ({ fixes: [{ artifactChanges }] }) => {
    const edits = artifactChanges[0].replacements.map(({ deletedRegion: region, insertedContent: { text } }) => ({
      start: lines.offset({ line: region.startLine, column: region.startColumn }),
      end: lines.offset({ line: region.endLine, column: region.endColumn }),
      text,
    }));
    return applyEdits(files['a.js'], edits);
  };
  expect(fixed(sarifOf(files).runs[0].results[1])).toBe('"😀";\r\npay(1); "😀"; charge(2);\r\n');
  expect(fixed(sarifOf(files, withSharedImport(chargePlan(files))).runs[0].results[1])).toBe(
    'import "x";\n"😀";\r\ncharge(1); "😀"; charge(2);\r\n',
  );
});

test('fingerprints differ for equal findings, and last when lines move', () => {
  const fingerprints = (text) =>
    sarifOf({ 'a.js': text }).runs[0].results.map((result) => result.partialFingerprints['regraft/v1']);
  const before = fingerprints('pay(1);\npay(1);\n');
  expect(new Set(before).size).toBe(2);
  expect(fingerprints('pay(0);\n\n  pay(1);\n\npay(1);\n').slice(1)).toEqual(before);
});

test('a GitHub annotation is one line, whatever the path and message hold', () => {
  expect(formatGithub({ findings: [problem] })).toBe(
    '::warning file=a%2C b%3A 5%25.js,line=1,col=2,endLine=1,endColumn=2,title=regraft%3A missing-export' +
      '::100%25%0D%0A::error::{0} [a](1)%0Ab.js:3:4: here\n',
  );
});

test('a Code Quality report has the fields that GitLab requires', () => {
  expect(JSON.parse(formatGitlab(reportOf({})))).toEqual([]);
  expect(JSON.parse(formatGitlab(reportOf({ 'src/a.js': '\npay(1);' })))).toMatchObject([
    {
      description: 'Use charge.',
      check_name: 'charge',
      severity: 'major',
      fingerprint: expect.stringMatching(/^[\da-f]{32}$/),
      location: { path: 'src/a.js', lines: { begin: 2 } },
    },
  ]);
});
