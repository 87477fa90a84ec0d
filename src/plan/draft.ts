import { composeEdits, offsetsBefore } from '../text/edits.ts';
import { Lines } from '../text/lines.ts';
import { comparePlaces, type Diagnostic, type Place, placeIn } from './diagnostic.ts';
import { byPath, type FileChange, pathAfter, type Plan, type Rewrite, rewritesOf, textAfter } from './plan.ts';

/** Adds up plans, each worked out on the result of those before it, to one plan against the original files. */
export class Draft {
  /** By the path that the file has now. */
  readonly #present = new Map<string, FileChange>();
  readonly #deleted = new Map<string, FileChange & { kind: 'delete' }>();
  readonly #rewrites = new Map<string, Rewrite>();
  readonly #diagnostics: Diagnostic[] = [];

  add(plan: Plan): void {
    const original = this.#placesBefore();
    for (const rewrite of plan.rewrites) {
      if (!this.#rewrites.has(rewrite.id)) this.#rewrites.set(rewrite.id, original(rewrite));
    }
    for (const diagnostic of plan.diagnostics) {
      this.#diagnostics.push({ ...original(diagnostic), related: diagnostic.related.map(original) });
    }

    // All paths are freed before any is taken, since two files may swap places.
    const combined = plan.changes.map((change) =>
      change.kind === 'create' ? change : combine(this.#present.get(change.path), change),
    );
    for (const change of plan.changes) this.#present.delete(change.path);
    for (const change of combined) {
      if (change?.kind === 'delete') this.#deleted.set(change.path, change);
      else if (change) this.#present.set(pathAfter(change)!, change);
    }
  }

  plan(): Plan {
    const deleted = new Map(this.#deleted);
    const present = [...this.#present.values()].map((change): FileChange => {
      const gone = change.kind === 'create' ? deleted.get(change.path) : undefined;
      if (change.kind !== 'create' || !gone) return change;
      deleted.delete(change.path);
      const { path, before, encoding } = gone;
      const edit = {
        start: 0,
        end: before.length,
        text: change.text,
        rewrites: [...gone.rewrites, ...change.rewrites],
      };
      return { kind: 'edit', path, before, encoding, edits: [edit] };
    });
    const changes = [...deleted.values(), ...present]
      .filter((change) => change.kind !== 'edit' || textAfter(change) !== change.before)
      .sort(byPath);
    const needed = new Set(changes.flatMap(rewritesOf));
    return {
      changes,
      rewrites: [...this.#rewrites.values()].filter(({ id }) => needed.has(id)).sort(comparePlaces),
      diagnostics: this.#diagnostics.toSorted(comparePlaces),
    };
  }

  /** Restates places in the files as they are now as places in the original files. */
  #placesBefore(): <T extends Place>(place: T) => T {
    const mappers = new Map<string, (place: Place) => Place>();
    return (place) => {
      const change = this.#present.get(place.file);
      if (change?.kind !== 'edit' && change?.kind !== 'move') return place;
      if (!mappers.has(place.file)) mappers.set(place.file, placeMapper(change));
      return { ...place, ...mappers.get(place.file)!(place) };
    };
  }
}

function placeMapper(change: FileChange & { kind: 'edit' | 'move' }): (place: Place) => Place {
  const [before, after] = [new Lines(change.before), new Lines(textAfter(change)!)];
  const back = offsetsBefore(change.edits);
  return ({ line, column, endLine = line, endColumn = column }) => {
    const start = back(after.offset({ line, column }) ?? 0);
    const end = back(after.offset({ line: endLine, column: endColumn }) ?? 0);
    return placeIn(change.path, before, { start, end });
  };
}

/** One change that does both; nothing if the second deletes what the first created. */
function combine(
  first: FileChange | undefined,
  second: Exclude<FileChange, { kind: 'create' }>,
): FileChange | undefined {
  if (!first || first.kind === 'delete') return second;
  const all = (): string[] => [...new Set([...rewritesOf(first), ...rewritesOf(second)])];
  const to = pathAfter(second);
  if (first.kind === 'create') {
    return to === undefined ? undefined : { kind: 'create', path: to, text: textAfter(second)!, rewrites: all() };
  }
  const file = { path: first.path, before: first.before, encoding: first.encoding };
  if (second.kind === 'delete') return { kind: 'delete', ...file, rewrites: all() };
  const edits = composeEdits(first.before, first.edits, second.edits).map(({ parts, ...edit }) => ({
    ...edit,
    rewrites: [...new Set(parts.flatMap((part) => part.rewrites))],
  }));
  if (to === first.path) return { kind: 'edit', ...file, edits };
  const rewrites = [first, second].flatMap((change) => (change.kind === 'move' ? change.rewrites : []));
  return { kind: 'move', ...file, to: to!, edits, rewrites };
}
