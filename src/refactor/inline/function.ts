import { type Code, code } from '../../api/code.ts';
import type { Project } from '../../api/project.ts';
import { isStatement } from '../../edit/node-kinds.ts';
import { skipBlank, skipBlankBack } from '../../edit/trivia.ts';
import { bindingsIn, declaredBindings, freeReferences, isVar } from '../../names/scope.ts';
import { isNode, type Node, withoutParentheses } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import type { Range } from '../../text/edits.ts';
import { contains } from '../../text/ranges.ts';
import { reassignmentsOf } from '../flow/footprint.ts';
import { anchorOf } from '../flow/hoisting.ts';
import { jumpsOutOf } from '../flow/jumps.ts';
import { receiverOwnerOf, receiverUsesIn } from '../flow/receivers.ts';
import { isCallee, isMember, withoutWrappers } from '../flow/wrappers.ts';
import { evalsIn } from '../parts/blind-spots.ts';
import { functionOf, isOptional, parametersOf, usesOfInnerName } from '../parts/callable.ts';
import { type Call, callAt } from '../parts/calls.ts';
import { carryNames, withSubstitutions } from '../parts/carried-code.ts';
import type { Definition } from '../parts/definition.ts';
import { declaredHere, note, quote, refuse, type Site, sourceOf } from '../parts/site.ts';
import type { Doubts } from '../typing/doubts.ts';
import { annotationOf, dependsOnContext } from '../typing/evident-types.ts';
import { isTested } from '../typing/narrowing.ts';
import { bindArguments, type SimpleFunction } from './arguments.ts';

/**
 * A simple function returns one expression, or is statements that return nothing. It is neither async nor a generator,
 * has plain parameters that it does not assign to, and uses neither `this` nor `arguments`. Gives the uses and the arguments that are gone.
 */
export function inlineCalls(
  project: Project,
  definition: Definition,
  uses: readonly Site[],
  doubts: Doubts,
  keep: boolean | undefined,
): { inlined: Site[]; dropped: Site[] } {
  const simple = readFunction(definition);
  const calls = uses.flatMap((use) => {
    const call = callAt(use);
    if (call?.node.type === 'CallExpression' && call.list === call.node && call.offset === 0) return { use, call };
    if (keep) return [];
    return refuse(
      use,
      'cannot-follow',
      `${definition.label} is not plainly called here.`,
      declaredHere(definition),
      '--keep inlines the calls and keeps the function.',
    );
  });
  const rewritings = new Map<Node, Rewriting>();
  const rewritingOf = (site: Site): Rewriting =>
    rewritings.get(site.node) ?? rewritings.set(site.node, { ...site, ahead: [] }).get(site.node)!;
  const dropped: Site[] = [];
  const isDropped = (call: Call): boolean =>
    dropped.some(({ file, node }) => file === call.file && contains(node, call.node));
  // Outer calls come first, since one may drop an argument with another in it. The constants of inner ones go first.
  for (const { call } of calls.toSorted((a, b) => b.call.node.end - a.call.node.end)) {
    if (isDropped(call)) continue;
    const { node, replacement, ahead, unused } = inlineCall(project, simple, call);
    rewritingOf({ file: call.file, node }).replacement = replacement;
    if (ahead.length > 0)
      rewritingOf({ file: call.file, node: anchorOf(sourceOf(call.file), call.node) }).ahead.unshift(...ahead);
    dropped.push(...unused.map((each) => ({ file: call.file, node: each })));
    addDoubts(simple, call, doubts);
  }
  for (const { file, node, ahead, replacement = node } of rewritings.values()) {
    if (ahead.length === 0) file.replace(node, replacement);
    else if (isStatement(node)) file.replace(node, [...ahead, replacement]);
    else file.replace(node, { texts: ['{\n  ', '\n  return ', ';\n}'], values: [ahead, replacement] });
  }
  return { inlined: calls.map(({ use }) => use), dropped };
}

/** What becomes of a call, a statement or the expression of an arrow. */
interface Rewriting extends Site {
  ahead: Code[];
  replacement?: Code;
}

