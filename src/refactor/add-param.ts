import type { Code } from '../api/code.ts';
import type { Project } from '../api/project.ts';
import { freeReferences, lookupAt, referencesNamed } from '../names/scope.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Binding } from '../syntax/semantics.ts';
import { contains } from '../text/ranges.ts';
import { AlreadyDone } from './already-done.ts';
import { mayRunBefore } from './flow/initialization.ts';
import {
  type Callable,
  callableOf,
  isOptional,
  listParameters,
  nameOfParameter,
  parametersOf,
} from './parts/callable.ts';
import { allCallsOf, type Call, insertArguments, refuseSpreadUpTo } from './parts/calls.ts';
import { refuseCapture, spellElsewhere, type Substitutions, withSubstitutions } from './parts/carried-code.ts';
import { declaredHere, isCommand, misuse, note, refuse, sourceOf, subjectAt } from './parts/site.ts';
import {
  parseExpression,
  parseParameter,
  refuseConflicts,
  refuseInvalidName,
  type TypedCode,
} from './parts/user-input.ts';
import type { AddParamStep } from './step.ts';
import { Doubts } from './typing/doubts.ts';
import { annotationOf, typeOfExpression } from './typing/evident-types.ts';
import { needsAnnotations } from './typing/parameter-types.ts';

interface NewParameter {
  name: string;
  type: string | undefined;
  fallback: string | undefined;
  isOptional: boolean;
}

/**
 * Gives a function one more parameter, and each call the argument for it. A recursive call hands the parameter on.
 *
 * The name is free in the function. All calls are known, and no spread hides the place of the new argument. The
 * function does not read `arguments`. The names in the value mean at each call what they mean next to the function.
 */
export function addParam(project: Project, step: AddParamStep): void {
  const callable = callableOf(subjectAt(project, step['add-param']));
  const { file, source, implementation, label } = callable;
  const value = step.value === undefined ? undefined : parseExpression(file, step.value);
  const parameter = readParameter(project, callable, step, value);
  const { name } = parameter;
  if (!isCommand(project) && parametersOf(implementation).some((each) => nameOfParameter(each) === name)) {
    throw new AlreadyDone(`${label} has a parameter \`${name}\`.`);
  }
  refuseConflicts(project, callable, source.semantics.scopeOf(implementation), name, []);
  const index = placeFor(callable, parameter, step.position);
  if (parameter.fallback !== undefined) checkFallback(callable, parameter.fallback, index);
  const doubts = new Doubts(project);
  const calls = allCallsOf(project, callable, doubts, step.force);
  for (const call of calls) if (index > 0) refuseSpreadUpTo(callable, call, index - 1);
  if (!value && !parameter.isOptional && file.isTypeScript && calls[0]) {
    throw misuse(calls[0], `this call needs a value for \`${name}\`.`, 'Give one, or a default value.');
  }

  file.addParameter(implementation, spell(parameter, false), index);
  for (const declaration of callable.declarations) {
    const isRequired = parametersOf(declaration)
      .slice(index)
      .some((each) => !isOptional(each) && each.type !== 'RestElement');
    file.addParameter(declaration, spell(parameter, true, isRequired), index);
  }
  const mustBeGiven = file.isTypeScript && parametersOf(implementation).slice(index).some(isRequired);
  for (const call of calls) {
    const isRecursive = call.file === file && contains(implementation.body!, call.node);
    const handsOn = isRecursive && !isHidden(callable, call, name);
    if (!handsOn && !value && call.arguments.length <= index && !mustBeGiven) continue;
    const padding = Array.from({ length: index - call.arguments.length }, () => 'undefined');
    const argument = handsOn ? name : value ? valueAt(project, callable, value, call, calls) : 'undefined';
    insertArguments(call, Math.min(index, call.arguments.length), [...padding, argument]);
  }
  if (value && calls[0] && !step.force) refuseUnknownWord(callable, value, calls[0]);
  doubts.settle(step.force);
}

/** A shell takes the quotes from `'EUR'`, and what is left would throw at each call. */
function refuseUnknownWord({ source, implementation }: Callable, { node }: TypedCode, call: Call): void {
  if (node.type !== 'Identifier' || node.name in globalThis || /^(?:window|document|self|arguments)$/.test(node.name))
    return;
  const client = sourceOf(call.file);
  if (lookupAt(source, implementation, node.name) || lookupAt(client, call.node, node.name)) return;
  if (referencesNamed(client, node.name).some(({ binding }) => !binding)) return;
  const hint = `For a string, write "'${node.name}'". If it is a global, use --force.`;
  throw misuse(call, `nothing is called \`${node.name}\` here.`, hint);
}

function isRequired(parameter: Node): boolean {
  return !isOptional(parameter) && parameter.type !== 'AssignmentPattern' && parameter.type !== 'RestElement';
}

function isHidden({ source, implementation }: Callable, call: Call, name: string): boolean {
  const found = lookupAt(source, call.node, name);
  return !!found && contains(implementation, found.declarations[0]!);
}

