import type { File } from '../../api/file.ts';
import type { Project } from '../../api/project.ts';
import { isStatement } from '../../edit/node-kinds.ts';
import { nextToken, previousToken } from '../../edit/trivia.ts';
import { RegraftError } from '../../plan/regraft-error.ts';
import { nodesCovering } from '../../syntax/node-at.ts';
import { isNode, type Node, withoutParentheses } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';
import { ancestorsOf, statementsOf } from '../flow/enclosing.ts';
import { mayShortCircuit } from '../flow/evaluation-order.ts';
import { isCallee, isMember, withWrappers } from '../flow/wrappers.ts';
import { note, quote, refuse, sourceOf } from '../parts/site.ts';
import { locate } from '../target.ts';

/** One expression, or neighbouring statements. */
export interface Selection {
  file: File;
  nodes: readonly Node[];
  isExpression: boolean;
}

/** A stretch must be whole code. A position alone means the largest expression, or else the statement, that starts there. */
export function selectionAt(project: Project, target: string, as: 'constant' | 'function' | undefined): Selection {
  const { file, start, end } = locate(project, target);
  const source = sourceOf(file);
  if (start === undefined) {
    throw new RegraftError(
      `${target} is a name, and extract needs a place.`,
      'Give a stretch, such as file:3:9-3:14 or file:3-5.',
    );
  }
  const first = nextToken(source, start);
  // An end that names the last character, and not the one after it, is taken as it was meant.
  const found =
    end === undefined
      ? startingAt(source, first, as)
      : (within(source, { start: first, end }, as) ?? within(source, { start: first, end: end + 1 }, as));
  if (!found) {
    const near = file.expressionAt(first, Math.max(first, Math.min(end ?? first + 1, source.text.length)));
    const place = near && file.place(near);
    const hint =
      place &&
      `The nearest is ${quote({ file, node: near })}, at ${place.line}:${place.column}-${place.endLine}:${place.endColumn}.`;
    throw new RegraftError(`${target} is neither a whole expression nor whole statements.`, hint);
  }
  const isExpression = !isStatement(found[0]!);
  if (isExpression) refuseUnlessValue(file, found[0]!);
  return { file, nodes: found, isExpression };
}

function startingAt(source: Source, start: number, as: string | undefined): Node[] | undefined {
  const around = nodesCovering(source.program, { start, end: start + 1 });
  const starting = around.filter((node) => node.start === start);
  const statement = starting.find(isStatement);
  const expression =
    starting.find((node) => isExpression(source, node)) ??
    (statement ? undefined : around.findLast((node) => isExpression(source, node)));
  const chosen = as === 'function' ? (statement ?? expression) : (expression ?? statement);
  return chosen && [withoutParentheses(chosen)];
}

function within(source: Source, stretch: Range, as: string | undefined): Node[] | undefined {
  const range = { start: stretch.start, end: previousToken(source, stretch.end) };
  if (range.end <= range.start) return undefined;
  const around = nodesCovering(source.program, range);
  const expression = around.find(
    (node) => node.start === range.start && node.end === range.end && isExpression(source, node),
  );
  const statement = around.findLast(
    (node) => isStatement(node) && node.start === range.start && endsAt(source, node, range.end),
  );
  const isWanted = as === 'constant' || (as !== 'function' && statement?.end !== range.end);
  if (expression && (!statement || isWanted)) return [withoutParentheses(expression)];
  if (statement?.type === 'ExpressionStatement' && as === 'constant') return [statement.expression];
  if (statement)
    return statement.type === 'BlockStatement' ? (statement.body.length > 0 ? statement.body : undefined) : [statement];
  const run = statementsOf(around.at(-1))?.filter((node) => node.end > range.start && node.start < range.end) ?? [];
  return run[0]?.start === range.start && endsAt(source, run.at(-1)!, range.end) ? run : undefined;
}

function endsAt({ text }: Source, statement: Node, end: number): boolean {
  return statement.end === end || (statement.end === end + 1 && text[end] === ';');
}

function isExpression(source: Source, node: Node): boolean {
  if (node.type === 'Identifier') return source.semantics.referenceOf(node)?.space === 'value';
  if (!/Expression$|^(?:Literal|TemplateLiteral|JSXElement|JSXFragment|MetaProperty|TSTypeAssertion)$/.test(node.type))
    return false;
  const { parent, key } = source.slotOf(node)!;
  const isMethod =
    parent.type === 'MethodDefinition' || (parent.type === 'Property' && (parent.method || parent.kind !== 'init'));
  if (key === 'key' ? !('computed' in parent && parent.computed) : isMethod || key === 'quasi') return false;
  if (
    /^(?:JSX(?:Empty|Member)|TSEmptyBodyFunction)Expression$/.test(node.type) ||
    ('directive' in parent && parent.directive)
  )
    return false;
  if (key === 'source' && parent.type !== 'ImportExpression') return false;
  return !ancestorsOf(source, node).some((each) =>
    /^(?:TS(?:\w+Type|TypeAnnotation|InterfaceDeclaration|ExternalModuleReference)|Import(?:Declaration|Attribute))$/.test(
      each.type,
    ),
  );
}

/** Some expressions stand for a place, or for a part of a longer one, and a name cannot stand for them. */
function refuseUnlessValue(file: File, node: Node): void {
  const source = sourceOf(file);
  const { parent, key } = source.slotOf(withWrappers(source, node))!;
  const operator = parent.type === 'UnaryExpression' ? parent.operator : undefined;
  const isAssigned =
    (key === 'left' && !isNode(parent, 'BinaryExpression', 'LogicalExpression')) ||
    isNode(parent, 'UpdateExpression', 'ArrayPattern', 'RestElement') ||
    (key === 'value' && source.parentOf(parent)?.type === 'ObjectPattern');
  const problem =
    (isAssigned && 'is assigned to') ||
    (operator === 'delete' && 'is deleted') ||
    (operator === 'typeof' &&
      source.semantics.referenceOf(node)?.binding === null &&
      'may not be declared, which only `typeof` allows') ||
    (isCallee(source, node) && isMember(node) && 'is called as a method, and would lose its `this`') ||
    (isCallee(source, node) && /^(?:eval|require)$/.test(source.textOf(node)) && 'must be called by this name') ||
    (node.type === 'CallExpression' && node.callee.type === 'Super' && 'must stay in its constructor') ||
    (mayShortCircuit(node) && 'is a part of an optional chain') ||
    (parent.type === 'JSXAttribute' &&
      node.type === 'Literal' &&
      /[&\\\n]/.test(source.textOf(node)) &&
      'is markup, with other escapes than a string');
  if (problem)
    refuse(
      { file, node },
      'cannot-follow',
      `${quote({ file, node })} ${problem}.`,
      note({ file, node: parent }, 'in this'),
    );
}
