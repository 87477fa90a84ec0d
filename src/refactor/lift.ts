import type { FunctionNode } from '../api/nodes.ts';
import type { Project } from '../api/project.ts';
import { declarationConflicts } from '../names/conflicts.ts';
import { describeConflict } from '../names/describe-conflict.ts';
import { isTopLevel, scopeAround } from '../names/scope.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Scope } from '../syntax/semantics.ts';
import { AlreadyDone } from './already-done.ts';
import { activationOf, ancestorsOf, firstOverloadOf, listedStatementOf, statementsOf } from './flow/enclosing.ts';
import { earliestRun, mayRunBefore, readyAt } from './flow/initialization.ts';
import { passAsParameters, refuseStranded } from './lift-parameters.ts';
import { allUsesOf } from './parts/all-uses.ts';
import { evalsIn, refuseBlindSpots } from './parts/blind-spots.ts';
import { callableOf, functionOf } from './parts/callable.ts';
import {
  checkPrivateMembers,
  type Definition,
  definitionFor,
  isInside,
  needsOf,
  refuseUnlessMovable,
  takeOut,
} from './parts/definition.ts';
import { note, refuse, type Site, subjectUnlessGone } from './parts/site.ts';
import type { LiftStep } from './step.ts';
import { Doubts } from './typing/doubts.ts';
import { narrowingInto } from './typing/narrowing.ts';

/**
 * Moves a definition out of the function around it, or to the top level. The variables that a function would lose
 * sight of become its first parameters.
 *
 * The name is free where it lands. Evaluating the definition has no effect and gives the same at any time. It does not
 * use the `this` of the code around it. A variable that becomes a parameter is set before each call, is not hidden
 * there, and does not change while the function runs; and then every use of the function is a call.
 */
export function lift(project: Project, step: LiftStep): void {
  const definition = definitionFor(subjectUnlessGone(project, step.lift), 'lift');
  const { file, source, binding, label, parts } = definition;
  if (isTopLevel(source, binding)) throw new AlreadyDone(`${label} is at the top level already.`);
  const host = activationOf(source, parts[0]!);
  const outer =
    step.top || host === source.program ? ancestorsOf(source, parts[0]!).at(-2)! : listedStatementOf(source, host);
  const scope = scopeAround(source, outer);
  const { uses, blindSpots } = allUsesOf(project, definition);
  refuseBlindSpots(
    definition,
    [
      ...blindSpots,
      ...parts
        .flatMap((part) => evalsIn(file, part))
        .map((range) => ({ file, range, reason: '`eval` can see what is around it' })),
    ],
    step.force,
  );
  refuseNameConflicts(project, definition, scope);

  const lost = needsOf(definition).filter((use) => use.binding && scope.lookup(use.name, use.space) !== use.binding);
  const implementation = functionOf(definition);
  if (lost[0] && !implementation) refuseStranded(definition, lost[0].node, lost[0].binding!);
  const doubts = new Doubts(project);
  if (lost.length > 0) passAsParameters(project, callableOf(definition), lost, scope, doubts, step.force);
  refuseUnlessMovable(definition, uses, step.force);
  checkPrivateMembers(definition, outer, doubts);
  if (implementation?.type !== 'FunctionDeclaration') doubts.addNarrowing(file, narrowingInto(source, parts));

  const anchor = anchorFor(definition, implementation, outer, scope, uses);
  file.insertBefore(firstOverloadOf(source, anchor), takeOut(definition));
  doubts.settle(step.force);
}

function refuseNameConflicts(project: Project, { source, binding, node }: Definition, scope: Scope): void {
  const conflicts = declarationConflicts(source, scope, binding.name);
  // What the definition hides now would hide it once it stands further out.
  for (
    let between = binding.scope.parent;
    between && between !== scope && scope.contains(between);
    between = between.parent
  ) {
    const [other, use] = [between.find(binding.name), binding.references[0]];
    if (other && use) conflicts.push({ kind: 'captured', node: use.node, other });
  }
  if (conflicts.length > 0)
    project.refuse(conflicts.map((conflict) => describeConflict(source, conflict, binding.name, node)));
}

/** What is not hoisted must stand above the first code that may use it, and below what it is made from. */
function anchorFor(
  definition: Definition,
  implementation: FunctionNode | undefined,
  outer: Node,
  scope: Scope,
  uses: readonly Site[],
): Node {
  const { file, source, binding } = definition;
  if (readyAt(source, binding) === 0) return outer;
  const first = earliestRun(
    source,
    uses.filter((use) => !isInside(definition, use)).map(({ node }) => node),
    scope.node,
  );
  const anchor = statementsOf(source.parentOf(outer))!.find(
    (statement) => statement === outer || statement.end > first,
  )!;
  for (const { binding: needed, node, inTypePosition } of implementation ? [] : needsOf(definition)) {
    if (!needed || inTypePosition || activationOf(source, node) !== activationOf(source, definition.node)) continue;
    if (needed.scope === scope ? readyAt(source, needed) <= anchor.start : !mayRunBefore(source, anchor, needed))
      continue;
    const other = note({ file, node: needed.declarations[0]! }, 'it is set here');
    refuse({ file, node }, 'side-effect', `This would be evaluated before \`${needed.name}\` has its value.`, other);
  }
  return anchor;
}
