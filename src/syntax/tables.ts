import type { Range } from '../text/edits.ts';
import { COUNTS, HEADER_WORDS as HEADER, NODE_WORDS as NODE } from './raw-layout.ts';
import type { RawOutput } from './raw-output.ts';
import { BindingFlags, type ExportRecord, type ImportRecord, type Space } from './semantics.ts';

/** Like `Semantics.imports[id]`, with the number of its binding, or -1. */
export type ImportRow = Pick<ImportRecord, 'id' | 'kind' | 'name' | 'specifier' | 'typeOnly'> & {
  binding: number;
  /** `import source`, which gives no exports. */
  isSource: boolean;
};

/** Like `Semantics.exports[id]`, with the number of its binding, or -1. */
export type ExportRow = Pick<ExportRecord, 'id' | 'kind' | 'name' | 'specifier' | 'fromName' | 'typeOnly'> & {
  binding: number;
};

// How many words the parser writes for each thing.
const COMMENT = 6;
const SCOPE = 5;
const BINDING = 6;
const REFERENCE = 6;
const IMPORT = 8;
const EXPORT = 10;

const SPACES: readonly Space[] = ['value', 'type', 'namespace', 'typeof', 'any'];
const IMPORT_KINDS = [
  'named',
  'namespace',
  'sideEffect',
  'importEquals',
  'dynamic',
  'require',
  'augmentation',
] as const;
const EXPORT_KINDS = ['named', 'reExport', 'namespace', 'star', 'equals', 'global'] as const;
const DECLARED =
  (BindingFlags.ValueSpace | BindingFlags.TypeSpace | BindingFlags.NamespaceSpace) & ~BindingFlags.Import;
const TAGS = {
  property: 17,
  member: 18,
  declarator: 67,
  use: 42,
  declared: 44,
  name: 45,
  importItem: 77,
  exportAll: 83,
  exportItem: 84,
  tag: 162,
};

/**
 * The analysis of a file by numbers, which are the `id`s of its `Semantics`. No node is built to answer, and no object
 * for a reference or a binding.
 */
export class Tables {
  /** The references that have no binding. */
  readonly free: number[] = [];
  readonly bindingCount: number;
  readonly usesRequire: boolean;
  readonly usesImportMeta: boolean;
  readonly #words: Int32Array;
  readonly #code: string;
  // Where each section starts among the words.
  readonly #pool: number;
  readonly #comments: number;
  readonly #bindings: number;
  readonly #references: number;
  readonly #imports: number;
  readonly #exports: number;
  readonly #end: number;
  /** For each binding its first reference, and then for each reference the next to the same binding; all plus one. */
  readonly #chains: Int32Array;

  constructor({ words, code }: RawOutput) {
    this.#words = words;
    this.#code = code;
    this.#pool = HEADER + words[COUNTS.nodes]! * NODE + words[COUNTS.listWords]!;
    this.#comments = this.#pool + ((words[COUNTS.poolBytes]! + 3) >> 2);
    const counts = pastDiagnostics(
      words,
      this.#comments + words[COUNTS.comments]! * COMMENT + words[COUNTS.tokens]! * 4,
    );
    const bindings = (this.bindingCount = words[counts + 1]!);
    const references = words[counts + 2]!;
    this.#bindings = counts + 8 + words[counts]! * SCOPE;
    this.#references = this.#bindings + bindings * BINDING + words[counts + 3]!;
    this.#imports = this.#references + references * REFERENCE;
    this.#exports = this.#imports + words[counts + 4]! * IMPORT;
    this.#end = this.#exports + words[counts + 5]! * EXPORT;
    this.usesRequire = (words[counts + 7]! & 1) !== 0;
    this.usesImportMeta = (words[counts + 7]! & 8) !== 0;
    this.#chains = chain(words, this.#references, references, bindings, this.free);
  }

  nameOf(binding: number): string {
    return this.#string(this.#bindings + binding * BINDING);
  }

  /** Its `BindingFlags`. */
  flagsOf(binding: number): number {
    return this.#words[this.#bindings + binding * BINDING + 2]!;
  }

  declarationCount(binding: number): number {
    return this.#words[this.#bindings + binding * BINDING + 5]!;
  }

  /** An imported type may share its name, and so its binding, with a value of the file's own. */
  isDeclared(binding: number): boolean {
    return (this.flagsOf(binding) & DECLARED) !== 0;
  }

