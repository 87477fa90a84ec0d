import { childAt, type Node, type NodeType, type Slot } from '../syntax/nodes.ts';
import { isStatement } from './node-kinds.ts';

/** What new code is read as. `text` is not read at all, as for the name of a property. */
export type Goal = keyof typeof WRAPPERS | 'text';

interface Wrapper {
  before: string;
  after: string;
  /** The node of the wrapper whose `key` holds the code. */
  owner: NodeType;
  key: string;
}

const inFunction = (before: string, after: string, owner: NodeType, key: string): Wrapper => ({
  before: `async function*_(){${before}\n`,
  after: `\n${after}}`,
  owner,
  key,
});
const atTop = (before: string, after: string, owner: NodeType, key: string): Wrapper => ({
  before: `${before}\n`,
  after: `\n${after}`,
  owner,
  key,
});

type Name =
  | 'an expression'
  | 'expressions'
  | 'a statement'
  | 'a statement of a function'
  | 'a default export'
  | 'a type'
  | 'types'
  | 'a parameter'
  | 'a property'
  | 'a destructured property'
  | 'a class member'
  | 'a member of a type'
  | 'an enum member'
  | 'a switch case'
  | 'a declarator'
  | 'an import item'
  | 'an export item'
  | 'a type parameter'
  | 'a JSX attribute'
  | 'a JSX value'
  | 'JSX';

/** The code around a template that makes the parser read it as each goal. The names serve in messages. */
export const WRAPPERS: Record<Name, Wrapper> = {
  'an expression': inFunction('(', ')', 'ParenthesizedExpression', 'expression'),
  expressions: inFunction('[', ']', 'ArrayExpression', 'elements'),
  'a statement': atTop('', '', 'Program', 'body'),
  'a statement of a function': inFunction('', '', 'BlockStatement', 'body'),
  'a default export': atTop('export default', '', 'ExportDefaultDeclaration', 'declaration'),
  'a type': atTop('let _:(()=>', ')', 'TSTypeAnnotation', 'typeAnnotation'),
  types: atTop('let _:[', ']', 'TSTupleType', 'elementTypes'),
  'a parameter': atTop('class _{constructor(', '){}}', 'FunctionExpression', 'params'),
  'a property': inFunction('({', '})', 'ObjectExpression', 'properties'),
  'a destructured property': inFunction('({', '}=_)', 'ObjectPattern', 'properties'),
  'a class member': atTop('class _{', '}', 'ClassBody', 'body'),
  'a member of a type': atTop('interface _{', '}', 'TSInterfaceBody', 'body'),
  'an enum member': atTop('enum _{', '}', 'TSEnumBody', 'members'),
  'a switch case': inFunction('switch(_){', '}', 'SwitchStatement', 'cases'),
  'a declarator': inFunction('var', ';', 'VariableDeclaration', 'declarations'),
  'an import item': atTop('import{', '}from""', 'ImportDeclaration', 'specifiers'),
  'an export item': atTop('export{', '}from""', 'ExportNamedDeclaration', 'specifiers'),
  'a type parameter': atTop('class _<', '>{}', 'TSTypeParameterDeclaration', 'params'),
  'a JSX attribute': inFunction('<_', '/>', 'JSXOpeningElement', 'attributes'),
  'a JSX value': inFunction('<_ _=', '/>', 'JSXAttribute', 'value'),
  JSX: inFunction('<_>', '</_>', 'JSXElement', 'children'),
};

export const STATEMENTS: readonly Goal[] = ['a statement', 'a statement of a function'];

/** Where one node stands or would stand. */
export type Position = Pick<Slot, 'parent' | 'key'>;

/** The one statement that an `if`, a loop or a label governs. */
export function isBody({ parent, key }: Position): boolean {
  if (parent.type === 'IfStatement') return key !== 'test';
  return key === 'body' && /^(?:For(?:In|Of)?|(?:Do)?While|With|Labeled)Statement$/.test(parent.type);
}

export function isList({ parent, key }: Position): boolean {
  return Array.isArray(childAt(parent, key)) || (key === 'decorators' && parent.type !== 'Decorator');
}

export function isJsxChild({ key }: Position): boolean {
  return key === 'children';
}

export function isJsxValue({ parent, key }: Position): boolean {
  return parent.type === 'JSXAttribute' && key === 'value';
}

export function isLoopHead({ parent, key }: Position): boolean {
  return parent.type.startsWith('For') && (key === 'init' || key === 'left');
}

