import { counted } from './paint.ts';

/** Of many files that were written, or places that one cause concerns, this many are named. */
export const MOST_LISTED = 20;

/** The first of some lines that each name a place, and one that counts the rest. */
export function firstPlaces(lines: readonly string[]): string[] {
  const unlisted = lines.length - MOST_LISTED;
  const rest = unlisted > 0 ? [`and ${counted(unlisted, 'more place')}; --format json lists them all`] : [];
  return [...lines.slice(0, MOST_LISTED), ...rest];
}
