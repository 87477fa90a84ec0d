/** From the most to the least frequent in code. Any other character counts as rarer than these. */
const FREQUENT = ' etinrsoalcdpumhfg';

/**
 * Gives a faster `text.includes(word)`. The engine stops at every occurrence of a word's first character, so this starts
 * from its rarest instead.
 */
export function searchFor(word: string): (text: string) => boolean {
  const rarity = word.split('', word.length - 1).map((character) => FREQUENT.indexOf(character) >>> 0);
  const offset = Math.max(0, rarity.indexOf(Math.max(...rarity)));
  const part = word.slice(offset, offset + 6);
  return (text) => {
    for (let at = text.indexOf(part, offset); at !== -1; at = text.indexOf(part, at + 1)) {
      if (text.startsWith(word, at - offset)) return true;
    }
    return false;
  };
}
