const PART_OF_WORD = /[\p{ID_Continue}$]/uy;

/** Where a text has a name that is not a part of a longer one. */
export function offsetsOfWord(text: string, word: string): number[] {
  const continuesAt = (offset: number): boolean => {
    PART_OF_WORD.lastIndex = offset;
    return offset >= 0 && PART_OF_WORD.test(text);
  };
  const offsets: number[] = [];
  for (let at = text.indexOf(word); at !== -1 && word !== ''; at = text.indexOf(word, at + 1)) {
    if (!continuesAt(at - 1) && !continuesAt(at + word.length)) offsets.push(at);
  }
  return offsets;
}
