import { type File, isNode, type Node, type Use } from 'regraft';
import type { Obstacle } from './read-module.ts';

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

function needsScript(file: File, node: Node): boolean {
  switch (node.type) {
    case 'ThisExpression':
      return !file.closest(node, ['FunctionDeclaration', 'FunctionExpression', 'ClassBody']);
    case 'ReturnStatement':
      return !file.closest(node, ['FunctionDeclaration', 'FunctionExpression', 'ArrowFunctionExpression']);
    case 'Literal':
      return !('regex' in node) && /^0\d|(?<!\\)(?:\\\\)*\\(?:0\d|[1-9])/.test(file.text(node));
    case 'UnaryExpression':
      return node.operator === 'delete' && isNode(node.argument, 'Identifier');
    case 'Identifier':
      if (node.name === 'arguments') return file.source.startsWith('.callee', node.end);
      return RESERVED.test(node.name) && !!file.names.bindingOf(node);
    default:
      return true;
  }
}
