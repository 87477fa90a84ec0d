import { type Core, parse, type ParseOptions, type SourceFile, type Space } from 'yuku';

// A summary looks at every reference of every file, and an object and a node for each would cost more than the parse.
// So this file alone reads the parser's raw output. Its version is pinned, and a test compares the two views.

interface Backend {
  run(...args: unknown[]): ArrayBuffer;
}

interface Insides {
  _core: { backend(): Backend };
}

let lastOutput: ArrayBuffer | undefined;
let recording: Core | undefined;

/** Parses, and keeps the parser's raw output for a {@link ReferenceTable}. */
export function parseRecorded(code: string, options: ParseOptions): { file: SourceFile; output: ArrayBuffer } {
  if (!recording) {
    const core = (parse('') as unknown as Insides)._core;
    const backend: Backend = { ...core.backend(), run: (...args) => (lastOutput = core.backend().run(...args)) };
    recording = { backend: () => backend } as unknown as Core;
  }
  const file = parse(code, { ...options, core: recording });
  return { file, output: lastOutput! };
}

/** The words of a node and of a reference, as the parser writes them. */
const [HEADER, NODE, NODE_START, NODE_END] = [9, 12, 10, 11];
const [ROW, ROW_NODE, ROW_FLAGS, ROW_BINDING] = [6, 3, 4, 5];
const [IS_WRITE, IN_TYPE] = [1, 16];
const SPACES: readonly Space[] = ['value', 'type', 'namespace', 'typeof', 'any'];

/** The references of an analyzed file by number, in the order of `Semantics.references`. Nothing is built to answer. */
export class ReferenceTable {
  /** The references that have no binding. */
  readonly free: number[] = [];
  /** For each reference: its start, its end, its flags, and the next one to the same binding. */
  readonly #rows: Int32Array;
  /** By the binding's `id`; one more than the number of its first reference. */
  readonly #firsts: Int32Array;

  /** Without the parser's `output`, as after a later analysis, the table is made from the file's objects. */
  constructor(file: SourceFile, output: ArrayBuffer | undefined) {
    const { words, nodes, references, count, bindings } = (output && sectionsOf(output)) ?? imitation(file);
    const rows = (this.#rows = new Int32Array(count * 4));
    const firsts = (this.#firsts = new Int32Array(bindings));
    for (let row = count - 1; row >= 0; row--) {
      const at = references + row * ROW;
      const node = nodes + words[at + ROW_NODE]! * NODE;
      const binding = words[at + ROW_BINDING]!;
      rows[row * 4] = words[node + NODE_START]!;
      rows[row * 4 + 1] = words[node + NODE_END]!;
      rows[row * 4 + 2] = words[at + ROW_FLAGS]!;
      if (binding === -1) this.free.push(row);
      else {
        rows[row * 4 + 3] = firsts[binding]!;
        firsts[binding] = row + 1;
      }
    }
    this.free.reverse();
  }

  /** The first reference to the binding of this `id`, or -1. */
  firstTo(binding: number): number {
    return this.#firsts[binding]! - 1;
  }

  /** The next reference to the same binding, or -1. */
  next(reference: number): number {
    return this.#rows[reference * 4 + 3]! - 1;
  }

  start(reference: number): number {
    return this.#rows[reference * 4]!;
  }

  end(reference: number): number {
    return this.#rows[reference * 4 + 1]!;
  }

  space(reference: number): Space {
    return SPACES[(this.#rows[reference * 4 + 2]! >> 1) & 7]!;
  }

  isWrite(reference: number): boolean {
    return (this.#rows[reference * 4 + 2]! & IS_WRITE) !== 0;
  }

  inTypePosition(reference: number): boolean {
    return (this.#rows[reference * 4 + 2]! & IN_TYPE) !== 0;
  }
}

interface Sections {
  words: Int32Array;
  /** Where the nodes and the references start among the words. */
  nodes: number;
  references: number;
  count: number;
  bindings: number;
}

/** Nothing if there are diagnostics, which have no fixed size and lie before the analysis. */
function sectionsOf(output: ArrayBuffer): Sections | undefined {
  const words = new Int32Array(output, 0, output.byteLength >> 2);
  if (words[6] !== 0) return undefined;
  // After the nodes come their lists, the bytes of cooked strings, the comments and the tokens.
  const analysis = HEADER + words[0]! * NODE + words[1]! + ((words[2]! + 3) >> 2) + words[4]! * 6 + words[5]! * 4;
  const bindings = words[analysis + 1]!;
  const references = analysis + 8 + words[analysis]! * 5 + bindings * 6 + words[analysis + 3]!;
  return { words, nodes: HEADER, references, count: words[analysis + 2]!, bindings };
}

function imitation({ references, bindings }: SourceFile): Sections {
  const nodes = references.length * ROW;
  const words = new Int32Array(nodes + references.length * NODE);
  for (const { id, node, binding, space, isWrite, inTypePosition } of references) {
    const flags = (SPACES.indexOf(space) << 1) | (isWrite ? IS_WRITE : 0) | (inTypePosition ? IN_TYPE : 0);
    words.set([id, flags, binding?.id ?? -1], id * ROW + ROW_NODE);
    words.set([node.start, node.end], nodes + id * NODE + NODE_START);
  }
  return { words, nodes, references: 0, count: references.length, bindings: bindings.length };
}
