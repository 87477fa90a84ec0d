export const CHECK_CODES = [
  'unresolved-module',
  'missing-export',
  'missing-member',
  'ambiguous-export',
  'duplicate-export',
  'type-as-value',
  'assign-to-import',
  'unbound-name',
  'syntax-error',
] as const;

export type CheckCode = (typeof CHECK_CODES)[number];

export type Level = 'error' | 'warn' | 'off';

/** A code that is not listed is an error. */
export type Levels = Partial<Record<CheckCode, Level>>;
