import { isBuiltin } from 'node:module';
import { type File, isFunction, isNode, mayHaveSideEffects, type Node, type NodeOfType } from 'regraft';
import { isWritten } from '../parts/members.ts';
import { type Specifier, specifiersOf } from '../parts/specifiers.ts';
import { objectUsesOf } from './exports-object.ts';
import { sloppyCode } from './sloppy-code.ts';

/** A `require` at the top level: alone, or as in `const target = require('x').member`. */
export interface Required extends Specifier {
  statement: Node;
  target: NodeOfType<'Identifier' | 'ObjectPattern'> | undefined;
  member: string | undefined;
  /** It is part of a statement that has to stay, such as `module.exports = require('x')`. */
  isInline: boolean;
}

/** `exports.name = value`, or `module.exports = value` without a name. */
interface Assigned {
  statement: Node;
  name: string | undefined;
  value: Node;
}

/** A module whose every use of CommonJS has a counterpart in ES modules. */
export interface CommonJsModule {
  file: File;
  requires: Required[];
  assignments: Assigned[];
  /** Each `exports.name` that is read. */
  reads: { node: Node; name: string }[];
  /** Whether each export is set once, at the top level, so that `assignments` and `reads` tell all. */
  isPlain: boolean;
  /** Each other `exports` and `module.exports`, if a constant can stand for them all. */
  objectUses: Node[] | undefined;
  /** Each `__dirname` and `__filename`. */
  locations: Node[];
}

/** Why a module has to stay CommonJS. */
export interface Obstacle {
  node: Node;
  reason: string;
}

/** Nothing for a file that does not use CommonJS. */
export function readModule(file: File): CommonJsModule | Obstacle | undefined {
  if (file.format === 'esm' || !/\.(?:c?js|jsx)$/.test(file.path)) return undefined;
  const globals = file.names.free(file.program).filter(({ binding }) => !binding);
  const uses = globals.filter(({ name }) => ['require', 'module', 'exports'].includes(name));
  if (uses.length === 0) return undefined;

  const requires = specifiersOf(file).flatMap((specifier) => requiredAt(file, specifier) ?? []);
  const locations = globals.filter(({ name }) => name === '__dirname' || name === '__filename').map(({ node }) => node);
  const module: CommonJsModule = {
    file,
    requires,
    assignments: [],
    reads: [],
    isPlain: true,
    objectUses: undefined,
    locations,
  };
  const [loads, exports] = [
    uses.filter(({ name }) => name === 'require'),
    uses.filter(({ name }) => name !== 'require'),
  ];
  const load = loads.find(({ node }) => !requires.some(({ owner }) => owner === file.parent(node)));
  if (load) return { node: load.node, reason: '`require` is used in a way that `import` cannot express' };

  const [odd] = exports.filter(({ node, name }) => !readExports(module, node, name));
  const obstacle = odd
    ? { node: odd.node, reason: `\`${odd.name}\` is used in a way that \`export\` cannot express` }
    : exportObstacle(module);
  module.isPlain = !obstacle;
  module.objectUses = objectUsesOf(file, exports);
  if (obstacle && !module.objectUses) return obstacle;
  return orderObstacle(module) ?? sloppyCode(file, globals) ?? module;
}

/** What is always evaluated when the code around it is. */
const UNCONDITIONAL =
  /^(?:Program|ExpressionStatement|Variable\w+|Property|SpreadElement|(?:Object|Array|Member|Call|New|Parenthesized)Expression)$/;

