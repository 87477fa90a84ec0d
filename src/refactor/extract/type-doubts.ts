import { isStatement } from '../../edit/node-kinds.ts';
import { isNode, type Node } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import { activationOf } from '../flow/enclosing.ts';
import { note, quote, type Site, sourceOf } from '../parts/site.ts';
import type { Doubts } from '../typing/doubts.ts';
import {
  annotationOf,
  dependsOnContext,
  isPrimitive,
  isResultInferred,
  typeOfExpression,
} from '../typing/evident-types.ts';
import { infersTypeArguments } from '../typing/generic-calls.ts';
import { isTested, narrowingInto, narrowingOutOf } from '../typing/narrowing.ts';

/** A literal, a callback or the result of a generic call takes its type partly from where it stands. */
export function takesTypeFromPlace({ file, node }: Site): boolean {
  const isGeneric =
    node.type === 'CallExpression' &&
    !isPrimitive(typeOfExpression(sourceOf(file), node)) &&
    (node.arguments.length === 0 || node.arguments.some(dependsOnContext) || infersTypeArguments(file, node));
  return isGeneric || dependsOnContext(node);
}

/** Whether the code around an expression asks for no type in particular. */
function standsFree(source: Source, node: Node): boolean {
  const { parent, key } = source.slotOf(node)!;
  if (parent.type === 'VariableDeclarator') return !annotationOf(parent.id);
  if (parent.type === 'ReturnStatement' || key === 'body') return isResultInferred(source, activationOf(source, node));
  if (parent.type === 'CallExpression') return /^console\.\w+$/.test(source.textOf(parent.callee));
  return isNode(
    parent,
    'ExpressionStatement',
    'MemberExpression',
    'BinaryExpression',
    'TemplateLiteral',
    'IfStatement',
    'UnaryExpression',
  );
}

export function doubtContext(site: Site, doubts: Doubts): void {
  const { file, node } = site;
  const source = sourceOf(file);
  // `const a = []` gets its type from what is pushed to it.
  const isEmpty = node.type === 'ArrayExpression' && node.elements.length === 0;
  // Only the constant that is set to `Symbol()` itself has a `unique symbol` for its type.
  const isUnique = file.parent(node)!.type === 'VariableDeclarator' && /^Symbol(?:\.for)?\(/.test(source.textOf(node));
  if (isEmpty || isUnique || (takesTypeFromPlace(site) && !standsFree(source, node)))
    doubts.add(
      site,
      `${quote(site)} may take its type from its place`,
      note({ file, node: file.parent(node)! }, 'the place'),
    );
}

export function doubtNarrowings({ file }: Site, nodes: readonly Node[], doubts: Doubts, since = 0): void {
  const source = sourceOf(file);
  const isCondition =
    isStatement(nodes[0]!) || isTested(source, nodes[0]!) || nodes[0]!.type === 'AssignmentExpression';
  const narrowing = narrowingInto(source, nodes, since) ?? (isCondition ? narrowingOutOf(source, nodes) : undefined);
  doubts.addNarrowing(file, narrowing);
}
