import { isFunction, isStatement } from '../edit/node-kinds.ts';
import { type Node, NODE_TYPES, type NodeType } from '../syntax/nodes.ts';
import { nearestWord } from '../text/nearest-word.ts';
import { type KeyPath, PatternError } from './pattern-error.ts';

type Test = (node: Node) => boolean;

const typed =
  (types: RegExp): Test =>
  ({ type }) =>
    types.test(type);
const literal =
  (type: string): Test =>
  (node) =>
    node.type === 'Literal' && typeof node.value === type;

export const isExpressionType = (type: NodeType): boolean =>
  /^(?!JSX|TSEmpty)\w+Expression$|^(?:Identifier|Literal|TemplateLiteral|MetaProperty|JSXElement|JSXFragment|TSTypeAssertion)$/.test(
    type,
  );

export const isStatementType = (type: NodeType): boolean => isStatement({ type });

export const isTypeNodeType = (type: NodeType): boolean =>
  /^TS\w+(?:Keyword|Type)$|^TSType(?:Reference|Literal|Operator|Query|Predicate)$/.test(type);

/** Groups of node types, and the names that tree-sitter, Babel and so ast-grep have for some. Keys are folded. */
const ALIASES: Readonly<Record<string, Test>> = {
  expression: ({ type }) => isExpressionType(type),
  statement: ({ type }) => isStatementType(type),
  type: ({ type }) => isTypeNodeType(type),
  declaration: ({ type }) => isStatementType(type) && type.endsWith('Declaration'),
  function: isFunction,
  class: typed(/^Class(?:Declaration|Expression)$/),
  loop: typed(/^(?:For|ForIn|ForOf|While|DoWhile)Statement$/),
  string: literal('string'),
  stringliteral: literal('string'),
  number: literal('number'),
  numericliteral: literal('number'),
  boolean: literal('boolean'),
  booleanliteral: literal('boolean'),
  bigint: literal('bigint'),
  regex: (node) => 'regex' in node,
  regexpliteral: (node) => 'regex' in node,
  null: (node) => node.type === 'Literal' && node.raw === 'null',
  true: (node) => node.type === 'Literal' && node.value === true,
  false: (node) => node.type === 'Literal' && node.value === false,
  undefined: (node) => node.type === 'Identifier' && node.name === 'undefined',
  this: typed(/^ThisExpression$/),
  array: typed(/^ArrayExpression$/),
  object: typed(/^ObjectExpression$/),
  call: typed(/^CallExpression$/),
  arrowfunction: typed(/^ArrowFunctionExpression$/),
  templatestring: typed(/^TemplateLiteral$/),
  ternaryexpression: typed(/^ConditionalExpression$/),
  subscriptexpression: (node) => node.type === 'MemberExpression' && node.computed,
  propertyidentifier: typed(/^Identifier$/),
  typeidentifier: typed(/^(?:Identifier|TSTypeReference)$/),
  pair: typed(/^Property$/),
  statementblock: typed(/^BlockStatement$/),
  lexicaldeclaration: (node) => node.type === 'VariableDeclaration' && node.kind !== 'var',
  importstatement: typed(/^ImportDeclaration$/),
  exportstatement: typed(/^Export\w+Declaration$/),
  dostatement: typed(/^DoWhileStatement$/),
  publicfielddefinition: typed(/^PropertyDefinition$/),
  fielddefinition: typed(/^PropertyDefinition$/),
  jsxselfclosingelement: (node) => node.type === 'JSXElement' && !node.closingElement,
  jsxexpression: typed(/^JSXExpressionContainer$/),
};

/** The test for a `kind`, in which letter case and underscores do not count: `call_expression` is `CallExpression`. */
export function compileKind(kind: string, path: KeyPath): Test {
  const folded = kind.replace(/[_-]/g, '').toLowerCase();
  if (Object.hasOwn(ALIASES, folded)) return ALIASES[folded]!;
  const named = (name: string): NodeType | undefined => NODE_TYPES.find((type) => type.toLowerCase() === name);
  const type = named(folded) ?? named(`ts${folded}`);
  // tree-sitter has no kind of its own for `a && b`.
  if (kind === 'binary_expression') return typed(/^(?:Binary|Logical)Expression$/);
  if (type) return (node) => node.type === type;
  const nearest = nearestWord(kind, [...NODE_TYPES, ...Object.keys(ALIASES)]);
  const hint = nearest ? `Did you mean ${nearest}?` : '`regraft explain -p <code>` shows the kinds in a piece of code.';
  throw new PatternError(`There is no kind of node called ${kind}`, path, 0, hint);
}
