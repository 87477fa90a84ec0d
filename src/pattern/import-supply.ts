import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import type { Editor } from '../edit/editor.ts';
import { addImport, removeImport } from '../edit/imports.ts';
import { folderOf } from '../modules/resolve/paths.ts';
import { firstFreeName, namesInUse } from '../names/fresh.ts';
import { markupMentions } from '../names/markup.ts';
import { definitionOf, lookupAt, referencesNamed } from '../names/scope.ts';
import { toIdentifier } from '../names/validity.ts';
import type { Node } from '../syntax/nodes.ts';
import { type Binding, BindingFlags, isIdentifierName } from '../syntax/semantics.ts';
import { type GraphAccess, importerIn, isSameThing, type Origin, Origins } from './origins.ts';
import type { ImportedName } from './shape.ts';

/** An export that new code wants to use. */
export interface WantedExport {
  /** A file, from the repository's root, or else the specifier of a package. */
  target: string;
  /** Its name, `default`, or `*` for the module's namespace. */
  export: string;
  /** What to call it if it has to be imported. */
  local?: string | undefined;
  typeOnly?: boolean | undefined;
}

export interface SupplyOptions {
  /** Imports that are being removed, whose names are therefore free. */
  leaving?: ReadonlySet<Binding>;
  /** All the places where names will be asked for, so that one name can be chosen that suits them all. */
  sites?: readonly Node[];
  /** Uses of names that are being replaced. */
  replaced?: ReadonlySet<Node>;
}

interface Added {
  origin: Origin;
  export: string;
  local: string;
}

/** Gives new code in one file a way to name exports: by an import or a qualifier that it has, or by a new import. */
export class ImportSupply {
  readonly #editor: Editor;
  readonly #graph: GraphAccess | undefined;
  readonly #options: SupplyOptions;
  readonly #added: Added[] = [];
  readonly #specifiers = new Map<string, string>();
  #imports: { binding: Binding; origin: Origin }[] | undefined;

  constructor(editor: Editor, graph: GraphAccess | undefined, options: SupplyOptions = {}) {
    this.#editor = editor;
    this.#graph = graph;
    this.#options = options;
  }

  get #origins(): Origins {
    return Origins.of(this.#editor.source, this.#graph);
  }

  /** Such as `users`, `service.users` or `users2`, to be written in place of `at`. */
  nameFor(wanted: WantedExport, at: Node): string {
    const isFile = this.#graph?.().snapshot.has(wanted.target) ?? false;
    const module = isFile ? { module: wanted.target, isFile, names: [] } : this.#origins.module(wanted.target);
    return this.#nameFor(module, isFile ? undefined : wanted.target, wanted, at);
  }

  nameForRule(folder: string, { specifier, name, local, typeOnly }: ImportedName, at: Node): string {
    const module = this.#origins.module(specifier, importerIn(folder));
    return this.#nameFor(module, specifier, { export: name, local, typeOnly }, at);
  }

