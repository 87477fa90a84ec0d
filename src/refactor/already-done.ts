import { RegraftError } from '../plan/regraft-error.ts';

/**
 * The code is already as a refactoring would leave it. As a step, which a hook runs on every commit, that is no fault;
 * as a command it is most likely a slip. It is thrown before any edit.
 */
export class AlreadyDone extends RegraftError {}
