import type { Code } from '../../api/code.ts';
import type { FunctionNode } from '../../api/nodes.ts';
import type { Project } from '../../api/project.ts';
import { isNode, type Node, type NodeOfType } from '../../syntax/nodes.ts';
import { BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import { receiverUsesIn } from '../flow/receivers.ts';
import { withoutWrappers, withWrappers } from '../flow/wrappers.ts';
import type { Doubts } from '../typing/doubts.ts';
import { allUsesOf } from './all-uses.ts';
import { refuseBlindSpots } from './blind-spots.ts';
import { type Callable, parametersOf, usesOfInnerName } from './callable.ts';
import { declaredHere, note, refuse, type Site, sourceOf, type Subject } from './site.ts';

export interface Call extends Site<NodeOfType<'CallExpression' | 'NewExpression'>> {
  /** The arguments are the items of this list from `offset` on: `f.call(self, a)` has one before them. */
  list: NodeOfType<'CallExpression' | 'NewExpression' | 'ArrayExpression'>;
  offset: number;
  arguments: Node[];
}

/** The `name` of `node.name`. */
export function memberTaken(source: Source, node: Node): string | undefined {
  const { parent, key } = source.slotOf(node)!;
  return key === 'object' && parent.type === 'MemberExpression' && !parent.computed
    ? source.textOf(parent.property)
    : undefined;
}

/** The call that a use of a function is the callee of, directly or by `call` or `apply`. */
export function callAt({ file, node }: Site): Call | undefined {
  const source = sourceOf(file);
  let callee = withWrappers(source, node);
  const sequence = source.parentOf(callee);
  if (sequence?.type === 'SequenceExpression' && sequence.expressions.at(-1) === callee)
    callee = withWrappers(source, sequence);
  const method = memberTaken(source, callee);
  const { parent: call, key } = source.slotOf(
    method === 'call' || method === 'apply' ? source.parentOf(callee)! : callee,
  )!;
  if (key !== 'callee' || !isNode(call, 'CallExpression', 'NewExpression')) return undefined;
  if (method === undefined) return { file, node: call, list: call, offset: 0, arguments: call.arguments };
  const [receiver, list] = call.arguments;
  if (!receiver || receiver.type === 'SpreadElement') return undefined;
  if (method === 'call') return { file, node: call, list: call, offset: 1, arguments: call.arguments.slice(1) };
  if (list?.type !== 'ArrayExpression' || list.elements.includes(null)) return undefined;
  return { file, node: call, list, offset: 0, arguments: list.elements as Node[] };
}

export function isInType({ file, node }: Site): boolean {
  return /^TS(?:TypeQuery|TypeReference|QualifiedName|ImportType|ClassImplements|InterfaceHeritage)$/.test(
    file.parent(node)!.type,
  );
}

/** Every call of a function whose parameters are to change. Any other way to reach them is a refusal. */
export function allCallsOf(project: Project, callable: Callable, doubts: Doubts, force: boolean | undefined): Call[] {
  const { file, source, binding, implementation, label } = callable;
  refuseArgumentsObject(callable, implementation);
  const { uses, blindSpots } = allUsesOf(project, callable);
  const isClass = binding.has(BindingFlags.Class);
  for (const node of isClass ? file.find('NewExpression', { within: source.parentOf(callable.node)! }) : []) {
    if (/^(?:this|new\.target)\b/.test(file.text(withoutWrappers(node.callee))))
      blindSpots.push({ file, range: node, reason: 'this may construct it' });
  }
  refuseBlindSpots(callable, blindSpots, force);
  return [...uses, ...usesOfInnerName(callable, implementation)].flatMap((use) => {
    const call = callAt(use);
    if (call) return call;
    const parent = use.file.parent(use.node)!;
    if (parent.type === 'TSTypeQuery')
      doubts.add(use, `this type follows the parameters of ${label}`, declaredHere(callable));
    const member = memberTaken(sourceOf(use.file), withWrappers(sourceOf(use.file), use.node));
    const isHarmless =
      isInType(use) ||
      (member !== undefined && !/^(?:call|apply|bind|length)$/.test(member)) ||
      ('operator' in parent && /^(?:typeof|instanceof|[!=]==?)$/.test(parent.operator));
    if (isHarmless || force) return [];
    const hint = `Wrap it, as in \`(x) => ${binding.name}(x)\`, or use --force and update this place yourself.`;
    return refuse(
      use,
      'cannot-follow',
      `${label} is used as a value here, so not all its calls can be found.`,
      declaredHere(callable),
      hint,
    );
  });
}

/** Refuses a call in which a spread hides which argument is at `index`. */
export function refuseSpreadUpTo(callable: Callable, { file, arguments: given }: Call, index: number): void {
  const node = given.slice(0, index + 1).find(({ type }) => type === 'SpreadElement');
  if (!node) return;
  const other = note(
    { file: callable.file, node: parametersOf(callable.implementation)[index] ?? callable.node },
    'the place that changes',
  );
  refuse({ file, node }, 'cannot-follow', 'This spread hides which argument goes to which parameter.', other);
}

/** Puts arguments into a call before the one at `index`, or after the last. */
export function insertArguments({ file, list, offset }: Call, index: number, code: readonly Code[]): void {
  if (list.type === 'ArrayExpression') file.insertInto(list, 'elements', code, index);
  else file.insertInto(list, 'arguments', code, offset + index);
}

function refuseArgumentsObject(subject: Subject, implementation: FunctionNode): void {
  const { file, source, label } = subject;
  if (implementation.type === 'ArrowFunctionExpression') return;
  const node = receiverUsesIn(source, [...implementation.params, implementation.body!]).find(
    ({ type }) => type === 'Identifier',
  );
  if (node)
    refuse(
      { file, node },
      'cannot-follow',
      `\`arguments\` would show the change in what ${label} is given.`,
      declaredHere(subject),
    );
}
