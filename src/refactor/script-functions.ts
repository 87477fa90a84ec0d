import type { Project } from '../api/project.ts';
import type { Step, Steps } from './step.ts';

/** The keys of a step other than those that a function takes as arguments. */
type Options<Kind extends keyof Steps, Given = never> = Omit<Steps[Kind], Kind | (Given & string)>;

/**
 * The refactorings, for a script. A target is written as on the command line, from the config's folder.
 *
 * Each is one fix: its edits stand or fall together. It resolves to whether it changed anything. If it refuses, the
 * reasons are reported as errors and the script goes on; if it has been carried out before, it does nothing. Like all
 * edits of a script it reads the files as they were at the start, so put refactorings that build on each other under
 * `steps`.
 */
export interface Refactorings {
  /** @example await refactor.rename(project, 'src/money.ts#fee', 'toll'); */
  rename(project: Project, target: string, to: string, options?: Options<'rename', 'to'>): Promise<boolean>;
  /** @example await refactor.move(project, 'src/money.ts#fee', 'src/fees.ts'); */
  move(project: Project, target: string, to: string, options?: Options<'move', 'to'>): Promise<boolean>;
  /** @example await refactor.qualify(project, 'src/page.ts#fee', { as: 'money' }); */
  qualify(project: Project, target: string, options?: Options<'qualify'>): Promise<boolean>;
  /** @example await refactor.unqualify(project, 'src/page.ts#money'); */
  unqualify(project: Project, target: string, options?: Options<'unqualify'>): Promise<boolean>;
  /** @example await refactor.export(project, 'src/money.ts#round'); */
  export(project: Project, target: string, options?: Options<'export'>): Promise<boolean>;
  /** @example await refactor.unexport(project, 'src/money.ts#round'); */
  unexport(project: Project, target: string, options?: Options<'unexport'>): Promise<boolean>;
  /** @example await refactor.addParam(project, 'src/money.ts#fee', 'rate', { value: '0.2' }); */
  addParam(project: Project, target: string, name: string, options?: Options<'add-param', 'name'>): Promise<boolean>;
  /** @example await refactor.removeParam(project, 'src/money.ts#fee', 'rate'); */
  removeParam(
    project: Project,
    target: string,
    name?: string | number,
    options?: Options<'remove-param', 'name'>,
  ): Promise<boolean>;
  /** @example await refactor.reorderParams(project, 'src/money.ts#fee', ['rate', 'amount']); */
  reorderParams(
    project: Project,
    target: string,
    order: readonly (string | number)[],
    options?: Options<'reorder-params', 'order'>,
  ): Promise<boolean>;
  /** @example await refactor.lift(project, 'src/money.ts#fee.round', { top: true }); */
  lift(project: Project, target: string, options?: Options<'lift'>): Promise<boolean>;
  /** @example await refactor.demote(project, 'src/money.ts#round'); */
  demote(project: Project, target: string, options?: Options<'demote'>): Promise<boolean>;
  /** @example await refactor.duplicate(project, 'src/money.ts#fee', 'toll'); */
  duplicate(project: Project, target: string, to: string, options?: Options<'duplicate', 'to'>): Promise<boolean>;
  /** @example await refactor.delete(project, 'src/money.ts#fee'); */
  delete(project: Project, target: string, options?: Options<'delete'>): Promise<boolean>;
  /** @example await refactor.extract(project, 'src/money.ts:3:10-3:23', 'gross'); */
  extract(project: Project, target: string, name: string, options?: Options<'extract', 'name'>): Promise<boolean>;
  /** @example await refactor.inline(project, 'src/money.ts#gross'); */
  inline(project: Project, target: string, options?: Options<'inline'>): Promise<boolean>;
  /** @example await refactor.ifToSwitch(project, 'src/money.ts:12:3'); */
  ifToSwitch(project: Project, target: string): Promise<boolean>;
}

/** Nothing is loaded until it is called, so that importing regraft stays cheap. */
async function take(project: Project, step: Step): Promise<boolean> {
  return (await import('./in-script.ts')).takeStepInScript(project, step);
}

/**
 * The refactorings, for a script.
 *
 * @example
 * async act(_, project) {
 *   await refactor.rename(project, 'src/money.ts#fee', 'toll');
 * }
 */
export const refactor: Refactorings = {
  rename: (project, target, to, options) => take(project, { rename: target, to, ...options }),
  move: (project, target, to, options) => take(project, { move: target, to, ...options }),
  qualify: (project, target, options) => take(project, { qualify: target, ...options }),
  unqualify: (project, target, options) => take(project, { unqualify: target, ...options }),
  export: (project, target, options) => take(project, { export: target, ...options }),
  unexport: (project, target, options) => take(project, { unexport: target, ...options }),
  addParam: (project, target, name, options) => take(project, { 'add-param': target, name, ...options }),
  removeParam: (project, target, name, options) => take(project, { 'remove-param': target, name, ...options }),
  reorderParams: (project, target, order, options) => take(project, { 'reorder-params': target, order, ...options }),
  lift: (project, target, options) => take(project, { lift: target, ...options }),
  demote: (project, target, options) => take(project, { demote: target, ...options }),
  duplicate: (project, target, to, options) => take(project, { duplicate: target, to, ...options }),
  delete: (project, target, options) => take(project, { delete: target, ...options }),
  extract: (project, target, name, options) => take(project, { extract: target, name, ...options }),
  inline: (project, target, options) => take(project, { inline: target, ...options }),
  ifToSwitch: (project, target) => take(project, { 'if-to-switch': target }),
};
