import type { Project } from '../api/project.ts';
import { attachedComments } from '../edit/attached-comments.ts';
import { bindingsIn, definitionOf, freeReferences } from '../names/scope.ts';
import { groupBy } from '../plan/group-by.ts';
import { isNode, type Node, walk } from '../syntax/nodes.ts';
import { BindingFlags } from '../syntax/semantics.ts';
import { contains } from '../text/ranges.ts';
import { AlreadyDone } from './already-done.ts';
import { listedStatementOf } from './flow/enclosing.ts';
import { footprintOf } from './flow/footprint.ts';
import { withWrappers } from './flow/wrappers.ts';
import { evalsIn, refuseBlindSpots } from './parts/blind-spots.ts';
import {
  type Callable,
  callableOf,
  indexOfParameter,
  listParameters,
  nameOfParameter,
  parametersOf,
  type Signature,
} from './parts/callable.ts';
import { allCallsOf, refuseSpreadUpTo } from './parts/calls.ts';
import { tidyLeftovers } from './parts/leftovers.ts';
import {
  declaredHere,
  misuse,
  note,
  quote,
  refuse,
  type Site,
  type Subject,
  subjectAt,
  subjectOf,
  subjectUnlessGone,
} from './parts/site.ts';
import type { RemoveParamStep } from './step.ts';
import { Doubts } from './typing/doubts.ts';

/**
 * Takes a parameter from a function and its overloads, and the argument for it from each call.
 *
 * Nothing uses the parameter, `arguments` included. Neither its default value nor any argument for it has a side
 * effect. All calls are known, and no spread hides which argument is meant.
 */
export function removeParam(project: Project, step: RemoveParamStep): void {
  const { callable, index } = findParameter(project, step);
  const { file, implementation } = callable;
  const parameter = { file, node: parametersOf(implementation)[index]! };
  const isRest = parameter.node.type === 'RestElement';
  const signatures = [implementation, ...callable.declarations];
  const partOf = (list: readonly Node[]): Node[] => list.slice(index, isRest ? undefined : index + 1);
  for (const signature of signatures) {
    for (const node of partOf(parametersOf(signature))) refuseIfUsed(callable, signature, node);
    const rest = parametersOf(signature)
      .slice(0, index + 1)
      .find(({ type }) => type === 'RestElement');
    if (rest && !isRest)
      refuse(
        { file, node: rest },
        'cannot-follow',
        'This signature does not name the parameter.',
        note(parameter, 'the parameter'),
      );
  }
  refuseBlindSpots(
    callable,
    evalsIn(file, implementation).map((range) => ({ file, range, reason: '`eval` can see its parameters' })),
    step.force,
  );
  refuseEffect(parameter, parameter);
  const doubts = new Doubts(project);
  const calls = allCallsOf(project, callable, doubts, step.force);
  for (const call of calls) refuseSpreadUpTo(callable, call, isRest ? index - 1 : index);
  const dropped = calls.flatMap((call) => partOf(call.arguments).map((node) => ({ file: call.file, node })));
  for (const argument of dropped) refuseEffect(argument, parameter);

  const declared = signatures.flatMap((signature) => partOf(parametersOf(signature)).map((node) => ({ file, node })));
  const isGeneric = declared.some(({ node }) =>
    freeReferences(callable.source, node).some(({ binding }) => binding?.has(BindingFlags.TypeParameter)),
  );
  if (isGeneric || callable.declarations.length > 1) {
    doubts.add(parameter, `${quote(parameter)} helps to choose the types of a call`, declaredHere(callable));
  }
  for (const [client, sites] of groupBy([...declared, ...dropped], (site) => site.file)) {
    // A call may stand in a function that is itself an argument that goes.
    const gone: Node[] = [];
    for (const { node } of sites.toSorted((a, b) => a.node.start - b.node.start)) {
      if (gone.length === 0 || !contains(gone.at(-1)!, node)) gone.push(node);
    }
    for (const node of gone) client.remove(node, { withComments: true });
    tidyLeftovers(project, client, gone, doubts, new Set(bindingsIn(callable.source, parameter.node)));
  }
  for (const signature of signatures) removeDocumentation(callable, signature, parametersOf(signature)[index]);
  doubts.settle(step.force);
}

