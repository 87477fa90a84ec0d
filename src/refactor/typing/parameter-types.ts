import type { File } from '../../api/file.ts';
import type { Project } from '../../api/project.ts';
import { isNode, type Node } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags, type Scope } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import { freeReferences } from '../../names/scope.ts';
import { type EvidentType, namesIn } from './evident-types.ts';

/** Whether a parameter without a type is an error in a file. TypeScript 6 is strict unless it is told otherwise. */
export function needsAnnotations(project: Project, file: File): boolean {
  const { noImplicitAny, strict } = project.compilerOptions(file.path);
  return file.isTypeScript && (noImplicitAny ?? strict) !== false;
}

export function isVisibleFrom(scope: Scope, binding: Binding): boolean {
  return scope.lookup(binding.name, binding.visibleIn('value') ? 'value' : 'type') === binding;
}

/**
 * The type parameters that a function must declare for itself if it stands in `scope` and speaks of these types and
 * names, in their order. `stranded` is a name among them that is out of reach there and is no type parameter.
 */
export function typeParametersFor(
  source: Source,
  scope: Scope,
  types: readonly EvidentType[],
  names: readonly Binding[],
): { parameters: Binding[]; stranded: Binding | undefined } {
  const needed = new Set([...names, ...types.flatMap((type) => namesIn(source, type))]);
  const parameters: Binding[] = [];
  for (const binding of needed) {
    if (isVisibleFrom(scope, binding)) continue;
    if (!binding.has(BindingFlags.TypeParameter)) return { parameters, stranded: binding };
    parameters.push(binding);
    for (const use of freeReferences(source, typeParameterNode(source, binding)))
      if (use.binding) needed.add(use.binding);
  }
  parameters.sort((a, b) => a.declarations[0]!.start - b.declarations[0]!.start);
  return { parameters, stranded: undefined };
}

function typeParameterNode(source: Source, binding: Binding): Node {
  return source.parentOf(binding.declarations[0]!)!;
}

/** A type parameter as a function declares it: without a default, and without the variance that only types may have. */
export function spellTypeParameter(source: Source, binding: Binding): string {
  const node = typeParameterNode(source, binding);
  const constraint = isNode(node, 'TSTypeParameter') && node.constraint;
  return constraint ? `${binding.name} extends ${source.textOf(constraint)}` : binding.name;
}
