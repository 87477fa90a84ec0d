import { type Code, code } from '../../api/code.ts';
import { isWritten } from '../../api/members.ts';
import type { Project } from '../../api/project.ts';
import { definitionOf } from '../../names/scope.ts';
import { isNode, withoutParentheses } from '../../syntax/nodes.ts';
import { contains } from '../../text/ranges.ts';
import { ancestorsOf } from '../flow/enclosing.ts';
import { approachTo, describeGuard } from '../flow/evaluation-order.ts';
import { footprintOf, interference, isTimeless } from '../flow/footprint.ts';
import { mayRunBefore } from '../flow/initialization.ts';
import { receiverOwnerOf, receiverUsesIn } from '../flow/receivers.ts';
import { isCallee, isMember } from '../flow/wrappers.ts';
import { isInType } from '../parts/calls.ts';
import { carryNames, withSubstitutions } from '../parts/carried-code.ts';
import type { Definition } from '../parts/definition.ts';
import { declaredHere, misuse, note, quote, refuse, type Site, sourceOf } from '../parts/site.ts';
import type { Doubts } from '../typing/doubts.ts';
import {
  annotationOf,
  dependsOnContext,
  isPrimitive,
  isUniqueSymbol,
  typeOfExpression,
} from '../typing/evident-types.ts';
import { isTested, narrowingInto } from '../typing/narrowing.ts';

/**
 * A value that is the same at any time goes anywhere. One that reads what may change goes only to places in the same
 * run of the same function, with nothing in between that could change it. One that has an effect, or makes an object,
 * goes to one such place only, which for an effect must be reached exactly once.
 */
export function inlineConstant(
  project: Project,
  definition: Definition,
  uses: readonly Site[],
  doubts: Doubts,
  keep: boolean | undefined,
): Site[] {
  const { file, source, label } = definition;
  const declarator = definitionOf(source, definition.node);
  const statement = source.parentOf(declarator);
  if (
    declarator.type !== 'VariableDeclarator' ||
    declarator.id !== definition.node ||
    !declarator.init ||
    definition.parts.length > 1
  ) {
    throw misuse(definition, `${label} is neither a constant with a value of its own nor a function.`);
  }
  if (isNode(statement, 'VariableDeclaration') && statement.kind.endsWith('using')) {
    refuse(
      definition,
      'side-effect',
      `${label} would no longer be disposed of.`,
      note({ file, node: statement }, 'the declaration'),
    );
  }
  const value = { file, node: withoutParentheses(declarator.init) };
  refuseOtherEvaluations(definition, value, uses, keep);
  for (const use of uses) checkPlace(definition, value, use);

  const annotation = annotationOf(declarator.id);
  const evident = typeOfExpression(source, value.node);
  const isImplied = !annotation || (isPrimitive(evident) && evident!.text === source.textOf(annotation));
  for (const use of uses) {
    let replacement: Code = withSubstitutions(source, value.node, carryNames(project, value, use));
    if (!isImplied && use.file.isTypeScript) {
      replacement = code`${replacement} as ${withSubstitutions(source, annotation, carryNames(project, { file, node: annotation }, use))}`;
    }
    addDoubts(definition, value, use, doubts, !!annotation);
    use.file.replace(use.node, replacement);
  }
  return [...uses];
}

