import { importedNames } from '../../api/imported-names.ts';
import { outline } from '../../modules/summarize.ts';
import type { LocatedRequest, ModuleSummary } from '../../modules/summary.ts';
import { targetsOf } from '../../modules/uses.ts';
import { referencesIn } from '../../names/scope.ts';
import { nodesAround } from '../../syntax/nodes-around.ts';
import type { Source } from '../../syntax/source.ts';
import { jsDocTypeUses } from '../implicit-uses/jsdoc-uses.ts';
import { followAssignedExports, markExport } from './exports.ts';
import { renameBinding } from './locals.ts';
import { followMock } from './mocks.ts';
import { pathAfter, pathsInText } from './paths-from.ts';
import type { Exposed, Renaming } from './renaming.ts';
import { bearingOf, followUse } from './uses.ts';

interface Spreading {
  /** Renames in a file that a specifier may mean instead of one that is being renamed in: a `.d.ts`, a browser build. */
  renameInTwin(module: string, twin: string): void;
  /** Whether a barrel that hands the name on is to do so under the new name. */
  isRenamedIn(barrel: string): boolean;
}

/** Carries the rename from the modules that expose it through all barrels, to every client. */
export function renameInClients(renaming: Renaming, spreading: Spreading): void {
  const { graph } = renaming.run;
  const clients = new Set<string>();
  // A CommonJS barrel shows itself only when its uses are looked at, and then has clients of its own.
  while (renaming.pending.size > 0) {
    for (const module of renaming.pending) {
      renaming.pending.delete(module);
      const candidates = graph.possibleClients(module);
      graph.snapshot.prefetch(candidates);
      for (const client of candidates) {
        clients.add(client);
        handOn(renaming, client, module, spreading);
      }
    }
    for (const client of clients) followUses(renaming, client, spreading);
  }
}

/** Notes what a client exposes in its turn. */
function handOn(renaming: Renaming, client: string, module: string, spreading: Spreading): void {
  const { graph } = renaming.run;
  const facts = renaming.factsOf(client);
  const leadsThere = facts.requests.map((request) => {
    const targets = targetsOf(graph, request, client);
    if (!targets.includes(module)) return false;
    for (const twin of targets) if (twin !== module) spreading.renameInTwin(module, twin);
    return true;
  });
  const exposed = renaming.exposed.get(module)!;
  for (const { name, request, imported } of facts.exports) {
    if (request === undefined || !leadsThere[request]) continue;
    const what: Exposed | undefined = imported === undefined ? { kind: 'namespace', module } : exposed.get(imported);
    if (what?.kind !== 'renamed') {
      if (what) renaming.expose(client, name, what);
    } else if (name === renaming.from && spreading.isRenamedIn(client)) {
      markExport(renaming, renaming.reader.open(client)!);
    }
  }
  if (!facts.stars.some(({ request }) => leadsThere[request])) return;
  const own = new Set(facts.exports.map(({ name }) => name));
  for (const [name, what] of exposed) if (name !== 'default' && !own.has(name)) renaming.expose(client, name, what);
}

function followUses(renaming: Renaming, client: string, spreading: Spreading): void {
  const { reader } = renaming;
  const startsOf = (facts: ModuleSummary): (Exposed | undefined)[] =>
    facts.requests.map((request) => {
      const module = targetsOf(renaming.run.graph, request, client).find((target) => renaming.exposed.has(target));
      return module === undefined ? undefined : { kind: 'namespace', module };
    });
  const facts = renaming.factsOf(client);
  const concerned = startsOf(facts).flatMap((start, index) => {
    const { specifier, uses } = facts.requests[index]!;
    return start ? uses.flatMap((use) => (bearingOf(renaming, start, use) ? { specifier, use } : [])) : [];
  });
  const scouted = renaming.scouted.get(client) ?? 'silent';
  renaming.plain.delete(client);
  if (scouted !== 'silent' && !reader.hasOpened(client) && !renaming.exposed.has(client) && concerned.length > 0) {
    const isTheImport = ({ specifier, use: { usage, names } }: (typeof concerned)[number]): boolean =>
      specifier === scouted.specifier && usage === 'import' && names[0] === renaming.from;
    if (concerned.every(isTheImport)) return void renaming.plain.set(client, scouted);
  }
  const isConcerned = scouted !== 'silent' || concerned.length > 0 || reader.hasOpened(client);
  const source = isConcerned ? reader.open(client) : undefined;
  if (!source) return;

  const located = outline(source);
  const starred = new Set(located.stars.map(({ request }) => request));
  for (const [index, start] of startsOf(located).entries()) {
    const request = located.requests[index]!;
    if (!start) continue;
    for (const use of request.uses) {
      // `module.exports = require('./a')` is no escape: its own clients are followed.
      if (use.names.length > 0 || !starred.has(index)) followUse(renaming, source, start, use);
    }
    if (request.kind === 'augment') followAugmentation(renaming, source, request, start);
    else if (request.kind === 'mention' && request.typeOnly) followJsDocNamespace(renaming, source, request, start);
    else if (request.kind === 'mention' && !request.url) followMock(renaming, source, request, start);
    else followTextUses(renaming, source, request, start);
  }
  if (located.format === 'commonjs' && spreading.isRenamedIn(client)) followAssignedExports(renaming, source);
}

/** `ns.fee` in markup and in JSDoc types. */
function followTextUses(renaming: Renaming, source: Source, { specifier }: LocatedRequest, start: Exposed): void {
  if (!source.scripts && (source.dialect !== 'jsx' || !source.text.includes('/**'))) return;
  for (const { local, name } of importedNames(source).filter((each) => each.specifier === specifier)) {
    for (const use of pathsInText(source, local)) {
      const taken = { ...use, names: [name, ...use.names], ranges: [use, ...use.ranges], bound: 1 };
      followUse(renaming, source, start, name === '*' ? use : taken);
    }
  }
}

/** `@import * as ns from './a.js'`. */
function followJsDocNamespace(renaming: Renaming, source: Source, request: LocatedRequest, start: Exposed): void {
  const clause = source.text.slice(request.uses[0]?.start ?? request.start, request.start);
  const name = /^\*\s*as\s+([\w$]+)/.exec(clause)?.[1];
  for (const head of name === undefined ? [] : jsDocTypeUses(source, name)) {
    followUse(renaming, source, start, pathAfter(source, head, 'type'));
  }
}

/** Inside `declare module './a'`, the module's exports are in scope, and a declaration merges with one of them. */
function followAugmentation(renaming: Renaming, source: Source, request: LocatedRequest, start: Exposed): void {
  const block = nodesAround(source, request.start).find((node) => node.type === 'TSModuleDeclaration');
  if (!block?.body || start.kind !== 'namespace') return;
  const scope = source.semantics.scopeOf(block.body);
  for (const [name, what] of renaming.exposed.get(start.module)!) {
    const merged = scope.find(name);
    if (what.kind === 'renamed') {
      if (merged) renameBinding(renaming, source, merged);
      for (const use of referencesIn(source, block))
        if (use.name === name && !use.binding) renaming.markNode(source, use.node);
    } else if (what.kind === 'holder' && merged && source.textOf(block).includes(renaming.from)) {
      renaming.objections.doubt(
        source,
        merged.declarations[0]!,
        `This adds to \`${name}\`, and may use \`${renaming.from}\`.`,
      );
    }
  }
}
