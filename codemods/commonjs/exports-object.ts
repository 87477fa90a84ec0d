import { code, type File, isNode, type Node, type Use } from 'regraft';
import { isWritten } from '../parts/members.ts';
import type { CommonJsModule } from './read-module.ts';

/**
 * The places where a module uses its exports as an object, if that is the same object at each: the one that Node made,
 * or the one that a single `module.exports = …` puts there before them all.
 */
export function objectUsesOf(file: File, uses: readonly Use[]): Node[] | undefined {
  // To a bundler, the default export of a compiled ES module is not its object.
  if (uses.length === 0 || file.source.includes('__esModule')) return undefined;
  const nodes = uses.map(({ name, node }) => (name === 'module' ? file.parent(node)! : node));
  const isUnderstood = (node: Node): boolean =>
    /^(?:module\.)?exports$/.test(file.text(node)) && !isNode(file.parent(node), 'UnaryExpression', 'Property');
  if (!nodes.every(isUnderstood)) return undefined;
  if (!nodes.some((node) => isWritten(file, node))) return nodes;

  const [first, ...others] = nodes;
  const [assignment, statement, program] = file.ancestors(first!);
  const isSetFirst =
    assignment?.type === 'AssignmentExpression' &&
    assignment.operator === '=' &&
    assignment.left === first &&
    statement?.type === 'ExpressionStatement' &&
    program === file.program;
  const isRead = (node: Node): boolean => node.start >= statement!.end && !isWritten(file, node);
  // A plain `exports` is still Node's object.
  return isSetFirst && uses.every(({ name }) => name === 'module') && others.every(isRead) ? others : undefined;
}

/** Gives the object a name, and makes it the default export. */
export function exportObject({ file, requires, assignments, objectUses = [] }: CommonJsModule): void {
  const whole = assignments.find(({ name }) => name === undefined);
  const binding = whole?.value.type === 'Identifier' ? file.names.bindingOf(whole.value) : undefined;
  const isConstant =
    binding &&
    !binding.isWritten &&
    binding.definitions.every(({ end }) => end <= whole!.statement.start || binding.kind === 'function');
  const hasName = isConstant && objectUses.every((node) => file.names.lookup(binding.name, node) === binding);
  const name = hasName
    ? binding.name
    : file.names.fresh(file.path.replace(/(?:\/index)?\.\w+$/, '').replace(/.*\//, ''));
  for (const node of objectUses) file.replace(node, name);
  if (hasName) return file.replace(whole!.statement, `export default ${name};`);

  if (whole) file.replace(whole.statement, code`const ${name} = ${whole.value};`);
  else {
    const isHead = (node: Node): boolean =>
      (node.type === 'ExpressionStatement' && !!node.directive) ||
      requires.some(({ statement, isInline }) => statement === node && !isInline);
    file.insertBefore(
      file.program.body.find((node) => !isHead(node))!,
      `const ${name} = {};`,
    );
  }
  file.declarations.add(`export default ${name};`);
}
