import type { ScriptRun } from '../../api/script-run.ts';
import type { Objections } from '../objections.ts';
import type { Cargo } from './cargo.ts';
import type { LoadOrder } from './load-order.ts';

/** One move of a declaration under way. */
export interface Moving {
  run: ScriptRun;
  objections: Objections;
  order: LoadOrder;
  cargo: Cargo;
  /** The path of the module that gets it. */
  to: string;
  /** Whether that module is yet to be made. */
  isNew: boolean;
  isCommonJs: boolean;
  /** The name under which the new module exports the subject: its own, or `default`. */
  exportedAs: string;
  /** What the moved declarations are called in the new module. */
  movedNames: Set<string>;
}
