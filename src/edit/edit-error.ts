import { formatPlace, type Place } from '../plan/diagnostic.ts';
import { RegraftError } from '../plan/regraft-error.ts';

/** An edit that cannot be made, such as the removal of one operand of `a + b`. */
export class EditError extends RegraftError {
  override readonly name: string = 'EditError';
  readonly place: Place;
  /** The message without the place. */
  readonly reason: string;
  /** The tags that the edit was made under. */
  readonly tags: readonly string[];

  constructor(place: Place, reason: string, tags: readonly string[], hint?: string) {
    super(`${formatPlace(place)}: ${reason}`, hint);
    this.place = place;
    this.reason = reason;
    this.tags = tags;
  }
}

/** One side of an overlap. */
export interface DescribedEdit {
  place: Place;
  /** Such as "replace `a + b` with `c`". */
  description: string;
  tags: readonly string[];
}

/** Two edits that claim the same code. `first` is the one that starts first, or encloses the other. */
export class OverlapError extends RegraftError {
  override readonly name: string = 'OverlapError';
  readonly first: DescribedEdit;
  readonly second: DescribedEdit;

  constructor(first: DescribedEdit, second: DescribedEdit) {
    const lines = [first, second].map(({ place, description }) => `\n  ${formatPlace(place)}: ${description}`);
    super(
      `Two edits overlap:${lines.join('')}`,
      'Make only one of them, or put the inner node into the code of the outer edit, which then shows the inner edit.',
    );
    this.first = first;
    this.second = second;
  }
}
