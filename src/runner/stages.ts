import { scriptOptions } from '../codemod/invoke.ts';
import type { PreparedCodemod } from '../codemod/prepare.ts';
import { concerns } from '../codemod/transform-file.ts';
import type { ModuleGraph } from '../modules/graph.ts';
import { hasErrors } from '../plan/diagnostic.ts';
import { Draft } from '../plan/draft.ts';
import { changedPaths, contentsAfter, emptyPlan, type FileChange, type Plan } from '../plan/plan.ts';
import type { Contents } from '../snapshot/overlay.ts';
import { decodeText } from '../text/encoding.ts';
import type { InputFile } from './batch.ts';
import { type Engine, readEach } from './engine.ts';
import type { Job, Transformed, Version } from './jobs.ts';
import { scoutsOf } from './scouts.ts';

const MANY_FILES = 200;

/** What codemods would do. */
export interface Planned {
  plan: Plan;
  /** A step refused. The plan then has no changes, since a codemod's steps are done all or not at all. */
  refused: boolean;
  /** The sums of what jscodeshift transforms gave to `api.stats`. */
  stats: Map<string, number>;
  /** Some call of a script changed or reported another file than its own. */
  crossesFiles: boolean;
}

/**
 * Runs the engine's codemods over files. Codemods that work file by file share one pass; `gather`, `act` and `steps`
 * look at all files, so everything before them is finished first. The plan starts from the result of `earlier`.
 */
export async function planCodemods(
  engine: Engine,
  selected: readonly string[],
  earlier: readonly FileChange[] = [],
): Promise<Planned> {
  const run = new Stages(engine, selected, contentsAfter(earlier));
  let pass: number[] = [];
  for (const [index, codemod] of engine.codemods.entries()) {
    const { transform, act, steps = [] } = codemod.definition;
    if (codemod.rules.length > 0 || transform || codemod.textTransform) pass.push(index);
    if (!act && steps.length === 0) continue;
    await run.transform(pass);
    pass = [];
    if (act) await run.gatherAndAct(index);
    const refusal = await run.takeSteps(codemod);
    if (refusal) return { plan: { ...emptyPlan(), diagnostics: refusal.diagnostics }, refused: true, ...run.tally };
  }
  await run.transform(pass);
  return { plan: run.draft.plan(), refused: false, ...run.tally };
}

/** In a run over much of a repository, it pays to learn every name that the rules' imports go by. */
async function narrowed(
  codemods: readonly PreparedCodemod[],
  files: readonly string[],
  graph: ModuleGraph,
): Promise<readonly PreparedCodemod[]> {
  const importing = codemods.flatMap(({ rules }) => rules.filter(({ hasImports }) => hasImports));
  if (importing.length === 0 || files.length < MANY_FILES || files.length * 10 < graph.modules().length)
    return codemods;
  const narrow = (await import('../pattern/narrow-rules.ts')).narrowRules(importing, graph);
  return codemods.map((codemod) => ({ ...codemod, rules: codemod.rules.map((rule) => narrow.get(rule) ?? rule) }));
}

class Stages {
  readonly draft: Draft = new Draft();
  readonly tally: Pick<Planned, 'stats' | 'crossesFiles'> = { stats: new Map(), crossesFiles: false };
  readonly #engine: Engine;
  readonly #earlier: Contents;
  #files: readonly string[];
  #current: { contents: Contents; graph: ModuleGraph } | undefined;

  constructor(engine: Engine, files: readonly string[], earlier: Contents) {
    this.#earlier = earlier;
    this.#engine = engine;
    this.#files = files;
  }

