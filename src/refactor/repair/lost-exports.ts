import { type Project, runOf } from '../../api/project.ts';
import { addExportItems } from '../../edit/exports.ts';
import { usesRequire } from '../../edit/import-statements.ts';
import { addImport } from '../../edit/imports.ts';
import type { ModuleGraph } from '../../modules/graph.ts';
import { VALUE } from '../../modules/summary.ts';
import { lookupAt, referencesNamed } from '../../names/scope.ts';
import type { Node } from '../../syntax/nodes.ts';
import type { Source } from '../../syntax/source.ts';
import { ClientReader } from '../client-reader.ts';
import { rerouteClients } from '../move/clients.ts';
import { loadedWith, LoadOrder } from '../move/load-order.ts';
import { Objections } from '../objections.ts';
import { renameInClients } from '../rename/clients.ts';
import { Renaming } from '../rename/renaming.ts';
import { type History, wasGlobalIn } from './history.ts';
import type { Export } from './successors.ts';

/**
 * The rest of a rename whose module has the new name already. With `inBarrels`, a barrel that hands the name on takes
 * the new one too, and so do its clients.
 */
export function followRename(
  project: Project,
  history: History,
  { path, name }: Export,
  to: string,
  inBarrels: boolean,
): void {
  const run = runOf(project);
  const renaming = new Renaming(run, name, to, true);
  renaming.minds.values = renaming.minds.types = isValue(run.graph, { path, name: to });
  renaming.anticipates = (client) => !wasGlobalIn(history, client.path, to);
  renaming.expose(path, name, { kind: 'renamed' });
  const { source } = run.open(path);
  const declared = source.semantics.rootScope.find(to);
  for (const use of orphansIn(history, source, name)) {
    if (declared && lookupAt(source, use, to, 'any') === declared) renaming.markNode(source, use);
  }
  renameInClients(renaming, { renameInTwin: () => {}, isRenamedIn: () => inBarrels });
  renaming.carryOut();
}

/** The rest of a move. As there, the old module goes on exporting the name if some client cannot be led away. */
export function followMove(project: Project, history: History, former: Export, now: Export): void {
  const run = runOf(project);
  const { graph } = run;
  const [from, to, isType] = [former.path, now.path, !isValue(graph, now)];
  const objections = new Objections(run, true);
  let matters: boolean | undefined;
  const keepsLoading = (): boolean => (matters ??= from !== to && new LoadOrder(graph).matters(from));
  const rerouting = { run, graph, from, to, names: new Map([[former.name, now.name]]), isType, keepsLoading };
  const { isComplete } = rerouteClients(rerouting, new ClientReader(run, objections, former.name));
  objections.settle();

  // A cycle that the user did not write is not for a guess to make. A deleted file stands here as an empty one.
  const file = run.open(from);
  if (from === to || file.source.text === '' || (!isType && loadedWith(graph, to).has(from))) return;
  const [specifier, commonjs] = [graph.specifierFor(to, from), usesRequire(file.source) === true];
  const [at] = orphansIn(history, file.source, former.name);
  const typeOnly = isType && file.source.dialect !== 'jsx';
  file.alwaysEdit((editor) => {
    if (at) addImport(editor, { specifier, imported: now.name, local: former.name, typeOnly, commonjs, at });
    if (!isComplete && !commonjs)
      addExportItems(editor, [{ local: now.name, name: former.name, isType: typeOnly }], specifier);
  });
}

function isValue(graph: ModuleGraph, { path, name }: Export): boolean {
  const found = graph.resolveExport(path, name);
  return found.kind !== 'found' || (found.meaning & VALUE) !== 0;
}

/** The uses that a module itself still makes of a name that it no longer declares. */
function orphansIn(history: History, source: Source, name: string): Node[] {
  if (wasGlobalIn(history, source.path, name)) return [];
  return referencesNamed(source, name).flatMap(({ binding, node }) => (binding ? [] : node));
}
