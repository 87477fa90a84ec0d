import { isFunction } from '../../api/nodes.ts';
import { freeReferences } from '../../names/scope.ts';
import { isNode, type Node, withoutParentheses } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';

/** A type that can be read off the code without a compiler. */
export interface EvidentType {
  text: string;
  /** The types written in the file that it is made of. Their names must keep their meaning wherever it goes. */
  written: Node[];
}

/** How many names and operators are followed, which also ends cycles. */
const DEEPEST = 8;
const ARITHMETIC = /^(?:[-*/%&|^~]|\*\*|<<|>>>?)$/;
const PRIMITIVE = /^(?:number|string|boolean|bigint)$/;

const keyword = (text: string): EvidentType => ({ text, written: [] });

export function isPrimitive(type: EvidentType | undefined): boolean {
  return !!type && PRIMITIVE.test(type.text);
}

export function writtenType(source: Source, type: Node): EvidentType {
  return { text: source.textOf(type), written: [type] };
}

/** The type that is written on a name, a pattern or a parameter. */
export function annotationOf(node: Node): Node | undefined {
  const typed = node.type === 'AssignmentPattern' ? node.left : node;
  return 'typeAnnotation' in typed && typed.typeAnnotation?.type === 'TSTypeAnnotation'
    ? typed.typeAnnotation.typeAnnotation
    : undefined;
}

/** Whether a name is declared with a type that no other can have. */
export function isUniqueSymbol(source: Source, name: Node): boolean {
  const annotation = annotationOf(name);
  return !!annotation && source.textOf(annotation).startsWith('unique ');
}

/** Whether nothing but its body decides what a function returns. */
export function isResultInferred(source: Source, owner: Node): boolean {
  if (!isFunction(owner) || owner.returnType) return false;
  const parent = source.parentOf(owner)!;
  if (parent.type === 'VariableDeclarator') return !annotationOf(parent.id);
  return owner.type === 'FunctionDeclaration' || parent.type === 'MethodDefinition';
}

/** The bindings that a type names. */
export function namesIn(source: Source, { written }: EvidentType): Binding[] {
  return written.flatMap((type) => freeReferences(source, type).flatMap(({ binding }) => binding ?? []));
}

export function typeOfBinding(source: Source, binding: Binding, depth = 0): EvidentType | undefined {
  const [name, again] = binding.declarations;
  const parent = source.parentOf(name!)!;
  if (again) return undefined;
  const annotation = annotationOf(parent.type === 'RestElement' ? parent : name!);
  if (annotation) {
    const type = writtenType(source, annotation);
    if (!('optional' in name! && name.optional)) return type;
    const isLoose = isNode(annotation, 'TSFunctionType', 'TSConstructorType', 'TSConditionalType');
    return { ...type, text: `${isLoose ? `(${type.text})` : type.text} | undefined` };
  }
  if (isFunction(parent) && parent.id === name) return typeOfExpression(source, parent, depth + 1);
  if (parent.type === 'AssignmentPattern' && source.slotOf(parent)?.key === 'params') {
    return typeOfExpression(source, parent.right, depth + 1);
  }
  if (parent.type !== 'VariableDeclarator') return undefined;
  const loop = source.parentOf(source.parentOf(parent)!);
  if (parent.init) {
    // `const mode = 'fast'` may be passed where only certain strings will do.
    const isExact =
      binding.has(BindingFlags.Const) && parent.init.type === 'Literal' && typeof parent.init.value === 'string';
    return isExact ? keyword(source.textOf(parent.init)) : typeOfExpression(source, parent.init, depth + 1);
  }
  if (loop?.type !== 'ForOfStatement' || loop.await) return undefined;
  const list = typeOfExpression(source, loop.right, depth + 1);
  const element = list && /^(?:readonly )?([\w.]+)\[\]$/.exec(list.text)?.[1];
  return element ? { ...list, text: element } : undefined;
}

