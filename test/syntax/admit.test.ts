import fc from 'fast-check';
import { expect, test } from 'vitest';
import { admit } from '../../src/syntax/admit.ts';
import { decodeText, encodeText } from '../../src/text/encoding.ts';

const reasonFor = (path, content) => admit(path, Buffer.from(content)).skipped;

test('any bytes come back from decoding as they were', () => {
  const start = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff], [97, 0, 98, 0], [0, 97, 0, 98]);
  fc.assert(
    fc.property(start, fc.uint8Array(), (mark, rest) => {
      const bytes = Buffer.from([...mark, ...rest]);
      const { text, encoding } = decodeText(bytes);
      expect(encodeText(text, encoding)).toEqual(bytes);
    }),
    { seed: 6, numRuns: 1000 },
  );
});

test.each(['utf-8', 'utf-8-bom', 'utf-16le', 'utf-16be', 'utf-16le-unmarked', 'utf-16be-unmarked'])(
  '%s is recognised',
  (encoding) => {
    const text = 'greet("señor 😀");\r\n';
    expect(admit('a.ts', encodeText(text, encoding))).toEqual({ text, encoding });
  },
);

test('a video is binary, and a program with a NUL in a string is not', () => {
  const packet = Buffer.concat([Buffer.from([0x47, 0x40, 0x11, 0x10]), Buffer.alloc(184, 0xff)]);
  expect(reasonFor('clip.ts', Buffer.concat([packet, packet, packet]))).toBe('binary');
  expect(reasonFor('clip.ts', Buffer.from([0x47, 0, 0, 0]))).toBe('binary');
  expect(reasonFor('a.js', "split('\0');")).toBeUndefined();
});

test('Flow is known by a pragma before the first statement', () => {
  expect(reasonFor('a.js', '// @flow\nlet a: ?string;')).toBe('flow');
  expect(reasonFor('a.js', "#!/bin/node\n'use strict';\n/**\n * Licence\n * @flow strict\n */")).toBe('flow');
  expect(reasonFor('a.js', 'a(); // @flow')).toBeUndefined();
  expect(reasonFor('a.js', '// uses @flow/client and me@flow.example')).toBeUndefined();
  expect(reasonFor('a.ts', '// @flow\nlet a: string;')).toBeUndefined();
});

test('translations, pointers and huge files are skipped, and named', () => {
  expect(reasonFor('de.ts', '<?xml version="1.0"?>\n<TS/>')).toBe('not-code');
  expect(reasonFor('big.js', 'version https://git-lfs.github.com/spec/v1\n')).toBe('not-code');
  expect(admit('huge.js', Buffer.alloc(33 * 2 ** 20)).notice).toMatchObject({ file: 'huge.js', severity: 'warning' });
});
