import { childAt, type Node, type Slot } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { extentOf } from './extent.ts';
import { type Fragment, joinFragments, type Part, type Seam } from './fragment.ts';
import { type Position, type Separator, separatorAt } from './goals.ts';
import type { Operation } from './operations.ts';
import { nextToken } from './trivia.ts';

/** A list as it is written, or the run of it that a fragment is made of. */
export interface List extends Position {
  source: Source;
  separator: Separator;
  /** `null` is a hole, as in `[, a]`. */
  items: readonly (Node | null)[];
  /** The index of the first of `items` in the parent's field. */
  offset: number;
  /** For a run: no brackets or separators lie within reach beyond it. */
  bounds: Range | undefined;
  /** The indentation that the items get, where a block on one line is being opened up. */
  openedTo?: string;
}

/** A new item, or several that come as one text. */
export interface Entry {
  fragment: Fragment;
  operation: Operation;
}

/** What happens at one item. */
export interface Change {
  before: Entry[];
  after: Entry[];
  /** If the item goes: the operation, and the last item of the run that goes with it. */
  gone?: { operation: Operation; through: number; entries: Entry[] };
}

export function listAt(source: Source, { parent, key }: Position): List {
  const all = childAt(parent, key) as readonly (Node | null)[];
  // In `import a, { b }` only `b` is between the braces.
  const offset = parent.type === 'ImportDeclaration' && all[0]?.type === 'ImportDefaultSpecifier' ? 1 : 0;
  const items = offset > 0 ? all.slice(offset) : all;
  return { source, parent, key, separator: separatorAt({ parent, key }), items, offset, bounds: undefined };
}

export function extentAt({ source, items, parent }: List, index: number): Range {
  const item = items[index];
  if (item) return extentOf(source, item);
  let known = index;
  while (known >= 0 && !items[known]) known--;
  let offset = nextToken(source, known < 0 ? parent.start + 1 : items[known]!.end);
  for (let commas = index - Math.max(known, 0); commas > 0; commas--) offset = nextToken(source, offset + 1);
  return { start: offset, end: offset };
}

/** The entries with a joiner between each two. */
export function seamsOf(
  list: List,
  index: number,
  range: Range,
  entries: readonly Entry[],
  joiner: (left: Entry, right: Entry) => Part[],
): Part[] {
  const slot: Slot | 'outer' = list.bounds
    ? 'outer'
    : { parent: list.parent, key: list.key, index: index + list.offset };
  return entries.flatMap((entry, position): Part[] => [
    ...(position > 0 ? joiner(entries[position - 1]!, entry) : []),
    { kind: 'seam', fragment: entry.fragment, slot, range, tags: entry.operation.tags },
  ]);
}

export function tagsOf(entries: readonly Entry[]): string[] {
  return [...new Set(entries.flatMap(({ operation }) => operation.tags))];
}

/** An operation with its code worked out. */
export interface Step {
  operation: Operation;
  entries: Entry[];
}

/** All that a step puts in one place. */
export function seamOf({ operation, entries }: Step, slot: Seam['slot'], range: Range, joiner = ', '): Seam {
  const fragment = joinFragments(
    entries.map((entry) => entry.fragment),
    joiner,
    operation.tags,
  );
  return { kind: 'seam', fragment, slot, range, tags: operation.tags };
}

/** Where the content of an empty list or an absent child goes, and the text that comes with it. */
export interface Vacancy extends Range {
  before: string;
  after: string;
  joiner?: string;
  order?: number;
}
