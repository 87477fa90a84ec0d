import type { ModuleGraph } from '../modules/graph.ts';
import { outline } from '../modules/summarize.ts';
import type { ModuleRequest, ModuleSummary } from '../modules/summary.ts';
import type { Levels } from './codes.ts';
import { type CheckDiagnostic, Describer, type Past } from './describe.ts';
import { isExcusedByCode, isExcusedByModules } from './excuses.ts';
import { confirmMissingFiles } from './missing-files.ts';
import type { Problem } from './problem.ts';
import { findProblems, type Formerly } from './rules.ts';

/** A located problem, with what is needed to know it again in another version of its file. */
export interface Sighting {
  problem: Problem;
  line: number;
  lineText: string;
}

/**
 * Looks at the files of one graph in two steps. Summaries raise suspicions without any parsing; only a file that has
 * one is parsed, to find its places and to see whether the code around them excuses it.
 */
export class Examination {
  readonly #graph: ModuleGraph;
  readonly #levels: Levels;
  readonly #past: Past | undefined;
  readonly #formerly: Formerly | undefined;
  readonly #describer: Describer;
  readonly #located = new Map<string, Sighting[]>();

  constructor(graph: ModuleGraph, levels: Levels = {}, past?: Past, formerly?: Formerly) {
    this.#graph = graph;
    this.#levels = levels;
    this.#past = past;
    this.#formerly = formerly;
    this.#describer = new Describer(graph, past);
  }

  suspect(
    path: string,
    requests?: readonly ModuleRequest[],
    facts: ModuleSummary = this.#graph.summary(path),
  ): Problem[] {
    return findProblems(this.#graph, path, facts, this.#formerly, requests).filter(
      ({ code }) => this.#levels[code] !== 'off',
    );
  }

  /** The files in which a suspicion holds up. */
  async filesWith(suspects: readonly Problem[]): Promise<string[]> {
    const paths = [...new Set((await this.#confirm(suspects)).map(({ path }) => path))];
    this.#graph.snapshot.prefetch(paths);
    this.#past?.graph.snapshot.prefetch(paths);
    return paths;
  }

  async locate(path: string): Promise<Sighting[]> {
    if (this.#located.has(path)) return this.#located.get(path)!;
    const source = this.suspect(path).length > 0 ? this.#graph.source(path) : undefined;
    const problems = source ? await this.#confirm(this.suspect(path, undefined, outline(source))) : [];
    const texts = new Map<number, string>();
    const sightings = problems
      .filter((problem) => !isExcusedByCode(source!, problem))
      .map((problem) => {
        const { line } = source!.lines.position(problem.range?.start ?? 0);
        if (!texts.has(line)) texts.set(line, source!.lines.text(line).trim().slice(0, 200));
        return { problem, line, lineText: texts.get(line)! };
      });
    this.#located.set(path, sightings);
    return sightings;
  }

  describe(path: string, problems: readonly Problem[]): CheckDiagnostic[] {
    const source = problems.length > 0 ? this.#graph.source(path) : undefined;
    return problems.map((problem) => ({
      ...this.#describer.describe(problem, source!),
      severity: this.#levels[problem.code] === 'warn' ? 'warning' : 'error',
    }));
  }

  async #confirm(suspects: readonly Problem[]): Promise<Problem[]> {
    const files = await confirmMissingFiles(
      this.#graph,
      suspects.filter((problem) => problem.cause === 'no-file'),
      this.#past?.graph,
    );
    return [
      ...files,
      ...suspects.filter((problem) => problem.cause !== 'no-file' && !isExcusedByModules(this.#graph, problem)),
    ];
  }
}
