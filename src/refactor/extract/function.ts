import { insideOf } from '../../api/file.ts';
import { isFunction } from '../../api/nodes.ts';
import type { Project } from '../../api/project.ts';
import type { Code } from '../../edit/code.ts';
import { freeReferences, isVar, scopeAround } from '../../names/scope.ts';
import { isNode, type Node, withoutParentheses } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import { contains } from '../../text/ranges.ts';
import { assignmentMissedByCopy } from '../flow/by-value.ts';
import { activationOf, ancestorsOf, firstOverloadOf } from '../flow/enclosing.ts';
import { reassignmentsOf } from '../flow/footprint.ts';
import { anchorOf, obstacleOfScope } from '../flow/hoisting.ts';
import { mayRunBefore } from '../flow/initialization.ts';
import { mayComplete } from '../flow/jumps.ts';
import { receiverUsesIn } from '../flow/receivers.ts';
import { note, refuse } from '../parts/site.ts';
import { refuseConflicts } from '../parts/user-input.ts';
import type { Doubts } from '../typing/doubts.ts';
import {
  annotationOf,
  type EvidentType,
  isPrimitive,
  isResultInferred,
  typeOfBinding,
  typeOfExpression,
  writtenType,
} from '../typing/evident-types.ts';
import { isVisibleFrom, spellTypeParameter, typeParametersFor } from '../typing/parameter-types.ts';
import { asParsed, declareBefore } from './declare-before.ts';
import { type Region, regionOf } from './region.ts';
import type { Selection } from './selection.ts';
import { doubtContext, doubtNarrowings } from './type-doubts.ts';

/** What stands between the name of a function at the top level and its body, and between it and the end of a call. */
interface Heading {
  parameters: string;
  arguments: string;
}

/**
 * Makes a function of an expression or of statements, and calls it in their place. It stands at the top level and gets
 * the local variables as parameters. Where that cannot be (the code assigns to them, uses `this`, or their types are not
 * written) it is an arrow just before the call, which shares them.
 *
 * The name is free. No `break`, `continue` or `yield` leads out of the code, and if it returns, it does so on all paths.
 * What it declares for later code is not used earlier.
 */
export function extractFunction(project: Project, selection: Selection, name: string, doubts: Doubts): void {
  const region = regionOf(selection);
  const { file, source, nodes, isExpression, isAsync } = region;
  const site = { file, node: nodes[0]! };
  const declared = declaredResultOf(region);
  const annotation = declared ? `: ${declared.text}` : '';
  const heading = headingAtTopLevel(region, declared);
  const anchor = isExpression ? anchorOf(source, site.node) : site.node;
  refuseConflicts(project, site, heading ? source.semantics.rootScope : scopeAround(source, anchor), name, nodes);
  const obstacle = !heading && isExpression && obstacleOfScope(site, anchor);
  if (obstacle) refuse(site, obstacle.code, obstacle.message, obstacle.other);
  addDoubts(region, doubts, !!declared);

  const call = `${isAsync ? 'await ' : ''}${name}${heading?.arguments ?? '()'}`;
  const moved = asParsed(source, nodes);
  const body: Code = isExpression ? ['{\n  return ', moved, ';\n}'] : ['{\n  ', moved, returnOfResults(region), '\n}'];
  const use = isExpression ? call : statementAround(region, call);
  const arrow = [`${name} = ${isAsync ? 'async ' : ''}()${annotation} => `, isExpression ? moved : body];
  if (!heading && isExpression) return declareBefore(site, anchor, arrow, use);
  insideOf(file).alwaysEdit((editor) => {
    if (!heading) return editor.replace(nodes, ['const ', arrow, `;\n${use}`], { dropComments: true });
    const declaration = [`${isAsync ? 'async ' : ''}function ${name}${heading.parameters}${annotation} `, body];
    const outermost = ancestorsOf(source, site.node).at(-2) ?? site.node;
    editor.replace(nodes, use, { dropComments: true });
    editor.insertBefore(firstOverloadOf(source, outermost), declaration);
  });
}

/** Code that returns on all paths has the result type of the function that it is taken from. */
function declaredResultOf({ source, nodes, returns, isAsync }: Region): EvidentType | undefined {
  const owner = activationOf(source, nodes[0]!);
  if (!returns || !isFunction(owner) || owner.generator || owner.async !== isAsync) return undefined;
  const type = owner.returnType?.typeAnnotation;
  return type && type.type !== 'TSTypePredicate' ? writtenType(source, type) : undefined;
}

