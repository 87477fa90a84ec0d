import fc from 'fast-check';
import { expect, test } from 'vitest';
import { carryEdits } from '../../src/git/carry-edits.ts';
import { Lines } from '../../src/text/lines.ts';

/** Carries a fix that replaces `part` of each `match` in `base`. */
function carry(base, other, { match = /shout\(\d+\)/g, part = 'shout', text = 'say' } = {}) {
  const lines = new Lines(base);
  const places = new Map();
  const edits = [...base.matchAll(match)].map(({ 0: code, index }) => {
    const end = lines.position(index + code.length);
    places.set(`${index}`, { file: 'a.js', ...lines.position(index), endLine: end.line, endColumn: end.column });
    const start = index + code.indexOf(part);
    return { start, end: start + part.length, text, rewrites: [`${index}`] };
  });
  const carried = carryEdits(base, edits, other, places);
  return [carried.text, carried.leftOut.length];
}

test.each([
  ['a line before', 'shout(1);\n', 'a();\nshout(1);\n', 'a();\nsay(1);\n'],
  ['a line before that starts alike', 'shout(1);\n', 'shout(2);\nshout(1);\n', 'shout(2);\nsay(1);\n'],
  ['the same line', 'a(); shout(1);\n', 'b(); shout(1); c();\n', 'b(); say(1); c();\n'],
  ['no final newline', 'shout(1)', 'shout(1)\nb()', 'say(1)\nb()'],
  ['a block around it', 'a();\nshout(1);\n', 'if (x) {\n  a();\n  shout(1);\n}\n', 'if (x) {\n  a();\n  say(1);\n}\n'],
  ['other line endings', 'a();\nshout(1);\n', 'a();\r\nshout(1);\r\nb();\r\n', 'a();\r\nsay(1);\r\nb();\r\n'],
  ['CRLF in the base only', 'a();\r\nshout(1);\r\n', 'a();\nshout(1);\n', 'a();\nsay(1);\n'],
])('a fix is carried past %s', (_, base, other, expected) => {
  expect(carry(base, other)).toEqual([expected, 0]);
});

test.each([
  ['another argument', 'shout(1, 2);\n'],
  ['a qualifier', 'crowd.shout(1);\n'],
  ['a longer name', 'dontshout(1);\n'],
  ['its removal', ''],
])('a fix is left out after %s', (_, other) => {
  expect(carry('shout(1);\n', other)).toEqual([other, 1]);
});

test('a new line inside a long match does not hold back an edit in its first line', () => {
  const fix = { match: /function[^]*\}/g, part: 'shout' };
  expect(carry('function shout() {\n  a();\n}', 'function shout() {\n  a();\n  b();\n}', fix)).toEqual([
    'function say() {\n  a();\n  b();\n}',
    0,
  ]);
});

test('deleting a line that has been commented out would comment out the next, and is left out', () => {
  const fix = { match: /shout\(1\);\n/g, part: 'shout(1);\n', text: '' };
  expect(carry('shout(1);\nb();\n', '// shout(1);\nb();\n', fix)).toEqual(['// shout(1);\nb();\n', 1]);
  expect(carry('shout(1);\nb();\n', 'a();\nshout(1);\nc();\n', fix)).toEqual(['a();\nc();\n', 0]);
});

test("new lines take the other version's ending", () => {
  expect(carry('shout(1);\n', 'shout(1);\r\n', { text: 'a();\nsay' })).toEqual(['a();\r\nsay(1);\r\n', 0]);
});

test('the edits of one rewrite stand or fall together', () => {
  const edits = [
    { start: 0, end: 0, text: "import { say } from 'x';\n", rewrites: ['one'] },
    { start: 5, end: 10, text: 'say', rewrites: ['one'] },
  ];
  expect(carryEdits('a();\nshout(1);\n', edits, 'a();\nyell(1);\n', new Map()).text).toBe('a();\nyell(1);\n');
});

test('an import stays, with all that goes with it, while the other version has a use of its own', () => {
  const base = "import { shout } from 'x';\nshout(1);\n";
  const fix = { match: /shout/g };
  expect(carry(base, `${base}shout(2);\n`, fix)).toEqual([`${base}shout(2);\n`, 2]);
  expect(carry(base, `${base}other(2);\n`, fix)).toEqual(["import { say } from 'x';\nsay(1);\nother(2);\n", 0]);
});

test('whatever happens to the lines, the result differs only by fixes, and each intact line has its fix', () => {
  const fate = fc.constantFrom('keep', 'keep', 'drop', 'change', 'follow');
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.boolean(), fate), { maxLength: 12 }), fc.boolean(), (rows, crlf) => {
      const lineOf = (fixed, n) => (fixed ? `shout(${n});\n` : `plain(${n});\n`);
      const base = rows.map(([fixed], n) => lineOf(fixed, n)).join('');
      const edited = rows.map(([fixed, what], n) => {
        const line = lineOf(fixed, n);
        return { keep: line, drop: '', change: line.replace(')', ', x)'), follow: `${line}shout(z${n});\n` }[what];
      });
      const other = edited.join('').replaceAll('\n', crlf ? '\r\n' : '\n');
      expect(carry(base, other)[0]).toBe(other.replace(/shout(?=\(\d+\))/g, 'say'));
    }),
    { seed: 6, numRuns: 2000 },
  );
});
