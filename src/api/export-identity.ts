import type { ExportResolution } from '../modules/export-table.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import { VALUE } from '../modules/summary.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Export } from './modules.ts';
import type { ScriptRun } from './script-run.ts';

/** The file that the `from` of an {@link Export} means. Nothing for a package. */
export function fileNamed({ operations }: ScriptRun, from: string): string | undefined {
  if (typeof from !== 'string') throw new RegraftError("An export is written as `{ from: 'lodash', name: 'map' }`.");
  const path = from.replace(/^\.\//, '');
  return operations.has(path) ? path : undefined;
}

/** Where an export is declared, with a `key` that is equal for all the names of one thing. */
type Identity = Export & { key: string };

export function identityOf(run: ScriptRun, { from, name }: Export): Identity | undefined {
  const path = fileNamed(run, from);
  return path === undefined ? outside(from, name) : identityIn(run.graph, path, name === '*' ? [] : [name]);
}

/** What `ns.a.b` is, for the namespace of a file of the repository. */
export function identityIn(graph: ModuleGraph, path: string, names: readonly string[]): Identity | undefined {
  const found: ExportResolution = graph.resolveMember(path, names);
  if (found.kind === 'found') {
    const { origin } = found;
    return { from: origin.path, name: origin.name ?? '*', key: `${origin.path}\0${origin.local ?? '*'}` };
  }
  if (found.kind !== 'unknown') return undefined;
  if (found.outside) return outside(found.outside.specifier, found.outside.name ?? '*');
  return names.length === 1 ? { from: path, name: names[0]!, key: `${path}\0${names[0]}` } : undefined;
}

function outside(from: string, name: string): Identity {
  return { from, name, key: `${from.replace(/^node:/, '')}\0${name}` };
}

/** Whether an export is known to be gone at run time: a type, or something that is handed on with `export type`. */
export function isErasedExport(graph: ModuleGraph, path: string, name: string): boolean {
  const found = graph.resolveExport(path, name);
  return found.kind === 'found' && (!(found.meaning & VALUE) || found.typeOnly !== undefined);
}
