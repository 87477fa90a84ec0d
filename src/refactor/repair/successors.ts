import type { Lost } from '../../check/describe.ts';
import { isSameOrigin, type Origin } from '../../modules/export-table.ts';
import type { ModuleGraph } from '../../modules/graph.ts';
import { groupBy } from '../../plan/group-by.ts';
import { isSourcePath } from '../../syntax/languages.ts';
import type { History } from './history.ts';
import { isSameDeclaration } from './likeness.ts';
import { type Shape, shapeOfExport } from './shape.ts';

export interface Export {
  path: string;
  name: string;
}

/** What an export that is gone may have become. All paths are those after the change. */
export interface Guess {
  former: Export;
  candidates: Export[];
  /** Other exports that are gone, and may as well have become the only candidate. */
  rivals: Export[];
}

interface Declared extends Export {
  local: string;
  shape: Shape | undefined;
}

export function isCertain({ candidates, rivals }: Guess): boolean {
  return candidates.length === 1 && rivals.length === 0;
}

/** Pairs the exports that a change takes away with those that it brings. */
export class Successors {
  readonly #history: History;
  /** By the path before the change, then by name. */
  readonly #guesses = new Map<string, Map<string, Guess>>();

  constructor(history: History) {
    this.#history = history;
    const gone = departures(history);
    const arrived = groupBy(gone.size === 0 ? [] : arrivals(history, gone), ({ shape }) => shape?.fingerprint);
    const alike = new Map(
      [...gone.values()].flat().map((old) => {
        const namesakes = arrived.get(old.shape?.fingerprint) ?? [];
        return [old, namesakes.filter(({ shape }) => isSameDeclaration(history, old.shape, shape))];
      }),
    );
    const options = narrowed(alike);
    const claims = groupBy(
      [...options].flatMap(([old, all]) => all.map((now) => ({ old, now }))),
      ({ now }) => now,
    );
    for (const [path, own] of gone) {
      const guesses = own.map((old): [string, Guess] => {
        const kept = renamedInList(history, path, old);
        const candidates = kept.length > 0 ? kept : options.get(old)!;
        const [only] = options.get(old)!;
        const others = kept.length === 0 && only && only.name !== old.name ? claims.get(only)! : [];
        const rivals = others
          .map((claim) => claim.old)
          .filter((each) => each.path !== old.path || each.local !== old.local);
        return [old.name, { former: old, candidates, rivals }];
      });
      this.#guesses.set(path, new Map(guesses));
    }
  }

  /** What a lost export, or each export of a lost file, may have become. One that nothing resembles is left out. */
  of(lost: Lost): Guess[] {
    const isGone = lost.kind === 'file' && !this.#history.after.snapshot.has(lost.path);
    const guesses = lost.kind === 'export' ? [this.#ofExport(lost)] : isGone ? this.ofFile(lost.path) : [];
    return guesses.filter(({ candidates }) => candidates.length > 0);
  }

  #ofExport({ module, name, origin }: Lost & { kind: 'export' }): Guess {
    const declared = this.#guesses.get(origin.path)?.get(origin.name ?? '');
    if (declared) return declared;
    // The declaration is where it was, so it is a barrel that hands it on under another name.
    const { before, after, moved } = this.#history;
    const path = moved.get(module) ?? module;
    const names = newNamesFor(before, module, after, path, { ...origin, path: moved.get(origin.path) ?? origin.path });
    return { former: { path, name }, candidates: names.map((each) => ({ path, name: each })), rivals: [] };
  }

  /** The guesses for all that a file has lost, by its path before the change. */
  ofFile(path: string): Guess[] {
    return [...(this.#guesses.get(path)?.values() ?? [])];
  }
}

/** The names under which a module exports something, and did not export anything before. */
export function newNamesFor(
  before: ModuleGraph,
  formerPath: string,
  after: ModuleGraph,
  path: string,
  origin: Origin,
): string[] {
  const known = new Set(before.exportsOf(formerPath).names);
  return after.exportsOf(path).names.filter((name) => {
    const found = known.has(name) ? undefined : after.resolveExport(path, name);
    return found?.kind === 'found' && isSameOrigin(found.origin, origin);
  });
}

function ownExports(graph: ModuleGraph, path: string): Map<string, string> {
  const own = graph.summary(path).exports.filter(({ request }) => request === undefined);
  return new Map(own.map(({ name, local = name }) => [name, local]));
}

/** The declarations that each file no longer exports as it did, by its path before the change. */
function departures({ before, after, paths, moved }: History): Map<string, Declared[]> {
  const gone = new Map<string, Declared[]>();
  for (const former of paths.filter((each) => isSourcePath(each) && before.snapshot.has(each))) {
    const path = moved.get(former) ?? former;
    const kept = ownExports(after, path);
    const lost = [...ownExports(before, former)].filter(([name]) => !kept.has(name));
    if (lost.length === 0 || after.summary(path).format === 'broken') continue;
    const source = before.source(former)!;
    gone.set(
      former,
      lost.map(([name, local]) => ({ path, name, local, shape: shapeOfExport(source, name) })),
    );
  }
  return gone;
}

/** The exported declarations that are new to their files. One that is exported under two names counts once. */
function arrivals({ before, after, paths, moved }: History, gone: ReadonlyMap<string, Declared[]>): Declared[] {
  const formerPaths = new Map([...moved].map(([from, to]) => [to, from]));
  return paths.filter(isSourcePath).flatMap((path) => {
    const former = formerPaths.get(path) ?? path;
    const had = ownExports(before, former);
    const fresh = [...ownExports(after, path)].filter(([name]) => !had.has(name));
    if (fresh.length === 0) return [];
    const [old, source] = [before.source(former), after.source(path)!];
    return [...groupBy(fresh, ([, local]) => local)].flatMap(([local, names]) => {
      const earlier = old && !old.problem ? old.semantics.rootScope.find(local) : undefined;
      if (earlier && !earlier.import) return [];
      const [name] = names.find(([each]) => each === local) ?? names[0]!;
      const formerNames = gone.get(former)?.map((each) => each.local);
      return { path, name, local, shape: shapeOfExport(source, name, formerNames) };
    });
  });
}

/** After `export { a as fee }` becomes `export { a as toll }`, no likeness is needed. */
function renamedInList({ before, after }: History, formerPath: string, { path, local }: Declared): Export[] {
  return newNamesFor(before, formerPath, after, path, { path, local, name: undefined }).map((name) => ({ path, name }));
}

/** Leaves out a candidate that another export has a better claim to: the same name, or failing that the same file. */
function narrowed(alike: ReadonlyMap<Declared, Declared[]>): Map<Declared, Declared[]> {
  const closeness = (old: Declared, now: Declared): number =>
    old.local === now.local && old.local !== 'default' ? 2 : Number(old.path === now.path);
  const best = new Map<Declared, number>();
  for (const [old, all] of alike)
    for (const now of all) best.set(now, Math.max(best.get(now) ?? 0, closeness(old, now)));
  return new Map(
    [...alike].map(([old, all]) => {
      const free = all.filter((now) => closeness(old, now) === best.get(now));
      const hasNamesake = free.some((now) => closeness(old, now) === 2);
      return [old, free.filter((now) => !hasNamesake || closeness(old, now) > 0)];
    }),
  );
}
