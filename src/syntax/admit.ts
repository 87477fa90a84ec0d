import type { Diagnostic, Severity } from '../plan/diagnostic.ts';
import { type DecodedText, decodeText } from '../text/encoding.ts';
import { searchFor } from '../text/search.ts';
import { isComponentPath, isTypeScriptPath } from './languages.ts';
import { Source } from './source.ts';

/** The largest bundles that people commit, such as the TypeScript compiler, have about a third of this. */
const MAX_MEGABYTES = 32;

/** What only Flow would write. A project can turn Flow on for all its files, which then need no pragma. */
const SIGNS_OF_FLOW = ['@noflow', 'import typeof ', 'opaque type ', ': {|', '= {|', ': ?'].map(searchFor);

/** A file that has the name of a source file and cannot be treated as one. */
export interface Skipped {
  skipped: 'binary' | 'flow' | 'too-large' | 'not-code' | 'code-page';
  /** To show if the file was selected. */
  notice: Diagnostic;
}

/**
 * The text of a source file, or the reason to leave it alone. Tell them apart with `'skipped' in result`.
 * A caller that has made the bytes from a text passes that as `known`.
 */
export function admit(path: string, bytes: Buffer, known?: DecodedText): DecodedText | Skipped {
  const skip = (skipped: Skipped['skipped'], reason: string, severity: Severity = 'info'): Skipped => {
    const place = { file: path, line: 1, column: 1, excerpt: '' };
    return {
      skipped,
      notice: { code: 'skipped-file', severity, message: `Skipped: ${reason}.`, ...place, related: [] },
    };
  };
  if (bytes.length > MAX_MEGABYTES * 2 ** 20) {
    return skip('too-large', `the file is larger than the limit of ${MAX_MEGABYTES} MB`, 'warning');
  }
  const decoded = known ?? decodeText(bytes);
  const head = decoded.text.slice(0, 8000);
  const parses = (text: string): boolean => !new Source(path, text, { analyze: false }).problem;
  // A string in a real program may hold a NUL, so the parser has the last word.
  if (looksBinary(head, decoded) && !parses(decoded.text)) return skip('binary', 'this is a binary file');
  if (decoded.encoding === 'bytes' && !parses(decoded.text) && parses(withPlainLetters(decoded.text))) {
    return skip('code-page', 'the file is not UTF-8, and cannot be parsed without knowing its code page', 'warning');
  }
  if (head.startsWith('version https://git-lfs.')) return skip('not-code', 'this is a Git LFS pointer');
  if (isComponentPath(path)) return decoded;
  if (/^\s*<(?:\?xml|!DOCTYPE)\s/.test(head)) return skip('not-code', 'this is an XML file');
  const seemsFlow = (): boolean => SIGNS_OF_FLOW.some((isIn) => isIn(head)) && !parses(decoded.text);
  const isFlow = !isTypeScriptPath(path) && (hasFlowPragma(head) || seemsFlow());
  return isFlow ? skip('flow', 'regraft does not read Flow') : decoded;
}

/** Cyrillic letters read as signs such as `÷`, and the second byte of a Shift-JIS or Big5 character may be a `\`. */
function withPlainLetters(text: string): string {
  return text.replace(/[\x80-\xff]+[@[-`{-~]?/g, 'x');
}

function looksBinary(head: string, { encoding }: DecodedText): boolean {
  const isMpegStream = head[0] === 'G' && head[188] === 'G' && head[376] === 'G';
  // oxlint-disable-next-line no-control-regex
  return isMpegStream || head.includes('\0') || (encoding === 'bytes' && /[\x01-\x08\x0e-\x19]/.test(head));
}

/** The pragma counts in the comments before the first statement, which a hashbang and directives may precede. */
function hasFlowPragma(head: string): boolean {
  if (!head.includes('@flow')) return false;
  const opening = /\s*(#!.*|\/\/.*|\/\*[^]*?\*\/|(['"])use [\w ]+\2;?)/gy;
  return [...head.matchAll(opening)].some(([, piece]) => /[\s*/]@flow(?![\w/-])/.test(piece!));
}
