import type { CheckCode } from '../check/codes.ts';
import type { SeverityName } from './codemod.ts';
import type { OptionValues } from './options.ts';

/** A codemod in the config, with settings of its own. */
export interface CodemodEntry {
  /** A built-in name, a path, a glob or a package. */
  use: string;
  options?: OptionValues;
  severity?: SeverityName;
  /** Narrows the codemod's own `files`. */
  files?: string | readonly string[];
}

export interface Limits {
  /** How long a codemod may work on one file. */
  secondsPerFile: number;
  /** How much memory a codemod may take for one file. */
  workerMemoryMb: number;
}

/** What `regraft.config.yaml` holds. Paths and globs start at its folder. */
export interface Config {
  /** The version of this format. */
  version?: 1;
  /** Built-in names, paths, globs or packages, in the order in which they run. */
  codemods?: readonly (string | CodemodEntry)[];
  /** Files that no codemod is run on and in which the check reports nothing. */
  ignore?: string | readonly string[];
  /** A level for each code, and `ignore` for files in which only the check is silent. */
  check?: { [Code in CheckCode]?: 'error' | 'warn' | 'off' } & { ignore?: string | readonly string[] };
  /** Specifier prefixes that only a bundler knows, each with its folder or file. */
  aliases?: Readonly<Record<string, string>>;
  /** Modules whose exports `xref unused` counts as used, besides those that a `package.json` names. */
  entries?: string | readonly string[];
  /** `stop` makes the hook apply its fixes and stop the commit, so that they can be reviewed. */
  onFix?: 'commit' | 'stop';
  /** Whether the hook updates the clients of an export or file that was renamed by hand. */
  repair?: boolean;
  /** A command that formats each rewritten file. */
  formatter?: string | readonly string[];
  /** The file of findings that are let pass. */
  baseline?: string;
  /** Whether `check` reports a `regraft-ignore` comment that suppresses nothing. */
  reportUnusedIgnores?: boolean;
  limits?: Partial<Limits>;
}

export const DEFAULT_LIMITS: Limits = { secondsPerFile: 20, workerMemoryMb: 2048 };

/**
 * Gives a config its types.
 *
 * @example
 * export default defineConfig({ codemods: ['no-debugger', 'codemods/*'], check: { 'unbound-name': 'warn' } });
 */
export function defineConfig(config: Config): Config {
  return config;
}
