import type { Range } from '../text/edits.ts';

/** Why the fix for one match is withheld. */
export interface Refusal {
  code: 'would-drop' | 'side-effect' | 'capture' | 'syntax-error';
  message: string;
  /** The code that is the cause, and what to say there. */
  cause?: { at: Range; message: string };
  /** Whether there is no fix to make even for a rule that says `unsafe`. */
  final?: boolean;
}

/** Some code, short enough for a message. */
export function quote(code: string): string {
  const line = code.replace(/\s+/g, ' ');
  return `\`${line.length > 40 ? `${line.slice(0, 39)}…` : line}\``;
}
