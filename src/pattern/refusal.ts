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
