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
import type { Extent } from './nodes.ts';
import type { ScriptRun } from './script-run.ts';

function describe(value: unknown): string {
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : 'a list';
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? 'a string' : String(value);
  if ('captures' in value) return 'a match; give its `node`';
  if ('identifiers' in value) return 'a binding; give one of its `identifiers` or `definitions`';
  return 'type' in value ? `a ${String(value.type)} of another file` : 'another object';
}

/** The inside of a `File`: what the parts of the API, and the refactorings, work on. */
export class OpenFile {
  readonly run: ScriptRun;
  /** A rewrite to a fixed point replaces it for each round, so read it afresh. */
  editor: Editor;
  /** Names that the script has been given or has declared, which the parsed text knows nothing of. */
  readonly reserved: Set<string> = new Set();
  /** The new names that the script has given. */
  readonly renamed: Map<Binding, string> = new Map();

  /** The holes of the patterns that have matched here, by name. */
  readonly holes: Set<string> = new Set();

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
    throw new RegraftError(`${this.source.path}: expected a node of this file, but got ${describe(node)}.`);
  }

  /** The stretch of a node, a comment, or neighbours. An empty list has none. */
  rangeOf(extent: Extent): Range {
    const parts = [extent].flat();
    const [start, end] = [parts[0]?.start, parts.at(-1)?.end];
    if (typeof start === 'number' && typeof end === 'number') return { start, end };
    throw new RegraftError(`${this.source.path}: expected a node or a range, but got ${describe(extent)}.`);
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
    if (typeof code === 'string') return this.#checked(code);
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
      return code.texts.flatMap((text, at) =>
        at < code.values.length ? [this.#checked(text), lowerValue(code.values[at]!)] : this.#checked(text),
      );
    }
    const nodes = code.filter((item) => typeof item === 'object' && item !== null && 'type' in item);
    const isRun = nodes.length === code.length && new Set(nodes.map((node) => this.ownerOf(node))).size <= 1;
    return isRun ? this.#embed(nodes, withComments) : { items: code.map((item) => this.lower(item, withComments)) };
  }

  /** Two slips that an author makes with a plain string, and of which the second would parse. */
  #checked(text: string): string {
    if (!text.includes('$') && !text.includes('[object ')) return text;
    const words = text.replace(/(['"`])(?:\\.|(?!\1)[^\\])*\1|\/\/.*|\/\*[^]*?\*\//g, '');
    const { path, text: own } = this.source;
    if (words.includes('[object Object]') && !own.includes('[object Object]'))
      throw new RegraftError(`${path}: a node was put into a plain string.`, 'Tag the template: code`f(${node})`.');
    for (const [hole, name] of words.matchAll(/(?<![\w$])\$(?:\$\$)?([A-Z]\w*)/g)) {
      if (!this.holes.has(name!) || own.includes(hole)) continue;
      const hint = `Put in what it captured: code\`… \${captures.${name}}\`.`;
      throw new RegraftError(`${path}: new code has the hole ${hole}, which only a rule fills in.`, hint);
    }
    return text;
  }

  #embed(nodes: readonly Node[], withComments: boolean): Embedded {
    const owner = nodes[0] ? this.ownerOf(nodes[0]) : this;
    return { nodes, withComments, from: owner === this ? undefined : owner.editor };
  }

  ownerOf(node: Node): OpenFile {
    return this.has(node) ? this : this.run.ownerOf(node);
  }
}
