import { ModuleGraph } from '../modules/graph.ts';
import type { Diagnostic, Related } from '../plan/diagnostic.ts';
import { Draft } from '../plan/draft.ts';
import { changedPaths, contentsAfter, type Plan } from '../plan/plan.ts';
import type { History } from '../refactor/repair/history.ts';
import { RepairPlan } from '../refactor/repair/repair-plan.ts';
import { type Guess, isCertain, Successors } from '../refactor/repair/successors.ts';
import { placeOfExport, REPAIR, wordGuess, wordMove } from '../refactor/repair/wording.ts';
import { identityOf, movesOf } from './checking.ts';
import type { Context } from './context.ts';
import { guessMoves } from './guess-moves.ts';
import { type Loss, lossesIn, type Retrospect, retrospectsOf } from './retrospect.ts';

interface Explanation {
  sentence: string;
  isCertain: boolean;
  related: Related[];
}

/** The problems, each with what its export or file seems to have become, and with the command that would mend it. */
export async function withGuesses(context: Context, problems: Diagnostic[], plan: Plan): Promise<Diagnostic[]> {
  const explained = new Map<string, Diagnostic>();
  const byIdentity = new Map(problems.map((problem) => [identityOf(problem), problem]));
  const wasTried = plan.diagnostics.some(({ code }) => code === REPAIR);
  const retrospects = await retrospectsOf(context);
  for (const retrospect of retrospects) {
    const isSameView = context.mode !== 'all' && retrospects.length === 1;
    const losses = isSameView
      ? problems.filter((each): each is Loss => 'lost' in each)
      : await lossesIn(retrospect, plan);
    const explain = losses.length > 0 ? explainer(retrospect, plan) : undefined;
    const command = `\`regraft run ${retrospect.flags} --repair\``;
    const isOwnDoing = plan.changes.length > 0 && context.mode !== 'commit';
    const remedy = wasTried
      ? 'This use could not be repaired: mend it by hand.'
      : isOwnDoing
        ? context.codemods.length > 0
          ? 'Add `--repair` to update its clients too.'
          : undefined
        : `Run ${command} to update its clients.`;
    for (const loss of losses) {
      const [problem, explanation] = [byIdentity.get(identityOf(loss)), explain!(loss)];
      if (!problem || !explanation) continue;
      const hint = explanation.isCertain ? remedy : 'That is too uncertain for `--repair`: update the clients by hand.';
      explained.set(identityOf(loss), {
        ...problem,
        message: `${problem.message} ${explanation.sentence}`,
        related: [...problem.related, ...explanation.related],
        ...(hint && { hint }),
      });
    }
  }
  return problems.map((problem) => explained.get(identityOf(problem)) ?? problem);
}

function explainer(retrospect: Retrospect, plan: Plan): (loss: Loss) => Explanation | undefined {
  const { history, moves } = historyOf(retrospect, plan);
  const formerPaths = new Map([...history.moved].map(([from, to]) => [to, from]));
  let successors: Successors | undefined;
  const explainAll = (guesses: readonly Guess[]): Explanation | undefined => {
    if (guesses.length === 0) return undefined;
    const related = guesses.flatMap(({ candidates }) =>
      candidates.slice(0, 4).map((each) => ({ ...placeOfExport(history.after, each), message: 'this export is new' })),
    );
    return { sentence: guesses.map(wordGuess).join(' '), isCertain: guesses.every(isCertain), related };
  };
  return ({ lost, file }) => {
    if (lost.kind === 'file') {
      const moved = moves.has(lost.path)
        ? lost.path
        : history.after.snapshot.has(lost.path)
          ? formerPaths.get(file)
          : undefined;
      const candidates = moves.get(moved ?? '');
      if (candidates)
        return { sentence: wordMove(moved!, candidates), isCertain: candidates.length === 1, related: [] };
    }
    successors ??= new Successors(history);
    const guesses = lost.kind === 'file' ? successors.ofFile(lost.path) : [successors.of(lost) ?? []].flat();
    return explainAll(guesses.filter(({ candidates }) => candidates.length > 0).slice(0, 3));
  };
}

/** The plan, and then the repairs for every guess that is certain. Files come first, since they hide lost exports. */
export async function repaired(retrospect: Retrospect, plan: Plan, losses: readonly Loss[]): Promise<Plan> {
  const { history } = historyOf(retrospect, plan);
  const repairs = new RepairPlan(history);
  const whole = (): Plan => {
    const draft = new Draft();
    for (const each of [plan, repairs.plan()]) draft.add(each);
    return draft.plan();
  };
  await repairs.followFiles();
  if (repairs.plan().changes.length > 0) {
    const { context } = retrospect;
    const change = { ...context.selection.change!, renames: history.moved };
    losses = await lossesIn(
      { ...retrospect, context: { ...context, selection: { ...context.selection, change } } },
      whole(),
    );
  }
  await repairs.followExports(losses.map(({ lost }) => lost));
  return whole();
}

/** The history has only those of the moves that are certain. */
function historyOf(
  { context: { graph, selection } }: Retrospect,
  { changes }: Plan,
): { history: History; moves: Map<string, string[]> } {
  const change = selection.change!;
  const seen: History = {
    before: new ModuleGraph(change.before, graph.options),
    after: graph.after(contentsAfter(changes)),
    paths: [...new Set([...change.paths, ...changedPaths(changes)])].sort(),
    moved: movesOf(change, changes),
  };
  const moves = guessMoves(seen);
  const certain = [...moves].flatMap(([from, [to, ...others]]) => (others.length === 0 ? [[from, to!] as const] : []));
  return { history: { ...seen, moved: new Map(certain) }, moves };
}