function readFunction(definition: Definition): SimpleFunction {
  const { file, source, label } = definition;
  const implementation = functionOf(definition)!;
  const block = implementation.body!;
  const refuseAt = (node: Node | undefined | false, problem: string): void => {
    if (node)
      refuse(
        { file, node },
        'cannot-follow',
        `${label} is not simple enough to inline: ${problem}.`,
        declaredHere(definition),
      );
  };
  refuseAt(
    (implementation.async || implementation.generator) && implementation,
    `it is ${implementation.async ? 'async' : 'a generator'}`,
  );
  refuseAt(usesOfInnerName(definition, implementation)[0]?.node, 'it uses itself');
  refuseAt(evalsIn(file, implementation)[0], 'it calls `eval`');
  const [receiver] = receiverUsesIn(source, [...implementation.params, block]);
  refuseAt(
    implementation.type !== 'ArrowFunctionExpression' && receiver,
    `it uses ${receiver && quote({ file, node: receiver })}`,
  );
  const parameters = parametersOf(implementation).map((node) => {
    const name = node.type === 'AssignmentPattern' ? node.left : node;
    refuseAt(name.type !== 'Identifier' && node, 'this parameter is not a plain name');
    const binding = source.semantics.bindingOf(name)!;
    refuseAt(reassignmentsOf(source, binding)[0], 'it assigns to a parameter');
    refuseAt(
      binding.references.find(
        (use) => contains(block, use.node) && (use.inTypePosition || use.node.type !== 'Identifier'),
      )?.node,
      'a type or a tag names a parameter',
    );
    return { node, binding, fallback: node.type === 'AssignmentPattern' ? node.right : undefined };
  });
  const generic = freeReferences(source, block).find(
    ({ binding }) => binding?.has(BindingFlags.TypeParameter) && contains(implementation, binding.declarations[0]!),
  );
  refuseAt(generic?.node, 'it names a type parameter');

  const statements = block.type === 'BlockStatement' ? block.body : [];
  const [only] = statements.length === 1 ? statements : [];
  const result = block.type !== 'BlockStatement' ? block : only?.type === 'ReturnStatement' ? only.argument : undefined;
  if (!result) {
    refuseAt(jumpsOutOf(source, statements)[0], 'it does more than return one expression');
    refuseAt(
      bindingsIn(source, block).find((binding) => isVar(binding) && contains(binding.scope.node, block))
        ?.declarations[0],
      'a `var` would leak into the caller',
    );
    refuseAt(
      statements.find((each) => 'directive' in each && each.directive),
      'it has a directive',
    );
  }
  return {
    ...definition,
    implementation,
    parameters,
    receiver,
    statements,
    body: result ? withoutParentheses(result) : block,
    isExpression: !!result,
  };
}

function inlineCall(
  project: Project,
  simple: SimpleFunction,
  call: Call,
): { node: Node; replacement: Code; ahead: Code[]; unused: Node[] } {
  const { file, source, body, statements, isExpression, receiver, label } = simple;
  const client = sourceOf(call.file);
  const statement = call.file.parent(call.node)!;
  const standsAlone = statement.type === 'ExpressionStatement';
  const [only] =
    statements.length === 1 && statements[0]!.type === 'ExpressionStatement' ? [statements[0]!.expression] : [];
  const echoed = simple.parameters.findIndex(
    ({ binding }) => binding === source.semantics.bindingOf(withoutWrappers(body)),
  );
  const result = call.arguments[echoed] ?? body;
  const problem =
    (!isExpression && !standsAlone && !only && 'Its statements cannot stand in an expression') ||
    (isCallee(client, call.node) &&
      isMember(result) &&
      'Its result would be called as a method, with another `this`') ||
    (receiver &&
      (call.file !== file || receiverOwnerOf(source, call.node) !== receiverOwnerOf(source, receiver)) &&
      `${quote({ file, node: receiver })} means something else`);
  if (problem) refuse(call, 'cannot-follow', `${label} cannot be inlined here. ${problem}.`, declaredHere(simple));

  const own = new Set<Binding>(simple.parameters.map(({ binding }) => binding));
  const { values, dropped: unused, ahead } = bindArguments(project, simple, call);
  const substitutions = new Map([...carryNames(project, { file, node: body }, call, own), ...values]);
  const copy = (range: Range): Code => withSubstitutions(source, range, substitutions);
  if (isExpression || !standsAlone) {
    return { node: call.node, replacement: isExpression ? copy(body) : code`void ${copy(only!)}`, ahead, unused };
  }
  const keepsBraces = statements.some((each) => declaredBindings(source, each).length > 0);
  const inside = { start: skipBlank(source.text, body.start + 1), end: skipBlankBack(source.text, body.end - 1) };
  return {
    node: statement,
    replacement: keepsBraces ? copy(body) : inside.start < inside.end ? copy(inside) : '',
    ahead,
    unused,
  };
}

/** The types that the function declares are gone, and those of the arguments and of the body take their place. */
function addDoubts(simple: SimpleFunction, call: Call, doubts: Doubts): void {
  const { file, implementation, parameters, parts, body, label } = simple;
  const isLoose = (type: Node | undefined): boolean =>
    !!type && !/^TS(?:Number|String|Boolean|BigInt|Void)Keyword$/.test(type.type);
  const result = implementation.returnType?.typeAnnotation;
  const changed =
    (parts.length > 1 ? parts[0] : undefined) ??
    annotationOf(simple.node) ??
    implementation.typeParameters ??
    (isLoose(result) || (!result && dependsOnContext(body)) ? (result ?? body) : undefined) ??
    parameters.find(({ node, binding }, index) => {
      const argument = call.arguments[index];
      const isTestedInside = binding.references.some((use) => isTested(simple.source, use.node));
      return (
        isOptional(node) ||
        !argument ||
        isTestedInside ||
        dependsOnContext(argument) ||
        isNode(annotationOf(node), 'TSAnyKeyword', 'TSUnknownKeyword', 'TSUnionType') ||
        argument.type === 'ObjectExpression'
      );
    })?.node;
  if (changed)
    doubts.add(
      call,
      `the types that ${label} declares would no longer apply`,
      note({ file, node: changed }, 'such as this'),
    );
}
