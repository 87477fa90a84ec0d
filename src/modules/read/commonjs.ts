import { type Node, type NodeOfType, walk, withoutParentheses } from '../../syntax/nodes.ts';
import type { Reference } from '../../syntax/semantics.ts';
import { ANY_MEANING, type ExportEntry } from '../summary.ts';
import { rangeOfName, type Reading, staticName, stringValue } from './reading.ts';

/** Properties of `module` that give no way to its exports. */
const HARMLESS = new Set(['id', 'filename', 'path', 'paths', 'parent', 'loaded', 'hot', 'require', 'children']);

/**
 * Reads what is put on `exports` and `module.exports`, given the references to those two names. Any use that is not
 * understood leaves the module open, since it may add names. Gives whether the file exports anything in this way.
 */
export function readCommonJs(reading: Reading, references: readonly Reference[]): boolean {
  let found = false;
  for (const { name, node } of references) {
    const parent = reading.source.semantics.parentOf(node);
    if (parent?.type === 'UnaryExpression' || parent?.type === 'BinaryExpression') continue;
    const property = parent?.type === 'MemberExpression' ? staticName(parent.property, parent.computed) : undefined;
    if (name === 'module' && property !== undefined && HARMLESS.has(property)) continue;
    found = true;
    if (name === 'exports') readUseOfExports(reading, node);
    else if (parent && property === 'exports') readUseOfExports(reading, parent);
    else reading.open = true;
  }
  return found;
}

function readUseOfExports(reading: Reading, node: Node): void {
  const parent = reading.source.semantics.parentOf(node);
  if (parent?.type === 'MemberExpression' && parent.object === node) {
    const name = staticName(parent.property, parent.computed);
    const outer = reading.source.semantics.parentOf(parent);
    if (name === undefined) reading.open = true;
    else if (outer?.type === 'AssignmentExpression' && outer.left === parent) {
      addExport(reading, name, parent.property, outer.right);
    } else if (outer?.type === 'ArrayPattern' || (outer?.type === 'Property' && isInPattern(reading, outer))) {
      addExport(reading, name, parent.property);
    }
  } else if (parent?.type === 'AssignmentExpression' && parent.left === node) {
    // In `const api = module.exports = {}`, more may be added through `api`.
    const outer = reading.source.semantics.parentOf(parent);
    const chained = outer?.type === 'AssignmentExpression' && isExportsObject(reading, outer.left);
    if (outer?.type !== 'ExpressionStatement' && !chained) reading.open = true;
    const right = withoutParentheses(parent.right);
    if (right.type !== 'AssignmentExpression' || !isExportsObject(reading, right.left))
      readExportedValue(reading, right);
  } else if (parent?.type === 'CallExpression') readCall(reading, parent, node);
  else if (parent?.type !== 'UnaryExpression') reading.open = true;
}

function isInPattern({ source: { semantics } }: Reading, property: Node): boolean {
  return semantics.parentOf(property)?.type === 'ObjectPattern';
}

function isExportsObject({ source }: Reading, node: Node): boolean {
  return /^(?:module\.)?exports$/.test(source.textOf(node));
}

function readCall(reading: Reading, call: NodeOfType<'CallExpression'>, exports: Node): void {
  const callee = reading.source.textOf(call.callee);
  const [first, second] = call.arguments;
  const name = stringValue(second);
  if (callee === 'Object.defineProperty' && first === exports && name !== undefined) addExport(reading, name, second!);
  else if (callee === 'Object.assign' && first === exports) {
    for (const argument of call.arguments.slice(1)) readExportedValue(reading, argument);
  } else if (/\b__exportStar\b/.test(callee) && second === exports) readExportedValue(reading, first!);
  else reading.open = true;
}

/** Reads the right side of `module.exports =` or `export =`. */
export function readExportedValue(reading: Reading, value: Node): void {
  const node = initializerOf(reading, withoutParentheses(value));
  const request = reading.required.get(node);
  if (request !== undefined) reading.stars.push({ request });
  else if (node.type !== 'ObjectExpression') reading.open = true;
  else {
    for (const property of node.properties) {
      if (property.type === 'SpreadElement') {
        readExportedValue(reading, property.argument);
        continue;
      }
      const name = staticName(property.key, property.computed);
      if (name === undefined || name === '__proto__') reading.open = true;
      else addExport(reading, name, property.key, property.value);
    }
  }
}

/** For a variable that is used nowhere else, the value that it starts with. */
function initializerOf({ source: { semantics } }: Reading, node: Node): Node {
  const binding = node.type === 'Identifier' ? semantics.bindingOf(node) : null;
  if (binding?.references.length !== 1 || binding.declarations.length !== 1) return node;
  const declarator = semantics.parentOf(binding.declarations[0]!);
  if (declarator?.type !== 'VariableDeclarator' || !declarator.init) return node;
  return 'typeAnnotation' in declarator.id && declarator.id.typeAnnotation ? node : withoutParentheses(declarator.init);
}

function addExport(reading: Reading, name: string, key: Node, value?: Node): void {
  const exported: ExportEntry = { name, meaning: ANY_MEANING };
  if (value?.type === 'Identifier' && value.name !== name && value.name !== 'undefined') exported.local = value.name;
  reading.exports.push(Object.assign(exported, rangeOfName(key)));
}

/**
 * Whether the file may add exports through `this`: at its top level, where that is `exports`, or in a function that
 * is called as a method of the exports.
 */
export function mayExportThroughThis({ source }: Reading): boolean {
  if (!/\bthis\b/.test(source.text)) return false;
  let found = false;
  const inspect = (root: Node, top: boolean): void =>
    walk(root, (node) => {
      if (found || node.type === 'ClassBody') return false;
      if (top && (node.type === 'FunctionDeclaration' || node.type === 'FunctionExpression')) {
        // A capital marks a constructor, whose `this` is the new object.
        if (node.body && !/^[A-Z]/.test(node.id?.name ?? '')) inspect(node.body, false);
        return false;
      }
      if (node.type === 'AssignmentExpression' && /\.prototype\b/.test(source.textOf(node.left))) return false;
      const target = node.type === 'AssignmentExpression' ? node.left : undefined;
      if (top) found = node.type === 'ThisExpression';
      else if (target?.type === 'MemberExpression') found = target.object.type === 'ThisExpression';
      else if (node.type === 'VariableDeclarator') found = node.init?.type === 'ThisExpression';
      else if (node.type === 'CallExpression') found = node.arguments[0]?.type === 'ThisExpression';
      return true;
    });
  inspect(source.program, true);
  return found;
}
