import type { ModuleGraph } from '../modules/graph.ts';
import { pathWithin } from '../modules/resolve/paths.ts';
import { comparePlaces } from '../plan/diagnostic.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Position } from '../text/lines.ts';
import { nearestWord } from '../text/nearest-word.ts';
import type { Answer } from './answer.ts';
import { findCycles } from './cycles.ts';
import { findDeprecatedUses } from './deprecated.ts';
import { neighboursOf, nodeOf } from './edges.ts';
import { findUnused } from './unused.ts';
import { findUses } from './uses.ts';

export const QUERIES: readonly Answer['query'][] = [
  'uses',
  'clients',
  'servers',
  'unused',
  'deprecated',
  'cycles',
  'graph',
];

export function queryNamed(typed: string): Answer['query'] {
  const query = QUERIES.find((each) => each === typed);
  if (query) return query;
  const near = nearestWord(typed, QUERIES);
  throw new RegraftError(
    `xref has no query \`${typed}\`.`,
    near ? `Did you mean \`${near}\`?` : `The queries are ${QUERIES.join(', ')}.`,
  );
}

export interface Question {
  query: Answer['query'];
  /** As typed: a file or a folder, or for `uses`, `file#name` or `file:line:column`. */
  target?: string | undefined;
  transitive?: boolean | undefined;
}

export interface Setting {
  graph: ModuleGraph;
  /** Restates a typed path as one from the repository's root. */
  pathOf(typed: string): string;
  /** Fills the graph's store with the summaries of these files. */
  warm(paths: readonly string[]): Promise<void>;
  isEntry(path: string): boolean;
  /** Files in which nothing is reported as unused, deprecated or a cycle. */
  isIgnored(path: string): boolean;
}

export async function ask({ query, target, transitive = false }: Question, setting: Setting): Promise<Answer> {
  const { graph, pathOf, warm, isEntry, isIgnored } = setting;
  if (query === 'uses') {
    const { file, within } = splitTarget(target);
    const path = pathOf(file);
    filesAt(graph, path, file);
    await warm(graph.possibleClients(path));
    return { query, results: findUses(graph, path, within) };
  }
  if (target === undefined && (query === 'clients' || query === 'servers')) {
    throw new RegraftError(
      `xref ${query} needs a file or a folder.`,
      `For example: regraft xref ${query} src/money.ts`,
    );
  }
  const files = target === undefined ? graph.modules() : filesAt(graph, pathOf(target), target);
  if (query === 'clients' || query === 'servers') {
    if (transitive) await warm(graph.modules());
    return { query, results: neighboursOf(files, (path) => graph[query](path), transitive) };
  }

  await warm(graph.modules());
  const named = new Set(files);
  const isWanted = (path: string): boolean => named.has(path) && !isIgnored(path);
  switch (query) {
    case 'unused':
      return { query, results: findUnused(graph, files.filter(isWanted), isEntry).sort(comparePlaces) };
    case 'deprecated':
      return {
        query,
        results: findDeprecatedUses(
          graph,
          (use, declaration) => !isIgnored(use) && (named.has(use) || named.has(declaration)),
        ),
      };
    case 'cycles': {
      const loads = (path: string): string[] =>
        nodeOf(graph, path).imports.flatMap(({ file, kind }) => (kind === 'load' ? file : []));
      return { query, results: findCycles(new Map(graph.modules().map((path) => [path, loads(path)])), isWanted) };
    }
    case 'graph': {
      const modules = graph.modules().filter((path) => named.has(path));
      const reached = neighboursOf(modules, (path) => graph.servers(path), transitive).map(({ file }) => file);
      const nodes = [
        ...modules.map((path) => nodeOf(graph, path)),
        ...reached.map((file) => (transitive ? nodeOf(graph, file) : { file, imports: [] })),
      ];
      return { query, results: nodes.sort((a, b) => (a.file < b.file ? -1 : 1)) };
    }
  }
}

function splitTarget(target: string | undefined): { file: string; within: string | Position } {
  const [, file, name, line, column] = /^(.+)(?:#([^/]+)|:(\d+):(\d+))$/s.exec(target ?? '') ?? [];
  if (file === undefined) {
    throw new RegraftError(
      'xref uses needs a name: write file#name or file:line:column.',
      'To see who imports a file, use `regraft xref clients`.',
    );
  }
  return { file, within: name ?? { line: Number(line), column: Number(column) } };
}

/** The file at a path, or the files of the folder. */
function filesAt({ snapshot }: ModuleGraph, path: string, typed: string): string[] {
  const files = snapshot.has(path) ? [path] : snapshot.paths().filter((each) => pathWithin(path, each) !== undefined);
  if (files.length > 0) return files;
  const near = nearestWord(path, snapshot.paths());
  const hint = typed.includes('#')
    ? 'This query takes a file or a folder, without a name.'
    : near && `Did you mean ${near}?`;
  throw new RegraftError(`${typed} is not a file or a folder of the repository.`, hint);
}
