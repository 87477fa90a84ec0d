import { exportItems } from '../edit/export-items.ts';
import { addAssignedExport, addExport, addExportItems, addExportStatement, removeExport } from '../edit/exports.ts';
import { outline } from '../modules/summarize.ts';
import { nameRange } from '../names/describe-conflict.ts';
import type { Related } from '../plan/diagnostic.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Node } from '../syntax/nodes.ts';
import { type Binding, unwrapBinding, wrapBinding } from './binding.ts';
import { exportClashes } from './export-clashes.ts';
import { fileNamed, isErasedExport } from './export-identity.ts';
import { loadingHasSideEffects } from './load-effects.ts';
import type { Export } from './modules.ts';
import type { OpenFile } from './open-file.ts';
import { obstacle, Refusal } from './refusal.ts';
import { hideFromStars, starsGiving } from './star-exports.ts';

/** One name that a file exports. */
export interface ExportedName {
  name: string;
  /** Whether it comes by `export *`. Otherwise the file names it. */
  isByStar: boolean;
  /** What it is in this file. Nothing for a re-export or an expression. */
  binding: Binding | undefined;
  /** The specifier of a re-export. */
  specifier: string | undefined;
  /** The item of an export list or the property of `module.exports`; otherwise the statement. */
  node: Node;
}

/** ES exports, and assignments to `exports` and `module.exports` at the top level. */
export interface Exports {
  /**
   * What the file exports, each name once: first what it names, then what it has by `export *`.
   *
   * @example
   * const isExplicit = file.exports.list().some(({ name, isByStar }) => name === 'fee' && !isByStar);
   */
  list(): ExportedName[];

  /**
   * The names under which a binding is exported.
   *
   * @example
   * const isPrivate = file.exports.namesOf(binding).length === 0;
   */
  namesOf(binding: Binding): string[];

  /**
   * What a new export of this name would clash with: here, or in a barrel that has this file by `export *`.
   *
   * @example
   * const related = file.exports.clashes('toll');
   * if (related.length > 0) file.refuse(node, '`toll` is taken.', { code: 'name-clash', related });
   */
  clashes(name: string): Related[];

  /**
   * Exports a top-level binding, or re-exports something, in the file's own style; `{ from, name: '*' }` is
   * `export *`. It refuses a name that the file exports already as something else, unless the script has removed that.
   *
   * @example
   * file.exports.add({ from: 'src/money.ts', name: 'fee' }, { as: 'cost' });
   */
  add(what: Binding | Export, options?: { as?: string; isType?: boolean }): void;

  /**
   * Stops exporting names. Their declarations stay. A name that comes by `export *` is hidden: the star becomes a list
   * of its other names, or the script refuses if they cannot all be known.
   *
   * @example
   * file.exports.remove('fee', 'default');
   */
  remove(...names: string[]): void;
}

export function exporting(file: OpenFile): Exports {
  const { run } = file;
  const removed = new Set<string>();
  const added = new Map<string, string>();
  const isCommonJs = (): boolean => {
    const { format, requests } = outline(file.source);
    const requires = format === 'script' && requests.some(({ kind }) => kind === 'require');
    return file.source.dialect === 'jsx' && (format === 'commonjs' || requires);
  };

  const mustLoad = (specifier: string | undefined): boolean => {
    const target = specifier === undefined ? undefined : run.graph.resolve(specifier, file.source.path);
    return target?.kind === 'file' && loadingHasSideEffects(run.graph, target.path);
  };

  const reexport = ({ from, name }: Export, as: string, isType: boolean | undefined): void => {
    const path = fileNamed(run, from);
    const specifier = path === undefined ? from : run.graph.specifierFor(path, file.source.path);
    const quoted = JSON.stringify(specifier);
    const isErased = isType ?? (path !== undefined && isErasedExport(run.graph, path, name));
    file.alwaysEdit((editor) => {
      if (!isCommonJs() && name !== '*')
        return addExportItems(editor, [{ local: name, name: as, isType: isErased }], specifier);
      const star = `export ${isErased ? 'type ' : ''}*${as === '*' ? '' : ` as ${as}`} from ${quoted};`;
      if (!isCommonJs()) addExportStatement(editor, star, true);
      else if (as === '*') addExportStatement(editor, `Object.assign(module.exports, require(${quoted}));`, false);
      else addAssignedExport(editor, { local: `require(${quoted})${name === '*' ? '' : `.${name}`}`, name: as });
    });
  };

  return {
    list() {
      const { source } = file;
      const names = new Map<string, ExportedName>();
      for (const { name, local, specifier, node } of exportItems(source)) {
        if (!names.has(name))
          names.set(name, { name, isByStar: false, binding: local && wrapBinding(source, local), specifier, node });
      }
      for (const { node, given } of starsGiving(file)) {
        for (const name of given.filter((each) => !names.has(each))) {
          names.set(name, { name, isByStar: true, binding: undefined, specifier: node.source.value, node });
        }
      }
      return [...names.values()];
    },
    namesOf(binding) {
      const declared = unwrapBinding(file.source, binding);
      return [...new Set(exportItems(file.source).flatMap(({ local, name }) => (local === declared ? name : [])))];
    },
    clashes: (name) => exportClashes(run.graph, file.source, name),
    add(what, { as = what.name, isType } = {}) {
      const { source } = file;
      const declared = 'from' in what ? undefined : unwrapBinding(source, what);
      const present = removed.has(as) ? undefined : exportItems(source).find(({ name }) => name === as);
      if (present && declared && present.local === declared) return;
      if (present) {
        const subject = declared && nameRange(declared.declarations[0]!);
        throw new Refusal([obstacle(source, present.node, 'name-clash', `\`${as}\` is exported already.`, subject)]);
      }
      const meaning = 'from' in what ? `${what.from}#${what.name}` : what.name;
      const key = as === '*' ? meaning : as;
      if (added.get(key) === meaning) return;
      if (added.has(key)) throw new RegraftError(`${source.path}: two things are exported as \`${as}\`.`);
      added.set(key, meaning);
      run.onWithdrawal(() => added.delete(key));
      if ('from' in what) return reexport(what, as, isType);
      if (!what.isTopLevel)
        throw new RegraftError(`${source.path}: \`${what.name}\` is local, and cannot be exported.`);
      file.alwaysEdit((editor) => addExport(editor, declared!, as, isCommonJs()));
    },
    remove(...names) {
      const items = exportItems(file.source).filter(({ name }) => names.includes(name) && !removed.has(name));
      for (const item of items) file.edit(item.node, (editor) => removeExport(editor, item, mustLoad(item.specifier)));
      const byStar = names.filter((name) => !exportItems(file.source).some((item) => item.name === name));
      if (byStar.length > 0) hideFromStars(file, byStar);
      for (const name of names.filter((each) => !removed.has(each))) {
        removed.add(name);
        run.onWithdrawal(() => removed.delete(name));
      }
    },
  };
}
