import { isNode, type Node, type NodeOfType } from '../syntax/nodes.ts';

export function isStatement({ type }: Pick<Node, 'type'>): boolean {
  return (
    (/(?:Statement|Declaration)$/.test(type) && !/^TS(?:TypeParameter|CallSignature|ConstructSignature)/.test(type)) ||
    type === 'TSDeclareFunction' ||
    type === 'TSExportAssignment'
  );
}

export function isDirective(statement: Node): boolean {
  return statement.type === 'ExpressionStatement' && typeof statement.directive === 'string';
}

export function isClassMember({ type }: Node): boolean {
  return /(?:Definition|AccessorProperty|^StaticBlock)$/.test(type);
}

/** A statement, a member of a class or a case: what has no separator, and usually a line to itself. */
export function isLineItem(node: Node): boolean {
  return isStatement(node) || isClassMember(node) || node.type === 'SwitchCase';
}

export function isTypeMember({ type }: Node): boolean {
  return /^TS\w+Signature(?:Declaration)?$/.test(type);
}

const ENDS_IN_SEMICOLON = new Set<string>([
  'ExpressionStatement',
  'VariableDeclaration',
  'ReturnStatement',
  'ThrowStatement',
  'BreakStatement',
  'ContinueStatement',
  'DebuggerStatement',
  'DoWhileStatement',
  'ImportDeclaration',
  'ExportAllDeclaration',
  'TSTypeAliasDeclaration',
  'TSImportEqualsDeclaration',
  'TSExportAssignment',
  'TSNamespaceExportDeclaration',
  'TSDeclareFunction',
  'PropertyDefinition',
  'AccessorProperty',
  'TSAbstractPropertyDefinition',
  'TSAbstractAccessorProperty',
  'TSAbstractMethodDefinition',
]);

/** Whether the node's own last token is a semicolon, written or implied. The head of a `for` is for the caller to mind. */
export function takesSemicolon(node: Node): boolean {
  switch (node.type) {
    case 'ExportNamedDeclaration':
      return !node.declaration;
    case 'ExportDefaultDeclaration':
      return !/Declaration$|^TSDeclareFunction$/.test(node.declaration.type);
    case 'MethodDefinition':
      return !node.value.body;
    case 'TSModuleDeclaration':
      return !node.body;
    default:
      return ENDS_IN_SEMICOLON.has(node.type);
  }
}

export type FunctionNode = NodeOfType<'FunctionDeclaration' | 'FunctionExpression' | 'ArrowFunctionExpression'>;

export function isFunction(node: Node | undefined): node is FunctionNode {
  return isNode(node, 'ArrowFunctionExpression', 'FunctionDeclaration', 'FunctionExpression');
}
