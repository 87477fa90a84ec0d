import { wrapBinding } from '../api/binding.ts';
import { code } from '../api/code.ts';
import type { File } from '../api/file.ts';
import { importedNames } from '../api/imported-names.ts';
import type { Project } from '../api/project.ts';
import { groupBy } from '../plan/group-by.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Binding } from '../syntax/semantics.ts';
import { contains } from '../text/ranges.ts';
import { reassignmentsOf } from './flow/footprint.ts';
import { withoutWrappers } from './flow/wrappers.ts';
import { inlineConstant } from './inline/constant.ts';
import { inlineCalls } from './inline/function.ts';
import { allUsesOf } from './parts/all-uses.ts';
import { refuseBlindSpots } from './parts/blind-spots.ts';
import { functionOf } from './parts/callable.ts';
import { callAt } from './parts/calls.ts';
import { definitionFor, isInside, needsOf } from './parts/definition.ts';
import { keepAsModule, tidyLeftovers } from './parts/leftovers.ts';
import { declaredHere, refuse, type Site, sourceOf, subjectUnlessGone } from './parts/site.ts';
import type { InlineStep } from './step.ts';
import { Doubts } from './typing/doubts.ts';

/**
 * Puts the value of a constant, or the body of a simple function, in place of all its uses in all modules. The
 * definition goes, with the imports and re-exports of it.
 *
 * It is never assigned to and does not use itself. Its names mean the same at each use, or can be imported there.
 */
export function inline(project: Project, { inline: target, keep, force }: InlineStep): void {
  const definition = definitionFor(subjectUnlessGone(project, target), 'inline');
  const { file, source, binding, label, parts } = definition;
  const [node] = reassignmentsOf(source, binding);
  if (node) refuse({ file, node }, 'side-effect', `${label} is given another value here.`, declaredHere(definition));
  const all = allUsesOf(project, definition);
  const recursion = all.uses.find((use) => isInside(definition, use));
  if (recursion) refuse(recursion, 'cannot-follow', `${label} uses itself here.`, declaredHere(definition));
  if (!keep) refuseBlindSpots(definition, all.blindSpots, force);
  const loader = all.uses.find((use) => loadsOrWaits(project, use, file.path));
  if (loader)
    refuse(
      loader,
      'side-effect',
      `This also loads the module of ${label}, which would no longer happen here.`,
      declaredHere(definition),
    );

  const doubts = new Doubts(project);
  const implementation = functionOf(definition);
  const isCalled =
    implementation?.type === 'FunctionDeclaration' ||
    (implementation && (all.uses.length !== 1 || callAt(all.uses[0]!)));
  const { inlined, dropped } = isCalled
    ? inlineCalls(project, definition, all.uses, doubts, keep)
    : { inlined: inlineConstant(project, definition, all.uses, doubts, keep), dropped: [] };

  const gone = groupBy([...inlined, ...dropped], (site): File => site.file);
  const links = groupBy(keep ? [] : all.links, (site): File => site.file);
  const nodesIn = (sites: readonly Site[] = []): Node[] => sites.map((site) => site.node);
  for (const client of new Set([...gone.keys(), ...links.keys()])) {
    if (client !== file) tidyClient(project, client, nodesIn(gone.get(client)), nodesIn(links.get(client)), doubts);
  }
  if (!keep) file.declarations.remove(wrapBinding(source, binding));
  // What the definition needs has gone along to its uses. Other modules get it from here, unless it is an import.
  const isInSignature = (use: Node): boolean =>
    !!isCalled && !contains(implementation!.body!, use) && !!source.semantics.referenceOf(use)?.inTypePosition;
  const isImport = (each: Binding): boolean => importedNames(source).some(({ local }) => local === each);
  const carried = needsOf(definition).flatMap((need) =>
    need.binding && inlined.length > 0 && !isInSignature(need.node) && (gone.has(file) || !isImport(need.binding))
      ? need.binding
      : [],
  );
  const imports = tidyLeftovers(
    project,
    file,
    [...nodesIn(gone.get(file)), ...(keep ? [] : parts)],
    doubts,
    new Set([binding, ...carried]),
  );
  if (!keep) keepAsModule(file, [...parts, ...nodesIn(all.exports)], imports);
  doubts.settle(force);
}

/** Whether a use is `require('./a').fee` or `(await import('./a')).fee`, and it shows if that is not evaluated. */
function loadsOrWaits(project: Project, { node }: Site, module: string): boolean {
  if (node.type !== 'MemberExpression') return false;
  const holder = withoutWrappers(node.object);
  if (holder.type === 'AwaitExpression') return true;
  return holder.type === 'CallExpression' && project.loadingHasSideEffects(module);
}

function tidyClient(
  project: Project,
  client: File,
  gone: readonly Node[],
  links: readonly Node[],
  doubts: Doubts,
): void {
  const imports = importedNames(sourceOf(client));
  const leaving = imports.filter(({ item }) => links.some((link) => contains(item, link)));
  const items = links.flatMap((link) => (leaving.some(({ item }) => contains(item, link)) ? [] : client.parent(link)!));
  for (const [holder, own] of groupBy(items, (item) => client.parent(item)!)) {
    if (holder.type !== 'ExportNamedDeclaration' || holder.specifiers.length > own.length) {
      for (const item of own) client.remove(item);
      continue;
    }
    const path = holder.source && project.resolve(holder.source.value, client.path);
    if (path && project.loadingHasSideEffects(path)) client.replace(holder, code`import ${holder.source!};`);
    else client.remove(holder);
  }
  const removed = tidyLeftovers(
    project,
    client,
    [...gone, ...links],
    doubts,
    new Set(),
    leaving.map(({ local }) => local),
  );
  keepAsModule(client, items, removed);
}
