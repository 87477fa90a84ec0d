import type { AnyCodemod } from '../src/codemod/codemod.ts';

/** The built-in codemods by name. Each is loaded only when it is used. */
export const BUILT_INS: Readonly<Record<string, () => Promise<{ default: AnyCodemod }>>> = {
  'bypass-barrels': () => import('./bypass-barrels.ts'),
  'commonjs-to-esm': () => import('./commonjs-to-esm.ts'),
  'default-to-named-export': () => import('./default-to-named-export.ts'),
  'explicit-extensions': () => import('./explicit-extensions.ts'),
  'merge-duplicate-imports': () => import('./merge-duplicate-imports.ts'),
  'no-debugger': () => import('./no-debugger.ts'),
  'no-focused-tests': () => import('./no-focused-tests.ts'),
  'node-protocol': () => import('./node-protocol.ts'),
  'prefer-includes': () => import('./prefer-includes.ts'),
  'remove-unused-imports': () => import('./remove-unused-imports.ts'),
  'trace-functions': () => import('./trace-functions.ts'),
  'type-imports': () => import('./type-imports.ts'),
  'var-to-let-const': () => import('./var-to-let-const.ts'),
};
