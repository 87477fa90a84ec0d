import { isAscii, isUtf8 } from 'node:buffer';

/**
 * How a file's bytes stand for its text. `bytes` maps each byte to the character of the same number: it serves
 * legacy code pages and binary files, whose bytes must survive though their meaning is unknown.
 */
export type Encoding = 'utf-8' | 'utf-8-bom' | 'utf-16le' | 'utf-16be' | 'bytes';

export interface DecodedText {
  /** Without the byte-order mark. */
  text: string;
  encoding: Encoding;
}

/** Reads any bytes as text, in such a way that {@link encodeText} gives the same bytes back. */
export function decodeText(bytes: Buffer): DecodedText {
  if (isAscii(bytes)) return { text: bytes.toString('latin1'), encoding: 'utf-8' };
  if (isUtf8(bytes)) {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return { text: bytes.toString('utf8', marked ? 3 : 0), encoding: marked ? 'utf-8-bom' : 'utf-8' };
  }
  if (bytes.length % 2 === 0) {
    const mark = bytes.readUInt16BE(0);
    if (mark === 0xfffe) return { text: bytes.toString('utf16le', 2), encoding: 'utf-16le' };
    if (mark === 0xfeff) return { text: Buffer.from(bytes).swap16().toString('utf16le', 2), encoding: 'utf-16be' };
  }
  return { text: bytes.toString('latin1'), encoding: 'bytes' };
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
    case 'bytes':
      return Buffer.from(text, 'latin1');
  }
}
