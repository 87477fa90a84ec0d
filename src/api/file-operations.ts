import type { TaggedEdit } from '../edit/editor.ts';
import type { FileChange, PlannedEdit } from '../plan/plan.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { readText, type Snapshot } from '../snapshot/snapshot.ts';
import { editsBetween } from '../text/edits-between.ts';
import { applyEdits, type TextEdit } from '../text/edits.ts';

interface Tagged {
  tags: readonly string[];
}

/** The files that a script creates, rewrites whole, moves and deletes. Each is known by the path it had at the start. */
export class FileOperations {
  readonly #snapshot: Snapshot;
  readonly #currentTags: () => readonly string[];
  readonly #written = new Map<string, Tagged & { text: string }>();
  readonly #edited = new Map<string, Tagged & { edits: readonly TextEdit[] }>();
  /** Without `to`, a deletion. */
  readonly #gone = new Map<string, Tagged & { to?: string }>();

  constructor(snapshot: Snapshot, currentTags: () => readonly string[]) {
    this.#snapshot = snapshot;
    this.#currentTags = currentTags;
  }

  /** The text at the start, or that which a new file was created with. */
  read(path: string): string | undefined {
    return readText(this.#snapshot, path)?.text ?? this.#written.get(path)?.text;
  }

  has(path: string): boolean {
    return this.#snapshot.has(path) || this.#written.has(path);
  }

  isTaken(path: string): boolean {
    return this.#written.has(path) || (this.#snapshot.has(path) && this.#gone.get(path)?.to === undefined);
  }

  write(path: string, text: string): void {
    const earlier = this.#written.get(path);
    if (earlier && earlier.text !== text) throw new RegraftError(`${path} is written twice, with different texts.`);
    this.#written.set(path, { text, tags: [...(earlier?.tags ?? []), ...this.#currentTags()] });
  }

  /** Edits text that is not parsed: a file of another kind, or a component's markup. The file may move as well. */
  edit(path: string, edits: readonly TextEdit[]): void {
    if (edits.length === 0) return;
    if (this.#edited.has(path)) throw new RegraftError(`${path} is edited by two refactorings at once.`);
    this.#edited.set(path, { edits, tags: this.#currentTags() });
  }

  /** Without `to`, deletes the file. */
  move(path: string, to?: string): void {
    if (!this.#snapshot.has(path)) throw new RegraftError(`${path} cannot be ${describe(to)}: there is no such file.`);
    const earlier = this.#gone.get(path);
    if (earlier && earlier.to !== to) {
      throw new RegraftError(`${path} is both ${describe(earlier.to)} and ${describe(to)}.`);
    }
    if (to !== path) this.#gone.set(path, { to, tags: [...(earlier?.tags ?? []), ...this.#currentTags()] });
  }

  withdraw(tag: string): void {
    for (const operations of [this.#written, this.#edited, this.#gone]) {
      for (const [path, operation] of operations) {
        if (!operation.tags.includes(tag)) continue;
        operation.tags = operation.tags.filter((other) => other !== tag);
        if (operation.tags.length === 0) operations.delete(path);
      }
    }
  }

  /** These operations together with the edits of each file, sorted. */
  changes(
    editsByPath: ReadonlyMap<string, readonly TaggedEdit[]>,
    rewritesFor: (tags: readonly string[]) => string[],
  ): FileChange[] {
    const edited = [...editsByPath.keys()].filter((path) => editsByPath.get(path)!.length > 0);
    const paths = [
      ...new Set([...edited, ...this.#edited.keys(), ...this.#written.keys(), ...this.#gone.keys()]),
    ].sort();
    this.#checkDestinations();
    return paths.flatMap((path): FileChange[] => {
      const [written, gone, existing] = [this.#written.get(path), this.#gone.get(path), readText(this.#snapshot, path)];
      const { edits: unparsed = [], tags = [] } = this.#edited.get(path) ?? {};
      const own = [...(editsByPath.get(path) ?? []), ...unparsed.map((edit) => ({ ...edit, tags }))];
      if (unparsed.length > 0) own.sort((a, b) => a.start - b.start);
      if (!existing) {
        if (!written) return [];
        const rewrites = [...new Set([written, ...own].flatMap(({ tags }) => rewritesFor(tags)))];
        return [{ kind: 'create', path, text: applyEdits(written.text, own), rewrites }];
      }
      // What is written where a file has moved away is a new file, such as one that forwards to the new place.
      const created: FileChange[] =
        written && gone?.to ? [{ kind: 'create', path, text: written.text, rewrites: rewritesFor(written.tags) }] : [];
      const replaced = created.length === 0 ? written : undefined;
      if (replaced && (gone || own.length > 0)) {
        throw new RegraftError(`${path} is both written whole and ${gone ? 'deleted' : 'edited'}.`);
      }
      const all = replaced
        ? editsBetween(existing.text, replaced.text).map((edit) => ({ ...edit, tags: replaced.tags }))
        : own;
      const edits = all.map(({ start, end, text, tags }): PlannedEdit => ({
        start,
        end,
        text,
        rewrites: rewritesFor(tags),
      }));
      const file = { path, before: existing.text, encoding: existing.encoding };
      if (!gone) return edits.length > 0 ? [{ kind: 'edit', ...file, edits }] : [];
      const rewrites = rewritesFor(gone.tags);
      if (gone.to === undefined) return [{ kind: 'delete', ...file, rewrites }];
      return [{ kind: 'move', ...file, to: gone.to, edits, rewrites }, ...created];
    });
  }

  /** Only at the end is it known whether a destination is free: two files may swap places. */
  #checkDestinations(): void {
    const taken = new Set(this.#written.keys());
    for (const [path, { to }] of this.#gone) {
      if (to === undefined) continue;
      if (taken.has(to) || (this.#snapshot.has(to) && !this.#gone.has(to))) {
        throw new RegraftError(`${path} cannot be ${describe(to)}: another file is there.`);
      }
      taken.add(to);
    }
  }
}

function describe(to: string | undefined): string {
  return to === undefined ? 'deleted' : `moved to ${to}`;
}
