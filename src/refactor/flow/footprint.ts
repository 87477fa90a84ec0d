import { type File, insideOf } from '../../api/file.ts';
import { isFunction } from '../../api/nodes.ts';
import { firstSideEffect } from '../../names/effects.ts';
import { definitionOf, isVar, referencesNamed } from '../../names/scope.ts';
import { memoize } from '../../plan/memoize.ts';
import { isNode, type Node, walk } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import { contains } from '../../text/ranges.ts';
import { sourceOf } from '../parts/site.ts';
import { declarationBehind } from '../target-bindings.ts';
import { activationOf, ancestorsOf, isDeferred, isLoop, ownNodesIn } from './enclosing.ts';
import { mayRunBefore } from './initialization.ts';
import { jumpsOutOf } from './jumps.ts';
import { withoutWrappers } from './wrappers.ts';

/** What evaluating some code does and depends on. Each node is the first of its kind, to be shown in a refusal. */
export interface Footprint {
  /** A call, an assignment, a jump or the like. */
  effect: Node | undefined;
  /** A read of what any effect may change: a property, or a variable that another function assigns. */
  exposedRead: Node | undefined;
  /** Reads of variables that only their own function assigns, so that a call cannot change them. */
  reads: Map<Binding, Node>;
  writes: Map<Binding, Node>;
  /** Makes an object or a function, so that evaluating the code twice gives two. */
  creation: Node | undefined;
}

const STABLE_GLOBAL =
  /^(?:undefined|console|globalThis|window|document|process|require|parse(?:Int|Float)|is(?:NaN|Finite)|[A-Z]\w*)$/;
const CONSTANT_HOLDER = /^(?:Math|Number|Symbol)$/;
const PURE_FUNCTION =
  /^(?:Math\.(?!random)\w+|Number(?:\.\w+)?|String|Boolean|BigInt|parse(?:Int|Float)|is(?:NaN|Finite)|Array\.isArray|Object\.is|Symbol\.for)$/;
const PURE_MAKER = /^(?:Map|Set|WeakMap|WeakSet|Symbol|RegExp|(?:Type|Range)?Error)$/;

export function footprintOf(file: File, root: Node, isHarmless?: (effect: Node) => boolean): Footprint {
  const source = sourceOf(file);
  const print: Footprint = {
    effect:
      firstSideEffect(root, (node) => isPureCall(source, node) || !!isHarmless?.(node)) ??
      jumpsOutOf(source, [root])[0],
    exposedRead: undefined,
    reads: new Map(),
    writes: new Map(),
    creation: undefined,
  };
  walk(root, (node) => {
    if (creates(source, node)) print.creation ??= node;
    if (isDeferred(node) || node.type === 'TSTypeAnnotation') return false;
    if (isNode(node, 'Identifier', 'JSXIdentifier')) noteName(file, node, print);
    else if (node.type === 'MemberExpression' && !isConstantMember(source, node.object)) {
      print.exposedRead ??= node;
      if (!node.computed && activeGettersOf(source).has(source.textOf(node.property))) print.effect ??= node;
    } else if (readsContents(source, node)) print.exposedRead ??= node;
    return true;
  });
  return print;
}

/** Whether it gives the same whenever it is evaluated, up to the identity of what it makes. */
export function isTimeless({ effect, exposedRead, reads }: Footprint): boolean {
  return !effect && !exposedRead && reads.size === 0;
}

/** The parts of `a` and of `b` that forbid evaluating them in the other order, if any do. */
export function interference(a: Footprint, b: Footprint): [Node, Node] | undefined {
  if (a.effect && (b.effect ?? b.exposedRead)) return [a.effect, (b.effect ?? b.exposedRead)!];
  if (a.exposedRead && b.effect) return [a.exposedRead, b.effect];
  for (const [binding, read] of a.reads) if (b.writes.has(binding)) return [read, b.writes.get(binding)!];
  for (const [binding, read] of b.reads) if (a.writes.has(binding)) return [a.writes.get(binding)!, read];
  return undefined;
}

/** The places that give a variable another value than its first. A `var` may be declared again, or in a loop. */
export function reassignmentsOf(source: Source, binding: Binding): Node[] {
  const writes = binding.references.flatMap(({ isWrite, node }): Node[] => (isWrite ? [node] : []));
  if (!binding.has(BindingFlags.FunctionScopedVariable)) return writes;
  const isRepeated = (name: Node): boolean =>
    ancestorsOf(source, name).some((node) => isLoop(node) && contains(binding.scope.node, node));
  const again = binding.declarations.filter(
    (name, index) => definitionOf(source, name).type === 'VariableDeclarator' && (index > 0 || isRepeated(name)),
  );
  return [...writes, ...again];
}

