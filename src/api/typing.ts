import type { Node } from '../syntax/nodes.ts';
import type { OpenFile } from './open-file.ts';
import type { Signature } from './types/signature.ts';
import { type TypeOracle, typeOracleFor } from './types/type-oracle.ts';

/** Answers from the project's own TypeScript, which is loaded at the first question. Without it, a question throws. */
export interface Types {
  /**
   * The type of an expression or of a declaration, as the compiler prints it.
   *
   * @example
   * if (file.types.of(argument) === 'any') file.report(argument, 'Give this a type.');
   */
  of(node: Node): string;

  /**
   * The ways to call a function or an expression, one for each overload.
   *
   * @example
   * const isAsync = file.types.signatures(call.callee).some(({ returns }) => returns.startsWith('Promise<'));
   */
  signatures(node: Node): Signature[];

  /**
   * Whether a value fits a type, or the type of another node. A type in text may name what is global or at the top level
   * of the file, and `import('./from/the/root')`. A value of type `any` or `never` fits only that type and `unknown`.
   *
   * @example
   * file.types.isAssignable(list, 'readonly unknown[]');
   */
  isAssignable(node: Node, to: string | Node): boolean;
}

export function oracleOf({ run }: OpenFile): TypeOracle {
  return typeOracleFor(run.graph.snapshot, run.options.root ?? process.cwd());
}

export function typing(file: OpenFile): Types {
  return {
    of: (node) => oracleOf(file).typeText(file.source, file.own(node)),
    signatures: (node) => oracleOf(file).signatures(file.source, file.own(node)),
    isAssignable: (node, to) =>
      oracleOf(file).isAssignable(file.source, file.own(node), typeof to === 'string' ? to : file.own(to)),
  };
}
