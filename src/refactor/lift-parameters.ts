import type { FunctionNode } from '../api/nodes.ts';
import type { Project } from '../api/project.ts';
import { declarationConflicts } from '../names/conflicts.ts';
import { scopeAround } from '../names/scope.ts';
import type { Node } from '../syntax/nodes.ts';
import { type Binding, BindingFlags, type Reference, type Scope } from '../syntax/semantics.ts';
import { contains } from '../text/ranges.ts';
import { assignmentMissedByCopy } from './flow/by-value.ts';
import { footprintOf } from './flow/footprint.ts';
import { mayRunBefore } from './flow/initialization.ts';
import type { Callable } from './parts/callable.ts';
import { allCallsOf, type Call, insertArguments } from './parts/calls.ts';
import { refuseCapture } from './parts/carried-code.ts';
import type { Definition } from './parts/definition.ts';
import { declaredHere, note, refuse } from './parts/site.ts';
import { Doubts, hasCompiler } from './typing/doubts.ts';
import { type EvidentType, typeOfBinding } from './typing/evident-types.ts';
import { needsAnnotations, spellTypeParameter, typeParametersFor } from './typing/parameter-types.ts';

export function refuseStranded(
  { file, label }: Pick<Definition, 'file' | 'label'>,
  node: Node,
  needed: Binding,
): never {
  const other = note({ file, node: needed.declarations[0]! }, `\`${needed.name}\` is declared here`);
  return refuse(
    { file, node },
    'capture',
    `${label} needs \`${needed.name}\`, which would be out of its reach.`,
    other,
    'Only a function can be given parameters, and only for values. Lift the other one first.',
  );
}

export function passAsParameters(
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
