import { addImport, removeImport } from '../edit/imports.ts';
import { lookupAt } from '../names/scope.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Node } from '../syntax/nodes.ts';
import { type Binding, unwrapBinding, wrapBinding } from './binding.ts';
import { fileNamed } from './export-identity.ts';
import { type ImportedName, importedNames } from './imported-names.ts';
import { memberAround } from './members.ts';
import type { Export } from './modules.ts';
import type { OpenFile } from './open-file.ts';
import { qualify, unqualify } from './qualifying.ts';
import { originsIn, supplyImport } from './supplying.ts';

/** A name that `import` or `require` declares. `name` is `*` for a namespace, and for all that `require` gives. */
export interface Import extends Export {
  binding: Binding;
  /** As it is written. `from` is the file that it means, or the same text for a package. */
  specifier: string;
  /** Whether it is written with `type`. */
  isType: boolean;
  isCommonJs: boolean;
}

/** An export is known by identity: through aliases, qualifiers, barrels and `require`. */
export interface Imports {
  /**
   * The names that the file imports, in the order of the text.
   *
   * @example
   * const fromLodash = file.imports.list().filter(({ from }) => from === 'lodash');
   */
  list(): Import[];

  /**
   * Whether an expression, a type's name or a JSX tag refers to an export.
   *
   * @example
   * if (file.imports.refersTo(call.callee, { from: 'node:fs', name: 'readFile' })) file.report(call, 'Use the store.');
   */
  refersTo(node: Node, exported: Export): boolean;

  /**
   * Where this file uses an export: each node is a plain name, or a member of the qualifier that is given with it.
   *
   * @example
   * const isUsedUnqualified = file.imports.usesOf({ from: 'src/money.ts', name: 'fee' }).some((use) => !use.qualifier);
   */
  usesOf(exported: Export): { node: Node; qualifier: string | undefined }[];

  /**
   * The ways in which an export is in scope in place of a node; by default at the top level.
   *
   * @example
   * file.imports.spellingsOf({ from: 'src/money.ts', name: 'fee' }, call); // ['cost', 'money.fee']
   */
  spellingsOf(exported: Export, at?: Node): string[];

  /**
   * Gives the way to write an export in place of the node `at`, or anywhere. An import or a qualifier that the file has
   * is reused. Otherwise one is added in the file's own style, named `as`, or with an alias if that name is taken.
   *
   * @example
   * const users = file.imports.add({ from: 'src/users.ts', name: 'users' }, { at: call });
   * file.replace(call.callee, `${users}.get`);
   */
  add(exported: Export, options?: { at?: Node; as?: string; isType?: boolean }): string;

  /**
   * Imports a file or a package only for what loading it does.
   *
   * @example
   * file.imports.load('src/polyfills.ts');
   */
  load(from: string): void;

  /**
   * Removes an imported name, and its statement if no other is left.
   *
   * @example
   * for (const { binding } of file.imports.list()) if (binding.uses.length === 0) file.imports.remove(binding);
   */
  remove(binding: Binding): void;

  /**
   * Turns a named import and its uses into members of the module's namespace, which is imported `as` if need be.
   *
   * @example
   * file.imports.qualify(join, { as: 'path' }); // `join(a)` becomes `path.join(a)`
   */
  qualify(binding: Binding, options?: { as?: string }): void;

  /**
   * Turns members of a namespace import, all or those named, into named imports. It goes if it has no other use.
   *
   * @example
   * file.imports.unqualify(path, ['join']); // `path.join(a)` becomes `join(a)`
   */
  unqualify(namespace: Binding, names?: readonly string[]): void;
}

export function importing(file: OpenFile): Imports {
  const { run } = file;
  const fromOf = (specifier: string): string => {
    const found = run.graph.resolve(specifier, file.source.path);
    return found.kind === 'file' && !found.query ? found.path : specifier;
  };
  const importOf = (binding: Binding): ImportedName & Export => {
    const declared = unwrapBinding(file.source, binding);
    const imported = importedNames(file.source).find(({ local }) => local === declared);
    if (!imported) throw new RegraftError(`${file.source.path}: \`${binding.name}\` is not an imported name.`);
    return { ...imported, from: fromOf(imported.specifier) };
  };
  return {
    list: () =>
      importedNames(file.source).map(({ local, item: _item, ...rest }) => ({
        ...rest,
        from: fromOf(rest.specifier),
        binding: wrapBinding(file.source, local),
      })),
    refersTo(node, exported) {
      const { origins, isWanted } = originsIn(file, exported);
      return isWanted(origins.ofNode(file.own(node)));
    },
    usesOf(exported) {
      const { source } = file;
      const { origins, isWanted } = originsIn(file, exported);
      return source.semantics.references.flatMap(({ node: name, binding }) => {
        if (!binding || !origins.ofBinding(binding)) return [];
        let [node, inner]: (Node | undefined)[] = [name];
        while (node && !isWanted(origins.ofNode(node))) [node, inner] = [memberAround(source, node), node];
        return node ? [{ node, qualifier: inner && source.textOf(inner) }] : [];
      });
    },
    spellingsOf(exported, at = file.source.program) {
      const { source } = file;
      const { origins, isWanted } = originsIn(file, exported);
      return importedNames(source).flatMap(({ local }) => {
        const origin = lookupAt(source, file.own(at), local.name, 'any') === local && origins.ofBinding(local);
        if (!origin || isWanted(origin)) return origin ? [local.name] : [];
        const members =
          origin.names.length > 0 ? [] : origin.isFile ? run.graph.exportsOf(origin.module).names : [exported.name];
        return members.filter((name) => isWanted(origins.member(origin, name))).map((name) => `${local.name}.${name}`);
      });
    },
    add: (exported, options = {}) => supplyImport(file, exported, options),
    load(from) {
      const path = fileNamed(run, from);
      const specifier = path === undefined ? from : run.graph.specifierFor(path, file.source.path);
      file.alwaysEdit((editor) => addImport(editor, { specifier }));
    },
    remove(binding) {
      const { item } = importOf(binding);
      file.edit(item, (editor) => removeImport(editor, item));
    },
    qualify: (binding, { as } = {}) => qualify(file, importOf(binding), as),
    unqualify: (namespace, names) => unqualify(file, importOf(namespace), names),
  };
}
