import { type File, insideOf } from '../../api/file.ts';
import { importedNames } from '../../api/imported-names.ts';
import { definitionOf } from '../../names/scope.ts';
import { isNode, type Node, type NodeOfType, walk } from '../../syntax/nodes.ts';
import { type Declared, declarationBehind, declarationOfExport } from '../target-bindings.ts';

/** Whether a call leaves type arguments to be inferred, as far as the repository shows. The place of its result has a say in that. */
export function infersTypeArguments(file: File, { callee, typeArguments }: NodeOfType<'CallExpression'>): boolean {
  const found = !typeArguments && declarationOf(file, callee);
  if (!found) return false;
  let isGeneric = false;
  for (const name of found.binding.declarations) {
    walk(definitionOf(found.source, name), (node) => {
      isGeneric ||= node.type === 'TSTypeParameterDeclaration';
      return !isNode(node, 'BlockStatement');
    });
  }
  return isGeneric;
}

/** Of `fee` or of `money.fee`. */
function declarationOf(file: File, callee: Node): Declared | undefined {
  const { source, run } = insideOf(file);
  const root = callee.type === 'MemberExpression' ? callee.object : callee;
  const binding = root.type === 'Identifier' && source.semantics.bindingOf(root);
  if (!binding) return undefined;
  if (callee.type !== 'MemberExpression') return declarationBehind(run, { source, binding }) ?? { source, binding };
  const namespace = importedNames(source).find(({ local, name }) => local === binding && name === '*');
  const module = namespace && run.graph.resolve(namespace.specifier, source.path);
  return module?.kind === 'file' ? declarationOfExport(run, module.path, [source.textOf(callee.property)]) : undefined;
}
