import { type FunctionNode, isFunction } from '../../api/nodes.ts';
import { definitionOf } from '../../names/scope.ts';
import type { Node } from '../../syntax/nodes.ts';
import { BindingFlags } from '../../syntax/semantics.ts';
import { reassignmentsOf } from '../flow/footprint.ts';
import { withoutWrappers, withWrappers } from '../flow/wrappers.ts';
import { annotationOf } from '../typing/evident-types.ts';
import { declaredHere, misuse, refuse, type Site, type Subject, subjectOf } from './site.ts';

export type Signature = Node & { params: readonly Node[] };

/** A function that has a name, or the constructor of a class. */
export interface Callable extends Subject {
  implementation: FunctionNode;
  /** Overloads, or the function type that is written on its variable. */
  declarations: Signature[];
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
      ? withoutWrappers(definition.init)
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
    source.parentOf(withWrappers(source, implementation)) === source.parentOf(implementation)
      ? undefined
      : withWrappers(source, implementation);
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
  const declarator = source.parentOf(withWrappers(source, named));
  const outer = declarator?.type === 'VariableDeclarator' && source.semantics.bindingOf(declarator.id);
  if (outer) return subjectOf(file, outer);
  return refuse(
    { file, node: named },
    'cannot-follow',
    'This function is used as a value, so its calls cannot be found.',
    declaredHere(subject),
  );
}

/** The uses of a function inside itself under the name of its expression. */
export function usesOfInnerName({ file, source }: Subject, implementation: FunctionNode): Site[] {
  const own =
    implementation.type === 'FunctionExpression' && implementation.id && source.semantics.bindingOf(implementation.id);
  return own ? own.references.map(({ node }) => ({ file, node })) : [];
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
