import type { Script } from '../api/script.ts';
import type { RuleSpec } from '../pattern/spec.ts';
import type { Step } from '../refactor/steps.ts';
import type { OptionSpec, OptionValues } from './options.ts';

/** `warn` is another spelling of `warning`. Only an `error` makes a command exit 1. */
export type SeverityName = 'error' | 'warning' | 'warn' | 'info';

/** Code before and after a codemod, run by `regraft test`. */
export interface Example {
  name?: string;
  /** One file's text, or several files' by path. */
  before: string | Readonly<Record<string, string>>;
  /** The same afterwards: the files that differ, with `null` for one that is gone. Left out, nothing may change. */
  after?: string | Readonly<Record<string, string | null>>;
  /** The name of the one file, where it matters. */
  file?: string;
  options?: OptionValues;
  /** The codes that must be reported, in order: the codemod's name for a finding, `side-effect` for that refusal. */
  reports?: readonly string[];
}

/** A codemod. Its parts run in this order: `rules`, `transform`, `gather` and `act`, `steps`. */
export interface Codemod<Options = OptionValues, Fact = unknown> extends Script<Options, Fact> {
  /** The version of this format. */
  version?: 1;
  /** The code of its findings, and its name in `-t` and in `regraft-ignore` comments. */
  name: string;
  /** What it does, for `regraft list`. */
  description?: string;
  /** What its findings say. */
  message?: string;
  /** `error` unless stated. */
  severity?: SeverityName;
  /** Globs from the config's folder; one that opens with `!` excludes. */
  files?: string | readonly string[];
  options?: { readonly [Key in keyof Options]: OptionSpec<Options[Key]> };
  rules?: readonly RuleSpec[];
  /** Refactorings, in order. */
  steps?: readonly Step[];
  examples?: readonly Example[];
  /** `false` for a one-off codemod that would change its own output again, which `regraft test` otherwise fails. */
  idempotent?: boolean;
}

/**
 * Gives a codemod its types.
 *
 * @example
 * export default defineCodemod({ name: 'charge', rules: [{ match: 'pay($X)', replace: 'charge($X)' }] });
 */
export function defineCodemod<Options = OptionValues, Fact = unknown>(
  codemod: Codemod<Options, Fact>,
): Codemod<Options, Fact> {
  return codemod;
}

/** A codemod with any options and facts, as a list of several holds them. */
// oxlint-disable-next-line typescript/no-explicit-any -- both parameters are read and written, so no other type admits all
export type AnyCodemod = Codemod<any, any>;
