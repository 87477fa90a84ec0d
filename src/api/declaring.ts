import { declarationsOf, duplicateDeclaration, removeDeclaration } from '../edit/declarations.ts';
import { declarationConflicts } from '../names/conflicts.ts';
import { describeConflict, nameRange } from '../names/describe-conflict.ts';
import { whyInvalidName } from '../names/validity.ts';
import type { Node } from '../syntax/nodes.ts';
import { contains } from '../text/ranges.ts';
import { type Binding, unwrapBinding } from './binding.ts';
import type { Code } from './code.ts';
import type { OpenFile } from './open-file.ts';
import { obstacle, Refusal } from './refusal.ts';

/** A declaration is taken whole: with its comments, its overloads, what merges with it, and its export. */
export interface Declarations {
  /**
   * The code that declares a binding and nothing else: each statement with its `export`, or one declarator of several.
   * There is none for a parameter, an import, or one of several names in a destructuring.
   *
   * @example
   * other.declarations.add(file.withComments(file.declarations.of(binding)));
   */
  of(binding: Binding): Node[];

  /**
   * Adds to the top level: at the end, or next to the declaration of a binding or the statement that holds a node.
   *
   * @example
   * file.declarations.add('const TIMEOUT = 500;', { before: call });
   */
  add(code: Code, where?: { before: Binding | Node } | { after: Binding | Node }): void;

  /**
   * Removes a declaration. Whether anything still uses it is for the script to ask, and for the check to catch.
   *
   * @example
   * if (binding.uses.length === 0 && file.exports.namesOf(binding).length === 0) file.declarations.remove(binding);
   */
  remove(binding: Binding): void;

  /**
   * Writes a copy after a declaration, under another name. If it is recursive, the copy uses itself.
   *
   * @example
   * file.declarations.duplicate(binding, file.names.fresh(binding.name));
   */
  duplicate(binding: Binding, name: string): void;
}

export function declaring(file: OpenFile): Declarations {
  /** The top-level statements that hold a node, or all the declarations of the binding that it is in. */
  const statementsOf = (anchor: Binding | Node): Node[] => {
    const { source } = file;
    const nodes = 'type' in anchor ? [file.own(anchor)] : unwrapBinding(source, anchor).declarations;
    return nodes.flatMap((inner) => {
      let node = inner;
      for (let above = source.parentOf(node); above && above !== source.program; above = source.parentOf(node))
        node = above;
      const declared = 'declaration' in node && node.declaration ? node.declaration : node;
      const overloaded =
        'params' in declared && 'id' in declared && declared.id && source.semantics.bindingOf(declared.id);
      return (overloaded && declarationsOf(source, overloaded)) || [node];
    });
  };
  return {
    of: (binding) => declarationsOf(file.source, unwrapBinding(file.source, binding)) ?? [],
    add(code, where) {
      const lowered = file.lower(code);
      if (!where) return file.alwaysEdit((editor) => editor.insertInto(editor.source.program, 'body', 'end', lowered));
      if ('before' in where) file.alwaysEdit((editor) => editor.insertBefore(statementsOf(where.before)[0]!, lowered));
      else file.alwaysEdit((editor) => editor.insertAfter(statementsOf(where.after).at(-1)!, lowered));
    },
    remove(binding) {
      const declared = unwrapBinding(file.source, binding);
      file.edit(declared.declarations[0]!, (editor) => removeDeclaration(editor, declared));
    },
    duplicate(binding, name) {
      const { source } = file;
      const declared = unwrapBinding(source, binding);
      const identifier = declared.declarations[0]!;
      const invalid = whyInvalidName(name, declared.visibleIn('type') ? 'type' : 'value');
      if (invalid) throw new Refusal([obstacle(source, nameRange(identifier), 'invalid-name', `${invalid}.`)]);
      const parts = declarationsOf(source, declared) ?? [];
      const inside = declared.references
        .map(({ node }) => node)
        .filter((node) => parts.some((part) => contains(part, node)));
      const conflicts = declarationConflicts(source, declared.scope, name, inside);
      if (conflicts.length > 0)
        throw new Refusal(conflicts.map((each) => describeConflict(source, each, name, identifier)));
      file.reserved.add(name);
      file.edit(identifier, (editor) => duplicateDeclaration(editor, declared, name));
    },
  };
}
