import type { Planner } from '../edit/editor.ts';
import { exportStatement, type NewExport } from '../edit/exports.ts';
import { outline } from '../modules/summarize.ts';
import { groupBy } from '../plan/group-by.ts';
import type { NodeOfType } from '../syntax/nodes.ts';
import { isErasedExport } from './export-identity.ts';
import type { OpenFile } from './open-file.ts';
import { obstacle, Refusal } from './refusal.ts';

interface Star {
  node: NodeOfType<'ExportAllDeclaration'>;
  target: string | undefined;
  given: string[];
  /** It may give more names than are known. */
  isOpen: boolean;
}

export function starsGiving({ source, run: { graph } }: OpenFile): Star[] {
  return source.program.body.flatMap((node): Star[] => {
    if (node.type !== 'ExportAllDeclaration' || node.exported) return [];
    const found = graph.resolve(node.source.value, source.path);
    if (found.kind !== 'file') return [{ node, target: undefined, given: [], isOpen: true }];
    const { names, open } = graph.exportsOf(found.path);
    return [{ node, target: found.path, given: names.filter((name) => name !== 'default'), isOpen: open }];
  });
}

/** JavaScript has no `export * except`, so a star that gives a hidden name is spelled out. */
export function hideFromStars(file: OpenFile, hidden: readonly string[]): void {
  const { source, run } = file;
  const stars = starsGiving(file);
  const giving = stars.filter(({ given }) => given.some((name) => hidden.includes(name)));
  const unknown = (giving.length > 0 ? giving : stars).find(({ isOpen }) => isOpen);
  if (unknown) {
    const message = 'The names that this `export *` gives cannot all be known, so none of them can be hidden.';
    throw new Refusal([obstacle(source, unknown.node, 'cannot-follow', message)]);
  }
  const listed = new Set([...hidden, ...outline(source).exports.map(({ name }) => name)]);
  for (const { node, target, given } of giving) {
    const items = given.flatMap((name) => {
      if (listed.has(name) || run.graph.resolveExport(source.path, name).kind === 'ambiguous') return [];
      const isErased = isErasedExport(run.graph, target!, name);
      return [{ local: name, name, isType: source.dialect !== 'jsx' && (isErased || node.exportKind === 'type') }];
    });
    file.edit(node, (editor) => editor.defer(planLists, { node, items }));
  }
}

/** Each request lists all but the names that it hides. Two stars may give one name, which only one list may have. */
const planLists: Planner<{ node: Star['node']; items: NewExport[] }> = (editor, requests) => {
  const listed = new Set<string>();
  for (const [node, group] of groupBy(requests, ({ request }) => request.node)) {
    const lists = group.map(({ request }) => new Set(request.items.map(({ name }) => name)));
    const items = group[0]!.request.items.filter(
      ({ name }) => !listed.has(name) && lists.every((list) => list.has(name)),
    );
    for (const { name } of items) listed.add(name);
    editor.onBehalfOf(group, () => editor.replace(node, exportStatement(editor.source, items, node.source.value)));
  }
};
