import { prependToBody } from '../edit/function-body.ts';
import { formatPlace } from '../plan/diagnostic.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { isNode, type Node, type NodeOfType } from '../syntax/nodes.ts';
import type { Code } from './code.ts';
import type { FunctionNode } from './nodes.ts';
import type { OpenFile } from './open-file.ts';

/** A function, an overload, or the type of a function. */
type WithParameters = Node & { params: readonly Node[] };

const METHODS = ['MethodDefinition', 'TSAbstractMethodDefinition', 'Property'] as const;

/** A method stands for its function. */
type Method = NodeOfType<(typeof METHODS)[number]>;

/** These change one function and none of its calls: the refactorings do that. Indexes do not count `this`. */
export interface FunctionEditing {
  /**
   * Adds a parameter; by default last, but before a rest parameter.
   *
   * @example
   * file.addParameter(handler, 'signal?: AbortSignal');
   */
  addParameter(fn: WithParameters | Method, code: Code, index?: number): void;

  /**
   * Removes a parameter.
   *
   * @example
   * file.removeParameter(handler, 0);
   */
  removeParameter(fn: WithParameters | Method, index: number): void;

  /**
   * Sets the type of a variable, a parameter or a property, or the type that a function returns. `null` takes it away.
   *
   * @example
   * file.annotate(handler, 'Promise<void>');
   */
  annotate(node: Node, type: Code | null): void;

  /**
   * Puts statements, such as a guard, at the head of a function: after its directives, and after `super()` if they use
   * `this`. An arrow's expression becomes a block.
   *
   * @example
   * file.prependToBody(handler, 'if (!user) return;');
   */
  prependToBody(fn: FunctionNode | Method, code: Code): void;
}

export function functionEditing(file: OpenFile): FunctionEditing {
  const fail = (node: Node, reason: string): never => {
    throw new RegraftError(`${formatPlace(file.source.placeOf(node))}: ${reason}.`);
  };
  const functionOf = (node: WithParameters | Method): WithParameters => {
    const fn = isNode(file.own(node), ...METHODS) ? (node as Method).value : node;
    return 'params' in fn ? (fn as WithParameters) : fail(node, `this ${node.type} is no function`);
  };
  /** The index of the first parameter that takes an argument. */
  const firstOf = ({ params: [first] }: WithParameters): number =>
    Number(first?.type === 'Identifier' && first.name === 'this');
  return {
    addParameter(node, code, index) {
      const fn = functionOf(node);
      const [first, params] = [firstOf(fn), fn.params as readonly Node[]];
      const last = params.length - Number(params.at(-1)?.type === 'RestElement');
      const position = index === undefined ? last : first + index;
      if (position < first || position > last) fail(fn, `no parameter can be added at index ${index}`);
      file.edit(fn, (editor) => editor.insertInto(fn, 'params', position, file.lower(code)));
    },
    removeParameter(node, index) {
      const fn = functionOf(node);
      const position = firstOf(fn) + index;
      const parameter = (index >= 0 && fn.params[position]) || fail(fn, `there is no parameter at index ${index}`);
      file.edit(parameter, (editor) => editor.remove(parameter, { withComments: true }));
    },
    annotate(node, type) {
      if (type !== null && file.source.dialect === 'jsx') fail(node, 'JavaScript has no type annotations');
      const typed = annotatedPart(file.own(node));
      const key = 'params' in typed ? 'returnType' : 'typeAnnotation';
      file.edit(node, (editor) => editor.setChild(typed, key, type === null ? null : file.lower(type)));
    },
    prependToBody(node, code) {
      const fn = functionOf(node) as FunctionNode;
      file.edit(fn, (editor) => prependToBody(editor, fn, file.lower(code)));
    },
  };
}

function annotatedPart(node: Node): Node {
  switch (node.type) {
    case 'VariableDeclarator':
      return node.id;
    case 'AssignmentPattern':
      return node.left;
    case 'TSParameterProperty':
      return annotatedPart(node.parameter);
    case 'MethodDefinition':
    case 'TSAbstractMethodDefinition':
      return node.value;
    default:
      return node;
  }
}
