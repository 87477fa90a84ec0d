import { isDeclaredPure } from '../../api/load-effects.ts';
import { wholePathFrom } from '../../api/members.ts';
import type { ModuleGraph } from '../../modules/graph.ts';
import { firstSideEffect } from '../../names/effects.ts';
import { isTopLevel } from '../../names/scope.ts';
import { isSourcePath } from '../../syntax/languages.ts';
import { isNode, type Node } from '../../syntax/nodes.ts';
import type { Binding } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import { nodeOf } from '../../xref/edges.ts';
import type { Declared } from '../target-bindings.ts';
import { Evaluation, methodOf } from './evaluation.ts';

/** How a top-level statement depends on when it runs. */
interface Conduct {
  /** It writes to a variable or an object that outlives it, prints, waits, or is a statement made for its effect. */
  acts: boolean;
  /** It reads a variable or an object that something writes to. */
  observes: boolean;
}

/** The globals whose functions only work out a value. Any other may do anything. */
const CALCULATING =
  /^(?:[A-Z].*[a-z].*|JSON|URL|require|parse(?:Int|Float)|is(?:NaN|Finite)|(?:en|de)codeURI\w*|atob|btoa|structuredClone)$/;
const MUTATING = /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|set|add|delete|clear)$/;

export function directLoadsOf(graph: ModuleGraph, path: string): string[] {
  return nodeOf(graph, path).imports.flatMap(({ file, kind }) => (kind === 'load' ? file : []));
}

/** A module and all that it loads. */
export function loadedWith(graph: ModuleGraph, path: string): Set<string> {
  const loaded = new Set([path]);
  for (const module of loaded) for (const next of directLoadsOf(graph, module)) loaded.add(next);
  return loaded;
}

/**
 * Judges whether the order in which code runs at load can be told. Nearly every initializer calls something, so a call
 * counts only by what the function is seen to do, and one into a package does not.
 */
export class LoadOrder {
  readonly #graph: ModuleGraph;
  readonly #evaluation: Evaluation;
  readonly #actors = new Map<string, { source: Source; statement: Node } | undefined>();

  constructor(graph: ModuleGraph, parsed: readonly Source[] = []) {
    this.#graph = graph;
    this.#evaluation = new Evaluation(graph, parsed);
  }

  conductOf(home: Source, statement: Node): Conduct {
    const conduct = { acts: isMadeForEffect(home, statement), observes: false };
    const following = { everyCallback: false, enters: () => true };
    for (const { source, node, declared } of this.#evaluation.nodesOf(home, statement, following)) {
      conduct.acts ||= !isAttachment(source, node) && acts(source, node);
      conduct.observes ||= !!declared && isMutable(declared);
      if (conduct.acts) break;
    }
    return conduct;
  }

  /** Where a statement, as it runs, reads a binding. */
  readOf(home: Source, statement: Node, binding: Binding): Node | undefined {
    const following = { everyCallback: false, enters: (path: string) => path === home.path };
    for (const { node, declared } of this.#evaluation.nodesOf(home, statement, following)) {
      if (declared?.binding === binding) return node;
    }
    return undefined;
  }

  dependsOnTime(source: Source, statement: Node): boolean {
    const { acts, observes } = this.conductOf(source, statement);
    return acts || observes;
  }

  /** The first statement of a module that acts, unless its package says that none matters. */
  actorIn(path: string): { source: Source; statement: Node } | undefined {
    if (!this.#actors.has(path)) {
      const source = isDeclaredPure(this.#graph, path) ? undefined : this.#evaluation.source(path);
      const statement = source?.program.body.find((each) => this.conductOf(source, each).acts);
      this.#actors.set(path, statement && { source: source!, statement });
    }
    return this.#actors.get(path);
  }

  /** Whether it could be told if a module were no longer loaded, or later. A global style sheet could. */
  matters(path: string): boolean {
    const isStyle = (module: string): boolean =>
      !isSourcePath(module) && /(?<!\.module)\.(?:css|s[ac]ss|less|styl)$/.test(module);
    return [...loadedWith(this.#graph, path)].some((module) => isStyle(module) || this.actorIn(module));
  }
}

function isMadeForEffect(source: Source, statement: Node): boolean {
  if (statement.type === 'ImportDeclaration')
    return statement.specifiers.length === 0 && !statement.source.value.startsWith('.');
  if (!statement.type.endsWith('Statement')) return false;
  return !!firstSideEffect(
    statement,
    (node) => isAttachment(source, node) || source.textOf(node).startsWith('require('),
  );
}

/** `exports.a = …`, or `Fee.displayName = …` at the top level, only completes a declaration. */
function isAttachment(source: Source, node: Node): boolean {
  if (node.type !== 'AssignmentExpression' || node.left.type !== 'MemberExpression') return false;
  const written = source.textOf(node.left);
  if (/^(?:module\.)?exports\b/.test(written)) return true;
  const statement = source.parentOf(node)!;
  const binding = source.semantics.bindingOf(rootOf(node.left));
  const isDeclared =
    !!binding &&
    (written.endsWith('.displayName') ||
      /^(?:Function|Class)Declaration$/.test(source.parentOf(binding.declarations[0]!)!.type));
  return isDeclared && source.parentOf(statement) === source.program;
}

function rootOf(node: Node): Node {
  for (;;) {
    if (node.type === 'MemberExpression') node = node.object;
    else if (isNode(node, 'ParenthesizedExpression', 'TSAsExpression', 'TSNonNullExpression', 'ChainExpression'))
      node = node.expression;
    else return node;
  }
}

/** What a node writes to, if anything. */
function writtenBy(node: Node): Node | undefined {
  if (node.type === 'AssignmentExpression') return node.left;
  if (node.type === 'UpdateExpression' || (node.type === 'UnaryExpression' && node.operator === 'delete'))
    return node.argument;
  return node.type === 'CallExpression' && MUTATING.test(methodOf(node.callee) ?? '') ? node.callee : undefined;
}

function acts(source: Source, node: Node): boolean {
  const { semantics } = source;
  if (node.type === 'AwaitExpression') return semantics.scopeOf(node).hoistTarget === semantics.rootScope;
  const written = writtenBy(node);
  const root = rootOf(written ?? (node.type === 'CallExpression' ? node.callee : node));
  if (root.type !== 'Identifier' || (!written && node.type !== 'CallExpression')) return false;
  const binding = semantics.bindingOf(root);
  if (!binding) return node.type !== 'CallExpression' || !CALCULATING.test(root.name);
  // `HashMap.set(map, key, value)` is a function of a module, and no method.
  const isNamespace =
    binding.import?.kind === 'namespace' && written?.type === 'MemberExpression' && written.object === root;
  return !!written && isTopLevel(source, binding) && !isNamespace;
}

function isMutable({ source, binding }: Declared): boolean {
  return binding.references.some(({ node, isWrite }) => {
    if (isWrite || !'.['.includes(source.text[node.end] ?? ' ')) return isWrite;
    const member = wholePathFrom(source, node);
    const parent = source.parentOf(member)!;
    return writtenBy(parent) === member && !isAttachment(source, parent);
  });
}
