import type { Code as EditorCode, Embedded } from '../edit/code.ts';
import { Editor } from '../edit/editor.ts';
import { freshName } from '../names/fresh.ts';
import { toIdentifier } from '../names/validity.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Binding } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import type { Code, Interpolation } from './code.ts';
import type { ScriptRun } from './script-run.ts';

/** The inside of a `File`: what the parts of the API, and the refactorings, work on. */
export class OpenFile {
  readonly run: ScriptRun;
  /** A rewrite to a fixed point replaces it for each round, so read it afresh. */
  editor: Editor;
  /** Names that the script has been given or has declared, which the parsed text knows nothing of. */
  readonly reserved: Set<string> = new Set();
  /** The new names that the script has given. */
  readonly renamed: Map<Binding, string> = new Map();

  constructor(run: ScriptRun, source: Source) {
    this.run = run;
    this.editor = new Editor(source);
  }

  get source(): Source {
    return this.editor.source;
  }

  fresh(base: string): string {
    const name = freshName(this.source, toIdentifier(base), this.reserved);
    this.reserved.add(name);
    return name;
  }

  has(node: Node): boolean {
    return node === this.source.program || this.source.slotOf(node) !== undefined;
  }

  /** Gives the node back. One of another file would address this file's text by that file's offsets. */
  own<T extends Node>(node: T): T {
    if (node?.type && this.has(node)) return node;
    const what = node?.type ? `a ${node.type} of another file` : String(node);
    throw new RegraftError(`${this.source.path}: expected a node of this file, but got ${what}.`);
  }

  /** Makes edits as a part of the fix under way, if there is one. Otherwise a suppression comment at `at` skips them. */
  edit(at: Range, body: (editor: Editor) => void): void {
    if (this.run.isFixing || !this.run.isSuppressed(this.source, at)) this.alwaysEdit(body);
  }

  /** For an edit whose result the script goes on to use, such as the name of an import. */
  alwaysEdit<T>(body: (editor: Editor) => T): T {
    return this.run.inCurrentFix(this.editor, () => body(this.editor));
  }

  /** Public code as the editor takes it. */
  lower(code: Code, withComments = false): EditorCode {
    if (typeof code === 'string') return code;
    if (typeof code !== 'object' || code === null) {
      const hint = 'Code is a string, a node, a code`…` template, or an array of those.';
      throw new RegraftError(`${this.source.path}: expected code, but got ${String(code)}.`, hint);
    }
    if ('type' in code) return this.#embed([code], withComments);
    if ('texts' in code) {
      const lowerValue = (value: Interpolation): EditorCode => {
        if (typeof value === 'number') return String(value);
        const lowered = this.lower(value, code.withComments);
        return typeof value === 'object' && 'texts' in value && !value.withComments ? { items: [lowered] } : lowered;
      };
      return code.texts.flatMap((text, at) => (at < code.values.length ? [text, lowerValue(code.values[at]!)] : text));
    }
    const nodes = code.filter((item) => typeof item === 'object' && item !== null && 'type' in item);
    const isRun = nodes.length === code.length && new Set(nodes.map((node) => this.ownerOf(node))).size <= 1;
    return isRun ? this.#embed(nodes, withComments) : { items: code.map((item) => this.lower(item, withComments)) };
  }

  #embed(nodes: readonly Node[], withComments: boolean): Embedded {
    const owner = nodes[0] ? this.ownerOf(nodes[0]) : this;
    return { nodes, withComments, from: owner === this ? undefined : owner.editor };
  }

  ownerOf(node: Node): OpenFile {
    return this.has(node) ? this : this.run.ownerOf(node);
  }
}
