import { isStatement } from '../../edit/node-kinds.ts';
import { freeReferences, lookupAt } from '../../names/scope.ts';
import type { Related } from '../../plan/diagnostic.ts';
import { isNode, type Node } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import { contains } from '../../text/ranges.ts';
import { note, quote, type RefusalCode, type Site, sourceOf } from '../parts/site.ts';
import { activationOf } from './enclosing.ts';
import { approachTo, describeGuard } from './evaluation-order.ts';
import { footprintOf, interference, isTimeless, mayThrow } from './footprint.ts';
import { readyAt } from './initialization.ts';
import { receiverUsesIn } from './receivers.ts';

// Hoisting is evaluating an expression ahead of the statement that it is in, so that a constant can stand for it.

interface Obstacle {
  code: RefusalCode;
  message: string;
  other: Related;
}

/** What a constant for an expression goes in front of: a statement, a later declarator, or the expression of an arrow. */
export function anchorOf(source: Source, expression: Node): Node {
  for (let node = expression; ; node = source.parentOf(node)!) {
    const { parent, key, index } = source.slotOf(node)!;
    if (parent.type === 'ArrowFunctionExpression' && key === 'body') return node;
    const isPart = (of: Node): boolean => {
      const slot = source.slotOf(of)!;
      return /^(?:init|left|declaration)$/.test(slot.key) || slot.parent.type === 'LabeledStatement';
    };
    if (parent.type === 'VariableDeclaration' && index! > 0 && /^(?:const|let)$/.test(parent.kind) && !isPart(parent))
      return node;
    if (isStatement(node) && !isPart(node)) return node;
  }
}

/** Why the names in an expression, `this` among them, would not mean at the anchor what they mean in place. */
export function obstacleOfScope({ file, node }: Site, anchor: Node): Obstacle | undefined {
  const source = sourceOf(file);
  for (const { binding, name, space } of freeReferences(source, node)) {
    if (!binding || lookupAt(source, anchor, name, space) === binding) continue;
    const other = note({ file, node: binding.declarations[0]! }, `\`${name}\` is declared here`);
    return { code: 'capture', message: `This needs \`${name}\`, which is out of reach before the statement.`, other };
  }
  const [receiver] = receiverUsesIn(source, [node]);
  if (!receiver || receiverUsesIn(source, [anchor]).includes(receiver)) return undefined;
  const site = { file, node: receiver };
  return {
    code: 'cannot-follow',
    message: `${quote(site)} would mean something else before the statement.`,
    other: note(site, 'it is here'),
  };
}

/** Why an expression cannot be evaluated at the anchor. `from` is the part of the anchor that it is hoisted out of. */
export function obstacleToHoisting(site: Site, anchor: Node, from: Node = site.node): Obstacle | undefined {
  const { file, node } = site;
  const source = sourceOf(file);
  const outOfScope = obstacleOfScope(site, anchor);
  if (outOfScope) return outOfScope;
  const obstacle = (message: string, other: Node, remark: string): Obstacle => ({
    code: 'side-effect',
    message,
    other: note({ file, node: other }, remark),
  });
  const print = footprintOf(file, node);
  const { before, guards } = approachTo(source, from, anchor);
  const isDeferred = guards.some(({ kind }) => kind === 'deferred');
  for (const { binding, name, node: use, inTypePosition } of freeReferences(source, node)) {
    if (!binding || inTypePosition || readyAt(source, binding) <= anchor.start) continue;
    const isEvaluated = activationOf(source, use) === activationOf(source, node);
    if (isEvaluated && (isDeferred || contains(anchor, binding.declarations[0]!))) {
      return obstacle(
        `This would be evaluated before \`${name}\` has its value.`,
        binding.declarations[0]!,
        'it is set here',
      );
    }
  }
  const guard = guards.find(
    ({ kind }) =>
      print.effect ||
      mayThrow(source, node) ||
      (kind !== 'conditional' && print.creation) ||
      (kind === 'deferred' && !isTimeless(print)),
  );
  if (guard)
    return obstacle(
      `${quote(site)} is evaluated ${describeGuard(guard)}, and would be evaluated once, always.`,
      guard.node,
      'because of this',
    );
  for (const earlier of before) {
    const [passed] = (!isNode(earlier, 'Super') && interference(footprintOf(file, earlier), print)) || [];
    if (!passed) continue;
    const message = `${quote(site)} would be evaluated before ${quote({ file, node: passed })}, and one may affect the other.`;
    return obstacle(message, passed, 'this comes first now');
  }
  return undefined;
}
