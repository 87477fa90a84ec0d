import type { Place } from '../plan/diagnostic.ts';
import type { Paint } from './paint.ts';
import { visible } from './visible.ts';

/** A longer line, such as a minified one, is cut to the stretch around the place. */
const WIDTH = 110;
const LEAD = 30;

/** The line of a place, with the place underlined. */
export function codeFrame(place: Place, line: string, paint: Paint, colour: Parameters<Paint>[0]): string[] {
  const start = place.column - 1;
  const end = (place.endLine ?? place.line) > place.line ? line.length : (place.endColumn ?? place.column) - 1;
  const from = line.length > WIDTH && start > WIDTH - LEAD ? start - LEAD : 0;
  const cut = (to: number): string => `${from > 0 ? '…' : ''}${visible(line.slice(from, to))}`;
  const shown = cut(from + WIDTH) + (line.length > from + WIDTH ? '…' : '');
  const carets = '^'.repeat(Math.max(1, Math.min(end, from + WIDTH) - start));
  const gutter = String(place.line).padStart(4);
  return [
    `${paint('dim', `${gutter} │`)} ${shown}`,
    `${paint('dim', `${' '.repeat(gutter.length)} │`)} ${cut(start).replace(/[^\t]/gu, ' ')}${paint(colour, carets)}`,
  ];
}
