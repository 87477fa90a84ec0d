import { runOf, type Project } from '../../api/project.ts';
import type { ModuleGraph } from '../../modules/graph.ts';
import { targetsOf } from '../../modules/uses.ts';
import { RegraftError } from '../../plan/regraft-error.ts';
import type { Snapshot } from '../../snapshot/snapshot.ts';
import { jsxFactoriesOf } from '../implicit-uses/jsx-factory.ts';
import type { RenameStep } from '../step.ts';
import type { PlainClient } from './plain-client.ts';
import { type Subject, subjectOf } from './subject.ts';

/** Other threads, which read files for a rename. What they summarize is in the graph's store afterwards. */
export interface Scouts {
  /** Finds the specifiers of all files. */
  warmIndex(): Promise<void>;
  scout(snapshot: Snapshot, paths: readonly string[], from: string, to: string): Promise<Scouted>;
}

/** What is known of files without opening them: that they are plain clients, or that they lack the name. */
export type Scouted = ReadonlyMap<string, PlainClient | 'silent'>;

/** Has the likely clients of a rename read in parallel. A file that it says nothing of is read when the rename gets to it. */
export async function scoutClients(project: Project, step: RenameStep, scouts: Scouts): Promise<Scouted> {
  const { graph } = runOf(project);
  const scouted = new Map<string, PlainClient | 'silent'>();
  const subject = exportedSubject(project, step);
  if (!subject) return scouted;
  const { name, source } = subject;
  await scouts.warmIndex();
  const seen = new Set([source.path]);
  for (let modules = new Set(seen); modules.size > 0;) {
    const clients = [...new Set([...modules].flatMap((path) => graph.possibleClients(path)))];
    const unseen = clients.filter((path) => !seen.has(path) && seen.add(path));
    for (const [path, found] of await scouts.scout(graph.snapshot, unseen, name, step.to)) {
      if (found === 'silent' || !jsxFactoriesOf(graph, path).includes(name)) scouted.set(path, found);
    }
    modules = new Set(unseen.filter((path) => mayHandOn(graph, path, modules, name)));
  }
  return scouted;
}

function exportedSubject(project: Project, { rename: target, to }: RenameStep): Subject | undefined {
  try {
    const subject = subjectOf(project, target);
    const { name, source, binding } = subject;
    const { exports } = runOf(project).graph.summary(source.path);
    const isExported = exports.some((entry) => entry.name === name);
    return name !== to && isExported && (!binding || binding.scope === source.semantics.rootScope)
      ? subject
      : undefined;
  } catch (thrown) {
    // The rename itself will say what is wrong.
    if (thrown instanceof RegraftError) return undefined;
    throw thrown;
  }
}

function mayHandOn(graph: ModuleGraph, path: string, modules: ReadonlySet<string>, name: string): boolean {
  const { stars, exports, requests } = graph.summary(path);
  return [...stars, ...exports.filter(({ imported = name }) => imported === name)].some(
    ({ request }) =>
      request !== undefined && targetsOf(graph, requests[request]!, path).some((target) => modules.has(target)),
  );
}
