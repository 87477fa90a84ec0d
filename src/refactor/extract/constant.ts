import { isFunction } from '../../api/nodes.ts';
import type { Project } from '../../api/project.ts';
import { scopeAround } from '../../names/scope.ts';
import { isNode, type Node } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import { activationOf } from '../flow/enclosing.ts';
import { anchorOf, obstacleToHoisting } from '../flow/hoisting.ts';
import { refuse, type Site, sourceOf } from '../parts/site.ts';
import { refuseConflicts } from '../parts/user-input.ts';
import type { Doubts } from '../typing/doubts.ts';
import { annotationOf, isUniqueSymbol } from '../typing/evident-types.ts';
import { asParsed, declareBefore } from './declare-before.ts';
import { doubtContext, doubtNarrowings, takesTypeFromPlace } from './type-doubts.ts';

/**
 * Declares a constant just before the statement that an expression is in.
 *
 * The name is free there. What the statement evaluates earlier neither affects the expression nor is affected by it.
 * An expression that is evaluated on a condition, or repeatedly, has no effect and cannot throw.
 */
export function extractConstant(project: Project, site: Site, name: string, doubts: Doubts): void {
  const { file, node } = site;
  const source = sourceOf(file);
  const anchor = anchorOf(source, node);
  refuseConflicts(project, site, scopeAround(source, anchor), name, [node]);
  const obstacle = obstacleToHoisting(site, anchor);
  if (obstacle) refuse(site, obstacle.code, obstacle.message, obstacle.other, 'Extract it to a function instead.');
  const expected = file.isTypeScript && takesTypeFromPlace(site) ? expectedTypeOf(source, node) : undefined;
  if (!expected) doubtContext(site, doubts);
  doubtNarrowings(site, [node], doubts, anchor.start);

  const annotation = expected ? [': ', asParsed(source, [expected])] : [];
  declareBefore(site, anchor, [name, ...annotation, ' = ', asParsed(source, [node])], name);
}

/** The type that the code around an expression declares for it. */
function expectedTypeOf(source: Source, node: Node): Node | undefined {
  const { parent, key } = source.slotOf(node)!;
  if (parent.type === 'VariableDeclarator')
    return isUniqueSymbol(source, parent.id) ? undefined : annotationOf(parent.id);
  if (parent.type !== 'ReturnStatement' && key !== 'body') return undefined;
  const owner = activationOf(source, node);
  const type = isFunction(owner) && !owner.async && !owner.generator ? owner.returnType?.typeAnnotation : undefined;
  return isNode(type, 'TSTypePredicate', 'TSUnionType') ? undefined : type;
}
