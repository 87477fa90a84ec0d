import { memoize } from '../plan/memoize.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';

/** What ends the text before a property's name, as in `user.name`, and not before a spread. */
const MEMBER_DOT = /[\w$)\]?]\.$/;
const NONE: ReadonlyMap<string, readonly Range[]> = new Map();

/**
 * Every word outside the scripts of a component that could stand for a name of theirs, by that name. It errs on the
 * side of too many, so a name that is absent is certainly not used by the markup.
 */
export function markupMentions(source: Source): ReadonlyMap<string, readonly Range[]> {
  return source.scripts ? mentionsIn(source) : NONE;
}

const mentionsIn = memoize((source: Source) => {
  const words = /[\p{ID_Start}$_][\p{ID_Continue}$]*(?:-[\p{ID_Continue}$]+)*/gu;
  const mentions = new Map<string, Range[]>();
  for (const { start, end } of markupRanges(source)) {
    for (const { 0: word, index } of source.text.slice(start, end).matchAll(words)) {
      const range = { start: start + index, end: start + index + word.length };
      if (MEMBER_DOT.test(source.text.slice(Math.max(0, range.start - 2), range.start))) continue;
      for (const name of namesSpelled(word, source.path)) {
        if (mentions.has(name)) mentions.get(name)!.push(range);
        else mentions.set(name, [range]);
      }
    }
  }
  return mentions;
});

/** The stretches of a component that lie between its scripts. */
export function markupRanges({ scripts = [], text }: Pick<Source, 'scripts' | 'text'>): Range[] {
  const ends = [...scripts.map(({ start }) => start), text.length];
  return ends.map((end, index) => ({ start: scripts[index - 1]?.end ?? 0, end }));
}

/** `<my-list>` is `MyList` and `v-focus` is `vFocus` in Vue; `$count` reads the store `count` in Svelte. */
function namesSpelled(word: string, path: string): Set<string> {
  const parts = word.split('-');
  if (!path.endsWith('.vue')) return new Set([...parts, ...parts.map((part) => part.replace(/^\$/, ''))]);
  const camel = word.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  return new Set([...parts, camel, camel[0]!.toUpperCase() + camel.slice(1)]);
}