function refuseOtherEvaluations(
  definition: Definition,
  value: Site,
  uses: readonly Site[],
  keep: boolean | undefined,
): void {
  const { file, source, binding, label } = definition;
  const print = footprintOf(file, value.node);
  const once = print.effect ?? print.creation;
  const what = once
    ? `${quote({ file, node: once })} ${print.effect ? 'may have a side effect' : 'makes an object'}`
    : `${quote(value)} may change`;
  const cause = note({ file, node: once ?? value.node }, `the value of ${label}`);
  const count = uses.length + Number(!!keep);
  if (once && (count > 1 || (print.effect && count === 0))) {
    refuse(
      uses.at(-1) ?? value,
      'side-effect',
      `${what}, and would be evaluated ${count} times instead of once.`,
      cause,
    );
  }
  for (const use of uses) {
    if (use.file === file && mayRunBefore(source, use.node, binding)) {
      refuse(use, 'side-effect', `This may run before ${label} has its value.`, declaredHere(definition));
    }
    if (isTimeless(print) && !once) continue;
    if (use.file !== file) refuse(use, 'side-effect', `${what}, and would be evaluated at another time here.`, cause);
    const root = ancestorsOf(source, value.node).find((node) => contains(node, use.node))!;
    const { before, guards } = approachTo(source, use.node, root);
    const guard = guards.find(({ kind }) => kind === 'deferred' || (kind === 'repeated' && once) || print.effect);
    if (guard) refuse(use, 'side-effect', `${what}, and would be evaluated ${describeGuard(guard)}.`, cause);
    // Later declarators of its own statement are passed too.
    const passed = before.flatMap((node) =>
      node.type === 'VariableDeclaration' && contains(node, value.node) ? node.declarations : node,
    );
    for (const node of passed.filter(
      (each) => each.end > value.node.end && (each.start >= value.node.end || each === root),
    )) {
      const [, other] = interference(print, footprintOf(file, node)) ?? [];
      if (!other) continue;
      const message = `${quote(value)} would be evaluated after ${quote({ file, node: other })}, and one may affect the other.`;
      refuse(use, 'side-effect', message, note({ file, node: other }, 'this comes in between'));
    }
  }
}

function checkPlace(definition: Definition, value: Site, use: Site): void {
  const { file, source, label } = definition;
  const client = sourceOf(use.file);

  const [receiver] = receiverUsesIn(source, [value.node]);
  const isTag = use.node.type.startsWith('JSX');
  const problem =
    (isInType(use) && 'A type can name only a declaration') ||
    (isTag &&
      !(
        isNode(value.node, 'Identifier', 'MemberExpression') &&
        /^(?:[A-Z][\w$]*|[\w$]+(?:\.[\w$]+)+)$/.test(source.textOf(value.node))
      ) &&
      'A tag must be a name') ||
    (isCallee(client, use.node) &&
      isMember(value.node) &&
      `Called in place, ${quote(value)} would be a method, with another \`this\``) ||
    (isWritten(client, use.node) && 'It is assigned to') ||
    (receiver &&
      (use.file !== file || receiverOwnerOf(source, use.node) !== receiverOwnerOf(source, value.node)) &&
      `${quote({ file, node: receiver })} means something else`);
  if (problem) refuse(use, 'cannot-follow', `${label} cannot be replaced here. ${problem}.`, declaredHere(definition));
}

function addDoubts(definition: Definition, value: Site, use: Site, doubts: Doubts, isAnnotated: boolean): void {
  const { file, source, label } = definition;
  const client = sourceOf(use.file);
  const parent = client.parentOf(use.node)!;
  const narrowing = narrowingInto(source, [value.node]);
  const isLiteral =
    isNode(value.node, 'Literal', 'ObjectExpression', 'ArrayExpression', 'TemplateLiteral') &&
    source.textOf(value.node) !== 'true';
  const isReference = isNode(value.node, 'Identifier', 'MemberExpression');
  const reason =
    (isUniqueSymbol(source, definition.node) && 'only a declaration can be a `unique symbol`') ||
    (narrowing && 'its value may be narrowed where it is now') ||
    (isTested(client, use.node) &&
      (isAnnotated ||
        (!isReference &&
          (isLiteral ? parent.type !== 'BinaryExpression' : definition.binding.references.length > 1))) &&
      `${label} is tested here`) ||
    (value.node.type === 'MemberExpression' && narrowingInto(client, [use.node]) && `${label} may be narrowed here`) ||
    (!isAnnotated &&
      (dependsOnContext(value.node) || value.node.type === 'ObjectExpression') &&
      parent.type !== 'MemberExpression' &&
      'its value would take a type from this place');
  if (reason) doubts.add(use, reason, note({ file, node: value.node }, `the value of ${label}`));
}
