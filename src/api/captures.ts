import type { Node } from '../syntax/nodes.ts';

type Characters<Text extends string, Found = never> = Text extends `${infer First}${infer Rest}`
  ? Characters<Rest, Found | First>
  : Found;

type HoleCharacter = Characters<'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_'>;

type NameAtStart<Text extends string, Name extends string = ''> = Text extends `${infer First}${infer Rest}`
  ? First extends HoleCharacter
    ? NameAtStart<Rest, `${Name}${First}`>
    : First extends Uppercase<First>
      ? Name
      : ''
  : Name;

/** Each hole of a pattern as `[name, what it captures]`. */
type Holes<Pattern extends string, Found = never> = Pattern extends `${string}$${infer Rest}`
  ? Rest extends `$$${infer Run}`
    ? Holes<Run, Found | [NameAtStart<Run>, Node[]]>
    : Holes<Rest, Found | [NameAtStart<Rest>, Node]>
  : Found;

/** What the holes of a pattern capture: for `'f($A, $$$REST)'`, `{ A: Node; REST: Node[] }`. */
export type CapturesOf<Pattern extends string> = string extends Pattern
  ? Record<string, Node | Node[]>
  : { [Hole in Holes<Pattern> as Exclude<Hole[0], '' | `_${string}`>]: Hole[1] };

export interface Match<Pattern extends string = string> {
  /** What matched; the first statement, if the pattern has several. */
  node: Node;
  nodes: Node[];
  captures: CapturesOf<Pattern>;
}
