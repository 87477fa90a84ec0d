import { findRenames } from '../git/renames.ts';
import { groupBy } from '../plan/group-by.ts';
import type { History } from '../refactor/repair/history.ts';
import { isCertain, Successors } from '../refactor/repair/successors.ts';
import { isSourcePath } from '../syntax/languages.ts';

/** For each file that is gone, the new files that it may have become. More than one is no answer. */
export function guessMoves(history: History): Map<string, string[]> {
  const { before, after, paths, moved } = history;
  const added = paths.filter((path) => !before.snapshot.has(path) && after.snapshot.has(path));
  const copies = groupBy(added, (path) => after.snapshot.id(path));
  const guesses = new Map(
    [...moved].map(([from, to]) => [from, likeliest(from, copies.get(after.snapshot.id(to)) ?? [to])]),
  );

  // A file that was edited as it moved may resemble a second new file too.
  const taken = new Set(moved.values());
  const edited = [...moved].flatMap(([from, to]) => (before.snapshot.id(from) === after.snapshot.id(to) ? [] : from));
  const spare = added.filter((path) => !taken.has(path));
  for (const [from, to] of findRenames(before.snapshot, after.snapshot, [...edited, ...spare], isSourcePath)) {
    guesses.set(from, [...new Set([...(guesses.get(from) ?? []), to])]);
  }

  // A short file whose export was renamed too has no line in common with what it was.
  const vanished = paths.filter((path) => isSourcePath(path) && !after.snapshot.has(path) && !moved.has(path));
  const successors = vanished.length > 0 && spare.length > 0 ? new Successors(history) : undefined;
  for (const from of vanished) {
    const own = successors?.ofFile(from) ?? [];
    const [home, ...others] = new Set(own.map((guess) => (isCertain(guess) ? guess.candidates[0]!.path : '')));
    if (others.length > 0 || !spare.includes(home!) || taken.has(home!)) continue;
    guesses.set(from, [home!]);
    taken.add(home!);
  }
  return guesses;
}

/** Of equal files, those whose paths have most in common with the old one: a folder's `index.js` moves with the folder. */
function likeliest(from: string, equals: readonly string[]): string[] {
  const old = from.split('/');
  const scores = equals.map((path) => {
    const names = path.split('/');
    const tail = names.findIndex((_, at) => names.at(-1 - at) !== old.at(-1 - at));
    return (tail === -1 ? names.length : tail) * 1000 + names.slice(0, -1).filter((name) => old.includes(name)).length;
  });
  const best = Math.max(...scores);
  return equals.filter((_, at) => scores[at] === best);
}
