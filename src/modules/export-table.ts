import { isComponentPath, isDeclarationPath, isTypeScriptPath } from '../syntax/languages.ts';
import { append } from '../plan/group-by.ts';
import type { Resolution } from './resolve/resolver.ts';
import {
  ANY_MEANING,
  type ExportEntry,
  type ModuleRequest,
  type ModuleSummary,
  NAMESPACE,
  TYPE,
  VALUE,
} from './summary.ts';

/** Where an export comes from, once every re-export has been followed. */
export interface Origin {
  path: string;
  /** The name under which `path` exports it. Nothing if it is that module's namespace. */
  name: string | undefined;
  /** The name that it is declared with. Two exports are the same thing if `path` and `local` are equal. */
  local: string | undefined;
}

export type ExportResolution =
  /** `typeOnly` is the module whose `export type` makes it unusable as a value. */
  | { kind: 'found'; origin: Origin; meaning: number; typeOnly?: string }
  | { kind: 'ambiguous'; origins: readonly Origin[] }
  | { kind: 'missing' }
  /** It may be there. `outside` says which export of which package it would be. */
  | { kind: 'unknown'; outside?: { specifier: string; name: string | undefined } };

export function isSameOrigin(a: Origin, b: Origin): boolean {
  return a.path === b.path && a.local === b.local;
}

interface Modules {
  summary(path: string): ModuleSummary;
  prefetch(paths: readonly string[]): void;
  resolveRequest(request: ModuleRequest, importer: string): Resolution;
}

/** All that a module reaches by `export *`. */
interface StarClosure {
  /** For each name, the modules that export it themselves. */
  providers: Map<string, string[]>;
  /** For a module reached only by way of `export type *`, the module that says so. */
  typeOnly: Map<string, string>;
  /** The module that declares a type for JavaScript, in JSDoc or a `.d.ts`. It counts only where nothing else has the name. */
  documented: Map<string, string>;
  open: boolean;
}

const MISSING: ExportResolution = { kind: 'missing' };
const UNKNOWN: ExportResolution = { kind: 'unknown' };
/** Longer chains of re-exports count as unknown, so that none can overflow the stack. */
const LONGEST_CHAIN = 400;

/** The specification's ResolveExport and GetExportedNames, with TypeScript's types and CommonJS added. */
export class ExportTable {
  readonly #modules: Modules;
  readonly #entries = new Map<string, Map<string, ExportEntry>>();
  readonly #closures = new Map<string, StarClosure>();
  readonly #resolved = new Map<string, Map<string, ExportResolution>>();
  /** Entries being followed, to notice `export { a } from` going round in a circle. */
  readonly #following = new Set<string>();
  #circles = 0;

  constructor(modules: Modules) {
    this.#modules = modules;
  }

