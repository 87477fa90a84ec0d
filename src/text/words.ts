import { BEYOND_ASCII } from './encoding.ts';

// An expression with a Unicode class takes about a millisecond to compile, so none is run where ASCII will do.

/** Whether the character at an offset can be part of a name. */
export function isWordAt(text: string, offset: number): boolean {
  const character = text[offset] ?? '';
  if (character < '\u0080') return /[\w$]/.test(character);
  const part = /[\p{ID_Continue}$]/uy;
  part.lastIndex = offset;
  return part.test(text);
}

/** The names in a text, and its numbers. */
export function wordsIn(text: string): string[] {
  return text.match(BEYOND_ASCII.test(text) ? /[\p{ID_Continue}$]+/gu : /[\w$]+/g) ?? [];
}

/** Where a text has a name that is not a part of a longer one. */
export function offsetsOfWord(text: string, word: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(word); at !== -1 && word !== ''; at = text.indexOf(word, at + 1)) {
    if (!isWordAt(text, at - 1) && !isWordAt(text, at + word.length)) offsets.push(at);
  }
  return offsets;
}
