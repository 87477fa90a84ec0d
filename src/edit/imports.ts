import { groupBy } from '../plan/group-by.ts';
import { isNode, type Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { contains } from '../text/ranges.ts';
import type { Editor, Planner } from './editor.ts';
import { type Addition, placeImports, type Removals } from './import-placement.ts';
import { holdersIn, usesRequire } from './import-statements.ts';

export interface WantedImport {
  /** As it is to be written. */
  specifier: string;
  /** An export's name, `default` or `*`. Without it, the module is only loaded. */
  imported?: string | undefined;
  /** By default the export's own name. The caller sees to it that the name is free. */
  local?: string | undefined;
  typeOnly?: boolean | undefined;
  /** Whether to write `require` where neither the file's name nor its code says which kind of module it is. */
  commonjs?: boolean | undefined;
  /** Where the name is used, which in a component says what script is meant. */
  at?: Node | undefined;
}

type Request = { wanted: WantedImport } | { removed: Node };

/**
 * Imports a name in the file's own style, unless it has just that import. It joins a statement for the same module, or
 * takes the place of one that is removed, or follows the imports that open the file.
 */
export function addImport(editor: Editor, wanted: WantedImport): void {
  editor.defer(planImports, { wanted });
}

/**
 * Removes an import specifier, a property taken from `require()`, or a whole declarator or statement.
 * A statement goes with its last item.
 */
export function removeImport(editor: Editor, node: Node): void {
  editor.defer(planImports, { removed: node });
}

const planImports: Planner<Request> = (editor, requests) => {
  const { source } = editor;
  const removals: Removals = new Map();
  for (const { request, tags } of requests) {
    for (const node of 'removed' in request ? itemsAt(source, request.removed) : []) {
      if (!removals.has(node)) removals.set(node, []);
      for (const tag of tags) removals.get(node)!.push(tag);
    }
  }
  const wishes = requests.flatMap(({ request, tags }) => ('wanted' in request ? [{ ...request.wanted, tags }] : []));
  const scriptOf = (node: Node | undefined) =>
    source.scripts?.find((script) => contains(script, node ?? source.program.body[0] ?? script));
  for (const [script, group] of groupBy(wishes, (wish) => scriptOf(wish.at) ?? scriptOf(undefined))) {
    const statements = source.program.body.filter((statement) => !script || contains(script, statement));
    const firstUse = group.reduce((first, { at: use }) => Math.min(first, use?.start ?? Infinity), Infinity);
    placeImports(editor, statements, additionsOf(source, group), removals, firstUse);
  }

  const byOwner = groupBy([...removals.keys()], (node) => ownerOf(source, node));
  for (const [owner, nodes] of byOwner) {
    const count =
      owner.type === 'ImportDeclaration'
        ? owner.specifiers.length
        : owner.type === 'ObjectPattern'
          ? owner.properties.length
          : 1;
    const whole = owner.type === 'ObjectPattern' ? source.parentOf(owner)! : owner;
    const goesWhole =
      nodes.length >= count && isNode(whole, 'ImportDeclaration', 'VariableDeclarator') && !removals.has(owner);
    if (goesWhole)
      editor.tagged(
        nodes.flatMap((node) => removals.get(node)!),
        () => editor.remove(whole),
      );
    else for (const node of nodes) editor.tagged(removals.get(node)!, () => editor.remove(node));
  }
};

/** The items that go when a node does. */
function itemsAt(source: Source, node: Node): Node[] {
  if (node.type === 'Identifier') return itemsAt(source, source.parentOf(node)!);
  const statement = node.type === 'VariableDeclarator' ? source.parentOf(node)! : node;
  const members = holdersIn(statement).flatMap((holder) => (holder.node === node ? holder.members : []));
  return members.length > 0 ? members.map((member) => member.node) : [node];
}

function ownerOf(source: Source, item: Node): Node {
  return /Specifier$|^Property$|^RestElement$/.test(item.type) ? source.parentOf(item)! : item;
}

function additionsOf(source: Source, wishes: readonly (WantedImport & { tags: readonly string[] })[]): Addition[] {
  const shown = usesRequire(source);
  const alike = groupBy(wishes, ({ specifier, imported, local = imported }) =>
    JSON.stringify([specifier, imported, local]),
  );
  return [...alike.values()].map((group) => {
    const { specifier, imported, local = imported, commonjs = false } = group[0]!;
    const typeOnly = source.dialect !== 'jsx' && group.every((wish) => wish.typeOnly);
    const item = imported === undefined ? undefined : { imported, local: local!, typeOnly };
    return { specifier, item, isRequire: (shown ?? commonjs) && !typeOnly, tags: group.flatMap(({ tags }) => tags) };
  });
}
