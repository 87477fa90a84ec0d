import { MENTIONING } from './read/mentions.ts';
import { isRelative } from './resolve/paths.ts';
import type { ModuleSummary } from './summary.ts';

const GAP = String.raw`(?:[\s(]|\/\/.*(?!.)|\/\*(?:[^*]|\*(?!\/))*\*\/)*`;
// The string is only looked at, so that a quote after "from" in a comment cannot swallow a real import.
const SPECIFIER = new RegExp(
  String.raw`\b(?:from|import|require|module|(URL|path\s*=)|${MENTIONING}(?:<.*?>)?)(?=${GAP}(?:'([^'\n]*)'|"([^"\n]*)"|\x60([^\x60\n]*)\x60))`,
  'g',
);

/** Listed among the specifiers of a file that may hold an ambient module or an augmentation. */
export const DECLARES_MODULE = 'declare module';

/**
 * Finds every specifier of a text without parsing it, along with some strings that are none. That is enough to
 * tell which files could be the clients of a module, at a fraction of the cost of summarizing them all.
 * Gives nothing if a specifier has an escape in it, which only the parser can read.
 */
export function scanSpecifiers(text: string): string[] | undefined {
  const found = new Set<string>();
  for (const [word, url, single, double, template] of text.matchAll(SPECIFIER)) {
    const specifier = (single ?? double ?? template)!;
    if (/^[^ ]*\\/.test(specifier)) return undefined;
    found.add(url ? asRelative(specifier) : specifier);
    if (word === 'module') found.add(DECLARES_MODULE);
  }
  return [...found];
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
