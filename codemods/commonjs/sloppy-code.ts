import {
  type Binding,
  type File,
  type FunctionNode,
  isFunction,
  isNode,
  type Node,
  type Use,
  withoutParentheses,
} from 'regraft';
import { isWritten } from '../parts/members.ts';
import type { Obstacle } from './read-module.ts';

const FUNCTIONS = ['FunctionDeclaration', 'FunctionExpression'] as const;
const RESERVED = /^(?:await|yield|let|static|implements|interface|package|private|protected|public)$/;

/** Finds code that is illegal in an ES module, or means something else there. `globals` are the file's free names. */
export function sloppyCode(file: File, globals: readonly Use[]): Obstacle | undefined {
  const inBlocks = file
    .find('FunctionDeclaration')
    .filter((node) => file.parent(node) !== file.program)
    .map(({ id }) => id?.name);
  for (const { node, name, isWrite } of globals) {
    if (isWrite) return { node, reason: `\`${name}\` is assigned without being declared` };
    if (inBlocks.includes(name)) return { node, reason: `\`${name}\` is used outside the block that declares it` };
  }
  const twice = [file.program, ...file.find(FUNCTIONS).flatMap(({ params }) => params)]
    .flatMap((node) => file.names.declared(node))
    .find((binding) => isDeclaredTwice(file, binding));
  if (twice) return { node: twice.identifiers[1]!, reason: `\`${twice.name}\` is declared twice` };
  const types = [
    'WithStatement',
    'ThisExpression',
    'ReturnStatement',
    'Literal',
    'UnaryExpression',
    'Identifier',
  ] as const;
  const node = file.find(types).find((each) => needsScript(file, each));
  return node && { node, reason: 'an ES module does not allow this, or gives it another meaning' };
}

/** Only `var` may be repeated at the top of a module, and no parameter in strict code. */
function isDeclaredTwice(file: File, { kind, definitions }: Binding): boolean {
  if (kind === 'parameter')
    return definitions.filter((node) => isFunction(file.parent(node)) && !isFunction(node)).length > 1;
  return definitions.length > 1 && definitions.some(isFunction);
}

function isStrict(file: File, node: Node): boolean {
  return file.ancestors(node).some((outer) => {
    if (!isNode(outer, 'Program', 'BlockStatement')) return outer.type === 'ClassBody';
    return outer.body.some((first) => 'directive' in first && first.directive === 'use strict');
  });
}

/** At the top, `this` is `exports`. In a sloppy function that is called on nothing, it is the global object. */
function mayBeGlobalThis(file: File, node: Node): boolean {
  const owner = file.closest(node, [...FUNCTIONS, 'ClassBody']);
  if (!owner) return true;
  if (owner.type === 'ClassBody' || isStrict(file, node)) return false;
  const holder = file.parent(owner);
  const id = owner.id ?? (holder?.type === 'VariableDeclarator' ? holder.id : undefined);
  const uses = (id && file.names.bindingOf(id)?.uses) ?? [];
  return [owner, ...uses.map((use) => use.node)].some((callee) => {
    const call = file.ancestors(callee).find(({ type }) => type !== 'ParenthesizedExpression');
    return call?.type === 'CallExpression' && withoutParentheses(call.callee) === callee;
  });
}

/** In a sloppy function, a parameter and its item of `arguments` are one variable. */
function isSloppyArguments(file: File, node: Node): boolean {
  const parent = file.parent(node)!;
  const isKey =
    ('property' in parent && parent.property === node) ||
    ('key' in parent && parent.key === node && !('shorthand' in parent && parent.shorthand));
  if (isKey) return false;
  const owner: FunctionNode | undefined = file.closest(node, FUNCTIONS);
  if (!owner || file.source.startsWith('.callee', node.end)) return true;
  if (isStrict(file, node) || file.source.startsWith('.length', node.end)) return false;
  const parameters = owner.params.flatMap((parameter) => file.names.declared(parameter));
  return parameters.some((parameter) => parameter.isWritten || isWritten(file, parent));
}

function needsScript(file: File, node: Node): boolean {
  switch (node.type) {
    case 'ThisExpression':
      return mayBeGlobalThis(file, node);
    case 'ReturnStatement':
      return !file.closest(node, ['FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression']);
    case 'Literal':
      return !('regex' in node) && /^0\d|(?<!\\)(?:\\\\)*\\(?:0\d|[1-9])/.test(file.text(node));
    case 'UnaryExpression':
      return node.operator === 'delete' && isNode(node.argument, 'Identifier');
    case 'Identifier':
      if (node.name === 'arguments') return isSloppyArguments(file, node);
      return RESERVED.test(node.name) && !!file.names.bindingOf(node);
    default:
      return true;
  }
}
