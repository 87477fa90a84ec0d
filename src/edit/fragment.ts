import type { Node, Slot } from '../syntax/nodes.ts';
import { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import type { Ending } from './extent.ts';

/** A stretch of a file or of a template, with the edits in it worked out. Fragments nest, and are then printed. */
export interface Fragment {
  source: Source;
  range: Range;
  /** Its outermost nodes as they were. */
  nodes: readonly Node[];
  parts: Part[];
  /** How many items of a list it now makes. */
  count: number;
  /** The first and last of them, which may be those of fragments inside this one. */
  first: Item | undefined;
  last: Item | undefined;
  /** The nodes that were replaced, each with the node that now stands there. */
  replaced: Map<Node, Node | undefined>;
  isTall: boolean;
  /** How the parentheses were spaced that it had and may need again. */
  parentheses?: Spelling;
}

interface Item {
  node: Node;
  fragment: Fragment;
}

export type Spelling = readonly [open: string, close: string];

/** A fragment inside another. */
export interface Seam {
  kind: 'seam';
  fragment: Fragment;
  /** `outer` if it stands where the fragment around it does; nothing if it is mere text. */
  slot: Slot | 'outer' | undefined;
  /** What it takes the place of. Code from there that it keeps in order needs no edit. */
  range: Range | undefined;
  tags: readonly string[];
  parentheses?: Spelling;
  /** The white space before the body of an `if` or a loop, which goes if the body gains braces. */
  margin?: Range;
}

/** A comment that has lost its place. `before` and `after` stay inline; the others go to the edge of their line. */
export interface LooseComment {
  kind: 'comment';
  text: string;
  place: 'above' | 'before' | 'after' | 'behind' | 'below';
}

export type Part =
  | ({ kind: 'copy' } & Range)
  /** A line break in it is `\n`, followed by indentation as the fragment's source has it. */
  | { kind: 'text'; text: string; tags: readonly string[]; isMarkup?: boolean; isRaw?: boolean }
  | Seam
  | LooseComment
  | Mark;

/** Something that depends on the tokens that come to stand around it. */
export type Mark =
  /** A statement ends here without a semicolon. */
  | { kind: 'ending'; ending: Ending; tags: readonly string[] }
  /** A line comment ends here. */
  | { kind: 'break'; tags: readonly string[] }
  /** Tokens that meet here must not run together. */
  | { kind: 'gap'; tags: readonly string[] };

/** What goes in place of a range of a fragment's source. */
export interface Splice extends Range {
  parts: Part[];
  /** Among splices without width at one offset. See {@link closing} and {@link opening}. */
  order: number;
}

/** The `order` of what is added at the end of a node: after what is added at the end of its children. */
export function closing({ start, end }: Range, bias = 0): number {
  return end - start + bias;
}

/** The `order` of what is added at the start of a node: after all that closes there, and the outer before the inner. */
export function opening({ start, end }: Range): number {
  return 2 ** 40 - (end - start);
}

export function splice({ start, end }: Range, parts: Part[], order = 0): Splice {
  return { start, end, parts, order };
}

export function text(content: string, tags: readonly string[]): Part {
  return { kind: 'text', text: content, tags };
}

export function deletion(range: Range, tags: readonly string[]): Splice {
  return splice(range, [{ kind: 'gap', tags }]);
}

let nothing: Source | undefined;

/** One fragment for several, or for none. */
export function joinFragments(fragments: readonly Fragment[], joiner: string, tags: readonly string[]): Fragment {
  if (fragments.length === 1) return fragments[0]!;
  const range = { start: 0, end: 0 };
  return {
    source: (nothing ??= new Source('nothing.js', '')),
    range,
    nodes: [],
    parts: fragments.flatMap((fragment, index): Part[] => [
      text(index > 0 ? joiner : '', tags),
      { kind: 'seam', fragment, slot: 'outer', range: undefined, tags },
    ]),
    count: fragments.reduce((sum, { count }) => sum + count, 0),
    first: fragments[0]?.first,
    last: fragments.at(-1)?.last,
    replaced: new Map(),
    isTall: fragments.some(({ isTall }) => isTall) || (fragments.length > 1 && joiner.includes('\n')),
  };
}
