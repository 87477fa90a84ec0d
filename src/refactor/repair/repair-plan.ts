import type { Project } from '../../api/project.ts';
import { runScript } from '../../api/run-script.ts';
import type { Lost } from '../../check/describe.ts';
import type { ModuleGraph } from '../../modules/graph.ts';
import { whyInvalidName } from '../../names/validity.ts';
import { hasErrors } from '../../plan/diagnostic.ts';
import { Draft } from '../../plan/draft.ts';
import { groupBy } from '../../plan/group-by.ts';
import { contentsAfter, emptyPlan, type Plan } from '../../plan/plan.ts';
import type { History } from './history.ts';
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
    const { moved, after } = this.#history;
    const successors = new Successors(this.#history);
    const links = losses.flatMap((lost) => {
      const guesses =
        lost.kind === 'export'
          ? [successors.of(lost)]
          : after.snapshot.has(lost.path)
            ? []
            : successors.ofFile(lost.path);
      const module = lost.kind === 'export' ? lost.module : lost.path;
      return guesses.flatMap((guess) => {
        if (!guess || !isCertain(guess)) return [];
        return {
          guess,
          path: moved.get(module) ?? module,
          name: lost.kind === 'export' ? lost.name : guess.former.name,
        };
      });
    });
    for (const own of groupBy(links, ({ guess }) => keyOf(guess.former)).values()) {
      const { guess } = own[0]!;
      const asked = [...new Map(own.map((link) => [keyOf(link), link])).values()];
      if (await this.#follow(guess, asked))
        this.#tell(placeOfExport(this.#graph, guess.candidates[0]!), wordGuess(guess));
    }
  }

  /** `asked` are the modules and names by which clients still ask for the export. Gives whether anything changed. */
  async #follow(guess: Guess, asked: readonly Export[]): Promise<boolean> {
    const { former, candidates } = guess;
    const message = wordGuess(guess);
    let hasChanged = false;
    const renameIn = async (module: Export): Promise<boolean> => {
      const to = this.#newNameIn(module.path, candidates[0]!);
      if (to === undefined) return false;
      const isPlain = [module.name, to].every((name) => !whyInvalidName(name));
      const isDone = isPlain
        ? (await this.#add(message, (project) => followRename(project, module, to, true))) ||
          (await this.#add(message, (project) => followRename(project, module, to, false)))
        : await this.#add(message, (project) => followMove(project, module, { path: module.path, name: to }));
      hasChanged ||= isDone;
      return true;
    };

    const left: Export[] = [];
    const isRenamedAtHome = await renameIn(former);
    for (const module of asked) {
      const isCovered = keyOf(module) === keyOf(former) ? isRenamedAtHome : await renameIn(module);
      if (!isCovered) left.push(module);
    }
    // Once the clients of the declaration's own module are mended, most barrels have the name again.
    for (const module of left.length === 0 || isRenamedAtHome
      ? left
      : [former, ...left.filter((each) => keyOf(each) !== keyOf(former))]) {
      const isGone = !this.#graph.snapshot.has(module.path);
      if (!isGone && this.#graph.resolveExport(module.path, module.name).kind !== 'missing') continue;
      const graph = isGone ? this.#graph.after(new Map([[module.path, Buffer.alloc(0)]])) : this.#graph;
      if (await this.#add(message, (project) => followMove(project, module, candidates[0]!), graph)) hasChanged = true;
    }
    return hasChanged;
  }

  #newNameIn(module: string, successor: Export): string | undefined {
    if (module === successor.path) return successor.name;
    const { before, moved } = this.#history;
    const found = this.#graph.resolveExport(successor.path, successor.name);
    const formerPath = [...moved].find(([, to]) => to === module)?.[0] ?? module;
    const names = found.kind === 'found' ? newNamesFor(before, formerPath, this.#graph, module, found.origin) : [];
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

  #tell(place: { file: string; line: number; column: number }, message: string): void {
    const notice = { ...place, code: REPAIR, severity: 'info', message, related: [], excerpt: '' } as const;
    this.#draft.add({ ...emptyPlan(), diagnostics: [{ ...notice, related: [] }] });
  }
}

function keyOf({ path, name }: Export): string {
  return `${path}\0${name}`;
}
