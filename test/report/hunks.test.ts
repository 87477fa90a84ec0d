import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hunksOf } from '../../src/report/hunks.ts';
import { applyEdits } from '../../src/text/edits.ts';
import { Lines } from '../../src/text/lines.ts';

const textOf = ({ segments }) => segments.map(({ text }) => text).join('');

test('every line shown is that line of the old or the new text', () => {
  const words = (maxLength) => fc.string({ unit: fc.constantFrom('a', ' ', '\n'), maxLength });
  const steps = fc.array(fc.tuple(words(12), words(3), words(3)), { minLength: 1, maxLength: 4 });
  const property = fc.property(steps, words(5), (pieces, tail) => {
    let before = '';
    const edits = pieces.map(([kept, old, text]) => {
      before += kept + old;
      return { start: before.length - old.length, end: before.length, text };
    });
    before += `${tail}\n`;
    const sides = { before: before.split('\n'), after: applyEdits(before, edits).split('\n') };
    const blocks = hunksOf(before, new Lines(before), edits, 1).flat();
    for (const side of ['before', 'after']) {
      const shown = blocks.flatMap((block) => block[side]);
      expect(shown.map(textOf)).toEqual(shown.map(({ number }) => sides[side][number - 1]));
      expect(new Set(shown.map(({ number }) => number)).size).toBe(shown.length);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('a change is marked by whole words, and a very long line is cut', () => {
  const text = `${'x;'.repeat(5000)}fee;${'x;'.repeat(5000)}`;
  const [hunk] = hunksOf(text, new Lines(text), [{ start: 10_003, end: 10_003, text: 's' }], 2);
  const [line] = hunk.find(({ changed }) => changed).after;
  expect(line.segments.filter(({ changed }) => changed)).toEqual([{ text: 'fees', changed: true }]);
  expect(textOf(line).length).toBeLessThan(500);
});
