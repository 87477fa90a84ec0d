import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import type { Editor } from '../edit/editor.ts';
import { addImport, removeImport } from '../edit/imports.ts';
import { folderOf } from '../modules/resolve/paths.ts';
import { firstFreeName, namesInUse } from '../names/fresh.ts';
import { markupMentions } from '../names/markup.ts';
import { bindingsNamed, definitionOf, lookupAt, referencesNamed } from '../names/scope.ts';
import { toIdentifier } from '../names/validity.ts';
import type { Node } from '../syntax/nodes.ts';
import { type Binding, BindingFlags, isIdentifierName } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import { type GraphAccess, importerIn, isSameThing, type Origin, Origins } from './origins.ts';
import type { ImportedName } from './shape.ts';

/** An export that new code wants to use. */
interface WantedExport {
  /** A file, from the repository's root, or else the specifier of a package. */
  target: string;
  /** Its name, `default`, or `*` for the module's namespace. */
  export: string;
  /** What to call it if it has to be imported. */
  local?: string | undefined;
  typeOnly?: boolean | undefined;
}

interface SupplyOptions {
  /** Imports that are being removed, whose names are therefore free. */
  leaving?: ReadonlySet<Binding>;
  /** All the places where names will be asked for, so that one name can be chosen that suits them all. */
  sites?: readonly Node[];
  /** Uses of names that are being replaced. */
  replaced?: ReadonlySet<Node>;
}

/** What new code does with a name. */
export type Use = 'value' | 'type' | 'tag';

/** The top-level names of a file that stand for an export, and those that stand for a module that has it. */
interface Ways {
  origin: Origin;
  names: Binding[];
  qualifiers: Binding[];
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
  readonly #ways = new Map<string, Ways>();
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

  nameForRule(folder: string, { specifier, name, local, typeOnly }: ImportedName, at: Node, use: Use): string {
    const module = this.#origins.module(specifier, importerIn(folder));
    const wanted = { export: name, local, typeOnly: typeOnly || use === 'type' };
    return this.#nameFor(module, specifier, wanted, at, use === 'tag');
  }

  #nameFor(
    module: Origin,
    written: string | undefined,
    wanted: Omit<WantedExport, 'target'>,
    at: Node,
    isTag = false,
  ): string {
    const { source } = this.#editor;
    const { origin, names, qualifiers } = this.#waysTo(module, wanted.export);
    const boundAt = (name: string): Binding | undefined =>
      bindingsNamed(source, name).length > 0 ? lookupAt(source, at, name, 'any') : undefined;
    const isUsable = (binding: Binding): boolean =>
      boundAt(binding.name) === binding && hasValueAt(source, binding, at);
    const isErased = (binding: Binding): boolean => binding.has(BindingFlags.TypeImport) && !wanted.typeOnly;
    // To JSX, `<button>` is an element of HTML whatever the name refers to.
    const suits = (name: string): boolean => !isTag || !/^[a-z]/.test(name);
    const direct = names.filter((binding) => suits(binding.name) && isUsable(binding));
    const qualifier = qualifiers.find((binding) => !isErased(binding) && isUsable(binding));
    const ready = direct.find((binding) => !isErased(binding));
    if (ready) return ready.name;
    if (qualifier) return `${qualifier.name}.${wanted.export}`;

    const isFreeHere = (name: string): boolean => !boundAt(name) || this.#options.leaving?.has(boundAt(name)!) === true;
    let added = this.#added.find(
      (item) =>
        isSameThing(item.origin, origin) &&
        item.export === wanted.export &&
        suits(item.local) &&
        isFreeHere(item.local),
    );
    // An `import type` of the same export gives way to an import of the value.
    const upgraded = direct[0];
    if (upgraded) removeImport(this.#editor, definitionOf(source, upgraded.declarations[0]!));
    if (!added) {
      const base =
        wanted.local ?? toIdentifier(/^(?:default|\*)$/.test(wanted.export) ? nameOfModule(module) : wanted.export);
      const local = suits(base) ? base : base[0]!.toUpperCase() + base.slice(1);
      this.#added.push((added = { origin, export: wanted.export, local: upgraded?.name ?? this.#freeName(local, at) }));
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

  #waysTo(module: Origin, name: string): Ways {
    const key = `${module.module}#${name}`;
    if (!this.#ways.has(key)) {
      const origin = this.#origins.member(module, name);
      const all = this.#importsOfFile();
      const names = all.filter((item) => isSameThing(item.origin, origin) && isInterchangeable(item, name));
      const qualifiers = all.filter(
        (item) =>
          item.origin.names.length === 0 &&
          isIdentifierName(name) &&
          (name !== 'default' || item.origin.isFile) &&
          isInterchangeable(item, '*') &&
          isSameThing(this.#origins.member(item.origin, name), origin),
      );
      const bindingsOf = (items: typeof all): Binding[] => items.map(({ binding }) => binding);
      this.#ways.set(key, { origin, names: bindingsOf(names), qualifiers: bindingsOf(qualifiers) });
    }
    return this.#ways.get(key)!;
  }

  #importsOfFile(): { binding: Binding; origin: Origin }[] {
    return (this.#imports ??= this.#editor.source.semantics.rootScope.bindings.flatMap((binding) => {
      const origin = this.#options.leaving?.has(binding) ? undefined : this.#origins.ofBinding(binding);
      return origin && !isCopy(this.#editor.source, binding, origin) ? [{ binding, origin }] : [];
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
      (bindingsNamed(source, base).length > 0 &&
        [at, ...sites].some((site) => isInTheWay(lookupAt(source, site, base, 'any')))) ||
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

/** `const sum = math.sum` is the user's variable, and new code may be going into its very declaration. */
function isCopy(source: Source, binding: Binding, { module }: Origin): boolean {
  if (!binding.has(BindingFlags.Variable) || module === source.path) return false;
  return !/\b(?:require|import)\s*\(/.test(source.textOf(definitionOf(source, binding.declarations[0]!)));
}

/** `const a = require('a')` is of no use to top-level code above it. */
export function hasValueAt({ semantics }: Source, binding: Binding, at: Node): boolean {
  if (!binding.has(BindingFlags.Variable) || binding.declarations[0]!.start < at.start) return true;
  return semantics.scopeOf(at).hoistTarget !== semantics.rootScope;
}

/** A package's default export and its namespace match as one, but only those of Node's own modules can be swapped. */
function isInterchangeable({ binding, origin }: { binding: Binding; origin: Origin }, wanted: string): boolean {
  if (origin.isFile || origin.names.length > 0 || isBuiltin(origin.module) || !binding.import) return true;
  return binding.import.kind === 'importEquals' || (binding.import.name ?? '*') === wanted;
}

function nameOfModule({ module }: Origin): string {
  return posix.basename(module.replace(/(?:\/index)?(?:\.\w+)?$/, ''));
}
