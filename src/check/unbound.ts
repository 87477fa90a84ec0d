import { markupMentions } from '../names/markup.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import { groupBy } from '../plan/group-by.ts';
import { readText } from '../snapshot/snapshot.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Binding, Reference } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import { firstIndexWhere } from '../text/binary-search.ts';
import { globalsAmong } from './declared-elsewhere.ts';
import { isKnownGlobal } from './known-globals.ts';
import type { Problem } from './problem.ts';

/**
 * The names of a changed file that are still in use and have lost their declaration. A name that was never declared
 * is not one of them: it may be any global.
 */
export function lostDeclarations(before: ModuleGraph, after: ModuleGraph, formerPath: string, path: string): Problem[] {
  const [old, now] = [before.summary(formerPath), after.summary(path)];
  const wasFree = new Set(old.free);
  const isInTag = (name: string): boolean => !!readText(after.snapshot, path)?.text.includes(`<${name}`);
  const fresh = now.free
    .flatMap((name) => (wasFree.has(name) ? [] : name.replace(':', '')))
    .filter((name) => !isKnownGlobal(name, path) || isInTag(name));
  if (fresh.length === 0 || old.format === 'broken' || old.format === 'opaque') return [];
  // A codemod brings the same new name to thousands of files, which are not worth parsing again for it.
  const oldText = readText(before.snapshot, formerPath)?.text ?? '';
  const mayBeLost = (name: string): boolean =>
    (!isKnownGlobal(name, path) || oldText.includes(`<${name}`)) &&
    new RegExp(`(?<![\\w$])${name.replaceAll('$', '\\$')}(?![\\w$])`).test(oldText);
  const names = new Set(fresh.filter(mayBeLost));
  const [oldSource, source] = names.size > 0 ? [before.source(formerPath), after.source(path)] : [];
  if (!oldSource || !source) return [];

  const free = source.semantics.references.filter(
    ({ binding, name, space }) =>
      !binding && names.has(name) && !wasFree.has(space === 'type' || space === 'namespace' ? `:${name}` : name),
  );
  const declared = groupBy(oldSource.semantics.bindings, ({ name }) => name);
  const lost = [...groupBy(free, ({ name }) => name)].flatMap(([name, references]) => {
    const bindings = declared.get(name) ?? [];
    const orphans =
      bindings.length === 0 || isImplied(source, name, references)
        ? []
        : stillMeaning(bindings, oldSource, references, source);
    return (isKnownGlobal(name, path) ? orphans.find(isTag) : orphans[0]) ?? [];
  });
  const globals = globalsAmong(
    after,
    path,
    lost.flatMap(({ name }) => (isKnownGlobal(name, path) ? [] : name)),
  );
  return lost
    .filter(({ name }) => !globals.has(name))
    .map(({ name, node }) => ({
      code: 'unbound-name',
      cause: 'lost-declaration',
      path,
      subject: name,
      range: { start: node.start, end: node.start + name.length },
    }));
}

/** `<Text>` cannot mean the browser's `Text`. */
function isTag({ node, name }: Reference): boolean {
  return node.type === 'JSXIdentifier' && name !== 'React';
}

/** Those of the references that meant one of the old bindings, rather than being new uses of a global so named. */
function stillMeaning(
  bindings: readonly Binding[],
  oldSource: Source,
  references: readonly Reference[],
  source: Source,
): Reference[] {
  if (bindings.some(({ scope }) => scope === oldSource.semantics.rootScope)) return [...references];
  const formerly = new Set(
    bindings.flatMap((binding) => binding.references.flatMap(({ node }) => landmarksOf(oldSource, node))),
  );
  return references.filter(({ node }) => landmarksOf(source, node).some((landmark) => formerly.has(landmark)));
}

/** What tells a use apart from others across an edit: its line, and how its top-level statement opens. */
function landmarksOf(source: Source, node: Node): string[] {
  const { body } = source.program;
  const statement = body[firstIndexWhere(body, ({ end }) => end > node.start)] ?? node;
  const opening = /^[^({=<\n]*/.exec(source.text.slice(statement.start, statement.start + 200))![0];
  const line = /^.*/.exec(source.text.slice(node.start, node.start + 200))![0];
  const lead = /.*$/.exec(source.text.slice(Math.max(0, node.start - 200), node.start))![0];
  return [`line ${(lead + line).trim()}`, `in ${opening.trim()}`];
}

/** Whether the code gives the name a meaning without a declaration, or is ready for it to have none. */
function isImplied(source: Source, name: string, references: readonly Reference[]): boolean {
  const guarded = ({ node, inTypePosition }: Reference): boolean =>
    !inTypePosition && /\btypeof\s*\(?\s*$/.test(source.text.slice(Math.max(0, node.start - 20), node.start));
  if (references.some(guarded)) return true;
  if (!source.path.endsWith('.svelte')) return false;
  // In Svelte, `$: total = …` declares `total`, `$count` reads a store, and the markup may declare a snippet.
  const inMarkup = markupMentions(source)
    .get(name)
    ?.some(({ start }) => source.text.slice(0, start).trimEnd().endsWith('#snippet'));
  return (
    name.startsWith('$') ||
    !!inMarkup ||
    references.some(
      ({ isWrite, node }) => isWrite && /\$:[^\n]*$/.test(source.text.slice(Math.max(0, node.start - 200), node.start)),
    )
  );
}
