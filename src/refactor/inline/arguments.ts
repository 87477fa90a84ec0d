import { type Code, code } from '../../api/code.ts';
import type { FunctionNode } from '../../api/nodes.ts';
import type { Project } from '../../api/project.ts';
import { namesInUse } from '../../names/fresh.ts';
import { freeReferences, lookupAt } from '../../names/scope.ts';
import { isNode, type Node } from '../../syntax/nodes.ts';
import type { Binding } from '../../syntax/semantics.ts';
import { contains } from '../../text/ranges.ts';
import { approachTo } from '../flow/evaluation-order.ts';
import { type Footprint, footprintOf, interference, isTimeless } from '../flow/footprint.ts';
import { anchorOf, obstacleToHoisting } from '../flow/hoisting.ts';
import { receiverUsesIn } from '../flow/receivers.ts';
import { isCallee, isMember, withoutWrappers } from '../flow/wrappers.ts';
import type { Call } from '../parts/calls.ts';
import { carryNames, type Substitutions, withSubstitutions } from '../parts/carried-code.ts';
import type { Definition } from '../parts/definition.ts';
import { declaredHere, note, quote, refuse, sourceOf } from '../parts/site.ts';

interface Parameter {
  node: Node;
  binding: Binding;
  fallback: Node | undefined;
}

export interface SimpleFunction extends Definition {
  implementation: FunctionNode;
  parameters: Parameter[];
  /** The expression that it returns, or else its block. */
  body: Node;
  isExpression: boolean;
  statements: readonly Node[];
  /** A use of the `this` around an arrow. */
  receiver: Node | undefined;
}

interface Argument {
  node: Node;
  print: Footprint;
  /** Nothing for an argument too many. */
  parameter: Parameter | undefined;
  /** Where the body names its parameter. */
  uses: Node[];
}

/**
 * Says what stands for each use of a parameter. An argument goes straight into the body if it would be evaluated there
 * as often, and in the same order with all else. Otherwise the arguments become constants in statements that go `ahead`.
 */
export function bindArguments(
  project: Project,
  simple: SimpleFunction,
  call: Call,
): { values: Substitutions; dropped: Node[]; ahead: Code[] } {
  const { file } = call;
  const spread = call.arguments.find(({ type }) => type === 'SpreadElement');
  if (spread)
    refuse(
      { file, node: spread },
      'cannot-follow',
      'This spread hides which argument goes to which parameter.',
      declaredHere(simple),
    );
  const usesOf = (parameter: Parameter | undefined): Node[] =>
    parameter?.binding.references.flatMap(({ node }): Node[] => (contains(simple.body, node) ? [node] : [])) ?? [];
  const values: Substitutions = new Map();
  for (const [index, parameter] of simple.parameters.entries()) {
    const fallback = fallbackFor(project, simple, call, parameter, call.arguments[index]);
    for (const use of fallback ? usesOf(parameter) : []) values.set(use, fallback!);
  }
  const given = call.arguments.map((node, index): Argument => {
    const parameter = simple.parameters[index];
    return {
      node,
      parameter,
      print: footprintOf(file, node),
      uses: usesOf(parameter).filter((use) => !values.has(use)),
    };
  });

  const unfit = given.filter((argument, index) => !fitsInPlace(simple, call, argument, given.slice(0, index)));
  const last = given.indexOf(unfit.at(-1)!);
  const [dropped, ahead]: [Node[], Code[]] = [[], []];
  for (const [index, argument] of given.entries()) {
    const isNamed = unfit.includes(argument) || (index < last && !isTimeless(argument.print));
    const value = isNamed ? evaluateAhead(simple, call, argument, ahead) : argument.node;
    for (const use of argument.uses) values.set(use, value);
    if (!isNamed && argument.uses.length === 0) dropped.push(argument.node);
  }
  return { values, dropped, ahead };
}

/** What a parameter is if the call gives nothing for it. */
function fallbackFor(
  project: Project,
  simple: SimpleFunction,
  call: Call,
  { fallback, node }: Parameter,
  argument: Node | undefined,
): Code | undefined {
  const { file, source, parameters } = simple;
  const isAbsent = !argument || call.file.text(argument) === 'undefined';
  if (!fallback) return argument ? undefined : 'undefined';
  const here = note({ file, node }, 'the parameter');
  if (!isAbsent) {
    const isDefined =
      /^(?:Literal|TemplateLiteral|(?:Array|Object|Binary|New|Function|ArrowFunction|Update)Expression)$/.test(
        withoutWrappers(argument).type,
      );
    if (isDefined || (argument.type === 'UnaryExpression' && argument.operator !== 'void')) return undefined;
    refuse(
      { file: call.file, node: argument },
      'cannot-follow',
      'If this is `undefined`, the default value takes its place.',
      here,
    );
  }
  const print = footprintOf(file, fallback);
  const readsAnother = freeReferences(source, fallback).some((use) =>
    parameters.some(({ binding }) => binding === use.binding),
  );
  if (!isTimeless(print) || print.creation || readsAnother) {
    refuse(call, 'side-effect', 'This call needs a default value that is not a plain constant.', here);
  }
  return withSubstitutions(source, fallback, carryNames(project, { file, node: fallback }, call));
}

function fitsInPlace(
  simple: SimpleFunction,
  call: Call,
  { node, print, uses }: Argument,
  earlier: readonly Argument[],
): boolean {
  const { file, source, body } = simple;
  const client = sourceOf(call.file);
  if (print.effect ? uses.length !== 1 : print.creation && uses.length > 1) return false;
  const isBound = !isTimeless(print) || !!print.creation || receiverUsesIn(client, [node]).length > 0;
  const names = freeReferences(client, node);
  const rivals = earlier.filter((other) => interference(other.print, print));
  return uses.every((use) => {
    const { before, guards } = approachTo(source, use, body);
    const isCaptured = names.some(({ name, space }) =>
      lookupAt(source, use, name, space)?.declarations.some((each) => contains(body, each)),
    );
    if (isCaptured || (isCallee(source, use) && isMember(node))) return false;
    if (
      guards.some(
        ({ kind }) => print.effect || (kind === 'deferred' && isBound) || (kind === 'repeated' && print.creation),
      )
    )
      return false;
    if (rivals.some((rival) => !rival.uses.every((each) => before.some((part) => contains(part, each))))) return false;
    return before.every((part) => !interference(footprintOf(file, part), print));
  });
}

/** Adds a statement to `ahead`, and gives the name that it declares. */
function evaluateAhead(simple: SimpleFunction, call: Call, { node, parameter, uses }: Argument, ahead: Code[]): Code {
  const { file } = call;
  const site = { file, node };
  const anchor = anchorOf(sourceOf(file), call.node);
  if (isNode(anchor, 'VariableDeclarator', 'FunctionDeclaration') || obstacleToHoisting(site, anchor, call.node)) {
    const message = `In the body, ${quote(site)} would not be evaluated as it is now, and it cannot go before the statement.`;
    const other = note({ file: simple.file, node: uses.at(-1) ?? parameter?.node ?? simple.node }, 'its parameter');
    refuse(site, 'side-effect', message, other, 'Give it a name first.');
  }
  if (uses.length === 0) {
    ahead.push(code`${node};`);
    return '';
  }
  const base = parameter!.binding.name;
  let name = file.names.fresh(base);
  while (name !== base && namesInUse(simple.source).has(name)) name = file.names.fresh(base);
  ahead.push(code`const ${name} = ${node};`);
  return name;
}
