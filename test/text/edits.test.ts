import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdits, composeEdits, offsetsBefore } from '../../src/text/edits.ts';
import { decodeText, encodeText } from '../../src/text/encoding.ts';
import { Lines } from '../../src/text/lines.ts';

const steps = fc.array(fc.tuple(fc.nat(3), fc.nat(3), fc.stringMatching(/^[a-c]{0,3}$/)), { maxLength: 6 });

function editsOf(text, moves) {
  const edits = [];
  let at = 0;
  for (const [skip, length, inserted] of moves) {
    if (at + skip + length > text.length) break;
    edits.push({ start: at + skip, end: (at += skip + length), text: inserted });
  }
  return edits;
}

test('composed edits do what the two rounds do', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[a-f]{0,16}$/), steps, steps, (text, a, b) => {
      const first = editsOf(text, a);
      const middle = applyEdits(text, first);
      const second = editsOf(middle, b);
      expect(applyEdits(text, composeEdits(text, first, second))).toBe(applyEdits(middle, second));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('offsets map back past edits', () => {
  const back = offsetsBefore([{ start: 2, end: 3, text: 'xxxx' }]);
  expect([1, 2, 5, 6, 8].map(back)).toEqual([1, 2, 2, 3, 5]);
});

test('any bytes survive decoding and encoding', () => {
  const marks = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
  fc.assert(
    fc.property(marks, fc.uint8Array({ maxLength: 6 }), (mark, rest) => {
      const bytes = Buffer.from([...mark, ...rest]);
      const { text, encoding } = decodeText(bytes);
      expect(encodeText(text, encoding)).toEqual(bytes);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('lines end at LF, CRLF and CR', () => {
  const lines = new Lines('a\r\nb😀c\rd\n');
  expect(lines.position(6)).toEqual({ line: 2, column: 4 });
  expect([1, 2, 3, 4].map((line) => lines.text(line))).toEqual(['a', 'b😀c', 'd', '']);
  expect(lines.offset({ line: 3, column: 1 })).toBe(8);
  expect(lines.offset({ line: 1, column: 9 })).toBeUndefined();
});
