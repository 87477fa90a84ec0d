import type { Project } from '../../api/project.ts';
import { runScript } from '../../api/run-script.ts';
import type { Lost } from '../../check/describe.ts';
import type { ModuleGraph } from '../../modules/graph.ts';
import { whyInvalidName } from '../../names/validity.ts';
import { type Diagnostic, hasErrors, type Place } from '../../plan/diagnostic.ts';
import { Draft } from '../../plan/draft.ts';
import { groupBy } from '../../plan/group-by.ts';
import { contentsAfter, emptyPlan, type Plan } from '../../plan/plan.ts';
import { formerPathOf, type History } from './history.ts';
import { followMove, followRename } from './lost-exports.ts';
import { followMoves } from './moved-files.ts';
import { type Export, type Guess, isCertain, newNamesFor, Successors } from './successors.ts';
import { placeOfExport, REPAIR, wordGuess, wordMove } from './wording.ts';

/** The edits that bring clients up to date with a change, each worked out on the result of those before. */
export class RepairPlan {
  readonly #history: History;
  readonly #draft = new Draft();
  readonly #contents = new Map<string, Buffer | null>();
  #graph: ModuleGraph;

  /** The history's moves must be certain. */
  constructor(history: History) {
    this.#history = history;
    this.#graph = history.after;
  }

  plan(): Plan {
    return this.#draft.plan();
  }

  async followFiles(): Promise<void> {
    const moves = [...this.#history.moved].map(([from, to]) => ({ file: to, message: wordMove(from, [to]) }));
    if (moves.length === 0) return;
    const message = moves.length === 1 ? moves[0]!.message : `${moves.length} files seem to have moved.`;
    if (await this.#add(message, (project) => followMoves(project, this.#history))) {
      this.#tell({ file: moves[0]!.file, line: 1, column: 1 }, message);
    }
  }

  async followExports(losses: readonly Lost[]): Promise<void> {
    const successors = new Successors(this.#history);
    const links = losses.flatMap((lost) => {
      const module = lost.kind === 'export' ? lost.module : lost.path;
      const path = this.#history.moved.get(module) ?? module;
      const guesses = successors.of(lost).filter(isCertain);
      return guesses.map((guess) => ({ guess, path, name: lost.kind === 'export' ? lost.name : guess.former.name }));
    });
    for (const own of groupBy(links, ({ guess }) => keyOf(guess.former)).values()) {
      const [{ guess }, earlier] = [own[0]!, this.#graph];
      await this.#follow(guess, [...new Map(own.map((link) => [keyOf(link), link])).values()]);
      if (this.#graph !== earlier) this.#tell(placeOfExport(this.#graph, guess.candidates[0]!), wordGuess(guess));
    }
  }

  /** `asked` are the modules and names by which clients still ask for the export. */
  async #follow(guess: Guess, asked: readonly Export[]): Promise<void> {
    const isHome = (module: Export): boolean => keyOf(module) === keyOf(guess.former);
    const left: Export[] = [];
    for (const module of [guess.former, ...asked.filter((each) => !isHome(each))]) {
      if (!(await this.#renameIn(module, guess))) left.push(module);
    }
    if (left.every(isHome) && !asked.some(isHome)) return;
    // The declaration's own module comes first: once its clients are mended, most barrels have the name again.
    for (const module of left) {
      const isGone = !this.#graph.snapshot.has(module.path);
      if (!isGone && this.#graph.resolveExport(module.path, module.name).kind !== 'missing') continue;
      const graph = isGone ? this.#graph.after(new Map([[module.path, Buffer.alloc(0)]])) : this.#graph;
      await this.#add(
        wordGuess(guess),
        (project) => followMove(project, this.#history, module, guess.candidates[0]!),
        graph,
      );
    }
  }

  /** Gives whether the module has the export under a new name. If so, its clients take that. */
  async #renameIn(module: Export, guess: Guess): Promise<boolean> {
    const [history, message, to] = [
      this.#history,
      wordGuess(guess),
      this.#newNameIn(module.path, guess.candidates[0]!),
    ];
    if (to === undefined) return false;
    if (whyInvalidName(module.name) ?? whyInvalidName(to)) {
      // Between `default` and a name, it is the form of each import that changes.
      await this.#add(message, (project) => followMove(project, history, module, { path: module.path, name: to }));
    } else if (!(await this.#add(message, (project) => followRename(project, history, module, to, true)))) {
      await this.#add(message, (project) => followRename(project, history, module, to, false));
    }
    return true;
  }

  #newNameIn(module: string, successor: Export): string | undefined {
    if (module === successor.path) return successor.name;
    const found = this.#graph.resolveExport(successor.path, successor.name);
    if (found.kind !== 'found') return undefined;
    const formerPath = formerPathOf(this.#history, module);
    const names = newNamesFor(this.#history.before, formerPath, this.#graph, module, found.origin);
    return names.includes(successor.name) ? successor.name : names[0];
  }

  /** What refuses is left out, and the check then reports the clients that it would have mended. */
  async #add(message: string, body: (project: Project) => void, graph = this.#graph): Promise<boolean> {
    const plan = await runScript(graph, { codemod: REPAIR, message, severity: 'error' }, body);
    if (hasErrors(plan.diagnostics) || plan.changes.length === 0) return false;
    this.#draft.add(plan);
    for (const [path, bytes] of contentsAfter(plan.changes)) this.#contents.set(path, bytes);
    this.#graph = this.#history.after.after(new Map(this.#contents));
    return true;
  }

  #tell(place: Place, message: string): void {
    const notice: Diagnostic = { ...place, code: REPAIR, severity: 'info', message, related: [], excerpt: '' };
    this.#draft.add({ ...emptyPlan(), diagnostics: [notice] });
  }
}

function keyOf({ path, name }: Export): string {
  return `${path}\0${name}`;
}
