import { RegraftError } from '../plan/regraft-error.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Range } from '../text/edits.ts';
import type { Code, Template } from './code.ts';
import type { OpenFile } from './open-file.ts';

/**
 * Edits keep every byte that they do not address, and add the parentheses, commas, braces and indentation that new
 * code needs. Two that claim the same code are an error, unless the outer one has the inner node in its code.
 */
export interface Editing {
  /**
   * Replaces a node, or neighbours in one list. Comments inside that the new code lacks are carried over.
   *
   * @example
   * file.replace(call, code`${call.arguments[0]} ** ${call.arguments[1]}`);
   */
  replace(target: Node | readonly Node[], code: Code): void;

  /**
   * Removes a node, or neighbours in one list, with its comma or its line.
   *
   * @example
   * file.remove(statement, { withComments: true });
   */
  remove(target: Node | readonly Node[], options?: { withComments?: boolean }): void;

  /**
   * Inserts a statement, an argument, a property or the like in front of another.
   *
   * @example
   * file.insertBefore(statement, 'const started = Date.now();');
   */
  insertBefore(node: Node, code: Code): void;

  /**
   * Inserts a statement, an argument, a property or the like after another.
   *
   * @example
   * file.insertAfter(call.arguments[0], '{ signal }');
   */
  insertAfter(node: Node, code: Code): void;

  /**
   * Inserts into one of a node's lists, which may be empty; at its end unless an index is given.
   *
   * @example
   * file.insertInto(file.program, 'body', 'start();');
   */
  insertInto<Parent extends Node>(parent: Parent, list: ListKey<Parent>, code: Code, index?: number): void;

  /**
   * Sets a part that a node may lack, such as `init`, `alternate` or `superClass`. `null` takes it away.
   *
   * @example
   * file.set(declarator, 'init', '0');
   */
  set<Parent extends Node>(parent: Parent, part: PartKey<Parent>, code: Code | null): void;

  /**
   * Puts code around a node, which stays open to other edits.
   *
   * @example
   * file.wrap(call, (inner) => code`await ${inner}`);
   */
  wrap<Target extends Node | readonly Node[]>(target: Target, around: (inner: Target) => Code): void;

  /**
   * Replaces a stretch of text exactly as given, for what is no node: a keyword, an operator, part of a string.
   *
   * @example
   * file.replaceText({ start: declaration.start, end: declaration.start + 3 }, 'let');
   */
  replaceText(range: Range, text: string): void;

  /**
   * Nodes as code that brings along the comments above and behind them.
   *
   * @example
   * other.insertInto(other.program, 'body', file.withComments(statement));
   */
  withComments(target: Node | readonly Node[]): Template;
}

type KeysOf<Parent, Value> = Parent extends unknown
  ? { [Key in keyof Parent]-?: NonNullable<Parent[Key]> extends Value ? Key : never }[keyof Parent] & string
  : never;
type ListKey<Parent> = KeysOf<Parent, readonly unknown[]>;
type PartKey<Parent> = KeysOf<Parent, Node>;

export function editing(file: OpenFile): Editing {
  const firstOf = (target: Node | readonly Node[]): Node => {
    const [first] = [target].flat().map((node) => file.own(node));
    if (!first) throw new RegraftError(`${file.source.path}: an edit needs at least one node.`);
    return first;
  };
  const replace: Editing['replace'] = (target, code) =>
    file.edit(firstOf(target), (editor) => editor.replace(target, file.lower(code)));
  return {
    replace,
    remove: (target, options) => file.edit(firstOf(target), (editor) => editor.remove(target, options)),
    insertBefore: (node, code) => file.edit(file.own(node), (editor) => editor.insertBefore(node, file.lower(code))),
    insertAfter: (node, code) => file.edit(file.own(node), (editor) => editor.insertAfter(node, file.lower(code))),
    insertInto: (parent, list, code, index) =>
      file.edit(file.own(parent), (editor) => editor.insertInto(parent, list, index ?? 'end', file.lower(code))),
    set: (parent, part, code) =>
      file.edit(file.own(parent), (editor) => editor.setChild(parent, part, code === null ? null : file.lower(code))),
    wrap: (target, around) => replace(target, around(target)),
    replaceText({ start, end }, text) {
      if (!(start >= 0 && start <= end && end <= file.source.text.length)) {
        throw new RegraftError(`${file.source.path} has no text from offset ${start} to ${end}.`);
      }
      file.edit({ start, end }, (editor) => editor.replaceRange({ start, end }, text));
    },
    withComments: (target) => ({ texts: ['', ''], values: [target], withComments: true }),
  };
}
