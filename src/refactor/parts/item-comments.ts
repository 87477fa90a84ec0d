import { attachedComments } from '../../edit/attached-comments.ts';
import type { Editor } from '../../edit/editor.ts';
import { endsLine, skipSpaces, startsLine } from '../../edit/trivia.ts';
import type { Node } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';

/** Where the comments of a list's item are, or would be. */
function marginsOf(source: Source, item: Node): { before: Range; behind: Range } {
  const { leading, trailing } = attachedComments(source, item);
  const next = skipSpaces(source.text, item.end);
  const start = source.text[next] === ',' ? next + 1 : item.end;
  return {
    before: { start: leading[0]?.start ?? item.start, end: item.start },
    behind: { start, end: trailing.at(-1)?.end ?? start },
  };
}

/** Lets the comments of items change places as the items do, if each fits where it goes. */
export function permuteComments(editor: Editor, items: readonly Node[], order: readonly number[]): void {
  const { source } = editor;
  const { text } = source;
  const margins = order.map((_, index) => marginsOf(source, items[index]!));
  const moves = order.flatMap((from, to) =>
    (['before', 'behind'] as const).map((side) => ({
      side,
      place: margins[to]![side],
      comments: source.textOf(margins[from]![side]),
    })),
  );
  const fits = moves.every(({ side, place, comments }) =>
    side === 'before'
      ? !comments.includes('\n') || startsLine(text, place.start)
      : comments === '' || endsLine(text, place.end),
  );
  for (const { place, comments } of fits ? moves : []) {
    if (comments !== source.textOf(place)) editor.replaceRange(place, comments);
  }
}
