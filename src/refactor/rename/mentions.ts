import { outline } from '../../modules/summarize.ts';
import type { Diagnostic } from '../../plan/diagnostic.ts';
import { nodesAround } from '../../syntax/nodes-around.ts';
import { isNode } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';
import { offsetsOfWord } from '../../text/words.ts';
import { excerptAt } from '../objections.ts';
import type { Renaming } from './renaming.ts';

/** Lists the strings and comments that still have the old name. */
export function reportMentions(renaming: Renaming, source: Source, within: Range): void {
  const isLeft = (start: number): boolean =>
    !renaming.isMarked(source, start) &&
    !renaming.isMarked(source, start - 1) &&
    !outline(source).requests.some((specifier) => specifier.start <= start && start < specifier.end);
  const offsets = offsetsOfWord(source.textOf(within), renaming.from).map((offset) => within.start + offset);
  for (const mention of mentionsAt(source, renaming.from, offsets.filter(isLeft))) renaming.run.report(mention);
}

/** A notice for each line on which one of these occurrences of a name is in a string or a comment. */
export function mentionsAt(source: Source, name: string, offsets: readonly number[]): Diagnostic[] {
  const mentions: Diagnostic[] = [];
  for (const start of offsets) {
    const place = source.placeOf({ start, end: start + name.length });
    if (place.line === mentions.at(-1)?.line) continue;
    const isComment = source.tables.isInComment(start);
    if (!isComment && !isNode(nodesAround(source, start)[0], 'Literal', 'TemplateElement')) continue;
    mentions.push({
      ...place,
      code: 'mention',
      severity: 'info',
      message: `\`${name}\` is mentioned in a ${isComment ? 'comment' : 'string'}, which is left as it is.`,
      related: [],
      group: `${isComment ? 'comments' : 'strings'} that mention ${name}`,
      excerpt: excerptAt(source, place.line),
    });
  }
  return mentions;
}
