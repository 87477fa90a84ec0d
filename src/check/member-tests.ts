import type { LocatedUse, ModuleRequest } from '../modules/summary.ts';
import { type Node, withoutParentheses } from '../syntax/nodes.ts';
import { nodesAround } from '../syntax/nodes-around.ts';
import type { Source } from '../syntax/source.ts';
import type { Link } from './problem.ts';

const verdicts = new WeakMap<ModuleRequest, Map<string, boolean>>();

/**
 * Whether a file anywhere tests for a member, which then excuses all its uses. In JavaScript, reading a member that
 * is not there is how one finds out: `ns.a?.()`, `if (ns.a) ns.a()`, `{ a = 1 } = ns`.
 */
export function isTestedFor(source: Source, { request, use, index }: Link): boolean {
  const name = use.names[index]!;
  const known = verdicts.get(request) ?? verdicts.set(request, new Map()).get(request)!;
  if (!known.has(name)) {
    const spelled = [`'${name}' in `, `"${name}" in `, `.${name}?.`].some((test) => source.text.includes(test));
    const uses = (request.uses as LocatedUse[]).filter(({ names }) => names.at(-1) === name);
    known.set(name, spelled || uses.some((each) => isTest(source, each)));
  }
  return known.get(name)!;
}

function isTest(source: Source, { names, bound, ranges, start }: LocatedUse): boolean {
  const byLocalName = bound === names.length;
  const [node, parent] = nodesAround(source, byLocalName ? start : ranges.at(-1)!.start)
    .slice(byLocalName ? 0 : 1)
    .filter(({ type }) => type !== 'ChainExpression' && type !== 'ParenthesizedExpression');
  if (node?.type === 'Property') return node.value.type === 'AssignmentPattern';
  const isNode = (child: Node): boolean => withoutParentheses(child).start === node?.start;
  switch (parent?.type) {
    case 'UnaryExpression':
      return parent.operator === 'typeof' || parent.operator === '!';
    case 'LogicalExpression':
      return isNode(parent.left) || parent.operator === '&&';
    case 'BinaryExpression':
      return /^[!=]=/.test(parent.operator) && /\b(?:undefined|null)\b/.test(source.textOf(parent));
    case 'IfStatement':
    case 'ConditionalExpression':
      return isNode(parent.test);
    case 'CallExpression':
      if (source.textOf(parent.callee) !== 'expect') return parent.optional && isNode(parent.callee);
      return /^\s*\.(?:toBeUndefined|not\.toBeDefined)/.test(source.text.slice(parent.end, parent.end + 40));
    default:
      return false;
  }
}
