import { importedNames } from '../../api/imported-names.ts';
import { isFunction } from '../../edit/node-kinds.ts';
import type { ModuleGraph } from '../../modules/graph.ts';
import { staticName } from '../../modules/read/reading.ts';
import { isIteratingMethod } from '../../names/effects.ts';
import { definitionOf, isTopLevel } from '../../names/scope.ts';
import { forEachChild, isNode, type Node, withoutParentheses } from '../../syntax/nodes.ts';
import type { Binding } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import type { Declared } from '../target-bindings.ts';

interface Evaluated {
  source: Source;
  node: Node;
  /** For a name, the top-level declaration that it stands for, in whichever module. */
  declared: Declared | undefined;
}

interface Following {
  /** Whether a function that is passed to any call counts as called. Otherwise only one passed to `map` and its like. */
  everyCallback: boolean;
  /** Whether to go on into the functions of a module. */
  enters(path: string): boolean;
}

const WITHOUT_CODE =
  /^(?:TS(?:Interface|TypeAlias)Declaration|TSDeclareFunction|TSTypeAnnotation|TSTypeParameter\w+|Import\w+)$/;
/** Calls are followed into this many definitions for one statement. */
const MOST_ENTERED = 300;

/** Tells what runs when a module is loaded. It keeps the files that it has parsed. */
export class Evaluation {
  readonly #graph: ModuleGraph;
  readonly #sources: Map<string, Source | undefined>;

  constructor(graph: ModuleGraph, parsed: readonly Source[] = []) {
    this.#graph = graph;
    this.#sources = new Map(parsed.map((source) => [source.path, source]));
  }

  source(path: string): Source | undefined {
    if (!this.#sources.has(path)) {
      const source = this.#graph.source(path);
      this.#sources.set(path, source?.problem ? undefined : source);
    }
    return this.#sources.get(path);
  }

  /** Every node that may be evaluated along with a top-level statement, in the functions that it calls too. */
  *nodesOf(home: Source, root: Node, following: Following): Generator<Evaluated> {
    const entered = new Set<Binding>();
    // `isRun` says that a function here is called, and so are those inside it.
    const pending = [{ source: home, node: root, isRun: false }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { source, node, isRun } = next;
      if (WITHOUT_CODE.test(node.type) || (node.type === 'ExportNamedDeclaration' && !node.declaration)) continue;
      if (isFunction(node) && !isRun) continue;
      const declared = this.#declarationOf(source, node);
      yield { source, node, declared };
      if (
        isRun &&
        declared &&
        !entered.has(declared.binding) &&
        entered.size < MOST_ENTERED &&
        following.enters(declared.source.path)
      ) {
        entered.add(declared.binding);
        for (const body of bodiesOf(declared, following))
          pending.push({ source: declared.source, node: body, isRun: true });
      }

      const isCall = isNode(node, 'CallExpression', 'NewExpression');
      const runsArguments = isCall && (following.everyCallback || isIteratingMethod(methodOf(node.callee)));
      const children: typeof pending = [];
      forEachChild(node, (child, key) => {
        if (isNode(node, 'PropertyDefinition', 'AccessorProperty') && key === 'value' && !node.static && !isRun) return;
        const isCalled =
          key === 'callee' || key === 'tag' || node.type === 'Decorator' || (key === 'arguments' && runsArguments);
        const isPassedOn = isRun && !isCall && (following.everyCallback || !isFunction(node));
        children.push({ source, node: child, isRun: isCalled || isPassedOn });
      });
      for (const child of children.reverse()) pending.push(child);
    }
  }

  /** Of `ns.a` it is the whole that stands for a declaration. */
  #declarationOf(source: Source, node: Node): Declared | undefined {
    const member = node.type === 'MemberExpression' ? staticName(node.property, node.computed) : undefined;
    const name = node.type === 'MemberExpression' ? node.object : node;
    const use = isNode(name, 'Identifier', 'JSXIdentifier') ? source.semantics.referenceOf(name) : null;
    if (!use?.binding || use.inTypePosition || !isTopLevel(source, use.binding)) return undefined;
    const imported = importedNames(source).find(({ local }) => local === use.binding);
    if (!imported) return name === node ? { source, binding: use.binding } : undefined;
    const wanted = name === node ? [imported.name] : member === undefined ? [] : [imported.name, member];
    const module = this.#graph.resolve(imported.specifier, source.path);
    const names = wanted.filter((each) => each !== '*');
    const found =
      module.kind === 'file' && names.length > 0 ? this.#graph.resolveMember(module.path, names) : undefined;
    if (found?.kind !== 'found' || found.origin.local === undefined) return undefined;
    const home = this.source(found.origin.path);
    const binding = home?.semantics.rootScope.find(found.origin.local);
    return binding ? { source: home!, binding } : undefined;
  }
}

export function methodOf(callee: Node): string | undefined {
  return callee.type === 'MemberExpression' ? staticName(callee.property, callee.computed) : undefined;
}

/** The code that may run when a binding is called, or one of its methods. */
function bodiesOf({ source, binding }: Declared, { everyCallback }: Following): Node[] {
  return binding.declarations.flatMap((identifier) => {
    const definition = definitionOf(source, identifier);
    const value =
      definition.type === 'VariableDeclarator' ? definition.init && withoutParentheses(definition.init) : definition;
    return value && (everyCallback || /Function|Class|^ObjectExpression$|^Identifier$/.test(value.type)) ? value : [];
  });
}