  #nameFor(module: Origin, written: string | undefined, wanted: Omit<WantedExport, 'target'>, at: Node): string {
    const { source } = this.#editor;
    const origin = this.#origins.member(module, wanted.export);
    const boundAt = (name: string): Binding | undefined => lookupAt(source, at, name, 'any');
    const usable = this.#importsOfFile().filter(
      ({ binding }) =>
        boundAt(binding.name) === binding &&
        // `const a = require('a')` is of no use to top-level code above it.
        (!binding.has(BindingFlags.Variable) || binding.declarations[0]!.start < at.start || this.#isInFunction(at)),
    );
    const isErased = (binding: Binding): boolean => binding.has(BindingFlags.TypeImport) && !wanted.typeOnly;
    const direct = usable.filter((item) => isSameThing(item.origin, origin) && isInterchangeable(item, wanted.export));
    const qualifier = usable.find(
      (item) =>
        item.origin.names.length === 0 &&
        !isErased(item.binding) &&
        isIdentifierName(wanted.export) &&
        (wanted.export !== 'default' || item.origin.isFile) &&
        isInterchangeable(item, '*') &&
        isSameThing(this.#origins.member(item.origin, wanted.export), origin),
    );
    const ready = direct.find(({ binding }) => !isErased(binding));
    if (ready) return ready.binding.name;
    if (qualifier) return `${qualifier.binding.name}.${wanted.export}`;

    const isFreeHere = (name: string): boolean => !boundAt(name) || this.#options.leaving?.has(boundAt(name)!) === true;
    let added = this.#added.find(
      (item) => isSameThing(item.origin, origin) && item.export === wanted.export && isFreeHere(item.local),
    );
    // An `import type` of the same export gives way to an import of the value.
    const upgraded = direct[0]?.binding;
    if (upgraded) removeImport(this.#editor, definitionOf(source, upgraded.declarations[0]!));
    if (!added) {
      const base =
        wanted.local ?? toIdentifier(/^(?:default|\*)$/.test(wanted.export) ? nameOfModule(module) : wanted.export);
      this.#added.push((added = { origin, export: wanted.export, local: upgraded?.name ?? this.#freeName(base, at) }));
    }
    // Each fix that needs the import asks for it, so that it stays if any of them does.
    const specifier = this.#specifierFor(module, written);
    addImport(this.#editor, {
      specifier,
      imported: wanted.export,
      local: added.local,
      typeOnly: wanted.typeOnly,
      commonjs: this.#isAmongCommonJs(module),
      at,
    });
    return added.local;
  }

  /** For a file that neither imports nor exports: its package may say, and else the module that it is to import. */
  #isAmongCommonJs({ module, isFile }: Origin): boolean {
    const { path, dialect, scripts } = this.#editor.source;
    const graph = this.#graph?.();
    if (!graph || dialect !== 'jsx' || scripts) return false;
    const type = graph.resolver.packages.around(folderOf(path))[0]?.manifest['type'];
    return type === undefined ? isFile && graph.summary(module).format === 'commonjs' : type === 'commonjs';
  }

  #isInFunction(node: Node): boolean {
    const { semantics } = this.#editor.source;
    return semantics.scopeOf(node).hoistTarget !== semantics.rootScope;
  }

  #importsOfFile(): { binding: Binding; origin: Origin }[] {
    return (this.#imports ??= this.#editor.source.semantics.rootScope.bindings.flatMap((binding) => {
      const origin = this.#options.leaving?.has(binding) ? undefined : this.#origins.ofBinding(binding);
      return origin ? [{ binding, origin }] : [];
    }));
  }

  #freeName(base: string, at: Node): string {
    const { source } = this.#editor;
    const { leaving, sites = [], replaced } = this.#options;
    const isAdded = (name: string): boolean => this.#added.some(({ local }) => local === name);
    const isInTheWay = (binding: Binding | null | undefined): boolean => !!binding && !leaving?.has(binding);
    const isTaken =
      isAdded(base) ||
      isInTheWay(source.semantics.rootScope.find(base)) ||
      [at, ...sites].some((site) => isInTheWay(lookupAt(source, site, base, 'any'))) ||
      referencesNamed(source, base).some(({ binding, node }) => !binding && !replaced?.has(node)) ||
      (markupMentions(source).has(base) && !source.semantics.rootScope.find(base));
    return isTaken
      ? firstFreeName(base, (name) => name === base || isAdded(name) || namesInUse(source).has(name))
      : base;
  }

  #specifierFor(module: Origin, written: string | undefined): string {
    if (!this.#specifiers.has(module.module))
      this.#specifiers.set(module.module, this.#chooseSpecifier(module, written));
    return this.#specifiers.get(module.module)!;
  }

  #chooseSpecifier(module: Origin, written: string | undefined): string {
    const { path, semantics } = this.#editor.source;
    const present = semantics.imports.find(({ specifier }) => isSameThing(this.#origins.module(specifier), module));
    if (present) return present.specifier;
    if (module.isFile) {
      const isPackage = written !== undefined && /^(?:@[\w-]+\/)?\w/.test(written);
      return this.#graph!().specifierFor(module.module, path, isPackage ? written : undefined);
    }
    if (!module.module.startsWith('/')) return written!;
    // A relative specifier for something that is not in the snapshot, such as build output.
    const target = posix.join(posix.dirname(module.module), posix.basename(written!));
    return posix.relative(posix.dirname(`/${path}`), target).replace(/^(?!\.\.\/)/, './');
  }
}

/** A package's default export and its namespace match as one, but only those of Node's own modules can be swapped. */
function isInterchangeable({ binding, origin }: { binding: Binding; origin: Origin }, wanted: string): boolean {
  if (origin.isFile || origin.names.length > 0 || isBuiltin(origin.module) || !binding.import) return true;
  return binding.import.kind === 'importEquals' || (binding.import.name ?? '*') === wanted;
}

function nameOfModule({ module }: Origin): string {
  return posix.basename(module.replace(/(?:\/index)?(?:\.\w+)?$/, ''));
}
