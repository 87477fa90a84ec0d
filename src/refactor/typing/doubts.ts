import type { File } from '../../api/file.ts';
import { type Project, runOf } from '../../api/project.ts';
import { findTypeScript } from '../../api/types/compiler.ts';
import { newTypeErrors } from '../../api/types/new-type-errors.ts';
import type { Related } from '../../plan/diagnostic.ts';
import { note, refuse, type Site } from '../parts/site.ts';
import type { Narrowing } from './narrowing.ts';

export function hasCompiler(project: Project): boolean {
  const { root } = runOf(project).options;
  return root !== undefined && findTypeScript(root) !== undefined;
}

/**
 * Reasons to think that a refactoring, though it keeps what the code does, may upset the type checker: a narrowing is
 * lost, or a type came from the context. Syntax alone cannot tell, so the project's compiler has the last word.
 */
export class Doubts {
  readonly #project: Project;
  #first: { site: Site; message: string; other: Related } | undefined;

  constructor(project: Project) {
    this.#project = project;
  }

  /** Nothing is in doubt in JavaScript. */
  add(site: Site, message: string, other: Related): void {
    if (site.file.isTypeScript) this.#first ??= { site, message, other };
  }

  addNarrowing(file: File, narrowing: Narrowing | undefined): void {
    if (!narrowing) return;
    const cause = note({ file, node: narrowing.cause }, 'it is narrowed here');
    this.add({ file, node: narrowing.use }, 'this may lose a narrowing', cause);
  }

  /** Call it when all edits are made. Without a compiler, a doubt is a refusal. */
  settle(force: boolean | undefined): void {
    if (!this.#first || force) return;
    const { site, message, other } = this.#first;
    if (!hasCompiler(this.#project)) {
      const hint = 'With TypeScript installed, regraft asks it. --force goes ahead without.';
      refuse(site, 'cannot-follow', `The result may not type-check: ${message}.`, other, hint);
    }
    const run = runOf(this.#project);
    const [error] = newTypeErrors(run.options.root!, run.graph.snapshot, run.plan());
    if (!error) return;
    const hint = `It would be in ${error.file}, at \`${error.excerpt?.trim()}\`. --force goes ahead all the same.`;
    refuse(site, 'type-error', `The result would not type-check: ${error.message}`, other, hint);
  }
}
