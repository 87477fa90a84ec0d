import { groupBy } from '../plan/group-by.ts';
import type { Node } from '../syntax/nodes.ts';
import { type Code, flatten } from './code.ts';
import { EditError } from './edit-error.ts';
import type { Editor, Planner } from './editor.ts';
import { type FunctionNode, isDirective } from './node-kinds.ts';

/** Puts statements at the head of a function: after its directives, and after `super()` if they speak of `this`. */
export function prependToBody(editor: Editor, node: FunctionNode, code: Code): void {
  const { body } = node;
  if (!body) throw new EditError(editor.source.placeOf(node), 'This function has no body.', []);
  if (body.type !== 'BlockStatement') return editor.defer(planBlocks, { body, code });
  const needsThis = flatten(code).texts.some((text) => /\bthis\b/.test(text));
  const last = body.body.findLast((statement) => isDirective(statement) || (needsThis && isSuperCall(statement)));
  if (last) editor.insertAfter(last, code);
  else editor.insertInto(body, 'body', 0, code);
}

function isSuperCall(node: Node): boolean {
  const call = node.type === 'ExpressionStatement' ? node.expression : undefined;
  return call?.type === 'CallExpression' && call.callee.type === 'Super';
}

/** An arrow's expression becomes a block only once, however many statements are put before it. */
const planBlocks: Planner<{ body: Node; code: Code }> = (editor, requests) => {
  for (const [body, group] of groupBy(requests, ({ request }) => request.body)) {
    const items = group.map(({ request }) => request.code);
    editor.onBehalfOf(group, () => editor.replace(body, ['{\n  ', { items }, '\n  return ', body, ';\n}']));
  }
};