function requiredAt(file: File, specifier: Specifier): Required | undefined {
  const ancestors = file.ancestors(specifier.owner);
  const isPlain = (node: Node): boolean =>
    UNCONDITIONAL.test(node.type) || (node.type === 'AssignmentExpression' && node.operator === '=');
  if (specifier.owner.type !== 'CallExpression' || !ancestors.every(isPlain)) return undefined;
  const [parent, statement] = [ancestors[0]!, ancestors.at(-2)!];
  const found = { ...specifier, statement, target: undefined, member: undefined };
  if (parent.type === 'ExpressionStatement') return { ...found, isInline: false };

  const isRequire = (node: Node | null): boolean =>
    /^require\((['"])[^'"]*\1\)(?:\.[\w$]+)?$/.test(node ? file.text(node) : '');
  const becomesImports =
    statement.type === 'VariableDeclaration' &&
    statement.declarations.every(({ id, init }) => isRequire(init) && isNode(id, 'Identifier', 'ObjectPattern')) &&
    file.names.declared(statement).every((binding) => !binding.isWritten && binding.identifiers.length === 1);
  if (!becomesImports) return { ...found, isInline: true };
  const target = file.closest(specifier.owner, 'VariableDeclarator')!.id as Required['target'];
  const member = parent.type === 'MemberExpression' ? file.text(parent.property) : undefined;
  return { ...found, target, member, isInline: false };
}

function readExports({ file, assignments, reads }: CommonJsModule, identifier: Node, global: string): boolean {
  const memberOf = (object: Node): [NodeOfType<'MemberExpression'>, string] | [] => {
    const parent = file.parent(object);
    return parent?.type === 'MemberExpression' && !parent.computed ? [parent, file.text(parent.property)] : [];
  };
  const [exports, word] = global === 'module' ? memberOf(identifier) : [identifier, 'exports'];
  if (!exports || word !== 'exports') return false;
  const [member, name] = memberOf(exports);
  const node = member ?? exports;
  const parent = file.parent(node);
  const statement = parent && file.parent(parent);
  if (parent?.type === 'AssignmentExpression' && parent.left === node && parent.operator === '=') {
    assignments.push({ statement: statement!, name, value: parent.right });
    return node !== identifier && statement?.type === 'ExpressionStatement' && file.parent(statement) === file.program;
  }
  if (name !== undefined) reads.push({ node, name });
  return name !== undefined && !isWritten(file, node);
}

function exportObstacle({ file, assignments, reads }: CommonJsModule): Obstacle | undefined {
  for (const [index, { statement, name }] of assignments.entries()) {
    if (name === 'default' || name === '__esModule')
      return { node: statement, reason: 'it is the compiled form of an ES module' };
    const earlier = assignments.slice(0, index).some((other) => other.name === name || !other.name || !name);
    if (earlier) return { node: statement, reason: 'it changes its exports after setting them' };
  }
  const early = reads.find(({ node, name }) => {
    const assigned = assignments.find((each) => each.name === name);
    return !assigned || (node.start < assigned.statement.end && !file.ancestors(node).some(isFunction));
  });
  return early && { node: early.node, reason: 'it reads an export that is not set yet' };
}

/** Imports are loaded before the first statement runs. The object of one of Node's modules is the same at any time. */
function orderObstacle({ file, requires, assignments }: CommonJsModule): Obstacle | undefined {
  const last = requires.findLast(
    ({ text, target, member }) => !isBuiltin(text) || target?.type !== 'Identifier' || member,
  )?.owner;
  const calls = new Set(requires.map(({ owner }) => owner));
  const holders = new Set([
    ...requires.flatMap(({ owner }) => file.ancestors(owner)),
    ...assignments.map(({ statement }) => statement),
  ]);
  const pending: Node[] = [...file.program.body];
  for (const node of pending) {
    if (!last || node.start >= last.start || calls.has(node)) continue;
    const isOver = node.end <= last.start;
    const value = assignments.find(({ statement }) => statement === node)?.value;
    if (holders.has(node) && !(isOver && isNode(node, 'CallExpression', 'NewExpression'))) {
      pending.push(...(value ? [value] : file.children(node)));
    } else if (holders.has(node) || mayHaveSideEffects(node))
      return { node: last, reason: 'code runs before this `require`' };
  }
  return undefined;
}
