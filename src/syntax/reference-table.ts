import { type Core, parse, type ParseOptions, type SourceFile, type Space } from 'yuku';

// A summary looks at every reference of every file, and an object and a node for each would cost more than the parse.
// So this file alone reads the parser's private tables. Its version is pinned, and a test compares the two views.

/** The references of a file by number, in the order of `Semantics.references`. Nothing is built to answer. */
export interface ReferenceTable {
  count: number;
  /** The `id` of its binding; `null` for a free name. */
  symbolId(reference: number): number | null;
  name(reference: number): string;
  space(reference: number): Space;
  inTypePosition(reference: number): boolean;
  isWrite(reference: number): boolean;
  start(reference: number): number;
  end(reference: number): number;
  /** The references to a binding, by its `id`. */
  to(binding: number): readonly number[];
}

type Rows = Omit<ReferenceTable, 'start' | 'end' | 'to'> & { nodeIndex(reference: number): number };

interface Backend {
  run(...args: unknown[]): ArrayBuffer;
}

interface Insides {
  _core: { backend(): Backend };
  syntax: unknown;
  analyzed: { semantic(): { reference: Rows } };
}

/** After a header, each node takes twelve words, of which the last two are its range. */
const [HEADER, NODE, START, END] = [9, 12, 10, 11];
const NONE: readonly number[] = [];

let lastOutput: ArrayBuffer | undefined;
let recording: Core | undefined;

/** Parses, and keeps the parser's raw output for {@link referenceTable}. */
export function parseRecorded(code: string, options: ParseOptions): { file: SourceFile; output: ArrayBuffer } {
  if (!recording) {
    const core = (parse('') as unknown as Insides)._core;
    const backend: Backend = { ...core.backend(), run: (...args) => (lastOutput = core.backend().run(...args)) };
    recording = { backend: () => backend } as unknown as Core;
  }
  const file = parse(code, { ...options, core: recording });
  return { file, output: lastOutput! };
}

/** The file must have been analyzed. */
export function referenceTable(file: SourceFile, output: ArrayBuffer): ReferenceTable {
  const { syntax, analyzed } = file as unknown as Insides;
  const rows = analyzed.semantic().reference;
  const words = new Int32Array(output, 0, output.byteLength >> 2);
  let byBinding: number[][] | undefined;
  const { count, symbolId, name, space, inTypePosition, isWrite, nodeIndex } = rows;
  // An analysis that was made after the parse numbers the nodes in its own way.
  const isRaw = syntax === analyzed;
  return {
    count,
    symbolId,
    name,
    space,
    inTypePosition,
    isWrite,
    start: (row) => (isRaw ? words[HEADER + nodeIndex(row) * NODE + START]! : file.references[row]!.node.start),
    end: (row) => (isRaw ? words[HEADER + nodeIndex(row) * NODE + END]! : file.references[row]!.node.end),
    to: (binding) => (byBinding ??= groupByBinding(rows, file.bindings.length))[binding] ?? NONE,
  };
}

function groupByBinding({ count, symbolId }: Rows, bindings: number): number[][] {
  const groups = new Array<number[]>(bindings); // oxlint-disable-line unicorn/no-new-array
  for (let row = 0; row < count; row++) {
    const binding = symbolId(row);
    if (binding !== null) (groups[binding] ??= []).push(row);
  }
  return groups;
}
