import { Source } from '../syntax/source.ts';
import { BEYOND_ASCII, decodeText } from '../text/encoding.ts';
import { MENTIONING } from './read/mentions.ts';
import { stringValue } from './read/reading.ts';
import { isRelative } from './resolve/paths.ts';
import type { ModuleSummary } from './summary.ts';

// Texts are searched for quotes and comments, which is far quicker than for a dozen words, and then read backwards.
const OPENERS = ["'", '"', '`', '/'];
const AFTER_WORD = new RegExp(
  String.raw`(?<=\b(from|import|require|module|URL|path\s*=|${MENTIONING}(?:<.{0,300}?>)?))`,
  'y',
);
/** By character code, whether one of those words can end so. */
const ENDS_WORD = Uint8Array.from({ length: 128 }, (_, code) => Number('mteLkl=>'.includes(String.fromCharCode(code))));
const STRING =
  /(?:[\s(\x80-\xff]|\/\/.*(?!.)|\/\*(?:[^*]|\*(?!\/))*\*\/)*((['"`])(?:(?!\2)[^\\\n]|\\\r\n|\\[^]){0,4096}\2)/y;

/** Listed among the specifiers of a file that may hold an ambient module or an augmentation. */
export const DECLARES_MODULE = 'declare module';

/**
 * Finds every specifier of a file without parsing it, along with some strings that are none. That is enough to
 * tell which files could be the clients of a module, at a fraction of the cost of summarizing them all.
 */
export function scanSpecifiers(bytes: Buffer): string[] {
  // Decoding UTF-8 would take longer than the scan, and matters only within a specifier.
  const isWide = bytes.subarray(0, 4).includes(0) || bytes[0]! >= 0xfe;
  const found = isWide ? undefined : scanText(bytes.toString('latin1'));
  return found && !found.some((each) => BEYOND_ASCII.test(each)) ? found : scanText(decodeText(bytes).text);
}

function scanText(text: string): string[] {
  const found = new Set<string>();
  for (const opener of OPENERS) {
    for (let at = nextAfterWord(text, opener, 0); at !== -1; at = nextAfterWord(text, opener, at + 1)) {
      AFTER_WORD.lastIndex = endOfWordBefore(text, at);
      const word = AFTER_WORD.exec(text)![1]!;
      STRING.lastIndex = at;
      const literal = STRING.exec(text)?.[1];
      if (literal === undefined) continue;
      for (const specifier of valuesOf(literal)) {
        found.add(word === 'URL' || word.startsWith('path') ? asRelative(specifier) : specifier);
      }
      if (word === 'module') found.add(DECLARES_MODULE);
    }
  }
  return [...found];
}

/** A backslash is an escape in code, and is itself in a comment. */
function valuesOf(literal: string): string[] {
  const raw = literal.slice(1, -1);
  if (!raw.includes('\\')) return [raw];
  const source = new Source('literal.js', literal, { analyze: false });
  const [statement] = source.problem ? [] : source.program.body;
  const value = statement?.type === 'ExpressionStatement' ? stringValue(statement.expression) : undefined;
  return value === undefined ? [raw] : [raw, value];
}

function nextAfterWord(text: string, opener: string, from: number): number {
  for (let at = text.indexOf(opener, from); at !== -1; at = text.indexOf(opener, at + 1)) {
    const end = endOfWordBefore(text, at);
    const last = end > 0 ? text.charCodeAt(end - 1) : 0;
    if (ENDS_WORD[last] === 0) continue;
    AFTER_WORD.lastIndex = end;
    if (AFTER_WORD.test(text)) return at;
  }
  return -1;
}

/** Goes back over spaces and opening parentheses. Anything beyond ASCII may be a space. */
function endOfWordBefore(text: string, offset: number): number {
  for (; offset > 0; offset--) {
    const code = text.charCodeAt(offset - 1);
    if (code > 32 && code < 128 && code !== 40) break;
  }
  return offset;
}

/** The same from a summary. */
export function specifiersIn({ requests, ambient }: ModuleSummary): string[] {
  const found = new Set(requests.map(({ specifier, url }) => (url ? asRelative(specifier) : specifier)));
  if (ambient.length > 0 || requests.some(({ kind }) => kind === 'augment')) found.add(DECLARES_MODULE);
  return [...found];
}

/** A path, and its specifiers as a JSON array. A string is cheap to send, to store and to search, and holds on to no text. */
export type FileSpecifiers = [path: string, packed: string];

export function unpackSpecifiers(packed: string): string[] {
  return JSON.parse(packed) as string[];
}

export function asRelative(url: string): string {
  return isRelative(url) ? url : `./${url}`;
}
