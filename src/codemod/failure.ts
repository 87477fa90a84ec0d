import { RegraftError } from '../plan/regraft-error.ts';

export const TIME_HINT = 'If it is only slow, raise `limits.secondsPerFile` in the config.';

/** A codemod threw, hung or ran out of memory. */
export function codemodFailure(name: string, path: string | undefined, cause: string, hint?: string): RegraftError {
  return new RegraftError(
    `The codemod ${name} failed${path ? ` on ${path}` : ''}, so nothing was written: ${cause}`,
    hint,
  );
}
