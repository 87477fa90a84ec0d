import type { ModuleGraph } from '../modules/graph.ts';
import { baseNameOf, matchStar } from '../modules/resolve/paths.ts';
import type { Resolution } from '../modules/resolve/resolver.ts';
import type { ModuleSummary } from '../modules/summary.ts';
import { forwardedModules, targetsOf } from '../modules/uses.ts';
import { isSourcePath } from '../syntax/languages.ts';

export interface Affected {
  /** The modules whose imports may now mean something else, whether or not they were edited. */
  clients: Set<string>;
  /** The modules whose exports may have changed, unless some specifier may lead elsewhere, which opens every question. */
  altered: ReadonlySet<string> | undefined;
  /** Whether any specifier may lead elsewhere than it did. */
  rerouted: boolean;
}

/**
 * Works out which modules a change can have broken besides those that it edits. If it only edits modules and leaves
 * their exports alone, there are none, and neither the list of paths nor any other file is read.
 */
export async function affectedBy(
  before: ModuleGraph,
  after: ModuleGraph,
  changed: readonly string[],
  warm: (paths: string[]) => Promise<void>,
): Promise<Affected> {
  const addedOrGone = changed.filter((path) => before.snapshot.has(path) !== after.snapshot.has(path));
  const configured = changed.some((path) => steersResolution(before, after, path));
  const clients = new Set<string>();
  let altered = new Set<string>();

  for (const path of changed.filter((each) => isSourcePath(each) && before.snapshot.has(each))) {
    const [old, now] = [before.summary(path), after.summary(path)];
    if (after.snapshot.has(path) && !hasSameSurface(old, now)) altered.add(path);
    for (const target of withdrawnAdditions(before, after, path)) altered.add(target);
    for (const pattern of old.ambient.filter((each) => !now.ambient.includes(each))) {
      for (const { importer, specifier } of after.index.allMentions())
        if (matchStar(pattern, specifier) !== undefined) clients.add(importer);
    }
  }

  // A new file of another kind takes over no specifier from a module, since those are looked for first.
  const moved = addedOrGone.filter((path) => before.snapshot.has(path) || isSourcePath(path));
  if (configured || moved.length > 0) {
    const rerouted = new Set<string>();
    for (const { importer, specifier } of configured ? after.index.allMentions() : after.index.mentionsNear(moved)) {
      if (rerouted.has(importer) || !before.snapshot.has(importer)) continue;
      const differs = (required: boolean): boolean =>
        !isSameResolution(
          before.resolver.resolve(specifier, importer, required),
          after.resolver.resolve(specifier, importer, required),
        );
      if (differs(false) || (configured && differs(true))) rerouted.add(importer);
    }
    await warm([...rerouted]);
    for (const path of rerouted) {
      clients.add(path);
      if (forwardedModules(before, path).size > 0 || forwardedModules(after, path).size > 0) altered.add(path);
    }
  }

  // A barrel's exports change with those of the modules that it passes on.
  const seen = new Set(altered);
  const areOnlyExportsAltered = clients.size === 0;
  while (altered.size > 0) {
    const next = new Set<string>();
    await warm([...new Set([...altered].flatMap((path) => after.possibleClients(path)))]);
    for (const client of new Set([...altered].flatMap((path) => after.clients(path)))) {
      clients.add(client);
      if (!seen.has(client) && [...forwardedModules(after, client)].some((module) => altered.has(module)))
        next.add(client);
    }
    for (const path of (altered = next)) seen.add(path);
  }
  const rerouted = configured || addedOrGone.length > 0;
  return { clients, altered: areOnlyExportsAltered && !rerouted ? seen : undefined, rerouted };
}

/** Compares all of two summaries that a client can depend on. */
function hasSameSurface(old: ModuleSummary, now: ModuleSummary): boolean {
  const isSame = (a: readonly string[], b: readonly string[]): boolean =>
    a.length === b.length && a.every((each, index) => each === b[index]);
  if (old.format !== now.format || old.open !== now.open || !isSame(old.documented, now.documented)) return false;
  const [was, is] = [exportsAsText(old), exportsAsText(now)];
  return isSame(was, is) || isSame(was.sort(), is.sort());
}

function exportsAsText({ exports, stars, requests }: ModuleSummary): string[] {
  const from = (request: number | undefined): string =>
    request === undefined ? '' : `\0${requests[request]!.specifier}`;
  return [
    ...exports.map(
      ({ name, meaning, local = '', request, imported, typeOnly }) =>
        `${meaning}${typeOnly ? '!' : ' '}${name}\0${local}${from(request)}${imported === undefined ? '' : `\0${imported}`}`,
    ),
    ...stars.map(({ request, typeOnly }) => `*${typeOnly ? '!' : ' '}${from(request)}`),
  ];
}

/** The modules to which this one no longer adds a name that it used to. */
function withdrawnAdditions(before: ModuleGraph, after: ModuleGraph, path: string): string[] {
  const additionsOf = (graph: ModuleGraph) =>
    graph.summary(path).requests.flatMap((request) => {
      const written = request.uses
        .filter(({ usage, names, bound }) => usage === 'write' && bound === 0 && names.length === 1)
        .map(({ names }) => names[0]!);
      return [...(request.adds ?? []), ...written].map((name) => ({ request, key: `${request.specifier} ${name}` }));
    });
  const former = additionsOf(before);
  const kept = new Set(former.length === 0 ? [] : additionsOf(after).map(({ key }) => key));
  return former.flatMap(({ request, key }) => (kept.has(key) ? [] : targetsOf(before, request, path)));
}

/** Whether, going by its name alone, a file could be one that says how specifiers are resolved. */
export function mayConfigure(path: string): boolean {
  return path.endsWith('.json') || path.endsWith('pnpm-workspace.yaml') || path.endsWith('.npmrc');
}

function steersResolution(before: ModuleGraph, after: ModuleGraph, path: string): boolean {
  const name = baseNameOf(path);
  if (/^(?:package\.json|lerna\.json|pnpm-workspace\.yaml|\.npmrc|[jt]sconfig.*\.json)$/.test(name)) return true;
  // A project may extend a file of any name.
  return (
    name.endsWith('.json') &&
    [before, after].some(({ snapshot }) =>
      ['"compilerOptions"', '"extends"'].some((key) => snapshot.read(path)?.includes(key)),
    )
  );
}

function isSameResolution(a: Resolution, b: Resolution): boolean {
  if (a.kind === 'file' && b.kind === 'file') return a.path === b.path && a.others.join('\0') === b.others.join('\0');
  return a.kind === 'missing' && b.kind === 'missing' ? a.sure === b.sure : a.kind === b.kind;
}
