import { insideOf } from '../api/file.ts';
import { isFunction } from '../api/nodes.ts';
import type { Project } from '../api/project.ts';
import { freeReferences } from '../names/scope.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Node } from '../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../syntax/semantics.ts';
import { contains } from '../text/ranges.ts';
import { AlreadyDone } from './already-done.ts';
import { footprintOf, interference } from './flow/footprint.ts';
import {
  type Callable,
  callableOf,
  indexOfParameter,
  isOptional,
  listParameters,
  parametersOf,
  type Signature,
} from './parts/callable.ts';
import { allCallsOf, type Call, refuseSpreadUpTo } from './parts/calls.ts';
import { permuteComments } from './parts/item-comments.ts';
import { declaredHere, note, quote, refuse, type Site, subjectAt } from './parts/site.ts';
import type { ReorderParamsStep } from './step.ts';
import { Doubts } from './typing/doubts.ts';
import { dependsOnContext } from './typing/evident-types.ts';

/**
 * Puts the parameters of a function and of its overloads in a new order, and the arguments of each call with them.
 *
 * Two arguments, or two default values, change places only if neither can notice the other. A default value keeps
 * the parameters that it reads before it. All calls are known, and none has a spread among the places that change.
 */
export function reorderParams(project: Project, step: ReorderParamsStep): void {
  const callable = callableOf(subjectAt(project, step['reorder-params']));
  const { file, implementation } = callable;
  const order = readOrder(callable, step.order);
  const signatures = [implementation, ...callable.declarations];
  for (const signature of signatures) checkSignature(callable, signature, order);
  const doubts = new Doubts(project);
  const calls = allCallsOf(project, callable, doubts, step.force);
  if (calls.length > 0) for (const signature of signatures) doubtInference(callable, signature, order, doubts);
  for (const call of calls) {
    refuseSpreadUpTo(callable, call, order.length - 1);
    refuseInterference(call.file, call.arguments, order);
    const callback = call.arguments.slice(0, order.length).find((each) => isFunction(each) && dependsOnContext(each));
    if (callback && signatures.some((each) => 'typeParameters' in each && each.typeParameters)) {
      doubts.add(
        { file: call.file, node: callback },
        'type arguments are inferred from left to right',
        declaredHere(callable),
      );
    }
  }

  for (const signature of signatures) permute({ file, node: signature }, parametersOf(signature), order);
  for (const call of calls) permuteArguments(call, order);
  doubts.settle(step.force);
}

/** For each new place, the index of the parameter that goes there. It ends with the last place that changes. */
function readOrder(callable: Callable, given: readonly (string | number)[]): number[] {
  // A list of positions that has a 0 can only be counting from 0.
  const shift = Number(given.some((each) => String(each) === '0'));
  const named = given.map((each) => {
    const index = indexOfParameter(callable, /^\d+$/.test(String(each)) ? Number(each) + shift : each);
    if (index === undefined)
      throw new RegraftError(`${callable.label} has no parameter ${each}.`, listParameters(callable));
    return index;
  });
  if (new Set(named).size < named.length)
    throw new RegraftError('The new order has a parameter twice.', listParameters(callable));
  const order = [...new Set([...named, ...parametersOf(callable.implementation).keys()])];
  const length = order.findLastIndex((from, to) => from !== to) + 1;
  if (length === 0) throw new AlreadyDone(`The parameters of ${callable.label} are in this order already.`);
  return order.slice(0, length);
}

/** The pairs of items that change their order, each as it stands now. */
function overtakings<Item>(items: readonly Item[], order: readonly number[]): [Item, Item][] {
  return order.flatMap((later, to) =>
    order
      .slice(to + 1)
      .flatMap((earlier): [Item, Item][] =>
        earlier < later && later < items.length ? [[items[earlier]!, items[later]!]] : [],
      ),
  );
}

function checkSignature(callable: Callable, signature: Signature, order: readonly number[]): void {
  const { file, source } = callable;
  const parameters = parametersOf(signature);
  const rest = parameters.slice(0, order.length).find(({ type }) => type === 'RestElement');
  if (rest) refuse({ file, node: rest }, 'cannot-follow', 'A rest parameter must stay last.', declaredHere(callable));
  if (parameters.length < order.length) {
    refuse(
      { file, node: signature },
      'cannot-follow',
      'This signature lacks a parameter that would move.',
      declaredHere(callable),
    );
  }
  for (const [first, second] of overtakings(parameters, order)) {
    const use = freeReferences(source, second).find(
      ({ binding }) => binding && contains(first, binding.declarations[0]!),
    );
    if (use) {
      const other = note({ file, node: first }, 'it would come later');
      refuse({ file, node: use.node }, 'capture', `This would read \`${use.name}\` before it is set.`, other);
    }
    if (isOptional(second) && !isOptional(first) && first.type !== 'AssignmentPattern') {
      const other = note({ file, node: first }, 'this one is required');
      refuse(
        { file, node: second },
        'cannot-follow',
        'An optional parameter cannot come before a required one.',
        other,
      );
    }
  }
  // A plain name is only bound; a default value or a destructuring is evaluated.
  refuseInterference(
    file,
    parameters.map((each) =>
      each.type === 'AssignmentPattern' && each.left.type === 'Identifier' ? each.right : each,
    ),
    order,
  );
}

/** Of two arguments that offer a type for one type parameter, the first may win. */
function doubtInference(callable: Callable, signature: Signature, order: readonly number[], doubts: Doubts): void {
  const { file, source } = callable;
  const genericsIn = (parameter: Node): Binding[] =>
    freeReferences(source, parameter).flatMap(({ binding }) =>
      binding?.has(BindingFlags.TypeParameter) ? binding : [],
    );
  for (const [first, second] of overtakings(parametersOf(signature), order)) {
    const shared = genericsIn(first).find((each) => genericsIn(second).includes(each));
    if (shared)
      doubts.add(
        { file, node: second },
        `\`${shared.name}\` would be inferred from this first`,
        note({ file, node: first }, 'now this comes first'),
      );
  }
}

function refuseInterference(file: Site['file'], nodes: readonly Node[], order: readonly number[]): void {
  const footprints = nodes.slice(0, order.length).map((node) => footprintOf(file, node));
  for (const pair of overtakings(footprints, order)) {
    const [first, second] = interference(...pair)?.map((node) => ({ file, node })) ?? [];
    if (!first || !second) continue;
    const message = `${quote(second)} would be evaluated before ${quote(first)}, and one may affect the other.`;
    refuse(second, 'side-effect', message, note(first, 'this comes first now'), 'Extract the first to a constant.');
  }
}

/** Each item is replaced in its place, so that a list keeps its layout. */
function permute({ file, node }: Site, items: readonly Node[], order: readonly number[]): void {
  insideOf(file).alwaysEdit((editor) => {
    const swap = (): void => {
      for (const [to, from] of order.entries()) if (from !== to) editor.replace(items[to]!, items[from]!);
      permuteComments(editor, items, order);
    };
    editor.tagged(`order at ${node.start}-${node.end}`, swap, node);
  });
}

function permuteArguments(call: Call, order: readonly number[]): void {
  const { file, arguments: given } = call;
  if (given.length >= order.length) return permute(call, given, order);
  const needed = order.slice(0, order.findLastIndex((from) => from < given.length) + 1);
  if (needed.every((from, to) => from === to)) return;
  file.replace(
    given,
    needed.map((from) => given[from] ?? 'undefined'),
  );
}
