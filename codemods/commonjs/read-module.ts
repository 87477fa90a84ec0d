import { type File, isFunction, isNode, mayHaveSideEffects, type Node, type NodeOfType } from 'regraft';
import { isWritten } from '../parts/members.ts';
import { type Specifier, specifiersOf } from '../parts/specifiers.ts';
import { sloppyCode } from './sloppy-code.ts';

/** A `require` at the top level: alone, or as in `const target = require('x').member`. */
export interface Required extends Specifier {
  statement: Node;
  target: NodeOfType<'Identifier' | 'ObjectPattern'> | undefined;
  member: string | undefined;
}

/** `exports.name = value`, or `module.exports = value` without a name. */
export interface Assigned {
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
  const module: CommonJsModule = { file, requires, assignments: [], reads: [], locations: [] };
  for (const { node, name } of uses) {
    const understood =
      name === 'require' ? requires.some(({ owner }) => owner === file.parent(node)) : readExports(module, node, name);
    if (!understood)
      return {
        node,
        reason: `\`${name}\` is used in a way that \`${name === 'require' ? 'import' : 'export'}\` cannot express`,
      };
  }
  module.locations = globals
    .filter(({ name }) => name === '__dirname' || name === '__filename')
    .map(({ node }) => node);
  return exportObstacle(module) ?? orderObstacle(module) ?? sloppyCode(file, globals) ?? module;
}

function requiredAt(file: File, specifier: Specifier): Required | undefined {
  if (specifier.owner.type !== 'CallExpression') return undefined;
  let parent = file.parent(specifier.owner);
  if (parent?.type === 'ExpressionStatement') {
    return file.parent(parent) === file.program
      ? { ...specifier, statement: parent, target: undefined, member: undefined }
      : undefined;
  }
  const member = parent?.type === 'MemberExpression' && !parent.computed ? file.text(parent.property) : undefined;
  if (member !== undefined) parent = file.parent(parent!);
  if (parent?.type !== 'VariableDeclarator' || !isNode(parent.id, 'Identifier', 'ObjectPattern')) return undefined;
  const statement = file.parent(parent)!;
  const isConstant = file.names
    .declared(parent)
    .every((binding) => !binding.isWritten && binding.identifiers.length === 1);
  return isConstant && file.parent(statement) === file.program
    ? { ...specifier, statement, target: parent.id, member }
    : undefined;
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

/** Imports are loaded before the first statement runs. */
function orderObstacle({ file, requires, assignments }: CommonJsModule): Obstacle | undefined {
  for (const statement of file.program.body) {
    const own = requires.filter((each) => each.statement === statement);
    if (own.length > 0 && statement.type === 'VariableDeclaration' && own.length < statement.declarations.length) {
      return { node: statement, reason: 'one declaration holds both a `require` and something else' };
    }
    const later = requires.find(({ owner }) => owner.start > statement.end);
    const runs = assignments.find((each) => each.statement === statement)?.value ?? statement;
    if (later && own.length === 0 && mayHaveSideEffects(runs))
      return { node: later.owner, reason: 'code runs before this `require`' };
  }
  return undefined;
}