/** Nothing if the code cannot stand at the top level. */
function headingAtTopLevel(region: Region, result: EvidentType | undefined): Heading | undefined {
  const { file, source, nodes } = region;
  const { rootScope } = source.semantics;
  if (receiverUsesIn(source, nodes).length > 0) return undefined;
  const inClass = ancestorsOf(source, nodes[0]!).some(({ type }) => type === 'ClassBody');
  // Private members can be reached only inside their class.
  if (inClass && (file.isTypeScript ? /[.[#]/ : /#/).test(source.textOf(region))) return undefined;
  const locals = freeReferences(source, region).filter(({ binding }) => binding && !isVisibleFrom(rootScope, binding));
  const variables = [
    ...new Set(locals.flatMap(({ binding, space }) => (space === 'value' || space === 'typeof' ? binding! : []))),
  ];
  const owner = activationOf(source, nodes[0]!);
  const cannotBeCopied = (variable: Binding): boolean =>
    mayRunBefore(source, nodes[0]!, variable) ||
    !!assignmentMissedByCopy(
      source,
      variable,
      region,
      owner,
      region.isAsync && activationOf(source, variable.declarations[0]!) !== owner,
    );
  if (variables.some(cannotBeCopied)) return undefined;

  const names = variables.map(({ name }) => name);
  if (!file.isTypeScript) return { parameters: `(${names.join(', ')})`, arguments: `(${names.join(', ')})` };
  const types = variables.flatMap((variable) => typeOfBinding(source, variable) ?? []);
  const typeNames = locals.flatMap(({ binding }) => (variables.includes(binding!) ? [] : binding!));
  const written = result ? [...types, result] : types;
  const generics = typeParametersFor(source, rootScope, written, typeNames);
  if (
    types.length < variables.length ||
    generics.stranded ||
    written.some(({ text }) => /\b(?:this|infer)\b/.test(text))
  )
    return undefined;
  const angled = (items: readonly string[]): string => (items.length > 0 ? `<${items.join(', ')}>` : '');
  return {
    parameters: `${angled(generics.parameters.map((each) => spellTypeParameter(source, each)))}(${names.map((each, index) => `${each}: ${types[index]!.text}`).join(', ')})`,
    arguments: `${angled(generics.parameters.map((each) => each.name))}(${names.join(', ')})`,
  };
}

/** An async function gives even one result in an object, since a result that is a promise would be awaited. */
function resultsOf({ results, isAsync }: Region): string {
  const names = results.map(({ name }) => name).join(', ');
  return results.length > 1 || isAsync ? `{ ${names} }` : names;
}

function returnOfResults(region: Region): string {
  return region.results.length > 0 ? `\n  return ${resultsOf(region)};` : '';
}

function statementAround(region: Region, call: string): string {
  const { source, results, returns, nodes, isAsync } = region;
  if (returns || (!mayComplete(source, nodes) && activationOf(source, nodes[0]!).type.includes('Function')))
    return `return ${call};`;
  if (results.length === 0) return `${call};`;
  const isWritten = results.some((result) => reassignmentsOf(source, result).some((node) => !contains(region, node)));
  const annotation = results.length === 1 && !isAsync ? annotationOf(results[0]!.declarations[0]!) : undefined;
  const keyword = results.some(isVar) ? 'var' : isWritten ? 'let' : 'const';
  return `${keyword} ${resultsOf(region)}${annotation ? `: ${source.textOf(annotation)}` : ''} = ${call};`;
}

/** A literal's type is widened on its way out of a function, and a variable without a value has none yet. */
function keepsItsType(source: Source, result: Binding): boolean {
  if (isPrimitive(typeOfBinding(source, result))) return true;
  const [name] = result.declarations;
  const declarator = source.parentOf(name!)!;
  if (declarator.type !== 'VariableDeclarator' || !declarator.init || !result.has(BindingFlags.Const)) return false;
  const value = withoutParentheses(declarator.init);
  const isMade = isNode(value, 'CallExpression', 'AwaitExpression', 'NewExpression', 'ObjectExpression');
  return (
    isMade && !isNode(annotationOf(name!), 'TSUnionType', 'TSTypeOperator') && !/^Symbol\b/.test(source.textOf(value))
  );
}

function addDoubts(region: Region, doubts: Doubts, isAnnotated: boolean): void {
  const { file, source, nodes, isExpression, returns, results } = region;
  const site = { file, node: nodes[0]! };
  const doubt = (node: Node, message: string): void =>
    doubts.add({ file, node }, message, note(site, 'the code to extract starts here'));
  doubtNarrowings(site, nodes, doubts);
  if (isExpression) doubtContext(site, doubts);
  const values = returns
    ? file
        .find('ReturnStatement', { within: activationOf(source, site.node) })
        .filter((node) => contains(region, node))
        .flatMap(({ argument }) => argument ?? [])
    : isExpression
      ? nodes
      : [];
  const isInferredNow = isResultInferred(source, activationOf(source, site.node));
  for (const value of isAnnotated ? [] : values) {
    const type = typeOfExpression(source, value);
    const isWidened =
      value.type === 'Literal' ||
      value.type === 'ConditionalExpression' ||
      (returns && !isInferredNow && !isPrimitive(type));
    if (isWidened) doubt(value, 'the type of this would be inferred anew');
  }
  for (const result of results) {
    if (!keepsItsType(source, result))
      doubt(result.declarations[0]!, `the type of \`${result.name}\` would be inferred anew`);
  }
  for (const { binding, node, isWrite } of freeReferences(source, region)) {
    const declarator = binding && source.parentOf(binding.declarations[0]!);
    const isUnset =
      declarator?.type === 'VariableDeclarator' && !declarator.init && reassignmentsOf(source, binding!).length > 0;
    if (isUnset || (isWrite && binding && !isPrimitive(typeOfBinding(source, binding))))
      doubt(node, 'the compiler does not follow assignments into a function');
  }
}