  /** `missing` is said only of the module that lacks the name: for those that re-export it by name, it is unknown. */
  resolve(path: string, name: string): ExportResolution {
    let known = this.#resolved.get(path);
    if (!known) this.#resolved.set(path, (known = new Map()));
    let result = known.get(name);
    if (result) return result;
    const circles = this.#circles;
    const entry = this.#entriesOf(path).get(name);
    result = entry ? this.follow(path, entry, this.#modules.summary(path)) : this.#resolveByStars(path, name);
    if (result.kind === 'missing') result = this.#documented(path, name);
    // What is found inside a circle depends on where the circle was entered.
    if (circles === this.#circles) known.set(name, result);
    return result;
  }

  /** The names that a module is known to export, and whether there may be more. */
  names(path: string): { names: string[]; open: boolean } {
    const { providers, open } = this.#closureOf(path);
    const names = new Set([...this.#entriesOf(path).keys(), ...providers.keys()]);
    return { names: [...names], open };
  }

  /** Each module that hands a name on by that name or another, from `path` to the one that declares it. */
  hops(path: string, name: string): { path: string; entry: ExportEntry }[] {
    const hops = new Map<ExportEntry, string>();
    const pending = [{ path, name }];
    for (const wanted of pending) {
      const own = this.#entriesOf(wanted.path).has(wanted.name);
      for (const module of own ? [wanted.path] : (this.#closureOf(wanted.path).providers.get(wanted.name) ?? [])) {
        const entry = this.#entriesOf(module).get(wanted.name)!;
        if (hops.has(entry)) continue;
        hops.set(entry, module);
        if (entry.request === undefined || entry.imported === undefined) continue;
        const found = this.#modules.resolveRequest(this.#modules.summary(module).requests[entry.request]!, module);
        for (const target of found.kind === 'file' ? [found.path, ...found.others] : [])
          pending.push({ path: target, name: entry.imported });
      }
    }
    return [...hops].map(([entry, module]) => ({ path: module, entry }));
  }

  /** What one of a module's own entries stands for. */
  follow(path: string, entry: ExportEntry, { requests }: ModuleSummary): ExportResolution {
    const { name, imported, meaning } = entry;
    const typeOnly = entry.typeOnly && { typeOnly: path };
    if (entry.request === undefined)
      return { kind: 'found', origin: { path, name, local: entry.local ?? name }, meaning, ...typeOnly };
    const request = requests[entry.request]!;
    const target = this.#modules.resolveRequest(request, path);
    if (target.kind === 'external')
      return { kind: 'unknown', outside: { specifier: request.specifier, name: imported } };
    if (target.kind === 'missing' || target.query) return UNKNOWN;
    if (imported === undefined) return { ...namespaceOf(target.path), ...typeOnly };

    const key = `${path}\0${name}`;
    if (this.#following.has(key) || this.#following.size > LONGEST_CHAIN) {
      this.#circles++;
      return this.#following.has(key) ? MISSING : UNKNOWN;
    }
    const circles = this.#circles;
    this.#following.add(key);
    let result = this.resolve(target.path, imported);
    for (const other of target.others) if (result.kind === 'missing') result = this.resolve(other, imported);
    this.#following.delete(key);
    if (result.kind === 'found') return typeOnly ? { ...result, ...typeOnly } : result;
    return result.kind === 'unknown' || (result.kind === 'missing' && circles !== this.#circles) ? result : UNKNOWN;
  }

  #documented(path: string, name: string): ExportResolution {
    const home = this.#closureOf(path).documented.get(name);
    return home === undefined ? MISSING : { kind: 'found', origin: { path: home, name, local: name }, meaning: TYPE };
  }

  #entriesOf(path: string): Map<string, ExportEntry> {
    let entries = this.#entries.get(path);
    if (entries) return entries;
    this.#entries.set(path, (entries = new Map()));
    for (const entry of this.#modules.summary(path).exports) {
      const earlier = entries.get(entry.name);
      if (!earlier) entries.set(entry.name, entry);
      else {
        // A type and a value may share a name though only one of them is declared here.
        const { request: _request, typeOnly: _typeOnly, ...own } = earlier.request === undefined ? earlier : entry;
        entries.set(entry.name, { ...own, meaning: earlier.meaning | entry.meaning });
      }
    }
    return entries;
  }

  #resolveByStars(path: string, name: string): ExportResolution {
    const { format, open, stars } = this.#modules.summary(path);
    if (name === 'default' && format !== 'commonjs') return open ? UNKNOWN : MISSING;
    // The default export of CommonJS is `module.exports` itself, unless it was compiled from an ES module.
    if (name === 'default' && !open && stars.length === 0) {
      return this.#entriesOf(path).has('__esModule') ? UNKNOWN : namespaceOf(path);
    }
    if (name === 'default') return UNKNOWN;
    if (stars.length === 0) return open ? UNKNOWN : MISSING;

    const closure = this.#closureOf(path);
    const from = (provider: string): ExportResolution => {
      const result = this.resolve(provider, name);
      const typeOnly = closure.typeOnly.get(provider);
      return result.kind === 'found' && typeOnly !== undefined ? { ...result, typeOnly } : result;
    };
    const providers = closure.providers.get(name) ?? [];
    let result = combine(providers.map(from));
    if (providers.length > 1 && (result.kind !== 'found' || result.meaning === ANY_MEANING)) {
      result = combine(this.#unshadowed(path, name).map(from));
    }
    if (result.kind === 'ambiguous' && format === 'commonjs') return UNKNOWN;
    // A module that cannot be read may add a value to what is known only as a type.
    if (result.kind === 'found' && closure.open)
      return { ...result, meaning: result.meaning & VALUE ? result.meaning : ANY_MEANING };
    return result.kind === 'missing' && closure.open ? UNKNOWN : result;
  }

  /** The providers of a name that no other provider stands in front of. */
  #unshadowed(path: string, name: string): string[] {
    const providers: string[] = [];
    const reached = new Set([path]);
    for (const module of reached) {
      if (this.#entriesOf(module).has(name)) providers.push(module);
      else for (const { target } of this.#starsOf(module)) if (target !== undefined) reached.add(target);
    }
    return providers;
  }

  #starsOf(path: string): { target: string | undefined; typeOnly: boolean; others: readonly string[] }[] {
    const { stars, requests } = this.#modules.summary(path);
    return stars.map(({ request, typeOnly = false }) => {
      const found = this.#modules.resolveRequest(requests[request]!, path);
      const known = found.kind === 'file' && !found.query;
      // What TypeScript reads leaves nothing to the JavaScript beside it.
      const others = known
        ? found.others.filter((other) => !isTypeScriptPath(found.path) || isTypeScriptPath(other))
        : [];
      return { target: known ? found.path : undefined, typeOnly, others };
    });
  }

  /** A star may lead to another file instead, such as a browser build or the `.d.ts` beside a `.js`. */
  #addAlternative(closure: StarClosure, path: string, instead: string): void {
    const { exports, stars, open } = this.#modules.summary(path);
    const declaresTypesOnly = isDeclarationPath(path) && !isComponentPath(instead) && !open && stars.length === 0;
    if (!declaresTypesOnly) closure.open = true;
    else for (const { name, meaning } of exports) if (meaning !== VALUE) closure.documented.set(name, path);
  }

  /** One pass for all of a barrel's names: asking each star for each name would be quadratic. */
  #closureOf(path: string): StarClosure {
    let closure = this.#closures.get(path);
    if (closure) return closure;
    closure = { providers: new Map(), typeOnly: new Map(), documented: new Map(), open: false };
    const reached = new Set([path]);
    const postponed: [target: string, by: string][] = [];
    for (let level = [path]; level.length > 0;) {
      this.#modules.prefetch(level);
      const next: string[] = [];
      const reach = (target: string, by: string | undefined): void => {
        if (reached.has(target)) return;
        reached.add(target);
        next.push(target);
        if (by !== undefined) closure.typeOnly.set(target, by);
      };
      for (const module of level) {
        const { open, documented } = this.#modules.summary(module);
        closure.open ||= open;
        for (const name of documented) closure.documented.set(name, module);
        for (const name of module === path ? [] : this.#entriesOf(module).keys()) {
          if (name !== 'default') append(closure.providers, name, module);
        }
        for (const { target, typeOnly, others } of this.#starsOf(module)) {
          closure.open ||= target === undefined;
          for (const other of others) this.#addAlternative(closure, other, target!);
          if (target !== undefined && typeOnly) postponed.push([target, module]);
          else if (target !== undefined) reach(target, closure.typeOnly.get(module));
        }
      }
      // A module that is also reached by a plain star gives its values too.
      if (next.length === 0) for (const [target, by] of postponed.splice(0)) reach(target, by);
      level = next;
    }
    this.#closures.set(path, closure);
    return closure;
  }
}

export function namespaceOf(path: string): ExportResolution & { kind: 'found' } {
  return { kind: 'found', origin: { path, name: undefined, local: undefined }, meaning: VALUE | NAMESPACE };
}

/** What a name is when several stars give it. A type from one and a value from another do not collide. */
function combine(results: readonly ExportResolution[]): ExportResolution {
  if (results.length === 1) return results[0]!;
  const found = results.filter((result) => result.kind === 'found');
  const [first] = found;
  if (!first) return results.find(({ kind }) => kind !== 'missing') ?? MISSING;
  const rival = found.find(
    ({ origin, meaning }) => !isSameOrigin(origin, first.origin) && (meaning & first.meaning) !== 0,
  );
  if (rival) return { kind: 'ambiguous', origins: [first.origin, rival.origin] };
  const usable = found.find(({ meaning, typeOnly }) => meaning & VALUE && typeOnly === undefined) ?? first;
  const settled =
    found.every(({ origin }) => isSameOrigin(origin, first.origin)) && !results.some(({ kind }) => kind === 'unknown');
  return settled ? usable : { ...usable, meaning: ANY_MEANING };
}
