import type { ModuleGraph } from '../../modules/graph.ts';
import { outline } from '../../modules/summarize.ts';
import type { Place } from '../../plan/diagnostic.ts';
import type { Export, Guess } from './successors.ts';

/** The code of a notice that a guess was followed, and the name that its edits go by. */
export const REPAIR = 'repair';

export const MOST_NAMED = 4;

export function wordGuess({ former, candidates, rivals }: Guess): string {
  const named = ({ path, name }: Export): string =>
    (name === 'default' ? 'the default export' : `\`${name}\``) + (path === former.path ? '' : ` in ${path}`);
  const subject = named(former).replace(/^t/, 'T');
  const [only] = candidates;
  if (candidates.length > 1) return `${subject} may have become ${either(candidates.map(named))}.`;
  if (rivals.length > 0) return `${subject} may have become ${named(only!)}, but so may ${either(rivals.map(named))}.`;
  return only!.name === former.name
    ? `${subject} seems to have moved to ${only!.path}.`
    : `${subject} seems to have become ${named(only!)}.`;
}

export function wordMove(from: string, candidates: readonly string[]): string {
  return `${from} ${candidates.length > 1 ? 'may' : 'seems to'} have become ${either(candidates)}.`;
}

function either(words: readonly string[]): string {
  const shown = words.length > MOST_NAMED ? [...words.slice(0, MOST_NAMED - 1), 'one of several more'] : words;
  return [shown.slice(0, -1).join(', '), shown.at(-1)].filter(Boolean).join(' or ');
}

export function placeOfExport(graph: ModuleGraph, { path, name }: Export): Place {
  const source = graph.source(path)!;
  return source.placeOf(outline(source).exports.find((entry) => entry.name === name) ?? { start: 0, end: 0 });
}
