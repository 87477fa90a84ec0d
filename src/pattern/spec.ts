import type { Node } from '../syntax/nodes.ts';

/** What a hole matched. In a template string it reads as its text. */
export interface Captured {
  /** As it is written in the file. */
  readonly text: string;
  /** The node, or the first of a run; nothing for an empty run. */
  readonly node: Node | undefined;
  /** Each node of a run; for any other hole, the one node. */
  readonly nodes: readonly Node[];
}

/** What each hole matched, by its name without the `$`. */
export type Captures = Readonly<Record<string, Captured>>;

/** The code that a rule matched, and where. */
export interface Matched extends Captured {
  /** The file, from the repository's root. */
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

/**
 * A test of one node. A string is a pattern, a list holds if any of its items does, and an object holds if all of
 * its keys do.
 *
 * @example
 * const inTest: Condition = { inside: ['it($$$)', 'test($$$)'], not: { kind: 'Literal' } };
 */
export type Condition =
  | string
  | RegExp
  | ((code: Captured, captures: Captures) => unknown)
  | ConditionKeys
  | readonly Condition[];

/** The conditions that a rule and a nested condition have in common. */
export interface Constraints {
  /** A node type such as `CallExpression`, or a group such as `function`. */
  kind?: string | readonly string[];
  /** Searched for in the node's text. */
  regex?: string | RegExp;
  /** A TypeScript type to which the expression must be assignable. */
  type?: string;
  /** A condition for each hole, or one function of them all. */
  where?: Readonly<Record<string, Condition>> | ((captures: Captures, match: Matched) => unknown);
  inside?: Condition;
  has?: Condition;
  follows?: Condition;
  precedes?: Condition;
  not?: Condition;
  any?: readonly Condition[];
  all?: readonly Condition[];
}

export interface ConditionKeys extends Constraints {
  match?: string;
  /** The same as `match`. */
  pattern?: string;
  /** How far `inside`, `has`, `follows` or `precedes` looks: `end`, `neighbor`, or up to a node that fits. */
  stopBy?: Condition;
  /** For `inside` and `has`: the field of the outer node that must lead to the inner one. */
  field?: string;
}

/**
 * One rule of a codemod.
 *
 * @example
 * const rule: RuleSpec = { match: 'pay($X)', where: { X: { kind: 'number' } }, replace: 'charge($X)' };
 */
export interface RuleSpec extends Constraints {
  /** A pattern, or several of which the first that fits is used. */
  match?: string | readonly string[];
  /** The same as `match`. */
  pattern?: string | readonly string[];
  /** `''` deletes. A function gives such text for each match, or nothing to leave that match alone. */
  replace?: string | ((captures: Captures, match: Matched) => string | null | undefined);
  /** What to tell the user at each match. Holes in it are filled in. */
  message?: string;
  severity?: 'error' | 'warning' | 'info';
  /** Globs from the config's folder; one that starts with `!` excludes. */
  files?: string | readonly string[];
  /** Names that match only where nothing in the file declares them. */
  globals?: readonly string[];
  /** Applies fixes that would be withheld as `would-drop` or `side-effect`. */
  unsafe?: boolean;
  /** Applies the rule to its own output until nothing changes. */
  repeat?: boolean;
}
