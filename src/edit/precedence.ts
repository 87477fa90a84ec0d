import { childAt, type Node } from '../syntax/nodes.ts';
import type { Position } from './goals.ts';

/** How tightly an expression or a type holds together. */
export const SEQUENCE = 0;
const ASSIGNMENT = 1;
const CONDITIONAL = 2;
const RELATIONAL = 10;
const EXPONENT = 14;
const UNARY = 15;
const UPDATE = 16;
const BARE_NEW = 17;
const PRIMARY = 18;

const FUNCTION_TYPE = 0;
const UNION = 1;
const INTERSECTION = 2;
const TYPE_OPERATOR = 3;

const OPERATORS = new Map(
  [
    '??',
    '||',
    '&&',
    '|',
    '^',
    '&',
    '== != === !==',
    '< > <= >= in instanceof',
    '<< >> >>>',
    '+ -',
    '* / %',
    '**',
  ].flatMap((operators, index) => operators.split(' ').map((operator) => [operator, CONDITIONAL + 1 + index] as const)),
);

export function strengthOf(node: Node): number {
  switch (node.type) {
    case 'SequenceExpression':
      return SEQUENCE;
    case 'AssignmentExpression':
    case 'ArrowFunctionExpression':
    case 'YieldExpression':
      return ASSIGNMENT;
    case 'ConditionalExpression':
      return CONDITIONAL;
    case 'BinaryExpression':
    case 'LogicalExpression':
      return OPERATORS.get(node.operator)!;
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return RELATIONAL;
    case 'UnaryExpression':
    case 'AwaitExpression':
    case 'TSTypeAssertion':
      return UNARY;
    case 'UpdateExpression':
    // TypeScript takes `<a />.b` for a syntax error.
    case 'JSXElement':
    case 'JSXFragment':
      return UPDATE;
    case 'NewExpression':
      return lacksArguments(node) ? BARE_NEW : PRIMARY;
    case 'TSFunctionType':
    case 'TSConstructorType':
    case 'TSConditionalType':
      return FUNCTION_TYPE;
    case 'TSInferType':
      return node.typeParameter.constraint ? FUNCTION_TYPE : TYPE_OPERATOR;
    case 'TSUnionType':
      return UNION;
    case 'TSIntersectionType':
      return INTERSECTION;
    case 'TSTypeOperator':
      return TYPE_OPERATOR;
    default:
      return PRIMARY;
  }
}

/** `new Date`, as against `new Date()`. */
export function lacksArguments(node: Node): boolean {
  return node.type === 'NewExpression' && node.end === (node.typeArguments ?? node.callee).end;
}

/** The least strength that stands in a position without parentheses. */
export function strengthAt({ parent, key }: Position): number {
  switch (parent.type) {
    case 'BinaryExpression':
    case 'LogicalExpression': {
      const own = strengthOf(parent);
      if (own === EXPONENT) return key === 'left' ? UPDATE : EXPONENT;
      return key === 'left' ? own : own + 1;
    }
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return key === 'expression' ? RELATIONAL : SEQUENCE;
    case 'TSTypeAssertion':
      return key === 'expression' ? UNARY : SEQUENCE;
    case 'UnaryExpression':
    case 'AwaitExpression':
      return UNARY;
    case 'UpdateExpression':
    case 'Decorator':
      return BARE_NEW;
    case 'ConditionalExpression':
      return key === 'test' ? CONDITIONAL + 1 : ASSIGNMENT;
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return key === 'left' ? BARE_NEW : ASSIGNMENT;
    case 'MemberExpression':
      return key === 'object' ? PRIMARY : SEQUENCE;
    case 'CallExpression':
    case 'NewExpression':
      return key === 'callee' ? PRIMARY : ASSIGNMENT;
    case 'TaggedTemplateExpression':
    case 'TSNonNullExpression':
    case 'TSInstantiationExpression':
    case 'TSArrayType':
    case 'TSOptionalType':
      return PRIMARY;
    case 'TSIndexedAccessType':
      return key === 'objectType' ? PRIMARY : FUNCTION_TYPE;
    case 'ClassDeclaration':
    case 'ClassExpression':
      return BARE_NEW;
    case 'ForInStatement':
      return key === 'left' ? BARE_NEW : SEQUENCE;
    case 'ForOfStatement':
      return key === 'left' ? BARE_NEW : ASSIGNMENT;
    case 'TSUnionType':
    case 'TSIntersectionType':
    case 'TSTypeOperator':
      return strengthOf(parent);
    case 'TSConditionalType':
      return key === 'checkType' ? UNION : FUNCTION_TYPE;
    case 'TSEnumMember':
    case 'TSExportAssignment':
      return ASSIGNMENT;
    default:
      return /^TS(?!Abstract)|Statement$|^(?:SwitchCase|TemplateLiteral|Parenthesized|Chain)/.test(parent.type)
        ? SEQUENCE
        : ASSIGNMENT;
  }
}

const OPENING_KEYS: Partial<Record<Node['type'], string>> = {
  SequenceExpression: 'expressions',
  AssignmentExpression: 'left',
  BinaryExpression: 'left',
  LogicalExpression: 'left',
  ConditionalExpression: 'test',
  MemberExpression: 'object',
  CallExpression: 'callee',
  TaggedTemplateExpression: 'tag',
  ChainExpression: 'expression',
  TSAsExpression: 'expression',
  TSSatisfiesExpression: 'expression',
  TSNonNullExpression: 'expression',
  TSInstantiationExpression: 'expression',
};

/** The field that holds the child with which a node's text begins. */
export function openingKeyOf(node: Node): string | undefined {
  return node.type === 'UpdateExpression' && !node.prefix ? 'argument' : OPENING_KEYS[node.type];
}

export function openingChildOf(node: Node): Node | undefined {
  const key = openingKeyOf(node);
  const child = key === undefined ? undefined : childAt(node, key);
  return (Array.isArray(child) ? child[0] : child) as Node | undefined;
}

const CLOSING_KEYS: Partial<Record<Node['type'], string>> = {
  AssignmentExpression: 'right',
  BinaryExpression: 'right',
  LogicalExpression: 'right',
  ConditionalExpression: 'alternate',
  ArrowFunctionExpression: 'body',
  UnaryExpression: 'argument',
  AwaitExpression: 'argument',
  YieldExpression: 'argument',
  ChainExpression: 'expression',
  TSTypeAssertion: 'expression',
};

/** The field that holds the child with which a node's text ends. */
export function closingKeyOf(node: Node): string | undefined {
  return CLOSING_KEYS[node.type];
}

export function closingChildOf(node: Node): Node | undefined {
  const key = closingKeyOf(node);
  return key === undefined ? undefined : ((childAt(node, key) as Node | null) ?? undefined);
}
