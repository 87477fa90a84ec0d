import { isAscii, isUtf8 } from 'node:buffer';

export const BEYOND_ASCII: RegExp = /[\u0080-\uffff]/;

const ENCODINGS = [
  'utf-8',
  'utf-8-bom',
  'utf-16le',
  'utf-16be',
  'utf-16le-unmarked',
  'utf-16be-unmarked',
  'bytes',
] as const;

/**
 * How a file's bytes stand for its text. `bytes` maps each byte to the character of the same number: it serves
 * legacy code pages and binary files, whose bytes must survive though their meaning is unknown.
 */
export type Encoding = (typeof ENCODINGS)[number];

export interface DecodedText {
  /** Without the byte-order mark. */
  text: string;
  encoding: Encoding;
}

/** Reads any bytes as text, in such a way that {@link encodeText} gives the same bytes back. */
export function decodeText(bytes: Buffer): DecodedText {
  const wide = decodeUtf16(bytes);
  if (wide) return wide;
  if (isAscii(bytes)) return { text: bytes.toString('latin1'), encoding: 'utf-8' };
  if (isUtf8(bytes)) {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return { text: bytes.toString('utf8', marked ? 3 : 0), encoding: marked ? 'utf-8-bom' : 'utf-8' };
  }
  return { text: bytes.toString('latin1'), encoding: 'bytes' };
}

function decodeUtf16(bytes: Buffer): DecodedText | undefined {
  if (bytes.length === 0 || bytes.length % 2 !== 0) return undefined;
  const swapped = (): Buffer => Buffer.from(bytes).swap16();
  const mark = bytes.readUInt16BE(0);
  if (mark === 0xfffe) return { text: bytes.toString('utf16le', 2), encoding: 'utf-16le' };
  if (mark === 0xfeff) return { text: swapped().toString('utf16le', 2), encoding: 'utf-16be' };
  // Git writes no mark for `working-tree-encoding=UTF-16LE`. Code is mostly ASCII, so every other byte is then zero.
  if ((bytes[0] === 0) === (bytes[1] === 0)) return undefined;
  const littleEndian = bytes[1] === 0;
  const text = (littleEndian ? bytes : swapped()).toString('utf16le');
  const head = text.slice(0, 2000);
  if (head.includes('\0') || head.replace(/[^\s -~]/g, '').length < head.length / 2) return undefined;
  return { text, encoding: littleEndian ? 'utf-16le-unmarked' : 'utf-16be-unmarked' };
}

export function encodeText(text: string, encoding: Encoding): Buffer {
  switch (encoding) {
    case 'utf-8':
      return Buffer.from(text);
    case 'utf-8-bom':
      return Buffer.from(`\ufeff${text}`);
    case 'utf-16le':
      return Buffer.from(`\ufeff${text}`, 'utf16le');
    case 'utf-16be':
      return Buffer.from(`\ufeff${text}`, 'utf16le').swap16();
    case 'utf-16le-unmarked':
      return Buffer.from(text, 'utf16le');
    case 'utf-16be-unmarked':
      return Buffer.from(text, 'utf16le').swap16();
    case 'bytes':
      return Buffer.from(text, 'latin1');
  }
}
