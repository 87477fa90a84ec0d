import { ModuleGraph } from '../modules/graph.ts';
import type { Diagnostic, Related } from '../plan/diagnostic.ts';
import { Draft } from '../plan/draft.ts';
import { changedPaths, contentsAfter, emptyPlan, type Plan } from '../plan/plan.ts';
import { formerPathOf, type History } from '../refactor/repair/history.ts';
import { RepairPlan } from '../refactor/repair/repair-plan.ts';
import { isCertain, Successors } from '../refactor/repair/successors.ts';
import { MOST_NAMED, placeOfExport, REPAIR, wordGuess, wordMove } from '../refactor/repair/wording.ts';
import { identityOf, movesOf } from './checking.ts';
import type { Context } from './context.ts';
import { guessMoves } from './guess-moves.ts';
import { isLoss, type Loss, lossesIn, type Retrospect, retrospectsOf } from './retrospect.ts';

interface Explanation {
  sentence: string;
  isCertain: boolean;
  related: Related[];
}

const UNCERTAIN = 'That is too uncertain for `--repair`: update the clients by hand.';

/** The problems, each with what its export or file seems to have become, and with the command that would mend it. */
export async function withGuesses(context: Context, problems: Diagnostic[], plan: Plan): Promise<Diagnostic[]> {
  const guesses = new Map<string, Explanation & { hint: string | undefined }>();
  const retrospects = await retrospectsOf(context);
  for (const retrospect of retrospects) {
    const isSameView = context.mode !== 'all' && retrospects.length === 1;
    const losses = isSameView ? problems.filter(isLoss) : await lossesIn(retrospect, plan);
    if (losses.length === 0) continue;
    const [explain, remedy] = [explainer(retrospect, plan), remedyFor(retrospect, plan)];
    for (const loss of losses) {
      const found = explain(loss);
      if (found) guesses.set(identityOf(loss), { ...found, hint: found.isCertain ? remedy : UNCERTAIN });
    }
  }
  return problems.map((problem) => {
    const guess = guesses.get(identityOf(problem));
    if (!guess) return problem;
    const [message, related] = [`${problem.message} ${guess.sentence}`, [...problem.related, ...guess.related]];
    return { ...problem, message, related, ...(guess.hint && { hint: guess.hint }) };
  });
}

function remedyFor({ context, flags }: Retrospect, { changes, diagnostics }: Plan): string | undefined {
  if (diagnostics.some(({ code }) => code === REPAIR)) return 'This could not be repaired: mend it by hand.';
  if (changes.length === 0 || context.mode === 'commit')
    return `Run \`regraft run ${flags} --repair\` to update the clients.`;
  return context.codemods.length > 0 ? 'Add `--repair` to update the clients too.' : undefined;
}

function explainer(retrospect: Retrospect, plan: Plan): (loss: Loss) => Explanation | undefined {
  const { history, moves } = historyOf(retrospect, plan);
  let successors: Successors | undefined;
  const explain = ({ lost, file }: Loss): Explanation | undefined => {
    if (lost.kind === 'file') {
      // If the file that is looked for is still there, it is the importer that has moved.
      const moved = history.after.snapshot.has(lost.path) ? formerPathOf(history, file) : lost.path;
      const heirs = moves.get(moved);
      if (heirs) return { sentence: wordMove(moved, heirs), isCertain: heirs.length === 1, related: [] };
    }
    const guesses = (successors ??= new Successors(history)).of(lost);
    if (guesses.length === 0) return undefined;
    const candidates = guesses.flatMap((guess) => guess.candidates).slice(0, MOST_NAMED);
    return {
      sentence: guesses.slice(0, MOST_NAMED).map(wordGuess).join(' '),
      isCertain: guesses.every(isCertain),
      related: candidates.map((each) => ({ ...placeOfExport(history.after, each), message: 'this export is new' })),
    };
  };
  // Thousands of clients may miss one export.
  const known = new Map<string | undefined, Explanation | undefined>();
  return (loss) => {
    if (loss.lost.kind === 'file') return explain(loss);
    if (!known.has(loss.group)) known.set(loss.group, explain(loss));
    return known.get(loss.group);
  };
}

/** The plan, and then the repairs for every guess that is certain. Files come first, since they hide lost exports. */
export async function repaired(retrospect: Retrospect, plan: Plan, losses: readonly Loss[]): Promise<Plan> {
  const { history } = historyOf(retrospect, plan);
  const repairs = new RepairPlan(history);
  const whole = (diagnostics: Diagnostic[] = []): Plan => {
    const draft = new Draft();
    for (const each of [plan, repairs.plan(), { ...emptyPlan(), diagnostics }]) draft.add(each);
    return draft.plan();
  };
  await repairs.followFiles();
  if (repairs.plan().changes.length > 0) {
    const { context } = retrospect;
    const selection = { ...context.selection, change: { ...context.selection.change!, renames: history.moved } };
    losses = await lossesIn({ ...retrospect, context: { ...context, selection } }, whole());
  }
  await repairs.followExports(losses.map(({ lost }) => lost));
  // Without a selected change, the check that follows takes what is left for an old problem, and says nothing of it.
  if (retrospect.context.mode !== 'all' || plan.changes.length > 0) return whole();
  return whole(await withGuesses(retrospect.context, await lossesIn(retrospect, whole()), whole()));
}

/** The history has only those of the moves that are certain. */
function historyOf({ context }: Retrospect, { changes }: Plan): { history: History; moves: Map<string, string[]> } {
  const { graph, selection } = context;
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
