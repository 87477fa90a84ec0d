import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import type { CarriedComments, Claim } from './carried-comments.ts';
import type { Embedded } from './code.ts';
import { EditError } from './edit-error.ts';
import type { Fragment } from './fragment.ts';
import type { Goal, Position } from './goals.ts';
import type { Operation, OperationIndex } from './operations.ts';
import type { Style } from './style.ts';

/** A text with the operations on it: a file with its edits, or a template with its holes. */
export interface Sheet {
  source: Source;
  operations: OperationIndex;
  /** For a template: the operation whose code it is. */
  job?: Job;
}

/** The working out of one operation's code. */
export interface Job {
  operation: Operation;
  home: Sheet;
  comments: CarriedComments | undefined;
}

/** Where code goes, and what it is read as there. */
export interface Destination {
  goals: readonly Goal[];
  position: Position | undefined;
}

/** Which edits of its outermost nodes a fragment shows. Those further inside, it always does. */
export type Shows = (operation: Operation) => boolean;

/** A task yields the tasks that it waits for, so that thousands of nested rewrites take no room on the stack. */
export type Task<T> = Generator<Task<Fragment>, T, Fragment>;

/** The state of working out, from the outside in, what every operation of a file comes to. */
export interface Expansion {
  file: Sheet;
  style: Style;
  sheetOf(from: NonNullable<Embedded['from']>): Sheet;
  /** The task for some nodes of a sheet, with the edits in them. */
  stretch(sheet: Sheet, nodes: readonly Node[], range: Range, shows?: Shows): Task<Fragment>;
  /** The operations whose effect is in the result. */
  applied: Set<Operation>;
  /** Code may hold an ancestor of the node that it replaces, which must not show that replacement again. */
  active: Set<Operation>;
  claims: Map<Sheet, Claim[]>;
}

export function refuse({ operation, home }: Pick<Job, 'operation' | 'home'>, reason: string): never {
  throw new EditError(home.source.placeOf(operation), reason, operation.tags);
}
