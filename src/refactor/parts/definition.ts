import { type Code, code } from '../../api/code.ts';
import { isFunction } from '../../api/nodes.ts';
import { declarationsOf } from '../../edit/declarations.ts';
import { definitionOf, freeReferences } from '../../names/scope.ts';
import { isNode, type Node, walk } from '../../syntax/nodes.ts';
import { BindingFlags, type Reference } from '../../syntax/semantics.ts';
import { contains } from '../../text/ranges.ts';
import { ancestorsOf, suspensionsIn } from '../flow/enclosing.ts';
import { footprintOf, reassignmentsOf } from '../flow/footprint.ts';
import { receiverUsesIn } from '../flow/receivers.ts';
import { withWrappers } from '../flow/wrappers.ts';
import type { Doubts } from '../typing/doubts.ts';
import { functionOf } from './callable.ts';
import { callAt, isInType, memberTaken } from './calls.ts';
import { declaredHere, misuse, note, quote, refuse, type Site, type Subject } from './site.ts';

/** A binding with the code that declares it and nothing else. */
export interface Definition extends Subject {
  /** A statement for each overload or merged declaration, or one declarator of several. */
  parts: Node[];
}

export function definitionFor(subject: Subject, verb: string): Definition {
  const { source, binding, label } = subject;
  if (binding.has(BindingFlags.Import)) throw misuse(subject, `${label} is imported from outside the repository.`);
  const parts = declarationsOf(source, binding);
  if (!parts) throw misuse(subject, `${label} has no declaration of its own to ${verb}.`);
  return { ...subject, parts };
}

export function isInside({ file, parts }: Definition, site: Site): boolean {
  return site.file === file && parts.some((part) => contains(part, site.node));
}

/** The uses in a definition of names other than its own. */
export function needsOf({ source, binding, parts }: Definition): Reference[] {
  return parts
    .flatMap((part) => freeReferences(source, part))
    .filter((use) => use.binding !== binding && use.name !== 'arguments');
}

/** Takes a definition from its place, and gives it as statements for another, with its comments. */
export function takeOut({ file, parts }: Definition): Code {
  return parts.map((part) => {
    const parent = file.parent(part);
    file.remove(part, { withComments: true });
    return parent?.type === 'VariableDeclaration' ? code`${parent.kind} ${part};` : file.withComments(part);
  });
}

/** The first side effect of running a declaration. */
export function effectOfDeclaring(
  { file, source, binding }: Subject,
  isHarmless?: (effect: Node) => boolean,
): Node | undefined {
  for (const name of binding.declarations) {
    const definition = definitionOf(source, name);
    const statement = source.parentOf(definition);
    if (statement?.type === 'VariableDeclaration' && statement.kind.endsWith('using')) return statement;
    const { effect } = footprintOf(file, definition, isHarmless);
    if (effect) return effect;
  }
  return undefined;
}

/**
 * Refuses a definition that cannot be evaluated at another time, or another number of times, than it is now. That is
 * what `lift` and `demote` do to it.
 */
export function refuseUnlessMovable(definition: Definition, uses: readonly Site[], force: boolean | undefined): void {
  const { file, source, binding, parts, label } = definition;
  const refuseAt = (node: Node | undefined, code: 'side-effect' | 'cannot-follow', problem: string): void => {
    if (node)
      refuse(
        { file, node },
        code,
        problem.replace('%', () => quote({ file, node })),
        declaredHere(definition),
      );
  };
  refuseAt(
    reassignmentsOf(source, binding)[0],
    'side-effect',
    `${label} is assigned to, so it matters how many there are of it.`,
  );
  refuseAt(
    receiverUsesIn(source, parts)[0] ?? suspensionsIn(parts)[0],
    'cannot-follow',
    '% would mean something else in another function.',
  );
  refuseAt(
    effectOfDeclaring(definition),
    'side-effect',
    '% may have a side effect, which would happen at other times.',
  );
  const isCode = !!functionOf(definition) || binding.has(BindingFlags.Class);
  for (const part of parts) {
    const { exposedRead, reads, creation } = footprintOf(file, part);
    refuseAt(exposedRead ?? [...reads.values()][0], 'side-effect', '% may have another value at another time.');
    const state = isCode
      ? file
          .find('PropertyDefinition', { within: part })
          .find((field) => field.static && binding.has(BindingFlags.Class))
      : creation;
    if (!force) refuseAt(state, 'side-effect', '% makes an object, so it matters how many there are of it.');
  }
  const kept =
    isCode && !force
      ? uses.find((use) => !isInType(use) && !callAt(use) && !isOnlyCalledBack(definition, use))
      : undefined;
  if (kept) {
    const message = `${label} is used as a value here, so it may matter how many there are of it.`;
    refuse(kept, 'cannot-follow', message, declaredHere(definition), 'If it is only ever called, use --force.');
  }
}

/** A definition that goes before the statement `outer` may leave a class, and lose the right to its private members. */
export function checkPrivateMembers(definition: Definition, outer: Node, doubts: Doubts): void {
  const { file, source, parts } = definition;
  const left = ancestorsOf(source, parts[0]!).filter((node) => node.type === 'ClassBody' && contains(outer, node));
  const members = left.flatMap((body) => (body.type === 'ClassBody' ? body.body : []));
  for (const member of members) {
    if (!('key' in member)) continue;
    const isPrivate = member.key.type === 'PrivateIdentifier';
    if (!isPrivate && !('accessibility' in member && /^(?:private|protected)$/.test(member.accessibility ?? '')))
      continue;
    const here = note({ file, node: member.key }, 'it is declared here');
    for (const part of parts) {
      walk(part, (node) => {
        if (node.type !== member.key.type || source.textOf(node) !== source.textOf(member.key)) return;
        const problem = `${quote({ file, node })} would be out of reach outside its class`;
        if (isPrivate) refuse({ file, node }, 'capture', `${problem}.`, here);
        doubts.add({ file, node }, problem, here);
      });
    }
  }
}

const CALLS_BACK =
  /(?:^|\.)(?:map|flatMap|filter|forEach|reduce(?:Right)?|some|every|find(?:Last)?(?:Index)?|sort|toSorted|replace(?:All)?|from|then|catch|finally|setTimeout|setInterval|setImmediate|queueMicrotask|Promise)$/;

/** Whether a function is handed to something that is known to do no more than call it. */
function isOnlyCalledBack({ source }: Definition, { node }: Site): boolean {
  const { parent, key } = source.slotOf(withWrappers(source, node))!;
  if (
    /^(?:name|length)$/.test(memberTaken(source, node) ?? '') ||
    isNode(parent, 'JSXOpeningElement', 'JSXClosingElement')
  )
    return true;
  if (key !== 'arguments' || !isNode(parent, 'CallExpression', 'NewExpression') || isFunction(parent.callee))
    return false;
  return CALLS_BACK.test(
    source.textOf(parent.callee.type === 'MemberExpression' ? parent.callee.property : parent.callee),
  );
}
