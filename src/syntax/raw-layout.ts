// The parser's raw output is 32-bit words: a header, the nodes, the lists of their children, and then what `tables.ts` reads.

export const HEADER_WORDS = 9;
export const NODE_WORDS = 12;

/** Where the header has its counts, and the index of the program's node. */
export const COUNTS = {
  nodes: 0,
  listWords: 1,
  poolBytes: 2,
  comments: 4,
  tokens: 5,
  diagnostics: 6,
  root: 7,
} as const;
