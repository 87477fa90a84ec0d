import { forEachChild, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';

/**
 * The first part of some code whose evaluation may be observed: a call, an assignment, `await` and the like.
 * Reading a property and applying an operator count as harmless, though a getter or `valueOf` could tell.
 */
export function firstSideEffect(root: Node, isHarmless?: (effect: Node) => boolean): Node | undefined {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isEffect(node) && !isHarmless?.(node)) return node;
    for (const part of evaluatedParts(node).reverse()) pending.push(part);
  }
  return undefined;
}

export function mayHaveSideEffects(node: Node): boolean {
  return firstSideEffect(node) !== undefined;
}

function isEffect(node: Node): boolean {
  switch (node.type) {
    case 'AssignmentExpression':
    case 'AwaitExpression':
    case 'CallExpression':
    case 'DebuggerStatement':
    case 'Decorator':
    case 'ForOfStatement':
    case 'ImportExpression':
    case 'NewExpression':
    case 'TaggedTemplateExpression':
    case 'ThrowStatement':
    case 'UpdateExpression':
    case 'YieldExpression':
      return true;
    // Taking a list apart, or spreading one, uses up an iterator.
    case 'ArrayPattern':
      return true;
    case 'SpreadElement':
      return node.argument.type !== 'ArrayExpression';
    case 'ForInStatement':
      return node.left.type !== 'VariableDeclaration';
    case 'UnaryExpression':
      return node.operator === 'delete';
    case 'VariableDeclaration':
      return node.kind.endsWith('using');
    default:
      return false;
  }
}

/** The children that run when the node does: not the body of a function, nor the value of an instance field. */
function evaluatedParts(node: Node): Node[] {
  switch (node.type) {
    case 'ArrowFunctionExpression':
    case 'FunctionDeclaration':
    case 'FunctionExpression':
      return node.params.flatMap((param) => ('decorators' in param && param.decorators) || []);
    case 'TSDeclareFunction':
    case 'TSEmptyBodyFunctionExpression':
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSTypeAnnotation':
      return [];
    case 'ObjectExpression':
      return node.properties.map((property) => (property.type === 'SpreadElement' ? property.argument : property));
    default: {
      const isDeferred = (node.type === 'PropertyDefinition' || node.type === 'AccessorProperty') && !node.static;
      const parts: Node[] = [];
      forEachChild(node, (child, key) => {
        if (!isDeferred || key !== 'value') parts.push(child);
      });
      return parts;
    }
  }
}

const ITERATING =
  /^(?:map|flatMap|forEach|filter|find(?:Last)?(?:Index)?|some|every|reduce(?:Right)?|sort|toSorted|from)$/;

/** Whether a method of this name calls the function that it is given at once, and for each item. */
export function isIteratingMethod(name: string | undefined): boolean {
  return name !== undefined && ITERATING.test(name);
}

/** Whether a comment tells bundlers that a call may be dropped if its value is not needed. */
export function isMarkedPure({ text }: Source, { start }: Node): boolean {
  return /[#@]__PURE__\s*\*\/\s*$/.test(text.slice(Math.max(0, start - 30), start));
}
