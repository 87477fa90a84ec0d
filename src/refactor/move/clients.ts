import { exportItems } from '../../edit/export-items.ts';
import { isTypeOnly } from '../../edit/exports.ts';
import type { ModuleGraph } from '../../modules/graph.ts';
import { outline } from '../../modules/summarize.ts';
import { targetsOf } from '../../modules/uses.ts';
import type { Source } from '../../syntax/source.ts';
import { entryPoints } from '../../xref/unused.ts';
import { ClientReader } from '../client-reader.ts';
import { pageImportsOf } from '../implicit-uses/page-imports.ts';
import { twinsOf } from '../parts/twins.ts';
import type { Moving } from './moving.ts';
import { reroute, type Rerouting, takesWhole } from './rerouting.ts';

/** Leads the clients to the new module, which `graph` has. Those outside the repository need the old one to forward. */
export function updateClients(moving: Moving, graph: ModuleGraph): { changed: string[]; needForwarding: boolean } {
  const { run, cargo, to, objections, order } = moving;
  const { source, subject } = cargo;
  const from = source.path;
  const names = new Map(
    exportItems(source).flatMap(({ local, name }) => (local === subject ? [[name, moving.exportedAs]] : [])),
  );
  if (names.size === 0) return { changed: [], needForwarding: false };
  // `module.exports = fee` is no name, and a declaration file goes on describing the old module.
  const isWhole = moving.isCommonJs && names.has('default');
  if (isWhole || twinsOf(from).some((twin) => graph.snapshot.has(twin))) return { changed: [], needForwarding: true };

  let matters: boolean | undefined;
  const rerouting: Rerouting = {
    run,
    graph,
    from,
    to,
    names,
    isType: isTypeOnly(subject),
    keepsLoading: () => (matters ??= order.matters(from)),
  };
  const reader = new ClientReader(run, objections, subject.name);
  const readsItself =
    moving.isCommonJs &&
    [...names.keys()].some(
      (name) => source.text.split(`exports.${name}`).length > 1 + Number(source.text.includes(`exports.${name} =`)),
    );
  const { clients, isComplete } = rerouteClients(rerouting, reader);
  const isInPage = [...names.keys()].some((name) => pageImportsOf(graph, name).some(({ module }) => module === from));
  for (const client of clients) objectToAttachments(moving, client, names);
  return {
    changed: clients.map(({ path }) => path),
    needForwarding: !isComplete || isInPage || readsItself || entryPoints(run.graph).includes(from),
  };
}

/** Gives the clients that are concerned, and whether every one of them can now do without the old exports. */
export function rerouteClients(rerouting: Rerouting, reader: ClientReader): { clients: Source[]; isComplete: boolean } {
  const { run, graph, from, to, names } = rerouting;
  const result = { clients: [] as Source[], isComplete: true };
  for (const client of run.graph.possibleClients(from)) {
    if (client === to) continue;
    const facts = reader.factsOf(client);
    const isConcerned = facts.requests.some((request, index) => {
      const isHandedOn = [...facts.stars, ...facts.exports].some(
        (entry) => entry.request === index && !('imported' in entry),
      );
      const isTaken = request.uses.some((use) => names.has(use.names[0]!) || takesWhole(rerouting, use));
      return (isHandedOn || isTaken || reader.hasOpened(client)) && targetsOf(graph, request, client).includes(from);
    });
    const opened = isConcerned && client !== from ? reader.open(client) : undefined;
    if (opened) result.clients.push(opened);
    const isDone = opened
      ? reroute(rerouting, opened)
      : !isConcerned && (facts.format !== 'broken' || !reader.hasOpened(client));
    result.isComplete &&= isDone;
  }
  return result;
}

/** What a client attaches to the old module does not go along to the new one. */
function objectToAttachments(
  { run, cargo, objections, to }: Moving,
  client: Source,
  names: ReadonlyMap<string, string>,
): void {
  for (const request of outline(client).requests) {
    if (!targetsOf(run.graph, request, client.path).includes(cargo.source.path)) continue;
    if (request.adds?.some((name) => names.has(name))) {
      objections.doubt(client, request, `This adds to \`${cargo.subject.name}\`, and would have to name ${to}.`);
    } else if (
      request.kind === 'mention' &&
      /[mM]ock\w*(?:<.*>)?\(\s*.$/.test(client.text.slice(Math.max(0, request.start - 80), request.start)) &&
      client.text.includes(cargo.subject.name)
    ) {
      objections.doubt(client, request, `This mock would no longer stand in for \`${cargo.subject.name}\`.`);
    }
  }
}
