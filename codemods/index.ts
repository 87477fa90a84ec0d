import type { AnyCodemod } from '../src/codemod/codemod.ts';

/** The built-in codemods by name. Each is loaded only when it is used. */
export const BUILT_INS: Readonly<Record<string, () => Promise<{ default: AnyCodemod }>>> = {
  'remove-unused-imports': () => import('./remove-unused-imports.ts'),
  'trace-functions': () => import('./trace-functions.ts'),
  'var-to-let-const': () => import('./var-to-let-const.ts'),
};