/** Keyed by `Parent.key`, or by the key alone. What is not here is an expression. */
const GOALS: Record<string, readonly Goal[]> = {
  arguments: ['expressions'],
  elements: ['expressions', 'a parameter'],
  'ArrayPattern.elements': ['a parameter', 'expressions'],
  'SequenceExpression.expressions': ['expressions'],
  'ObjectExpression.properties': ['a property'],
  'ObjectPattern.properties': ['a destructured property'],
  'Property.value': ['an expression', 'a parameter'],
  'AssignmentExpression.left': ['an expression', 'a parameter'],
  'AssignmentPattern.left': ['a parameter', 'an expression'],
  'RestElement.argument': ['a parameter', 'an expression'],
  'VariableDeclarator.id': ['a parameter'],
  params: ['a parameter'],
  param: ['a parameter'],
  parameter: ['a parameter'],
  parameters: ['a parameter'],
  body: STATEMENTS,
  block: STATEMENTS,
  finalizer: STATEMENTS,
  'SwitchCase.consequent': STATEMENTS,
  'ExportNamedDeclaration.declaration': STATEMENTS,
  'ArrowFunctionExpression.body': ['an expression'],
  'ForStatement.init': ['an expression', 'a statement of a function'],
  'ForInStatement.left': ['an expression', 'a statement of a function', 'text'],
  'ForOfStatement.left': ['an expression', 'a statement of a function', 'text'],
  'ClassBody.body': ['a class member'],
  'TSInterfaceBody.body': ['a member of a type'],
  'TSTypeLiteral.members': ['a member of a type'],
  'TSEnumBody.members': ['an enum member'],
  cases: ['a switch case'],
  declarations: ['a declarator', 'text'],
  'ImportDeclaration.specifiers': ['an import item', 'text'],
  'ExportNamedDeclaration.specifiers': ['an export item'],
  'TSTypeParameterDeclaration.params': ['a type parameter'],
  'TSTypeParameterInstantiation.params': ['types'],
  elementTypes: ['types'],
  attributes: ['a property'],
  'JSXOpeningElement.attributes': ['a JSX attribute'],
  children: ['JSX', 'an expression'],
  'JSXAttribute.value': ['a JSX value', 'an expression'],
  'JSXExpressionContainer.expression': ['an expression', 'text'],
  'TSMappedType.key': ['text'],
  'ImportAttribute.value': ['an expression'],
};

const TYPE_KEYS =
  /^(?:types|elementType|objectType|indexType|checkType|extendsType|trueType|falseType|constraint|default|nameType|typeAnnotation)$/;
const TEXT_KEYS =
  /^(?:id|label|meta|imported|local|exported|name|namespace|typeName|exprName|qualifier|parameterName|typeParameter|typeParameters|typeArguments|superTypeArguments|returnType|decorators|implements|extends|quasis|quasi|hashbang|handler|moduleReference|(?:opening|closing)(?:Element|Fragment))$/;
const TEXT_PARENTS = /^(?:TSQualifiedName|JSXMemberExpression|MetaProperty|TSInterfaceHeritage|TSClassImplements)$/;

/** The ways to read code for a position, the likeliest first. */
export function goalsAt(position: Position): readonly Goal[] {
  const { parent, key } = position;
  const child = childAt(parent, key) as Node | null | undefined;
  if (isBody(position)) return STATEMENTS;
  if (parent.type === 'ExportDefaultDeclaration' && isStatement(parent.declaration)) return ['a default export'];
  if (
    isMethodValue(position) ||
    /^(?:ClassBody|TSInterfaceBody|TSEnumBody|TSTypeAnnotation)$/.test(child?.type ?? '')
  ) {
    return ['text'];
  }
  if (key === 'key' || key === 'property') {
    return 'computed' in parent && parent.computed
      ? ['an expression']
      : key === 'key'
        ? ['an expression', 'text']
        : ['text'];
  }
  const listed = GOALS[`${parent.type}.${key}`] ?? GOALS[key];
  if (listed) return listed;
  if (TEXT_KEYS.test(key) || TEXT_PARENTS.test(parent.type)) return ['text'];
  return TYPE_KEYS.test(key) ? ['a type'] : ['an expression'];
}

function isMethodValue({ parent, key }: Position): boolean {
  if (key !== 'value') return false;
  return parent.type === 'Property'
    ? parent.method || parent.kind !== 'init'
    : parent.type.endsWith('MethodDefinition');
}

/**
 * What stands between the items of a list. Statements have a `line` each, attributes and decorators a `space`,
 * and JSX children `none`.
 */
export type Separator = ',' | '|' | '&' | 'member' | 'line' | 'space' | 'none';

export function separatorAt(position: Position): Separator {
  const { parent, key } = position;
  if (parent.type === 'TSUnionType') return '|';
  if (parent.type === 'TSIntersectionType') return '&';
  if (parent.type === 'TSInterfaceBody' || parent.type === 'TSTypeLiteral') return 'member';
  if (key === 'children') return 'none';
  if (key === 'decorators' || parent.type === 'JSXOpeningElement') return 'space';
  const lines = isList(position) ? key === 'body' || key === 'cases' || key === 'consequent' : isBody(position);
  return lines ? 'line' : ',';
}
