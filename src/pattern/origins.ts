import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import type { ModuleGraph } from '../modules/graph.ts';
import { memoize } from '../plan/memoize.ts';
import { isNode, type Node, withoutParentheses } from '../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import type { ImportedName } from './shape.ts';
import { keyNameOf, stringValueOf } from './traits.ts';

export type GraphAccess = () => ModuleGraph;

/** A module, or something in it, once aliases and re-exports have been followed. */
export interface Origin {
  /** A file of the repository, or else a package's specifier. */
  module: string;
  isFile: boolean;
  /** None for the module itself. */
  names: readonly string[];
}

export function isSameThing(a: Origin | undefined, b: Origin | undefined): boolean {
  // A declaration file and the JavaScript beside it are one module.
  const stem = ({ module }: Origin): string => module.replace(/\.d\.([cm]?)ts$/, '.$1js');
  return !!a && !!b && a.isFile === b.isFile && a.names.join() === b.names.join() && stem(a) === stem(b);
}

/** The file from which the specifiers of a rule are resolved. It need not exist. */
export function importerIn(folder: string): string {
  return posix.join(folder, 'regraft.config.ts');
}

/** Nothing imported lies deeper than this in a chain of members and aliases. */
const DEEPEST = 12;

const latestOf = memoize<Source, { origins?: Origins }>(() => ({}));

/** Says which export the names and expressions of one file refer to. It reads other modules only as it must. */
export class Origins {
  readonly #source: Source;
  readonly #graph: GraphAccess | undefined;
  readonly #ofBindings = new Map<Binding, Origin | undefined>();
  readonly #ofImports = new Map<ImportedName, Origin>();
  /** The bindings that the file exports. */
  #locals: Set<Binding | null> | undefined;

  private constructor(source: Source, graph: GraphAccess | undefined) {
    this.#source = source;
    this.#graph = graph;
  }

  static of(source: Source, graph: GraphAccess | undefined): Origins {
    const latest = latestOf(source);
    if (!latest.origins || latest.origins.#graph !== graph) latest.origins = new Origins(source, graph);
    return latest.origins;
  }

  /** Whether an expression is a use of what a rule imports, or of a member of that. */
  refersTo(node: Node, folder: string, imported: ImportedName, member?: string): boolean {
    const origin = this.ofNode(node);
    if (!origin) return false;
    const wanted = this.ofImport(folder, imported);
    return isSameThing(origin, member === undefined ? wanted : this.member(wanted, member));
  }

  ofImport(folder: string, imported: ImportedName): Origin {
    if (!this.#ofImports.has(imported)) {
      this.#ofImports.set(imported, this.member(this.module(imported.specifier, importerIn(folder)), imported.name));
    }
    return this.#ofImports.get(imported)!;
  }

  module(specifier: string, importer: string = this.#source.path): Origin {
    const found = this.#graph?.().resolve(specifier, importer);
    if (found?.kind === 'file' && !found.query) return { module: found.path, isFile: true, names: [] };
    const path = specifier.startsWith('.') ? `/${posix.join(posix.dirname(importer), specifier)}` : undefined;
    const bare = specifier.replace(/^node:/, '');
    const module = path?.replace(/(?:\/index)?(?:\.[jt]sx?)?$/, '') ?? (isBuiltin(bare) ? bare : specifier);
    return { module, isFile: false, names: [] };
  }

  member(origin: Origin, name: string): Origin {
    if (name === '*') return origin;
    const inside = { ...origin, names: [...origin.names, name] };
    if (origin.names.length > 0) return inside;
    // What a package gives to `require` and to a default import cannot be told apart from here.
    if (!origin.isFile) return name === 'default' ? origin : inside;
    const graph = this.#graph!();
    const result = graph.resolveExport(origin.module, name);
    if (result.kind === 'found') {
      const { path, local } = result.origin;
      return { module: path, isFile: true, names: local === undefined ? [] : [local] };
    }
    if (name === 'default' && graph.summary(origin.module).format === 'commonjs') return origin;
    if (result.kind !== 'unknown') return inside;
    const outside = result.outside ?? { specifier: onlyStarredPackage(graph, origin.module), name };
    return outside.specifier ? this.member(this.module(outside.specifier, origin.module), outside.name ?? '*') : inside;
  }

  /** Nothing for a declaration, a global, or a name that is neither imported nor exported. */
  ofNode(outer: Node, depth = 0): Origin | undefined {
    const node = withoutParentheses(outer);
    if (depth > DEEPEST) return undefined;
    const memberOf = (object: Node, name: string | undefined): Origin | undefined => {
      const origin = name === undefined ? undefined : this.ofNode(object, depth + 1);
      return origin && this.member(origin, name!);
    };
    switch (node.type) {
      case 'Identifier':
      case 'JSXIdentifier': {
        const binding = this.#source.semantics.referenceOf(node)?.binding;
        return binding ? this.ofBinding(binding, depth) : undefined;
      }
      case 'MemberExpression':
        return node.optional
          ? undefined
          : memberOf(node.object, (node.computed ? stringValueOf : keyNameOf)(node.property));
      case 'JSXMemberExpression':
        return memberOf(node.object, node.property.name);
      case 'TSQualifiedName':
        return memberOf(node.left, node.right.name);
      case 'AwaitExpression':
        return node.argument.type === 'ImportExpression' ? this.#named(node.argument.source) : undefined;
      case 'TSExternalModuleReference':
        return this.#named(node.expression);
      case 'CallExpression': {
        if (!isNode(node.callee, 'Identifier') || node.callee.name !== 'require') return undefined;
        const isOwn = this.#source.semantics.bindingOf(node.callee)?.has(BindingFlags.Function);
        return isOwn ? undefined : this.#named(node.arguments[0]);
      }
      default:
        return undefined;
    }
  }

  ofBinding(binding: Binding, depth = 0): Origin | undefined {
    if (!this.#ofBindings.has(binding)) {
      this.#ofBindings.set(binding, undefined);
      this.#ofBindings.set(binding, this.#taken(binding, depth) ?? this.#exported(binding));
    }
    return this.#ofBindings.get(binding);
  }

  #named(specifier: Node | undefined): Origin | undefined {
    const text = stringValueOf(specifier);
    return text === undefined ? undefined : this.module(text);
  }

