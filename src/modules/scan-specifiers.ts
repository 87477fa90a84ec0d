import { readText, type Snapshot } from '../snapshot/snapshot.ts';
import { MENTIONING } from './read/mentions.ts';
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
const STRING = /(?:[\s(]|\/\/.*(?!.)|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?:'([^'\n]*)'|"([^"\n]*)"|`([^`\n]*)`)/y;

/** Listed among the specifiers of a file that may hold an ambient module or an augmentation. */
export const DECLARES_MODULE = 'declare module';

/**
 * Finds every specifier of a text without parsing it, along with some strings that are none. That is enough to
 * tell which files could be the clients of a module, at a fraction of the cost of summarizing them all.
 * Gives nothing if a specifier has an escape in it, which only the parser can read.
 */
export function scanSpecifiers(text: string): string[] | undefined {
  const found = new Set<string>();
  for (const opener of OPENERS) {
    for (let at = nextAfterWord(text, opener, 0); at !== -1; at = nextAfterWord(text, opener, at + 1)) {
      AFTER_WORD.lastIndex = endOfWordBefore(text, at);
      const word = AFTER_WORD.exec(text)![1]!;
      STRING.lastIndex = at;
      const string = STRING.exec(text);
      if (!string) continue;
      const specifier = (string[1] ?? string[2] ?? string[3])!;
      if (specifier.includes('\\') && /^[^ ]*\\/.test(specifier)) return undefined;
      found.add(word === 'URL' || word.startsWith('path') ? asRelative(specifier) : specifier);
      if (word === 'module') found.add(DECLARES_MODULE);
    }
  }
  return [...found];
}

function nextAfterWord(text: string, opener: string, from: number): number {
  for (let at = text.indexOf(opener, from); at !== -1; at = text.indexOf(opener, at + 1)) {
    const end = endOfWordBefore(text, at);
    const last = end > 0 ? text.charCodeAt(end - 1) : 0;
    if (last > 127 || ENDS_WORD[last] === 0) continue;
    AFTER_WORD.lastIndex = end;
    if (AFTER_WORD.test(text)) return at;
  }
  return -1;
}

/** Goes back over spaces and opening parentheses. */
function endOfWordBefore(text: string, offset: number): number {
  for (; offset > 0; offset--) {
    const code = text.charCodeAt(offset - 1);
    if (code > 32 && code !== 40 && (code < 128 || !/\s/.test(text[offset - 1]!))) break;
  }
  return offset;
}

export function scanFile(snapshot: Snapshot, path: string): string[] | undefined {
  return scanSpecifiers(readText(snapshot, path)?.text ?? '');
}

/** The same from a summary. */
export function specifiersIn({ requests, ambient }: ModuleSummary): string[] {
  const found = new Set(requests.map(({ specifier, url }) => (url ? asRelative(specifier) : specifier)));
  if (ambient.length > 0 || requests.some(({ kind }) => kind === 'augment')) found.add(DECLARES_MODULE);
  return [...found];
}

export function asRelative(url: string): string {
  return isRelative(url) ? url : `./${url}`;
}
