import { isFunction, mayHaveSideEffects, type Project } from 'regraft';
import { loadedWith } from '../parts/load-order.ts';
import { mentions } from '../parts/specifiers.ts';

/** Tells whether clients may go round a barrel: it must not matter which of its modules are loaded, or in what order. */
export function barrelJudge(project: Project): (barrel: string) => boolean {
  const loaded = once((path) => loadedWith(project, path));
  const isDelicate = once((path) => isMockedBarrel(project, path) || needsItsCycle(project, path, loaded));
  return once((barrel) => !project.loadingHasSideEffects(barrel) && ![barrel, ...loaded(barrel)].some(isDelicate));
}

function once<T>(compute: (path: string) => T): (path: string) => T {
  const known = new Map<string, T>();
  return (path) => (known.has(path) ? known : known.set(path, compute(path))).get(path)!;
}

/** A test that mocks a barrel expects clients to go through it. */
function isMockedBarrel(project: Project, path: string): boolean {
  const passesOn = project.exportsOf(path).some((name) => project.originOf({ from: path, name })?.from !== path);
  return passesOn && project.clients(path).some((client) => mentions(project, client, path));
}

/**
 * In a cycle, the module that is entered first decides which exists before which. That matters to one that uses another
 * while it is loaded, as `class B extends A` does, or that may do so in a function which it calls then.
 */
function needsItsCycle(project: Project, path: string, loaded: (path: string) => Set<string>): boolean {
  if (!loaded(path).has(path)) return false;
  const file = project.file(path);
  if (file.format !== 'esm') return true;
  const imports = file.imports.list().filter(({ from }) => project.has(from) && loaded(from).has(path));
  // The names that lead into the cycle: those imports, the declarations that use them, those that use these…
  const routes = new Set(imports.map(({ binding }) => binding));
  for (const { uses } of routes) {
    for (const { node, isType } of uses) {
      const ancestors = file.ancestors(node);
      if (isType || ancestors[0]!.type === 'ExportSpecifier') continue;
      const isDeferred = ancestors.some(
        (outer) => isFunction(outer) || (outer.type === 'PropertyDefinition' && !outer.static),
      );
      const statement = ancestors.at(-2)!;
      if (!isDeferred || mayHaveSideEffects(statement)) return true;
      for (const binding of file.names.declared(statement)) routes.add(binding);
    }
  }
  return false;
}