function noteName(file: File, node: Node, print: Footprint): void {
  const { source, run } = insideOf(file);
  const reference = source.semantics.referenceOf(node);
  const binding = source.semantics.bindingOf(node);
  if (!reference || reference.isWrite) {
    if (binding && (reference || isVar(binding))) print.writes.set(binding, node);
    if (!reference) return;
  }
  if (reference.inTypePosition) return;
  if (!binding) {
    // `scrollY` changes; a global that is called, or that holds others, is taken not to.
    const isStable = STABLE_GLOBAL.test(reference.name) || /^(?:callee|object)$/.test(source.slotOf(node)!.key);
    if (!isStable || referencesNamed(source, reference.name).some((use) => use.isWrite && !use.binding))
      print.exposedRead ??= node;
  } else if (binding.has(BindingFlags.Import)) {
    const origin = declarationBehind(run, { source, binding });
    if (origin && reassignmentsOf(origin.source, origin.binding).length > 0) print.exposedRead ??= node;
  } else {
    const writes = reassignmentsOf(source, binding);
    if (isVar(binding) && mayRunBefore(source, node, binding)) writes.push(binding.declarations[0]!);
    if (writes.length === 0) return;
    const home = activationOf(source, binding.declarations[0]!);
    if ([node, ...writes].some((each) => activationOf(source, each) !== home)) print.exposedRead ??= node;
    if (!print.reads.has(binding)) print.reads.set(binding, node);
  }
}

/** The text of `Math.max` or `Map`, if that is a global's. */
function globalPath(source: Source, node: Node): string {
  const root = node.type === 'MemberExpression' ? node.object : node;
  return root.type === 'Identifier' && !source.semantics.bindingOf(root) ? source.textOf(node) : '';
}

function isPureCall(source: Source, node: Node): boolean {
  if (!isNode(node, 'CallExpression', 'NewExpression')) return false;
  const callee = globalPath(source, node.callee);
  if (PURE_FUNCTION.test(callee)) return node.type === 'CallExpression';
  return PURE_MAKER.test(callee) && node.arguments.every((each) => isNode(each, 'Literal', 'ArrayExpression'));
}

function creates(source: Source, node: Node): boolean {
  if (node.type === 'Literal') return 'regex' in node && !!node.regex;
  if (node.type === 'CallExpression') return PURE_MAKER.test(globalPath(source, node.callee));
  return (
    isFunction(node) ||
    isNode(node, 'ObjectExpression', 'ArrayExpression', 'ClassExpression', 'NewExpression', 'JSXElement', 'JSXFragment')
  );
}

function isConstantMember(source: Source, object: Node): boolean {
  if (object.type !== 'Identifier') return false;
  const binding = source.semantics.bindingOf(object);
  return binding ? binding.has(BindingFlags.RegularEnum | BindingFlags.ConstEnum) : CONSTANT_HOLDER.test(object.name);
}

/** `{ ...a }` and `key in a` look inside an object, and so does `${list}`. */
function readsContents(source: Source, node: Node): boolean {
  const isObject = (operand: Node): boolean => {
    const name = operand.type === 'Identifier' ? source.semantics.bindingOf(operand)?.declarations[0] : undefined;
    const declarator = name && source.parentOf(name);
    const value = declarator?.type === 'VariableDeclarator' && declarator.init;
    return !!value && isNode(withoutWrappers(value), 'ArrayExpression', 'ObjectExpression', 'NewExpression');
  };
  if (node.type === 'TemplateLiteral') return node.expressions.some(isObject);
  if (node.type === 'CallExpression') return node.arguments.some(isObject);
  if (node.type !== 'BinaryExpression') return isNode(node, 'SpreadElement', 'JSXSpreadAttribute', 'ObjectPattern');
  return node.operator === 'in' || (!/^[!=]==$/.test(node.operator) && [node.left, node.right].some(isObject));
}

/** The names of a file's getters that do more than read. Those of other files are not known. */
const activeGettersOf = memoize((source: Source): ReadonlySet<string> => {
  const names = new Set<string>();
  if (/\bget\s/.test(source.text)) {
    walk(source.program, (node) => {
      if (!isNode(node, 'Property', 'MethodDefinition') || node.kind !== 'get' || !isFunction(node.value)) return;
      if (node.value.body && firstSideEffect(node.value.body)) names.add(source.textOf(node.key));
    });
  }
  return names;
});

/** Whether evaluating it may throw though it has no effect, as `a.b` does. Such code must stay behind its guard. */
export function mayThrow(source: Source, node: Node): boolean {
  return ownNodesIn([node]).some(
    (inner) =>
      (inner.type === 'MemberExpression' && !isConstantMember(source, inner.object)) ||
      (inner.type === 'BinaryExpression' && inner.operator.startsWith('in')) ||
      (inner.type === 'Identifier' &&
        source.semantics.referenceOf(inner)?.binding === null &&
        inner.name !== 'undefined' &&
        !CONSTANT_HOLDER.test(inner.name)),
  );
}
