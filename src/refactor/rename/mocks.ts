import type { LocatedRequest } from '../../modules/summary.ts';
import { nodesAround } from '../../syntax/nodes-around.ts';
import { isNode, type Node, walk, withoutParentheses } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import type { Exposed, Renaming } from './renaming.ts';

/** The keys of the object that `vi.mock('./a', () => ({ fee }))` gives are the module's exports. */
export function followMock(renaming: Renaming, source: Source, request: LocatedRequest, start: Exposed): void {
  const { from } = renaming;
  if (start.kind !== 'namespace' || renaming.exposed.get(start.module)!.get(from)?.kind !== 'renamed') return;
  const around = nodesAround(source, request.start);
  const call = around.find((node) => node.type === 'CallExpression');
  if (!call || source.textOf(call.callee).endsWith('resolve')) return;
  const object = call.arguments[1] && objectGivenBy(call.arguments[1]);
  for (const property of object?.type === 'ObjectExpression' ? object.properties : []) {
    if (property.type === 'Property' && source.textOf(property.key).replace(/['"]/g, '') === from)
      renaming.markKey(source, property.key);
  }
  // What `vi.importActual()` or `importOriginal()` gives is not followed.
  const region = /(?:Actual|Mock|FromModule)$/.test(source.textOf(call.callee))
    ? around.find((node) => isNode(node, 'BlockStatement', 'Program'))!
    : call;
  walk(region, (node) => {
    const name =
      node.type === 'MemberExpression'
        ? node.property
        : node.type === 'Property' && source.parentOf(node)?.type === 'ObjectPattern'
          ? node.key
          : undefined;
    const isFromImport = node.type === 'MemberExpression' && source.semantics.bindingOf(node.object)?.import;
    if (name?.type === 'Identifier' && name.name === from && !isFromImport && !renaming.isMarked(source, name.start)) {
      renaming.objections.doubt(source, name, `This may be the \`${from}\` of the mocked module.`);
    }
  });
}

function objectGivenBy(factory: Node): Node | undefined {
  if (!isNode(factory, 'ArrowFunctionExpression', 'FunctionExpression') || !factory.body) return factory;
  if (factory.body.type !== 'BlockStatement') return withoutParentheses(factory.body);
  const last = factory.body.body.at(-1);
  return last?.type === 'ReturnStatement' && last.argument ? withoutParentheses(last.argument) : undefined;
}
