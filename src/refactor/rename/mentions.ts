import { isInComment } from '../../edit/trivia.ts';
import { outline } from '../../modules/summarize.ts';
import { nodesAround } from '../../syntax/nodes-around.ts';
import { isNode } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';
import { wordPattern } from '../client-reader.ts';
import { excerptAt } from '../objections.ts';
import type { Renaming } from './renaming.ts';

/** Lists the strings and comments that still have the old name, each line once. */
export function reportMentions(renaming: Renaming, source: Source, within: Range): void {
  const { from, run } = renaming;
  const specifiers = outline(source).requests;
  let lastLine = 0;
  for (const { index } of source.textOf(within).matchAll(wordPattern(from))) {
    const start = within.start + index;
    if (renaming.isMarked(source, start) || renaming.isMarked(source, start - 1)) continue;
    const place = source.placeOf({ start, end: start + from.length });
    if (place.line === lastLine || specifiers.some((each) => each.start <= start && start < each.end)) continue;
    const isComment = isInComment(source, start);
    if (!isComment && !isNode(nodesAround(source, start)[0], 'Literal', 'TemplateElement')) continue;
    lastLine = place.line;
    const message = `\`${from}\` is mentioned in a ${isComment ? 'comment' : 'string'}, which is left as it is.`;
    const group = `${isComment ? 'comments' : 'strings'} that mention ${from}`;
    run.report({
      ...place,
      code: 'mention',
      severity: 'info',
      message,
      related: [],
      group,
      excerpt: excerptAt(source, place.line),
    });
  }
}
