import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editsBetween } from '../../src/text/edits-between.ts';
import { applyEdits } from '../../src/text/edits.ts';

test('the edits give the second text, and cut no character in two', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '\n', '\r\n', '😀', '😁'), maxLength: 20 });
  const property = fc.property(text, text, (before, after) => {
    const edits = editsBetween(before, after);
    expect(applyEdits(before, edits)).toBe(after);
    for (const edit of edits) expect(edit.text.isWellFormed()).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('distant differences are separate, small edits', () => {
  expect(editsBetween('a(1)\nb\nc(2)\n', 'a(1);\nb\nc(3)\n')).toEqual([
    { start: 4, end: 4, text: ';' },
    { start: 9, end: 10, text: '3' },
  ]);
});
