import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { applyEdits, type Range, type TextEdit } from '../text/edits.ts';
import { type Code, flatten } from './code.ts';

export interface TaggedEdit extends TextEdit {
  /** The tags of all the operations that have a part in this edit. */
  tags: string[];
}

/** A node, or neighbours in one list. */
export type Target = Node | readonly Node[];

export interface EditorOptions {
  /** Forget an edit inside code that another edit discards. Otherwise the two are an overlap. */
  swallow?: boolean;
}

export class Editor {
  readonly source: Source;
  #edits: (Range & { code: Code; tags: string[] })[] = [];
  #tags: string[] = [];

  constructor(source: Source, _options: EditorOptions = {}) {
    this.source = source;
  }

  replace(target: Target, code: Code, _options: { dropComments?: boolean } = {}): void {
    const nodes = 'type' in target ? [target] : target;
    this.#edits.push({ start: nodes[0]!.start, end: nodes.at(-1)!.end, code, tags: this.#tags });
  }

  remove(target: Target, _options: { withComments?: boolean } = {}): void {
    this.replace(target, '');
  }

  canRemove(_node: Node): boolean {
    return true;
  }

  insertBefore(node: Node, code: Code): void {
    this.#edits.push({ start: node.start, end: node.start, code: [code, '\n'], tags: this.#tags });
  }

  insertAfter(node: Node, code: Code): void {
    this.#edits.push({ start: node.end, end: node.end, code: ['\n', code], tags: this.#tags });
  }

  insertInto(parent: Node, _key: string, _index: number | 'end', code: Code): void {
    this.#edits.push({ start: parent.end - 1, end: parent.end - 1, code, tags: this.#tags });
  }

  setChild(parent: Node, _key: string, code: Code | null): void {
    this.#edits.push({ start: parent.end, end: parent.end, code: code ?? '', tags: this.#tags });
  }

  replaceRange({ start, end }: Range, text: string): void {
    this.#edits.push({ start, end, code: text, tags: this.#tags });
  }

  tagged<T>(tag: string, body: () => T, _match?: Range): T {
    const outer = this.#tags;
    this.#tags = [...outer, tag];
    try {
      return body();
    } finally {
      this.#tags = outer;
    }
  }

  withdraw(tag: string): void {
    this.#edits = this.#edits.filter(({ tags }) => !tags.includes(tag));
  }

  finish(): TaggedEdit[] {
    const print = (code: Code): string => {
      const { texts, holes } = flatten(code);
      const filled = holes.map((hole) =>
        ('nodes' in hole ? hole.nodes.map((node) => this.source.textOf(node)) : hole.items.map(print)).join(', '),
      );
      return texts.map((text, index) => text + (filled[index] ?? '')).join('');
    };
    let at = 0;
    return this.#edits
      .toSorted((a, b) => a.start - b.start)
      .filter(({ start, end }) => start >= at && (at = end) >= 0)
      .map(({ code, ...edit }) => ({ ...edit, text: print(code) }));
  }

  text(): string {
    return applyEdits(this.source.text, this.finish());
  }
}
