import type { ScriptRun } from '../../api/script-run.ts';
import { respell } from '../../edit/respell.ts';
import type { ModuleSummary } from '../../modules/summary.ts';
import { nodesAround } from '../../syntax/nodes-around.ts';
import type { Node } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range, TextEdit } from '../../text/edits.ts';
import { ClientReader } from '../client-reader.ts';
import { Objections } from '../objections.ts';
import type { PlainClient } from './plain-client.ts';
import type { Scouted } from './scouting.ts';

/** What a module hands out under one name, as far as it concerns the rename. */
export type Exposed =
  /** The name itself changes. */
  | { kind: 'renamed' }
  /** An enum or a TypeScript namespace. `members` lead from it to the name that changes. */
  | { kind: 'holder'; members: readonly string[] }
  | { kind: 'namespace'; module: string };

interface Marks {
  nodes: Set<Node>;
  texts: Map<number, TextEdit>;
  /** Where the old name is written, in nodes and texts alike. */
  starts: Set<number>;
}

/** One rename under way. Places are only marked until all objections are known, and marking one twice does no harm. */
export class Renaming {
  readonly run: ScriptRun;
  readonly from: string;
  readonly to: string;
  readonly objections: Objections;
  readonly reader: ClientReader;
  /** By module, then by exported name. */
  readonly exposed: Map<string, Map<string, Exposed>> = new Map();
  /** The modules whose clients have yet to be looked at. */
  readonly pending: Set<string> = new Set();
  /** Whether code that takes a namespace or an enum whole may depend on the name when it runs, or in its types. */
  readonly minds: { values: boolean; types: boolean } = { values: true, types: true };
  /** The names that lead from the top-level binding to the one that is renamed, which is the last. */
  members: readonly string[] = [];
  /** For a rename that was begun by hand: whether a file's uses of the new name, where it is not declared, mean the export. */
  anticipates: ((source: Source) => boolean) | undefined;
  /** What other threads have found in the clients, which need not then be opened. */
  scouted: Scouted = new Map();
  /** The clients in which the rename does just what was scouted. */
  readonly plain: Map<string, PlainClient> = new Map();
  readonly #marks = new Map<Source, Marks>();

  constructor(run: ScriptRun, from: string, to: string, force?: boolean) {
    this.run = run;
    this.from = from;
    this.to = to;
    this.objections = new Objections(run, force);
    this.reader = new ClientReader(run, this.objections, from);
  }

  factsOf(path: string): ModuleSummary {
    return this.scouted.has(path) ? this.run.graph.summary(path) : this.reader.factsOf(path);
  }

  expose(module: string, name: string, what: Exposed): void {
    if (!this.exposed.has(module)) this.exposed.set(module, new Map());
    if (this.exposed.get(module)!.has(name)) return;
    this.exposed.get(module)!.set(name, what);
    this.pending.add(module);
  }

  markNode(source: Source, node: Node): void {
    const { nodes, starts } = this.#marksIn(source);
    nodes.add(node);
    starts.add(node.start);
  }

  /** A name that is no half of a pair such as `a as b`, with its quotes if it has any. */
  markName(source: Source, { start, end }: Range): void {
    const quote = /['"`]/.test(source.text[start]!) ? 1 : 0;
    this.markText(source, { start: start + quote, end: end - quote, text: this.to }, start);
  }

  /** The key of a property, or else a name as for `markName`. */
  markKey(source: Source, range: Range): Node | undefined {
    const around = source.text[range.start - 1] === '.' ? [] : nodesAround(source, range.start);
    const property = around.find((node) => node.type === 'Property' && node.key.start === range.start);
    if (property?.type !== 'Property' || property.key.type !== 'Identifier') return void this.markName(source, range);
    this.markNode(source, property.key);
    return property;
  }

  markText(source: Source, edit: TextEdit, nameStart: number = edit.start): void {
    const { texts, starts } = this.#marksIn(source);
    texts.set(edit.start, edit);
    starts.add(nameStart);
  }

  isMarked(source: Source, start: number): boolean {
    return this.#marks.get(source)?.starts.has(start) ?? false;
  }

  /** The two halves of a shorthand start together, and only one of them may change. */
  isNodeMarked(source: Source, node: Node): boolean {
    return this.#marks.get(source)?.nodes.has(node) ?? false;
  }

  #marksIn(source: Source): Marks {
    if (!this.#marks.has(source)) this.#marks.set(source, { nodes: new Set(), texts: new Map(), starts: new Set() });
    return this.#marks.get(source)!;
  }

  /** Refuses, or makes the edits. */
  carryOut(): void {
    this.objections.settle();
    for (const [path, { edits, mentions }] of this.plain) {
      this.run.operations.edit(path, edits);
      for (const mention of mentions) this.run.report(mention);
    }
    for (const [source, { nodes, texts }] of this.#marks) {
      const file = this.run.open(source.path);
      file.reserved.add(this.to);
      file.alwaysEdit((editor) => {
        for (const edit of texts.values()) editor.replaceRange(edit, edit.text);
        for (const node of nodes) {
          // Most uses are calls, and asking what stands around each would index the whole tree.
          const isPlain = node.type === 'Identifier' && node.end - node.start === this.from.length;
          if (isPlain && '(.<'.includes(source.text[node.end] ?? ' ')) editor.replaceRange(node, this.to);
          else respell(editor, node, this.to);
        }
      });
    }
  }
}
