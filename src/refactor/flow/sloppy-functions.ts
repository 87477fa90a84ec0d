import type { File } from '../../api/file.ts';
import { referencesNamed } from '../../names/scope.ts';
import type { Node } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import { contains } from '../../text/ranges.ts';
import { sourceOf } from '../parts/site.ts';
import { ancestorsOf, statementsOf } from './enclosing.ts';

/**
 * Outside strict mode, `if (a) { function f() {} }` also sets a variable `f` of the function around it. This gives the
 * uses in `region` that may mean that variable, if `region` is, or becomes, the body of that function.
 */
export function usesBeyondBlock(
  file: File,
  binding: Binding,
  region: readonly Node[] = [binding.scope.hoistTarget.node],
): Node[] {
  const { scope, declarations, name } = binding;
  if (!binding.has(BindingFlags.Function) || !/^(?:BlockStatement|SwitchStatement)$/.test(scope.node.type)) return [];
  if (file.isTypeScript || file.format === 'esm') return [];
  const source = sourceOf(file);
  const isStrict = ancestorsOf(source, declarations[0]!).some(
    (node) =>
      node.type === 'ClassBody' ||
      statementsOf(node)?.some((each) => 'directive' in each && each.directive === 'use strict'),
  );
  if (
    isStrict ||
    scope === scope.hoistTarget ||
    (source.parentOf(scope.node) === scope.hoistTarget.node && 'params' in scope.hoistTarget.node)
  )
    return [];
  const isInRegion = (node: Node): boolean => region.some((part) => contains(part, node));
  return referencesNamed(source, name)
    .filter(({ node, binding: meant }) => {
      const isOwn = meant && isInRegion(meant.declarations[0]!) && !meant.has(BindingFlags.FunctionScopedVariable);
      return meant !== binding && !isOwn && isInRegion(node);
    })
    .map(({ node }) => node);
}