  /** Those of the names that some binding with one of these flags has, in whatever scope. */
  declaredAmong(names: ReadonlySet<string>, flags: number): Set<string> {
    const words = this.#words;
    const found = new Set<string>();
    let lengths = 0;
    for (const name of names) lengths |= 1 << name.length;
    for (let row = this.#bindings, last = row + this.bindingCount * BINDING; row < last; row += BINDING) {
      if ((words[row + 2]! & flags) === 0) continue;
      if ((lengths & (1 << (words[row + 1]! - words[row]!))) === 0 && words[row]! < this.#code.length) continue;
      const name = this.#string(row);
      if (names.has(name)) found.add(name);
    }
    return found;
  }

  /** The first reference to a binding, or -1. */
  firstTo(binding: number): number {
    return this.#chains[binding]! - 1;
  }

  /** The next reference to the same binding, or -1. */
  next(reference: number): number {
    return this.#chains[this.bindingCount + reference]! - 1;
  }

  name(reference: number): string {
    return this.#string(this.#references + reference * REFERENCE);
  }

  start(reference: number): number {
    return this.#words[HEADER + this.#words[this.#references + reference * REFERENCE + 3]! * NODE + 10]!;
  }

  end(reference: number): number {
    return this.#words[HEADER + this.#words[this.#references + reference * REFERENCE + 3]! * NODE + 11]!;
  }

  space(reference: number): Space {
    return SPACES[(this.#words[this.#references + reference * REFERENCE + 4]! >> 1) & 7]!;
  }

  isWrite(reference: number): boolean {
    return (this.#words[this.#references + reference * REFERENCE + 4]! & 1) !== 0;
  }

  inTypePosition(reference: number): boolean {
    return (this.#words[this.#references + reference * REFERENCE + 4]! & 16) !== 0;
  }

  /** The `A` of `<A>` or `<A.B>`. */
  isTag(reference: number): boolean {
    return this.#tagOf(this.#words[this.#references + reference * REFERENCE + 3]!) === TAGS.tag;
  }

  /** The `a` of `{ a }`, in an object that is being made. */
  isShorthand(reference: number): boolean {
    const node = this.#words[this.#references + reference * REFERENCE + 3]!;
    // A node is written after its children, of which a property has two.
    return [node + 1, node + 2].some(
      (next) =>
        this.#tagOf(next) === TAGS.property &&
        this.#child(next, 10) === this.#child(node, 10) &&
        this.#child(next, 2) === node,
    );
  }

  /** The `a` of `const name = a.b.c`. */
  initializesName(reference: number): boolean {
    let node = this.#words[this.#references + reference * REFERENCE + 3]!;
    while (this.#tagOf(node + 2) === TAGS.member && this.#child(node + 2, 1) === node) node += 2;
    const isValue = this.#tagOf(node + 1) === TAGS.declarator && this.#child(node + 1, 2) === node;
    return isValue && this.#tagOf(this.#child(node + 1, 1)) === TAGS.declared;
  }

  imports(): ImportRow[] {
    const words = this.#words;
    const rows: ImportRow[] = [];
    let specifier = '';
    for (let row = this.#imports; row < this.#exports; row += IMPORT) {
      const flags = words[row + 1]!;
      const kind = IMPORT_KINDS[flags & 7]!;
      const isAsBefore = row > this.#imports && words[row + 4] === words[row - 4] && words[row + 5] === words[row - 3];
      if (!isAsBefore) specifier = this.#string(row + 4);
      rows.push({
        id: rows.length,
        kind,
        name: kind === 'named' ? this.#string(row + 2) : null,
        binding: words[row]!,
        specifier,
        typeOnly: (flags & 8) !== 0,
        isSource: (flags & 48) === 16,
      });
    }
    return rows;
  }

  exports(): ExportRow[] {
    const words = this.#words;
    const rows: ExportRow[] = [];
    for (let row = this.#exports; row < this.#end; row += EXPORT) {
      const kind = EXPORT_KINDS[words[row]! & 7]!;
      rows.push({
        id: rows.length,
        kind,
        name: kind === 'star' || kind === 'equals' ? null : this.#string(row + 1),
        binding: words[row + 3]!,
        specifier: kind === 'reExport' || kind === 'namespace' || kind === 'star' ? this.#string(row + 6) : null,
        fromName: kind === 'reExport' ? this.#string(row + 4) : null,
        typeOnly: (words[row]! & 8) !== 0,
      });
    }
    return rows;
  }

  /** Where the specifier of an import or a re-export is written, with its quotes. Nothing if it is empty or has an escape. */
  literalOf(row: ImportRow | ExportRow): Range | undefined {
    const at = 'isSource' in row ? this.#imports + row.id * IMPORT + 4 : this.#exports + row.id * EXPORT + 6;
    const start = this.#words[at]!;
    const end = this.#words[at + 1]!;
    return start < end && start < this.#code.length ? { start: start - 1, end: end + 1 } : undefined;
  }

  /** The `a` of `import { a as b }`, of `import a` and of `export { a as b } from`. */
  takenNameOf(row: ImportRow | ExportRow): Range {
    const isImport = 'isSource' in row;
    const node = this.#words[isImport ? this.#imports + row.id * IMPORT + 6 : this.#exports + row.id * EXPORT + 8]!;
    const tag = this.#tagOf(node);
    return this.#rangeOf(tag === TAGS.importItem || tag === TAGS.exportItem ? this.#child(node, 1) : node);
  }

  /** The name that an export goes by, or the statement's first word where none is written. */
  exportedNameOf({ id, name }: ExportRow): Range {
    const node = this.#words[this.#exports + id * EXPORT + 8]!;
    const tag = this.#tagOf(node);
    if (tag === TAGS.exportItem) return this.#rangeOf(this.#child(node, 2));
    if (tag === TAGS.exportAll) return this.#rangeOf(this.#child(node, 1));
    const { start, end } = this.#rangeOf(node);
    if (tag === TAGS.declared && this.#child(node, 5) !== -1) return { start, end: start + name!.length };
    const isName = tag === TAGS.declared || tag === TAGS.use || tag === TAGS.name;
    return { start, end: isName ? end : start + 'export'.length };
  }

  isInComment(offset: number): boolean {
    const words = this.#words;
    for (let low = 0, high = words[COUNTS.comments]!; low < high;) {
      const middle = (low + high) >> 1;
      const row = this.#comments + middle * COMMENT;
      if (offset < words[row + 4]!) high = middle;
      else if (offset >= words[row + 5]!) low = middle + 1;
      else return true;
    }
    return false;
  }

  #tagOf(node: number): number {
    return this.#child(node, 0) & 255;
  }

  #child(node: number, field: number): number {
    return this.#words[HEADER + node * NODE + field]!;
  }

  #rangeOf(node: number): Range {
    return { start: this.#child(node, 10), end: this.#child(node, 11) };
  }

  /** A string is a stretch of the code or, past its end, of a pool of those that had to be unescaped. */
  #string(at: number): string {
    const start = this.#words[at]!;
    const end = this.#words[at + 1]!;
    const code = this.#code;
    if (start < code.length || start === end) return code.slice(start, end);
    return Buffer.from(this.#words.buffer, this.#pool * 4 + start - code.length, end - start).toString();
  }
}

function chain(words: Int32Array, references: number, count: number, bindings: number, free: number[]): Int32Array {
  const chains = new Int32Array(bindings + count);
  for (let reference = count - 1; reference >= 0; reference--) {
    const binding = words[references + reference * REFERENCE + 5]!;
    if (binding === -1) free.push(reference);
    else {
      chains[bindings + reference] = chains[binding]!;
      chains[binding] = reference + 1;
    }
  }
  free.reverse();
  return chains;
}

/** A diagnostic is a severity and a range, a message, perhaps a help text, and labels that each have a range and a text. */
function pastDiagnostics(words: Int32Array, first: number): number {
  if (words[COUNTS.diagnostics] === 0) return first;
  const bytes = Buffer.from(words.buffer);
  const pastText = (at: number): number => at + 4 + bytes.readUInt32LE(at);
  let at = first * 4;
  for (let left = words[COUNTS.diagnostics]!; left > 0; left--) {
    at = pastText(at + 9);
    at = bytes[at] ? pastText(at + 1) : at + 1;
    let labels = bytes.readUInt32LE(at);
    for (at += 4; labels > 0; labels--) at = pastText(at + 8);
  }
  return (at + 3) >> 2;
}
