/** Control characters but tab and line feed, and those that reorder text. */
const HIDDEN = /[^\t\n -~\u00a0-\u2029\u202f-\u2065\u206a-\uffff]/g;

/** Spells out the characters with which source text could drive a terminal, or look like other code to a reviewer. */
export function visible(text: string): string {
  return text.replace(HIDDEN, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
