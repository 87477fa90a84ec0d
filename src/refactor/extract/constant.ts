import { insideOf } from '../../api/file.ts';
import { isFunction } from '../../api/nodes.ts';
import type { Project } from '../../api/project.ts';
import type { Code } from '../../edit/code.ts';
import { Editor } from '../../edit/editor.ts';
import { isStatement } from '../../edit/node-kinds.ts';
import { scopeAround } from '../../names/scope.ts';
import { isNode, type Node } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import { activationOf, firstOverloadOf } from '../flow/enclosing.ts';
import { anchorOf, obstacleToHoisting } from '../flow/hoisting.ts';
import { note, quote, refuse, type Site, sourceOf } from '../parts/site.ts';
import { refuseConflicts } from '../parts/user-input.ts';
import type { Doubts } from '../typing/doubts.ts';
import {
  annotationOf,
  dependsOnContext,
  isPrimitive,
  isResultInferred,
  isUniqueSymbol,
  typeOfExpression,
} from '../typing/evident-types.ts';
import { infersTypeArguments } from '../typing/generic-calls.ts';
import { isTested, narrowingInto, narrowingOutOf } from '../typing/narrowing.ts';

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

/** Nodes as code that does not show the edits made to them, such as their own replacement. */
export function asParsed(source: Source, nodes: readonly Node[]): Code {
  return { nodes, from: new Editor(source) };
}

/** Writes `declarator` in front of the anchor, and `use` in place of the site. */
export function declareBefore({ file, node }: Site, anchor: Node, declarator: Code, use: Code): void {
  insideOf(file).alwaysEdit((editor) => {
    const statement = ['const ', declarator, ';'];
    if (anchor.type === 'VariableDeclarator') editor.insertBefore(anchor, declarator);
    else if (isStatement(anchor)) editor.insertBefore(firstOverloadOf(editor.source, anchor), statement);
    else
      editor.replace(anchor, ['{\n  ', statement, '\n  return ', anchor === node ? use : anchor, ';\n}'], {
        dropComments: anchor === node,
      });
    if (anchor !== node) editor.replace(node, use, { dropComments: true });
  });
}

/** The type that the code around an expression declares for it. */
export function expectedTypeOf(source: Source, node: Node): Node | undefined {
  const { parent, key } = source.slotOf(node)!;
  if (parent.type === 'VariableDeclarator')
    return isUniqueSymbol(source, parent.id) ? undefined : annotationOf(parent.id);
  if (parent.type !== 'ReturnStatement' && key !== 'body') return undefined;
  const owner = activationOf(source, node);
  const type = isFunction(owner) && !owner.async && !owner.generator ? owner.returnType?.typeAnnotation : undefined;
  return isNode(type, 'TSTypePredicate', 'TSUnionType') ? undefined : type;
}

/** A literal, a callback or the result of a generic call takes its type partly from where it stands. */
function takesTypeFromPlace({ file, node }: Site): boolean {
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
  if (narrowing)
    doubts.add(
      { file, node: narrowing.use },
      'this may lose a narrowing',
      note({ file, node: narrowing.cause }, 'it is narrowed here'),
    );
}
