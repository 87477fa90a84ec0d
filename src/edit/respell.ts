import { groupBy } from '../plan/group-by.ts';
import type { Node } from '../syntax/nodes.ts';
import { isIdentifierName } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import type { Editor, Planner } from './editor.ts';
import { withoutAnnotation } from './extent.ts';
import { quoted } from './literal-text.ts';
import { closingTwinOf } from './requests.ts';
import { styleOf } from './style.ts';

/** The two names of `key: value`, `imported as local` or `local as exported`, which may be written as one. */
interface Pair {
  owner: Node;
  first: Node;
  second: Node;
}

/**
 * Gives one occurrence of a name another spelling, and leaves the other name of a pair as it is: `{ a }` becomes
 * `{ a: b }`, and `import { b as a }` becomes `import { b }`. A closing JSX tag follows its opening tag.
 */
export function respell(editor: Editor, node: Node, name: string): void {
  const pair = pairAround(editor.source, node);
  if (pair) return editor.defer(planPairs, { pair, node, name });
  editor.replaceRange(withoutAnnotation(editor.source, node), spell(editor.source, node, name));
  const twin = closingTwinOf(editor.source, node);
  if (twin) editor.replaceRange(twin, name);
}

function spell(source: Source, node: Node, name: string): string {
  if (node.type === 'Literal') return quoted(name, source.text[node.start] === '"' ? '"' : "'");
  return node.type === 'PrivateIdentifier' ? `#${name.replace(/^#/, '')}` : name;
}

function pairAround(source: Source, node: Node): Pair | undefined {
  let owner = source.semantics.parentOf(node);
  if (owner?.type === 'AssignmentPattern' && owner.left === node) owner = source.semantics.parentOf(owner);
  if (owner?.type === 'ImportSpecifier') return { owner, first: owner.imported, second: owner.local };
  if (owner?.type === 'ExportSpecifier') return { owner, first: owner.local, second: owner.exported };
  if (owner?.type !== 'Property' || owner.computed) return undefined;
  const second = owner.value.type === 'AssignmentPattern' ? owner.value.left : owner.value;
  return owner.key.type === 'Identifier' && second.type === 'Identifier'
    ? { owner, first: owner.key, second }
    : undefined;
}

const planPairs: Planner<{ pair: Pair; node: Node; name: string }> = (editor, requests) => {
  const { source } = editor;
  for (const group of groupBy(requests, ({ request }) => request.pair.owner).values()) {
    const { owner, first, second } = group[0]!.request.pair;
    const [left, right] = [first, second].map((node) => {
      const name = group.findLast(({ request }) => request.node === node)?.request.name;
      if (name === undefined) return source.textOf(node);
      return node.type === 'Literal' || isIdentifierName(name)
        ? spell(source, node, name)
        : quoted(name, styleOf(source).quote);
    }) as [string, string];
    const whole = { start: first.start, end: second.end };
    const isProperty = owner.type === 'Property';
    // `{ __proto__: a }` sets the prototype, where `{ __proto__ }` makes a property.
    const isPrototype = left === '__proto__' && source.parentOf(owner)?.type === 'ObjectExpression';
    const isShort = first.start === second.start;
    editor.onBehalfOf(group, () => {
      const wereAlike = source.textOf(first) === source.textOf(second);
      if (left === right && (isShort || (!wereAlike && !isPrototype && source.commentsIn(whole).length === 0)))
        editor.replaceRange(whole, left);
      else if (isShort)
        editor.replaceRange(
          whole,
          `${isPrototype ? `[${quoted(left, styleOf(source).quote)}]` : left}${isProperty ? ': ' : ' as '}${right}`,
        );
      else {
        if (left !== source.textOf(first)) editor.replaceRange(first, left);
        if (right !== source.textOf(second)) editor.replaceRange(second, right);
      }
    });
  }
};