  async transform(codemods: number[]): Promise<void> {
    if (codemods.length === 0) return;
    const { pool } = this.#engine;
    const { contents, graph } = this.#now();
    const running = codemods.map((index) => this.#engine.codemods[index]!);
    const files = this.#filesFor(running);
    const wanted = await narrowed(running, files, graph);
    const inputs = readEach(graph.snapshot, files, ({ path, bytes }) => {
      const { text } = decodeText(bytes);
      // A binary file goes on too, to get its notice.
      return wanted.some((codemod) => concerns(codemod, path, text)) || text.lastIndexOf('\0', 200) !== -1;
    });
    // The hook's check compares with `HEAD`, not with what was staged.
    const versions: Version[] = this.#engine.isHook ? ['after'] : ['before', 'after'];
    const results = await pool.map(
      { kind: 'transform', codemods, contents, summaries: versions },
      inputs,
      files.length,
    );

    // A script may edit other files than its own. Where two calls did so to one file, the later is made again, alone.
    const taken = new Set<string>();
    const again: InputFile[] = [];
    const accepted: Transformed[] = [];
    for (const result of results) {
      const paths = changedPaths(result.plan.changes);
      const reached = [...paths, ...result.plan.diagnostics.map(({ file }) => file)];
      this.tally.crossesFiles ||= reached.some((path) => path !== result.path);
      if (reached.some((path) => taken.has(path))) again.push({ path: result.path, bytes: Buffer.alloc(0) });
      else {
        for (const path of paths) taken.add(path);
        this.#accept(result);
        accepted.push(result);
      }
    }
    for (const { path, summaries } of accepted) {
      for (const [version, summary] of summaries) {
        graph.store.put((version === 'before' ? graph : this.#now().graph).snapshot, path, summary);
      }
    }
    if (again.length === 0) return;
    const job = {
      kind: 'transform',
      codemods,
      contents: this.#now().contents,
      inTurn: true,
      summaries: [],
    } satisfies Job;
    for (const result of await pool.map(job, again, again.length)) this.#accept(result);
  }

  async gatherAndAct(index: number): Promise<void> {
    const { pool, codemods } = this.#engine;
    const codemod = codemods[index]!;
    const { contents, graph } = this.#now();
    const facts = new Map<string, unknown>();
    if (codemod.definition.gather) {
      const files = this.#filesFor([codemod]);
      const inputs = readEach(graph.snapshot, files);
      for (const { path, fact, diagnostics } of await pool.map(
        { kind: 'gather', codemods: [index], contents },
        inputs,
        files.length,
      )) {
        if (fact !== undefined) facts.set(path, fact);
        if (diagnostics.length > 0) this.draft.add({ ...emptyPlan(), diagnostics });
      }
    }
    const once = [{ path: '', bytes: Buffer.alloc(0) }];
    for (const plan of await pool.map({ kind: 'act', codemods: [index], contents, facts }, once, 1)) this.#add(plan);
  }

  /** Gives the plan of the first step that refuses. */
  async takeSteps(codemod: PreparedCodemod): Promise<Plan | undefined> {
    const { steps = [] } = codemod.definition;
    const { isHook: lenient } = this.#engine;
    const scouts = scoutsOf(this.#engine);
    for (const [index, step] of steps.entries()) {
      const { runStep } = await import('../refactor/steps.ts');
      const options = { ...scriptOptions(codemod, this.#engine), lenient, later: steps.slice(index + 1), scouts };
      const plan = await runStep(this.#now().graph, step, options);
      this.#add(plan);
      if (plan.changes.length === 0 && hasErrors(plan.diagnostics)) return this.draft.plan();
    }
    return undefined;
  }

  #filesFor(codemods: readonly PreparedCodemod[]): string[] {
    return this.#files.filter((path) => codemods.some((codemod) => codemod.appliesTo(path)));
  }

  #accept({ plan, stats }: Transformed): void {
    this.#add(plan);
    for (const [name, count] of stats) this.tally.stats.set(name, (this.tally.stats.get(name) ?? 0) + count);
  }

  #add(plan: Plan): void {
    this.draft.add(plan);
    if (plan.changes.length > 0) this.#current = undefined;
    const moves = new Map(plan.changes.flatMap((change) => (change.kind === 'move' ? [[change.path, change.to]] : [])));
    if (moves.size > 0) this.#files = this.#files.map((path) => moves.get(path) ?? path);
  }

  #now(): { contents: Contents; graph: ModuleGraph } {
    if (this.#current) return this.#current;
    const contents = new Map([...this.#earlier, ...contentsAfter(this.draft.plan().changes)]);
    return (this.#current = { contents, graph: this.#engine.graph.after(contents) });
  }
}