export function typeOfExpression(source: Source, outer: Node, depth = 0): EvidentType | undefined {
  if (depth > DEEPEST) return undefined;
  const node = withoutParentheses(outer);
  const of = (inner: Node): EvidentType | undefined => typeOfExpression(source, inner, depth + 1);
  const widened = (inner: Node): string | undefined => of(inner)?.text.replace(/^['"].*['"]$/, 'string');
  switch (node.type) {
    case 'Literal':
      return PRIMITIVE.test(typeof node.value) ? keyword(typeof node.value) : undefined;
    case 'TemplateLiteral':
      return keyword('string');
    case 'Identifier': {
      const binding = source.semantics.bindingOf(node);
      return binding ? typeOfBinding(source, binding, depth + 1) : undefined;
    }
    case 'UnaryExpression':
      if (node.operator === '!') return keyword('boolean');
      return /^[-+~]$/.test(node.operator) && widened(node.argument) === 'number' ? keyword('number') : undefined;
    case 'BinaryExpression': {
      if (node.operator !== '+' && !ARITHMETIC.test(node.operator)) return keyword('boolean');
      const sides = [widened(node.right), widened(node.left)];
      if (node.operator !== '+') return sides.includes('number') ? keyword('number') : undefined;
      if (sides.includes('string')) return keyword('string');
      return sides.every((side) => side === 'number') ? keyword('number') : undefined;
    }
    case 'TSAsExpression':
      return source.textOf(node.typeAnnotation) === 'const' ? undefined : writtenType(source, node.typeAnnotation);
    case 'MemberExpression': {
      const isLength = !node.computed && source.textOf(node.property) === 'length';
      return isLength && /^string$|^(?:readonly )?[\w.]+\[\]$/.test(widened(node.object) ?? '')
        ? keyword('number')
        : undefined;
    }
    case 'CallExpression':
      return resultOfCall(source, node.callee);
    case 'ArrowFunctionExpression':
    case 'FunctionDeclaration':
    case 'FunctionExpression': {
      const { params, returnType, typeParameters, body } = node;
      if (typeParameters || !params.every((param) => param.type === 'Identifier' && param.typeAnnotation))
        return undefined;
      const [only] = body?.type === 'BlockStatement' ? body.body : [];
      const value = only?.type === 'ReturnStatement' ? only.argument : body;
      const result = returnType
        ? writtenType(source, returnType.typeAnnotation)
        : value && !node.async && !node.generator && of(value);
      if (!result) return undefined;
      const text = `(${params.map((param) => source.textOf(param)).join(', ')}) => ${result.text}`;
      return { text, written: [...params.map((param) => annotationOf(param)!), ...result.written] };
    }
    default:
      return undefined;
  }
}

function resultOfCall(source: Source, callee: Node): EvidentType | undefined {
  const root = callee.type === 'MemberExpression' ? callee.object : callee;
  if (root.type !== 'Identifier') return undefined;
  const binding = source.semantics.bindingOf(root);
  if (!binding) {
    const text = source.textOf(callee);
    return /^(?:Math\.\w+|Number|parseInt|parseFloat)$/.test(text)
      ? keyword('number')
      : text === 'String'
        ? keyword('string')
        : undefined;
  }
  const parent =
    root === callee && binding.declarations.length === 1 ? source.parentOf(binding.declarations[0]!) : undefined;
  const called = parent?.type === 'VariableDeclarator' && !annotationOf(parent.id) ? parent.init : parent;
  if (!isFunction(called) || binding.has(BindingFlags.Parameter) || called.typeParameters) return undefined;
  const result = called.returnType?.typeAnnotation;
  return result && result.type !== 'TSTypePredicate' ? writtenType(source, result) : undefined;
}

/** Whether an expression takes its type partly from where it stands, as `[]`, `{ mode: 'a' }` and `(x) => x` do. */
export function dependsOnContext(root: Node): boolean {
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = withoutParentheses(next);
    if (isFunction(node)) {
      if (!node.returnType || node.params.some((param) => !annotationOf(param))) return true;
    } else if (isNode(node, 'ArrayExpression', 'TemplateLiteral')) {
      if (node.type === 'ArrayExpression' || next !== root) return true;
    } else if (node.type === 'Literal') {
      if (next !== root && typeof node.value !== 'number') return true;
    } else if (node.type === 'ObjectExpression') {
      for (const property of node.properties) if (property.type === 'Property') pending.push(property.value);
    } else if (node.type === 'ConditionalExpression') pending.push(node.consequent, node.alternate);
    else if (node.type === 'LogicalExpression') pending.push(node.left, node.right);
    else if (node.type === 'NewExpression' && !node.typeArguments) return true;
  }
  return false;
}