function readParameter(
  project: Project,
  callable: Callable,
  step: AddParamStep,
  value: TypedCode | undefined,
): NewParameter {
  const { file } = callable;
  const name = /^[^?:=]*/.exec(step.name)![0].trim();
  refuseInvalidName(callable, name);
  if (step.type !== undefined && !file.isTypeScript) throw misuse(callable, 'JavaScript has no type annotations.');
  const { source, node } = parseParameter(file, step.name);
  const annotation = annotationOf(node);
  const fallback = step.default ?? (node.type === 'AssignmentPattern' ? source.textOf(node.right) : undefined);
  const sample = fallback === undefined ? value : parseExpression(file, fallback);
  const needsType = file.isTypeScript && (fallback === undefined || callable.declarations.length > 0);
  const evident = needsType && sample ? typeOfExpression(sample.source, sample.node)?.text : undefined;
  const type = step.type ?? (annotation && source.textOf(annotation)) ?? evident;
  if (type !== undefined) parseParameter(file, `${name}: ${type}`);
  else if (needsType && needsAnnotations(project, file))
    throw misuse(
      callable,
      `\`${name}\` needs a type.`,
      `Give one with --type. A string needs quotes of its own, as in "'text'".`,
    );
  return { name, type, fallback, isOptional: isOptional(node) || fallback !== undefined };
}

function spell(
  { name, type, fallback, isOptional: mayBeLeftOut }: NewParameter,
  isSignature: boolean,
  isFollowed = false,
): string {
  const annotation = type === undefined ? '' : `: ${type}`;
  if (fallback !== undefined && !isSignature) return `${name}${annotation} = ${fallback}`;
  if (!mayBeLeftOut) return name + annotation;
  return isFollowed ? `${name}${annotation}${annotation && ' | undefined'}` : `${name}?${annotation}`;
}

/** By default it comes last, but before a rest parameter, and if it is required, before those marked with `?`. */
function placeFor(callable: Callable, parameter: NewParameter, position: number | undefined): number {
  const { file, implementation, declarations } = callable;
  const limitOf = (parameters: readonly Node[]): number => {
    const first = parameters.findIndex(
      (each) => each.type === 'RestElement' || (!parameter.isOptional && isOptional(each)),
    );
    return first === -1 ? parameters.length : first;
  };
  const parameters = parametersOf(implementation);
  const index = position === undefined ? limitOf(parameters) : position - 1;
  if (index < 0 || index > limitOf(parameters)) {
    throw new RegraftError(
      `\`${parameter.name}\` can have a position from 1 to ${limitOf(parameters) + 1}.`,
      listParameters(callable),
    );
  }
  if (parameter.isOptional && parameter.fallback === undefined && parameters.slice(index).some(isRequired)) {
    throw misuse(callable, 'an optional parameter cannot come before a required one.', listParameters(callable));
  }
  const node = declarations.find((each) => limitOf(parametersOf(each)) < index);
  if (node) {
    const hint = `Give a position that all signatures have, such as ${Math.min(...declarations.map((each) => limitOf(parametersOf(each)))) + 1}.`;
    refuse(
      { file, node },
      'cannot-follow',
      `This signature has no place for a parameter at position ${index + 1}.`,
      declaredHere(callable),
      hint,
    );
  }
  return index;
}

function checkFallback(callable: Callable, text: string, index: number): void {
  const { file, source, implementation } = callable;
  const { body } = implementation;
  const directive =
    body?.type === 'BlockStatement' && body.body.find((each) => 'directive' in each && each.directive === 'use strict');
  if (directive) {
    refuse(
      { file, node: directive },
      'cannot-follow',
      'A function with this directive cannot have default values.',
      declaredHere(callable),
    );
  }
  const fallback = parseExpression(file, text);
  for (const { name } of freeReferences(fallback.source, fallback.node)) {
    const node = source.semantics.scopeOf(implementation).find(name)?.declarations[0];
    if (
      node &&
      parametersOf(implementation)
        .slice(index)
        .some((each) => contains(each, node))
    ) {
      refuse(
        { file, node },
        'capture',
        `The default value would read \`${name}\` before it is set.`,
        declaredHere(callable),
      );
    }
  }
}

/** A name that is unknown next to the function is taken as each call has it, provided that all have it, or none. */
function valueAt(project: Project, callable: Callable, value: TypedCode, call: Call, calls: readonly Call[]): Code {
  const { file, source, implementation } = callable;
  const substitutions: Substitutions = new Map();
  const boundAt = (site: Call, name: string): Binding | undefined => lookupAt(sourceOf(site.file), site.node, name);
  for (const { name, node, space, inTypePosition } of freeReferences(value.source, value.node)) {
    const binding = lookupAt(source, implementation, name, space);
    if (binding && call.file !== file)
      substitutions.set(node, spellElsewhere(project, file, binding, call, inTypePosition));
    else if (binding || name in globalThis) refuseCapture(callable, { name, binding: binding ?? null, space }, call);
    else if (!boundAt(call, name) !== !boundAt(calls[0]!, name)) {
      const [lacking, having] = boundAt(call, name) ? [calls[0]!, call] : [call, calls[0]!];
      refuse(lacking, 'capture', `There is no \`${name}\` at this call.`, note(having, 'there is one at this call'));
    }
    const meant = call.file === file ? (binding ?? boundAt(call, name)) : undefined;
    if (meant && !inTypePosition && mayRunBefore(source, call.node, meant)) {
      const other = note({ file, node: meant.declarations[0]! }, 'it is set here');
      refuse(call, 'side-effect', `This call may run before \`${name}\` has its value.`, other);
    }
  }
  return withSubstitutions(value.source, value.node, substitutions);
}
