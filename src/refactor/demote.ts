import { type FunctionNode, isFunction } from '../api/nodes.ts';
import type { Project } from '../api/project.ts';
import { BindingFlags } from '../syntax/semantics.ts';
import { contains } from '../text/ranges.ts';
import { activationOf, ancestorsOf } from './flow/enclosing.ts';
import { mayRunBefore } from './flow/initialization.ts';
import { allUsesOf } from './parts/all-uses.ts';
import { refuseBlindSpots } from './parts/blind-spots.ts';
import { refuseCapture } from './parts/carried-code.ts';
import { type Definition, definitionFor, isInside, needsOf, refuseUnlessMovable, takeOut } from './parts/definition.ts';
import { declaredHere, misuse, note, refuse, type Site, subjectUnlessGone } from './parts/site.ts';
import type { DemoteStep } from './step.ts';
import { Doubts } from './typing/doubts.ts';
import { narrowingInto } from './typing/narrowing.ts';

/**
 * Moves a definition to the head of the one function that uses it.
 *
 * It is not exported, and all its uses are in the body of that function. Evaluating it has no effect and gives the
 * same at any time, since it will be evaluated on each call. No name that it needs is hidden in the function.
 */
export function demote(project: Project, step: DemoteStep): void {
  const definition = definitionFor(subjectUnlessGone(project, step.demote), 'demote');
  const { file, source, binding, label, parts } = definition;
  const { uses, links, exports, blindSpots } = allUsesOf(project, definition);
  const foreign = uses.find((use) => use.file !== file) ?? links[0];
  if (foreign)
    refuse(
      foreign,
      'still-used',
      `${label} is used in another module.`,
      declaredHere(definition),
      'Move it there first.',
    );
  if (exports[0])
    refuse(exports[0], 'still-used', `${label} is exported.`, declaredHere(definition), 'Unexport it first.');
  refuseBlindSpots(definition, blindSpots, step.force);
  const user = onlyUserOf(
    definition,
    uses.filter((use) => !isInside(definition, use)),
  );
  refuseUnlessMovable(definition, uses, step.force);

  const body = user.body!;
  const head = { file, node: body.type === 'BlockStatement' ? body.body[0]! : body };
  const twin = source.semantics.scopeOf(user).find(binding.name) ?? source.semantics.scopeOf(body).find(binding.name);
  if (twin && twin !== binding)
    refuse(
      { file, node: twin.declarations[0]! },
      'name-clash',
      `${label} is already declared here.`,
      declaredHere(definition),
    );
  for (const need of needsOf(definition)) {
    const use = { file, node: need.node };
    refuseCapture(use, need, head);
    const isEvaluated = !need.inTypePosition && activationOf(source, need.node) === activationOf(source, parts[0]!);
    if (isEvaluated && need.binding && mayRunBefore(source, head.node, need.binding)) {
      refuse(
        use,
        'side-effect',
        `This would be evaluated before \`${need.name}\` has its value.`,
        note(head, 'this may run earlier'),
      );
    }
  }
  const doubts = new Doubts(project);
  if (!binding.has(BindingFlags.Function)) doubts.addNarrowing(file, narrowingInto(source, parts));
  if (binding.visibleIn('type') && !user.returnType) {
    doubts.add(definition, `the type of the function's result may name ${label}`, note(head, 'it would move here'));
  }

  file.prependToBody(user, takeOut(definition));
  doubts.settle(step.force);
}

/** The outermost function, of those inside the definition's scope, that has all the uses. */
function onlyUserOf(definition: Definition, uses: readonly Site[]): FunctionNode {
  const { source, binding, label } = definition;
  const [first] = uses;
  if (!first) throw misuse(definition, `nothing uses ${label}.`, '`regraft refactor delete` removes it.');
  const user = ancestorsOf(source, first.node)
    .filter((node) => contains(binding.scope.node, node) && !contains(node, definition.node))
    .findLast(isFunction);
  const stray = uses.find(({ node }) => !user?.body || !contains(user.body, node));
  if (!stray) return user!;
  const other = stray === first ? declaredHere(definition) : note(first, 'it is also used here');
  const message =
    stray === first ? `${label} is used outside the body of any inner function.` : `${label} has more than one user.`;
  return refuse(stray, 'still-used', message, other);
}