function findParameter(
  project: Project,
  { 'remove-param': target, name }: RemoveParamStep,
): { callable: Callable; index: number } {
  const subject = (name === undefined ? subjectUnlessGone : subjectAt)(project, target);
  if (name === undefined && subject.binding.has(BindingFlags.Parameter)) return ownerOf(subject);
  const callable = callableOf(subject);
  if (name === undefined) throw misuse(subject, 'say which parameter is to go.', listParameters(callable));
  const index = indexOfParameter(callable, name);
  if (index === undefined)
    throw new AlreadyDone(`${callable.label} has no parameter ${name}.`, listParameters(callable));
  return { callable, index };
}

function ownerOf(subject: Subject): { callable: Callable; index: number } {
  const { file, source, node } = subject;
  const parameter = definitionOf(source, node);
  const owner = source.parentOf(parameter)!;
  if (nameOfParameter(parameter) === undefined) {
    throw misuse(
      subject,
      `${subject.label} is only a part of a parameter.`,
      '`delete` removes one name from a destructuring.',
    );
  }
  const holder = source.parentOf(withWrappers(source, owner))!;
  const isConstructor = holder.type === 'MethodDefinition' && holder.kind === 'constructor';
  const named = isConstructor
    ? source.parentOf(source.parentOf(holder)!)!
    : holder.type === 'VariableDeclarator'
      ? holder
      : owner;
  const binding = 'id' in named && named.id && source.semantics.bindingOf(named.id);
  if (!binding || !('params' in owner)) {
    const message = 'This function is a method or a value, so its calls cannot be found.';
    refuse({ file, node: owner }, 'cannot-follow', message, declaredHere(subject));
  }
  return { callable: callableOf(subjectOf(file, binding)), index: parametersOf(owner as Signature).indexOf(parameter) };
}

function refuseIfUsed({ file, source }: Callable, signature: Signature, parameter: Node): void {
  const site = { file, node: parameter };
  const here = note(site, 'the parameter');
  if (parameter.type === 'TSParameterProperty') {
    refuse(site, 'cannot-follow', 'This parameter is also a property, whose uses cannot be found.', here);
  }
  const uses = bindingsIn(source, parameter).flatMap(({ references, declarations }) => [
    ...references.map(({ node }) => node),
    ...declarations,
  ]);
  if ('returnType' in signature && signature.returnType) {
    walk(signature.returnType, (node) => {
      if (isNode(node, 'TSTypePredicate') && source.textOf(node.parameterName) === nameOfParameter(parameter))
        uses.push(node);
    });
  }
  const node = uses.find((each) => !contains(parameter, each));
  if (node) refuse({ file, node }, 'still-used', `${quote({ file, node })} is still used here.`, here);
}

function refuseEffect({ file, node }: Site, parameter: Site): void {
  // Taking apart an argument that nobody needs is no effect to keep.
  const evaluated = node.type === 'ArrayPattern' ? [] : [node.type === 'SpreadElement' ? node.argument : node];
  const [effect] = evaluated.flatMap((each) => footprintOf(file, each).effect ?? []);
  if (!effect) return;
  const site = { file, node: effect };
  const hint = 'Move it to a statement of its own first.';
  refuse(
    site,
    'side-effect',
    `${quote(site)} may have a side effect, which would be lost.`,
    note(parameter, 'the parameter'),
    hint,
  );
}

/** Takes out the `@param` line of a parameter, with the lines that continue it. */
function removeDocumentation({ file, source }: Callable, signature: Signature, parameter: Node | undefined): void {
  const name = parameter && nameOfParameter(parameter)?.replaceAll('$', '\\$');
  if (!name) return;
  const holder = source.parentOf(signature)!;
  const documented = holder.type === 'MethodDefinition' ? holder : listedStatementOf(source, signature);
  const comment = attachedComments(source, documented).leading.at(-1);
  const tag = String.raw`^[ \t]*\*[ \t]*@param[ \t]+(?:\{.*\}[ \t]*)?\[?${name}(?![\w$])(?:(?!\*/).)*\r?\n(?:[ \t]*\*[ \t]+[^@\s](?:(?!\*/).)*\r?\n)*`;
  for (const { 0: text, index } of comment ? source.textOf(comment).matchAll(new RegExp(tag, 'gm')) : []) {
    file.replaceText({ start: comment!.start + index, end: comment!.start + index + text.length }, '');
  }
}
