import { isInComment } from '../../edit/trivia.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';

/** Where code asks for the place of its own file, other than to make a specifier of it. */
export function ownPlaceUses(source: Source, within: Range = source.program): Range[] {
  const uses: Range[] = [];
  for (const { 0: word, index } of source
    .textOf(within)
    .matchAll(/\b__(?:dir|file)name\b|\bimport\.meta\.(?:url|dirname|filename)\b/g)) {
    const start = within.start + index;
    const before = source.text.slice(Math.max(0, start - 300), start);
    const isFollowed =
      word.endsWith('url') && /(?:URL\(\s*(?:'[^']*'|"[^"]*"|`[^`]*`)\s*,|createRequire\()\s*$/.test(before);
    if (!isFollowed && !isInComment(source, start)) uses.push({ start, end: start + word.length });
  }
  return uses;
}
