import type { Limits } from '../codemod/config.ts';
import { codemodFailure } from '../codemod/failure.ts';
import { type Conditions, runAct, runGather, unreadable } from '../codemod/invoke.ts';
import type { PreparedCodemod } from '../codemod/prepare.ts';
import { transformFile } from '../codemod/transform-file.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import { summarize } from '../modules/summarize.ts';
import type { ModuleSummary } from '../modules/summary.ts';
import { packedSpecifiers, summarizeBytes } from '../modules/summary-store.ts';
import { contentsAfter, emptyPlan } from '../plan/plan.ts';
import { messageOf, RegraftError } from '../plan/regraft-error.ts';
import { admit } from '../syntax/admit.ts';
import { Source } from '../syntax/source.ts';
import type { InputFile } from './batch.ts';
import type { Gathered, Job, ResultOf, SentSummary, Transformed } from './jobs.ts';

export interface StationParts {
  root: string;
  graph: ModuleGraph;
  /** A worker lacks those that exist only in the main thread's memory, and is never asked to run them. */
  codemods: readonly (PreparedCodemod | undefined)[];
  limits: Limits;
}

export type Send = (summary: ModuleSummary) => SentSummary;

type Work = (file: InputFile, onCodemod: (index: number) => void) => Promise<ResultOf<Job>>;

/** One thread's means of doing jobs. The main thread and each worker have one, and they give the same results. */
export class Station {
  readonly #parts: StationParts;
  readonly #send: Send;

  constructor(parts: StationParts, send: Send = (summary) => summary) {
    this.#parts = parts;
    this.#send = send;
  }

  /** A user's code runs in workers, where a hang or a full heap can be survived. */
  placementOf(job: Job): 'main' | 'workers' | 'any' {
    const codemods = 'codemods' in job ? this.#codemodsOf(job) : [];
    if (codemods.some(({ recipe }) => recipe.origin.kind === 'object')) return 'main';
    if (codemods.some(({ runsCode }) => runsCode)) return 'workers';
    // Each thread would load the compiler, and the whole program, for itself.
    return codemods.some(({ asksTypes }) => asksTypes) ? 'main' : 'any';
  }

  /** What it gives for one file is good until it is asked for the next. */
  reader(paths: readonly string[]): (path: string) => Buffer | undefined {
    const { snapshot } = this.#parts.graph;
    snapshot.prefetch(paths);
    return (path) => snapshot.peek(path);
  }

  start(job: Job): Work {
    if (job.kind === 'summarize') return async ({ path, bytes }) => [path, this.#send(summarizeBytes(path, bytes))];
    if (job.kind === 'scan') return async ({ path, bytes }) => [path, packedSpecifiers(bytes)];
    if (job.kind === 'scout') {
      const loading = import('./scout-file.ts');
      return async (file) => (await loading).scoutFile(file, job, this.#send);
    }
    const codemods = this.#codemodsOf(job);
    const contents = new Map(job.contents);
    // A Buffer arrives in another thread as a plain array of bytes.
    for (const [path, bytes] of contents) if (bytes && !Buffer.isBuffer(bytes)) contents.set(path, Buffer.from(bytes));
    let graph = this.#parts.graph.after(new Map(contents));

    return async (file, onCodemod) => {
      const conditions = this.#conditions(graph, onCodemod);
      if (job.kind === 'act') return runAct(codemods[0]!, job.facts, conditions);
      if (job.kind === 'gather') return gather(file, codemods[0]!, conditions);
      const transform = async (bytes: Buffer): Promise<Transformed> => {
        const { sources, ...result } = await transformFile(file.path, bytes, codemods, conditions);
        const summaries = sources ? job.summaries : [];
        return {
          ...result,
          path: file.path,
          summaries: summaries.map((each) => [each, this.#send(summarize(sources![each]))]),
        };
      };
      if (!job.inTurn) return transform(file.bytes);
      const bytes = graph.snapshot.read(file.path);
      if (!bytes) return { path: file.path, plan: emptyPlan(), stats: [], summaries: [] };
      const result = await transform(bytes);
      for (const [path, now] of contentsAfter(result.plan.changes)) contents.set(path, now);
      if (result.plan.changes.length > 0) graph = this.#parts.graph.after(new Map(contents));
      return result;
    };
  }

  #codemodsOf({ codemods }: { codemods: number[] }): PreparedCodemod[] {
    return codemods.map((index) => this.#parts.codemods[index]!);
  }

  #conditions(graph: ModuleGraph, onCodemod: (index: number) => void): Conditions {
    const { root, codemods, limits } = this.#parts;
    return {
      root,
      graph: () => graph,
      secondsPerFile: limits.secondsPerFile,
      async guard(codemod, path, work) {
        onCodemod(codemods.indexOf(codemod));
        try {
          return await work();
        } catch (error) {
          if (process.env['REGRAFT_DEBUG']) console.error(error);
          throw codemodFailure(
            codemod.name,
            path,
            messageOf(error),
            error instanceof RegraftError ? error.hint : undefined,
          );
        }
      },
    };
  }
}

async function gather({ path, bytes }: InputFile, codemod: PreparedCodemod, conditions: Conditions): Promise<Gathered> {
  const admitted = admit(path, bytes);
  if ('skipped' in admitted) return { path, fact: undefined, diagnostics: [admitted.notice] };
  const source = new Source(path, admitted.text);
  if (source.problem) return { path, fact: undefined, diagnostics: [unreadable(source)] };
  return { path, fact: await runGather(codemod, source, conditions), diagnostics: [] };
}
