import { RegraftError } from '../plan/regraft-error.ts';

/** The keys that lead from a rule to one of its values. */
export type KeyPath = readonly (string | number)[];

/** A fault in a rule. Whoever loaded the rule knows its file, and adds that. */
export class PatternError extends RegraftError {
  readonly path: KeyPath;
  /** Within the text at `path`. */
  readonly offset: number;

  constructor(message: string, path: KeyPath, offset = 0, hint?: string) {
    super(message, hint);
    this.path = path;
    this.offset = offset;
  }
}
