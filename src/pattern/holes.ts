import type { Range } from '../text/edits.ts';
import { isWordAt } from '../text/words.ts';

/** `$X` or `$$$XS`. */
export interface Hole {
  /** Without the `$`. Nothing for a hole that captures nothing: `$_`, `$_ANY`, `$$$`. */
  name: string | undefined;
  /** Whether it stands for any run of a list. */
  run: boolean;
}

export interface WrittenHole extends Hole, Range {}

const HOLE = /(?<![\w$])(?:\$\$\$([A-Z_][A-Z0-9_]*)?|\$([A-Z_][A-Z0-9_]*))(?![\w$])/g;
const HOLE_IN_TEXT = /\$(?:\$\$)?([A-Z][A-Z0-9_]*)/g;

/** Every word of a text that is spelled as a hole, those in strings and comments too. */
export function holesIn(text: string): WrittenHole[] {
  return [...text.matchAll(HOLE)].flatMap(({ 0: word, 1: many, 2: one, index }) => {
    if (isWordAt(text, index - 1) || isWordAt(text, index + word.length)) return [];
    const name = many ?? one;
    return { name: name?.startsWith('_') ? undefined : name, run: !one, start: index, end: index + word.length };
  });
}

/** The hole that is the whole of a text, if it is one. */
export function asHole(text: string): Hole | undefined {
  const hole = text.startsWith('$') ? holesIn(text)[0] : undefined;
  return hole?.start === 0 && hole.end === text.length ? { name: hole.name, run: hole.run } : undefined;
}

export function spellHole({ name, run }: Hole): string {
  return run ? `$$$${name ?? ''}` : `$${name ?? '_'}`;
}

/** Fills in holes that are part of a string, a name or a message. Where `textOf` gives nothing, the word stays. */
export function interpolate(text: string, textOf: (name: string) => string | undefined): string {
  return text.replace(HOLE_IN_TEXT, (word, name: string) => textOf(name) ?? word);
}
