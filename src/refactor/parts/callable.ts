import type { Code } from '../../api/code.ts';
import { type FunctionNode, isFunction } from '../../api/nodes.ts';
import type { Project } from '../../api/project.ts';
import { definitionOf } from '../../names/scope.ts';
import { isNode, type Node, type NodeOfType } from '../../syntax/nodes.ts';
import { BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import { bare, receiverUsesIn, wrapped } from '../flow/enclosing.ts';
import { reassignmentsOf } from '../flow/footprint.ts';
import type { Doubts } from '../typing/doubts.ts';
import { annotationOf } from '../typing/evident-types.ts';
import { allUsesOf, refuseBlindSpots } from './all-uses.ts';
import { declaredHere, misuse, note, refuse, type Site, sourceOf, type Subject, subjectOf } from './site.ts';

export type Signature = Node & { params: readonly Node[] };

/** A function that has a name, or the constructor of a class. */
export interface Callable extends Subject {
  implementation: FunctionNode;
  /** Overloads, or the function type that is written on its variable. */
  declarations: Signature[];
}

export interface Call extends Site<NodeOfType<'CallExpression' | 'NewExpression'>> {
  /** The arguments are the items of this list from `offset` on: `f.call(self, a)` has one before them. */
  list: NodeOfType<'CallExpression' | 'NewExpression' | 'ArrayExpression'>;
  offset: number;
  arguments: Node[];
}

/** The parameters of a function, without TypeScript's `this`. */
export function parametersOf({ params }: Signature): Node[] {
  return params.filter((param) => param.type !== 'Identifier' || param.name !== 'this');
}

/** Nothing for a destructuring. */
export function nameOfParameter(parameter: Node): string | undefined {
  if (parameter.type === 'TSParameterProperty') return nameOfParameter(parameter.parameter);
  const target =
    parameter.type === 'AssignmentPattern'
      ? parameter.left
      : parameter.type === 'RestElement'
        ? parameter.argument
        : parameter;
  return target.type === 'Identifier' ? target.name : undefined;
}

export function isOptional(parameter: Node): boolean {
  if (parameter.type === 'TSParameterProperty') return isOptional(parameter.parameter);
  return 'optional' in parameter && parameter.optional === true;
}

/** The function that a binding is declared as, or is first set to. */
export function functionOf({ source, binding }: Subject): FunctionNode | undefined {
  if (binding.has(BindingFlags.Parameter)) return undefined;
  const values = binding.declarations.map((name) => {
    const definition = definitionOf(source, name);
    return definition.type === 'VariableDeclarator' && definition.id === name && definition.init
      ? bare(definition.init)
      : definition;
  });
  return values.findLast(isFunction);
}

/** Refuses a function whose name may come to mean another, or whose parameters are also declared out of reach. */
export function callableOf(given: Subject): Callable {
  const subject = outerNameOf(given);
  const { file, source, binding, label } = subject;
  const definitions = binding.declarations.map((name) => definitionOf(source, name));
  const constructors = definitions.flatMap((definition) =>
    definition.type === 'ClassDeclaration'
      ? definition.body.body.flatMap((member) =>
          member.type === 'MethodDefinition' && member.kind === 'constructor' ? member.value : [],
        )
      : [],
  );
  const implementation = functionOf(subject) ?? constructors.find((each) => each.type === 'FunctionExpression');
  if (!implementation) {
    const hint = 'The target is a function with a body, a variable that is set to one, or a class with a constructor.';
    throw misuse(subject, `${label} is not a function that is written here.`, hint);
  }
  const [again] = [
    ...reassignmentsOf(source, binding),
    ...definitions.filter((each) => isFunction(each) && each !== implementation),
  ];
  if (again)
    refuse({ file, node: again }, 'cannot-follow', `${label} is given another value here.`, declaredHere(subject));

  const declarations: Signature[] = [
    ...definitions.filter((each) => each.type === 'TSDeclareFunction'),
    ...constructors.filter((each) => each !== implementation),
  ];
  const annotation = annotationOf(subject.node);
  if (annotation?.type === 'TSFunctionType') declarations.push(annotation);
  const outer =
    source.parentOf(wrapped(source, implementation)) === source.parentOf(implementation)
      ? undefined
      : wrapped(source, implementation);
  const foreign =
    annotation && annotation.type !== 'TSFunctionType'
      ? annotation
      : outer?.type !== 'ParenthesizedExpression' && outer;
  if (foreign) {
    const message = `The parameters of ${label} are also laid down by a type, which others may share.`;
    refuse({ file, node: foreign }, 'cannot-follow', message, declaredHere(subject));
  }
  return { ...subject, implementation, declarations };
}

/** For the `g` of `const f = function g() {}`, it is `f`. */
function outerNameOf(subject: Subject): Subject {
  const { file, source, node } = subject;
  const named = source.parentOf(node)!;
  if (named.type !== 'FunctionExpression' || named.id !== node) return subject;
  const declarator = source.parentOf(wrapped(source, named));
  const outer = declarator?.type === 'VariableDeclarator' && source.semantics.bindingOf(declarator.id);
  if (outer) return subjectOf(file, outer);
  return refuse(
    { file, node: named },
    'cannot-follow',
    'This function is used as a value, so its calls cannot be found.',
    declaredHere(subject),
  );
}

/** The call that a use of a function is the callee of, directly or by `call` or `apply`. */
export function callAt({ file, node }: Site): Call | undefined {
  const source = sourceOf(file);
  let callee = wrapped(source, node);
  const sequence = source.parentOf(callee);
  if (sequence?.type === 'SequenceExpression' && sequence.expressions.at(-1) === callee)
    callee = wrapped(source, sequence);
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

/** The `name` of `node.name`. */
export function memberTaken(source: Source, node: Node): string | undefined {
  const { parent, key } = source.slotOf(node)!;
  return key === 'object' && parent.type === 'MemberExpression' && !parent.computed
    ? source.textOf(parent.property)
    : undefined;
}

export function isInType({ file, node }: Site): boolean {
  return /^TS(?:TypeQuery|TypeReference|QualifiedName|ImportType|ClassImplements|InterfaceHeritage)$/.test(
    file.parent(node)!.type,
  );
}

/** The uses of a function inside itself under the name of its expression. */
export function usesOfInnerName({ file, source }: Subject, implementation: FunctionNode): Site[] {
  const own =
    implementation.type === 'FunctionExpression' && implementation.id && source.semantics.bindingOf(implementation.id);
  return own ? own.references.map(({ node }) => ({ file, node })) : [];
}

export function refuseArgumentsObject(subject: Subject, implementation: FunctionNode): void {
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

/** Every call of a function whose parameters are to change. Any other way to reach them is a refusal. */
export function allCallsOf(project: Project, callable: Callable, doubts: Doubts, force: boolean | undefined): Call[] {
  const { file, source, binding, implementation, label } = callable;
  refuseArgumentsObject(callable, implementation);
  const { uses, blindSpots } = allUsesOf(project, callable);
  const isClass = binding.has(BindingFlags.Class);
  for (const node of isClass ? file.find('NewExpression', { within: source.parentOf(callable.node)! }) : []) {
    if (/^(?:this|new\.target)\b/.test(file.text(bare(node.callee))))
      blindSpots.push({ file, range: node, reason: 'this may construct it' });
  }
  refuseBlindSpots(callable, blindSpots, force);
  return [...uses, ...usesOfInnerName(callable, implementation)].flatMap((use) => {
    const call = callAt(use);
    if (call) return call;
    const parent = use.file.parent(use.node)!;
    if (parent.type === 'TSTypeQuery')
      doubts.add(use, `this type follows the parameters of ${label}`, declaredHere(callable));
    const member = memberTaken(sourceOf(use.file), wrapped(sourceOf(use.file), use.node));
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

/** The index of a parameter that is given by its name, or by its position from 1. */
export function indexOfParameter({ implementation }: Callable, which: string | number): number | undefined {
  const parameters = parametersOf(implementation);
  const index = /^\d+$/.test(String(which))
    ? Number(which) - 1
    : parameters.findIndex((each) => nameOfParameter(each) === which);
  return parameters[index] && index;
}

export function listParameters({ file, implementation, label }: Callable): string {
  const names = parametersOf(implementation).map(
    (each, index) => `${index + 1} ${nameOfParameter(each) ?? file.text(each)}`,
  );
  return names.length === 0 ? `${label} has no parameters.` : `The parameters of ${label} are: ${names.join(', ')}.`;
}