  /** What a name is if it is imported, or is set once from something that is. */
  #taken(binding: Binding, depth: number): Origin | undefined {
    const record = binding.import;
    if (record) return this.member(this.module(record.specifier), record.name ?? '*');
    const [declared, again] = binding.declarations;
    if (!declared || again || binding.has(BindingFlags.Parameter)) return undefined;
    const { semantics } = this.#source;
    const names: string[] = [];
    let [node, parent] = [declared, semantics.parentOf(declared)];
    while (parent?.type === 'Property' && !parent.computed && keyNameOf(parent.key) !== undefined) {
      names.unshift(keyNameOf(parent.key)!);
      node = semantics.parentOf(parent)!;
      parent = semantics.parentOf(node);
    }
    if (parent?.type === 'TSImportEqualsDeclaration') return this.ofNode(parent.moduleReference, depth + 1);
    if (parent?.type !== 'VariableDeclarator' || parent.id !== node || !parent.init) return undefined;
    const origin = this.ofNode(parent.init, depth + 1);
    if (!origin || binding.references.some(({ isWrite }) => isWrite)) return undefined;
    return names.reduce((outer, name) => this.member(outer, name), origin);
  }

  /** In the module that declares an export, its own name refers to it. */
  #exported(binding: Binding): Origin | undefined {
    const { semantics, path } = this.#source;
    if (binding.scope !== semantics.rootScope) return undefined;
    const isHandedOut = (node: Node): boolean => isNode(semantics.parentOf(node), 'Property', 'AssignmentExpression');
    const isExported =
      semantics.exports.length > 0
        ? (this.#locals ??= new Set(semantics.exports.map(({ local }) => local))).has(binding)
        : binding.references.some(({ node }) => isHandedOut(node));
    return isExported ? { module: path, isFile: true, names: [binding.name] } : undefined;
  }
}

/** The package that a barrel passes on with `export *`, if there is just one. */
function onlyStarredPackage(graph: ModuleGraph, barrel: string): string | undefined {
  const packages = new Set<string>();
  const reached = new Set([barrel]);
  for (const path of reached) {
    const { stars, requests } = graph.summary(path);
    for (const { request } of stars) {
      const found = graph.resolveRequest(requests[request]!, path);
      if (found.kind === 'file') reached.add(found.path);
      else packages.add(requests[request]!.specifier);
    }
  }
  return packages.size === 1 ? [...packages][0] : undefined;
}
