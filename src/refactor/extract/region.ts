import { isFunction } from '../../api/nodes.ts';
import { markupMentions } from '../../names/markup.ts';
import { bindingsIn, isTopLevel, isVar } from '../../names/scope.ts';
import { isNode, type Node } from '../../syntax/nodes.ts';
import { type Binding, BindingFlags } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import type { Range } from '../../text/edits.ts';
import { contains, rangeOf } from '../../text/ranges.ts';
import { activationOf, ancestorsOf, isLoop, ownNodesIn, statementsOf, suspensionsIn } from '../flow/enclosing.ts';
import { reassignmentsOf } from '../flow/footprint.ts';
import { earliestRun } from '../flow/initialization.ts';
import { jumpsOutOf, mayComplete } from '../flow/jumps.ts';
import { usesBeyondBlock } from '../flow/sloppy-functions.ts';
import { withoutWrappers } from '../flow/wrappers.ts';
import { evalsIn } from '../parts/blind-spots.ts';
import { note, type RefusalCode, refuse, sourceOf } from '../parts/site.ts';
import type { Selection } from './selection.ts';

/** How the code that is to become a function is tied to the code around it. */
export interface Region extends Selection, Range {
  source: Source;
  isAsync: boolean;
  /** Whether it ends the function that it is in. */
  returns: boolean;
  /** What it declares for the code after it. */
  results: Binding[];
}

/** Refuses code whose ties a call cannot keep. */
export function regionOf(selection: Selection): Region {
  const { file, nodes, isExpression } = selection;
  const source = sourceOf(file);
  const range = rangeOf(nodes);
  const refuseAt = (node: Node | undefined, message: string, code: RefusalCode = 'cannot-follow'): void => {
    if (node) refuse({ file, node }, code, message, note({ file, node: nodes[0]! }, 'the code to extract starts here'));
  };
  const isLast = statementsOf(source.parentOf(nodes[0]!))?.at(-1) === nodes.at(-1);
  refuseAt(nodes.find(belongsToItsPlace), 'This cannot stand in a function.');
  refuseAt(
    ownNodesIn(nodes).find((node) => node.type === 'CallExpression' && node.callee.type === 'Super'),
    'This must stay in its constructor.',
  );
  refuseAt(evalsIn(file, source.parentOf(nodes[0]!)!)[0], '`eval` can see which function a name is in.');
  refuseAt(
    nodes.find((node) => node.type === 'VariableDeclaration' && node.kind.endsWith('using') && !isLast),
    'This would be disposed of earlier.',
    'side-effect',
  );

  const suspensions = suspensionsIn(nodes);
  refuseAt(
    suspensions.find(({ type }) => type === 'YieldExpression'),
    'This `yield` belongs to the generator around it.',
  );
  const isAsync = suspensions.length > 0;
  if (
    isAsync &&
    isExpression &&
    !isNode(
      withoutWrappers(nodes[0]!),
      'AwaitExpression',
      'BinaryExpression',
      'UnaryExpression',
      'TemplateLiteral',
      'ArrayExpression',
      'ObjectExpression',
    )
  ) {
    refuseAt(
      suspensions[0],
      'The function would be async, and its value would be awaited too, if it is a promise.',
      'side-effect',
    );
  }

  const jumps = jumpsOutOf(source, nodes);
  const owner = activationOf(source, nodes[0]!);
  refuseAt(
    jumps.find(({ type }) => type !== 'ReturnStatement'),
    'This jumps out of the code, which it could not do from a function.',
  );
  if (mayComplete(source, nodes) && !(isLast && isFunction(owner) && source.parentOf(nodes[0]!) === owner.body)) {
    refuseAt(jumps[0], 'This returns on some paths only. Extract less, or all that follows as well.');
  }
  if (isAsync && ancestorsOf(source, nodes[0]!).some((node) => node.type === 'TryStatement' && contains(owner, node))) {
    refuseAt(jumps[0], 'A promise that this returns would be awaited inside the `try`.', 'side-effect');
  }

  const results = bindingsIn(source, range).filter((binding) => {
    const outside = [...binding.references.map(({ node }) => node), ...binding.declarations].filter(
      (node) => !contains(range, node),
    );
    if (isVar(binding) && contains(binding.scope.node, nodes[0]!))
      refuseAt(carriedOver(source, binding, range), `\`${binding.name}\` may keep a value from before.`, 'side-effect');
    if (activationOf(source, binding.scope.node) === owner && contains(range, binding.scope.node)) {
      const [use] = [...usesBeyondBlock(file, binding), ...usesBeyondBlock(file, binding, nodes)];
      refuseAt(use, `Outside strict mode, this may mean the function \`${binding.name}\` of a block.`, 'capture');
    }
    if (outside.length === 0) return isTopLevel(source, binding) && markupMentions(source).has(binding.name);
    const { name } = binding;
    if (!binding.has(BindingFlags.Variable | BindingFlags.Function) || jumps.length > 0)
      refuseAt(outside[0], `\`${name}\` would be out of reach here.`, 'capture');
    refuseAt(
      outside.find((node) => earliestRun(source, [node], binding.scope.node) < range.end),
      `This may use \`${name}\` before the new function has given it.`,
      'side-effect',
    );
    const isShared = binding.references.some(
      ({ node }) => contains(range, node) && activationOf(source, node) !== owner,
    );
    if (isShared)
      refuseAt(
        reassignmentsOf(source, binding)[0],
        `There would be two of \`${name}\`, and this would change only one.`,
        'side-effect',
      );
    return true;
  });
  return { ...selection, ...range, source, isAsync, returns: jumps.length > 0, results };
}

function belongsToItsPlace(node: Node): boolean {
  return (
    /^(?:Import|Export|TSModule|TSImport|TSExport)\w*(?:Declaration|Assignment)$/.test(node.type) ||
    ('declare' in node && !!node.declare) ||
    ('directive' in node && !!node.directive)
  );
}

/** A `var` that is also declared elsewhere, or that a loop around the code comes back to without setting it. */
function carriedOver(source: Source, binding: Binding, range: Range): Node | undefined {
  const [name] = binding.declarations;
  const elsewhere = binding.declarations.find((node) => !contains(range, node));
  const declarator = source.parentOf(name!)!;
  const statement = source.parentOf(declarator)!;
  const isAlwaysSet =
    declarator.type === 'VariableDeclarator' && !!declarator.init && contains(source.parentOf(statement)!, range);
  const isRepeated = ancestorsOf(source, name!).some(
    (node) => isLoop(node) && !contains(range, node) && contains(binding.scope.node, node),
  );
  const isCaptured = binding.references.some(({ node }) => activationOf(source, node) !== activationOf(source, name!));
  return elsewhere ?? (isRepeated && (!isAlwaysSet || isCaptured) ? name : undefined);
}
