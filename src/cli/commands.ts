import type { Command } from 'commander';

interface CommandModule {
  /** Gives the command its arguments, flags, example and action. */
  define(command: Command): void;
}

/** Every command, in the order of `--help`. Only the one that is called gets loaded. */
export const COMMANDS: Readonly<Record<string, { summary: string; load(): Promise<CommandModule> }>> = {
  run: { summary: 'apply codemods, check the result and write it', load: () => import('./commands/run.ts') },
  check: { summary: 'report problems and what codemods would change', load: () => import('./commands/check.ts') },
  hook: { summary: 'fix and check what is being committed', load: () => import('./commands/hook.ts') },
  rename: { summary: 'rename a binding, in every client too', load: () => import('./commands/rename.ts') },
  move: { summary: 'move a declaration, a file or a folder', load: () => import('./commands/move.ts') },
  refactor: { summary: 'carry out another refactoring', load: () => import('./commands/refactor.ts') },
  xref: { summary: 'ask who uses what', load: () => import('./commands/xref.ts') },
  apply: { summary: 'check and write saved plans', load: () => import('./commands/apply.ts') },
  undo: { summary: 'take back a run', load: () => import('./commands/undo.ts') },
  init: { summary: 'write a config and install the hooks', load: () => import('./commands/init.ts') },
  new: { summary: 'start a codemod', load: () => import('./commands/new.ts') },
  list: { summary: 'show the active and the built-in codemods', load: () => import('./commands/list.ts') },
  test: { summary: "run codemods' examples", load: () => import('./commands/test.ts') },
  explain: { summary: 'show how a pattern is read, and why it matches', load: () => import('./commands/explain.ts') },
  doctor: { summary: 'find out why the hook does not run', load: () => import('./commands/doctor.ts') },
};
