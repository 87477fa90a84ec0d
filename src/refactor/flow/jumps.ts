import { isNode, type Node, type NodeOfType } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import { contains } from '../../text/ranges.ts';
import { ancestorsOf, isLoop, ownNodesIn } from './enclosing.ts';

type Jump = NodeOfType<'ReturnStatement' | 'BreakStatement' | 'ContinueStatement'>;

/** The statement that a `break` leaves or a `continue` repeats. */
function destinationOf(source: Source, jump: Jump): Node | undefined {
  if (jump.type === 'ReturnStatement') return undefined;
  return ancestorsOf(source, jump).find((node) =>
    jump.label
      ? node.type === 'LabeledStatement' && node.label.name === jump.label.name
      : isLoop(node) || (jump.type === 'BreakStatement' && node.type === 'SwitchStatement'),
  );
}

/** The `return`, `break` and `continue` statements that lead out of some neighbouring statements. */
export function jumpsOutOf(source: Source, nodes: readonly Node[]): Jump[] {
  return ownNodesIn(nodes)
    .filter((node) => isNode(node, 'ReturnStatement', 'BreakStatement', 'ContinueStatement'))
    .filter((jump) => {
      const destination = destinationOf(source, jump);
      return !destination || !nodes.some((node) => contains(node, destination));
    });
}

/** Whether control may reach the end of some statements. It errs on the side of yes. */
export function mayComplete(source: Source, statements: readonly Node[]): boolean {
  const isLeft = (node: Node): boolean =>
    ownNodesIn([node]).some((inner) => inner.type === 'BreakStatement' && destinationOf(source, inner) === node);
  const completes = (node: Node): boolean => {
    // A chain of `else if` is as deep as it is long.
    for (; node.type === 'IfStatement'; node = node.alternate) {
      if (!node.alternate || completes(node.consequent)) return true;
    }
    switch (node.type) {
      case 'ReturnStatement':
      case 'ThrowStatement':
      case 'BreakStatement':
      case 'ContinueStatement':
        return false;
      case 'BlockStatement':
        return node.body.every(completes);
      case 'TryStatement':
        return (
          (!node.finalizer || completes(node.finalizer)) &&
          (completes(node.block) || (!!node.handler && completes(node.handler.body)))
        );
      case 'SwitchStatement':
        return node.cases.every(({ test }) => test) || isLeft(node) || node.cases.at(-1)!.consequent.every(completes);
      case 'WhileStatement':
      case 'ForStatement':
        return (
          (!!node.test && source.textOf(node.test) !== 'true') ||
          isLeft(node) ||
          source.parentOf(node)?.type === 'LabeledStatement'
        );
      default:
        return true;
    }
  };
  return statements.every(completes);
}
