import type { FunctionNode } from '../api/nodes.ts';
import type { Project } from '../api/project.ts';
import { declarationConflicts } from '../names/conflicts.ts';
import { describeConflict } from '../names/describe-conflict.ts';
import { contains, isTopLevel, scopeAround } from '../names/scope.ts';
import type { Node } from '../syntax/nodes.ts';
import { type Binding, BindingFlags, type Reference, type Scope } from '../syntax/semantics.ts';
import { AlreadyDone } from './already-done.ts';
import { assignmentMissedByCopy } from './flow/by-value.ts';
import { activationOf, ancestorsOf, firstOverloadOf, listedStatementOf, statementsOf } from './flow/enclosing.ts';
import { footprintOf } from './flow/footprint.ts';
import { earliestRun, mayRunBefore, readyAt } from './flow/initialization.ts';
import { allUsesOf, evalsIn, refuseBlindSpots } from './parts/all-uses.ts';
import { allCallsOf, type Call, type Callable, callableOf, functionOf, insertArguments } from './parts/callable.ts';
import { refuseCapture } from './parts/carried-code.ts';
import {
  checkMembers,
  type Definition,
  definitionFor,
  isInside,
  needsOf,
  refuseUnlessMovable,
  takeOut,
} from './parts/definition.ts';
import { declaredHere, note, refuse, type Site, subjectUnlessGone } from './parts/site.ts';
import type { LiftStep } from './step.ts';
import { Doubts, hasCompiler } from './typing/doubts.ts';
import { type EvidentType, typeOfBinding } from './typing/evident-types.ts';
import { narrowingInto } from './typing/narrowing.ts';
import { needsAnnotations, spellTypeParameter, typeParametersFor } from './typing/parameter-types.ts';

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
  checkMembers(definition, outer, doubts);
  const narrowing = implementation?.type !== 'FunctionDeclaration' && narrowingInto(source, parts);
  if (narrowing)
    doubts.add(
      { file, node: narrowing.use },
      'this may lose a narrowing',
      note({ file, node: narrowing.cause }, 'it is narrowed here'),
    );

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

function refuseStranded({ file, label }: Pick<Definition, 'file' | 'label'>, node: Node, needed: Binding): never {
  const other = note({ file, node: needed.declarations[0]! }, `\`${needed.name}\` is declared here`);
  return refuse(
    { file, node },
    'capture',
    `${label} needs \`${needed.name}\`, which would be out of its reach.`,
    other,
    'Only a function can be given parameters, and only for values. Lift the other one first.',
  );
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

function passAsParameters(
  project: Project,
  callable: Callable,
  lost: readonly Reference[],
  scope: Scope,
  doubts: Doubts,
  force: boolean | undefined,
): void {
  const { file, source, implementation, declarations } = callable;
  const variables = [
    ...new Set(lost.flatMap((use) => (use.space === 'value' || use.space === 'typeof' ? use.binding! : []))),
  ];
  variables.sort((a, b) => a.declarations[0]!.start - b.declarations[0]!.start);
  const calls = variables.length > 0 ? allCallsOf(project, callable, doubts, force) : [];
  for (const variable of variables)
    checkVariable(
      callable,
      variable,
      lost.find((use) => use.binding === variable)!,
      calls,
    );

  const types = variables.map((variable) =>
    file.isTypeScript ? typeFor(project, callable, variable, doubts) : undefined,
  );
  const typeNames = lost.flatMap((use) => (variables.includes(use.binding!) ? [] : use.binding!));
  const printed = types.flatMap((type) => (type?.written.length === 0 ? (type.text.match(/[\w$]+/g) ?? []) : []));
  const mentioned = printed.flatMap((name) => scopeAround(source, implementation).lookup(name, 'type') ?? []);
  const generics = typeParametersFor(
    source,
    scope,
    types.filter((type) => !!type),
    [...typeNames, ...mentioned],
  );
  if (generics.stranded)
    refuseStranded(
      callable,
      lost.find((use) => use.binding === generics.stranded)?.node ?? callable.node,
      generics.stranded,
    );

  const parameters = variables.map(({ name }, index) => (types[index] ? `${name}: ${types[index].text}` : name));
  const typeParameters = generics.parameters.map((each) => spellTypeParameter(source, each));
  for (const signature of [implementation, ...declarations] as FunctionNode[]) {
    if (parameters.length > 0) file.addParameter(signature, parameters, 0);
    if (typeParameters.length === 0) continue;
    if (signature.typeParameters) file.insertInto(signature.typeParameters, 'params', typeParameters, 0);
    else file.set(signature, 'typeParameters', typeParameters);
    doubts.add(
      callable,
      `\`${generics.parameters[0]!.name}\` would have to be inferred at each call`,
      declaredHere(callable),
    );
  }
  for (const call of calls)
    insertArguments(
      call,
      0,
      variables.map(({ name }) => name),
    );
}

function checkVariable(callable: Callable, variable: Binding, use: Reference, calls: readonly Call[]): void {
  const { file, source, implementation, label } = callable;
  const { name } = variable;
  const here = note({ file, node: use.node }, `${label} uses it here`);
  const write = assignmentMissedByCopy(
    source,
    variable,
    implementation,
    implementation,
    implementation.async || implementation.generator,
  );
  if (write)
    refuse(
      { file, node: write },
      'side-effect',
      `As a parameter \`${name}\` would be a copy, which this assignment does not reach.`,
      here,
    );
  const [twin] = declarationConflicts(source, source.semantics.scopeOf(implementation), name).filter(
    ({ kind }) => kind === 'clash',
  );
  if (twin) refuse({ file, node: twin.node }, 'name-clash', `This would clash with a parameter \`${name}\`.`, here);
  for (const call of calls) {
    refuseCapture({ file, node: use.node }, { name, binding: variable, space: 'value' }, call);
    if (!contains(implementation, call.node) && mayRunBefore(source, call.node, variable)) {
      const other = note({ file, node: variable.declarations[0]! }, 'it is set here');
      refuse(
        call,
        'side-effect',
        `This call may run before \`${name}\` has its value, and would have to pass it.`,
        other,
      );
    }
    const [node] = call.node.arguments.flatMap((argument) => footprintOf(file, argument).writes.get(variable) ?? []);
    if (node)
      refuse({ file, node }, 'side-effect', `\`${name}\` would be passed before this argument changes it.`, here);
  }
}

function typeFor(project: Project, callable: Callable, variable: Binding, doubts: Doubts): EvidentType | undefined {
  const { file, source } = callable;
  const site = { file, node: variable.declarations[0]! };
  const evident = variable.has(BindingFlags.Class) ? undefined : typeOfBinding(source, variable);
  if (evident) return evident;
  if (hasCompiler(project)) {
    doubts.add(site, `the type of \`${variable.name}\` may be hard to write down`, declaredHere(callable));
    return { text: file.types.of(site.node), written: [] };
  }
  if (!needsAnnotations(project, file)) return undefined;
  const message = `\`${variable.name}\` would become a parameter, and its type is not written.`;
  return refuse(
    site,
    'cannot-follow',
    message,
    declaredHere(callable),
    'Annotate it, or install TypeScript, which regraft then asks.',
  );
}
