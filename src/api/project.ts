import type { Diagnostic } from '../plan/diagnostic.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import { type File, fileOf } from './file.ts';
import { type Modules, modulesOf } from './modules.ts';
import { projectPath } from './project-path.ts';
import { Refusal } from './refusal.ts';
import type { ScriptRun } from './script-run.ts';

/**
 * The repository as it was when the script started: what a script reads never shows its own edits. Paths start at the
 * root and use `/`.
 */
export interface Project<Options = unknown> extends Modules {
  /** The codemod's options, each with its default or the value that the user gave. */
  readonly options: Options;

  /**
   * Every file, of any kind, sorted.
   *
   * @example
   * const stories = project.paths().filter((path) => path.endsWith('.stories.tsx'));
   */
  paths(): readonly string[];

  /**
   * Whether there is such a file, or this script has created one.
   *
   * @example
   * if (!project.has('src/index.ts')) project.create('src/index.ts');
   */
  has(path: string): boolean;

  /**
   * The text of a file of any kind.
   *
   * @example
   * const messages = JSON.parse(project.read('locales/en.json') ?? '{}');
   */
  read(path: string): string | undefined;

  /**
   * A JavaScript or TypeScript file, to read or to edit. One that does not parse makes the script refuse.
   *
   * @example
   * for (const client of project.clients(file.path)) update(project.file(client));
   */
  file(path: string): File;

  /**
   * Makes a new file, which `project.file` can then open.
   *
   * @example
   * project.create('src/flags.ts', 'export const flags = {};\n');
   */
  create(path: string, text?: string): void;

  /**
   * Gives a file of any kind a whole new text, and creates it if need be.
   *
   * @example
   * project.write('.nvmrc', '22\n');
   */
  write(path: string, text: string): void;

  /**
   * Moves a file, with the edits made in it. No specifier is changed: the `move` refactoring does that.
   *
   * @example
   * project.move(file.path, file.path.replace(/\.js$/, '.jsx'));
   */
  move(path: string, to: string): void;

  /**
   * Deletes a file.
   *
   * @example
   * if (project.clients(file.path).length === 0) project.delete(file.path);
   */
  delete(path: string): void;

  /**
   * As `file.refuse`, for reasons that are diagnostics already.
   *
   * @example
   * const conflicts = file.names.conflicts(binding, 'total');
   * if (conflicts.length > 0) project.refuse(conflicts);
   */
  refuse(reasons: readonly Diagnostic[]): never;
}

const runs = new WeakMap<Project, ScriptRun>();

/** The inside of a project, for the refactorings: its `graph` above all. */
export function runOf(project: Project): ScriptRun {
  return runs.get(project)!;
}

export function projectOf(run: ScriptRun): Project {
  const { operations } = run;
  const project: Project = {
    ...modulesOf(run),
    options: run.options.options ?? {},
    paths: () => run.graph.snapshot.paths(),
    has: (path) => operations.has(path.replace(/^\.\//, '')),
    read: (path) => operations.read(projectPath(path)),
    file: (path) => fileOf(run.open(projectPath(path))),
    create(path, text = '') {
      if (operations.isTaken(projectPath(path))) {
        throw new RegraftError(`${path} cannot be created: it exists.`, '`project.write` replaces the text of a file.');
      }
      operations.write(projectPath(path), text);
    },
    write: (path, text) => operations.write(projectPath(path), text),
    move: (path, to) => operations.move(projectPath(path), projectPath(to)),
    delete: (path) => operations.move(projectPath(path)),
    refuse(reasons) {
      throw new Refusal(reasons);
    },
  };
  runs.set(project, run);
  return project;
}
