import { join, resolve } from 'node:path';
import { projectPath } from '../api/project-path.ts';
import type { Project } from '../api/project.ts';
import type { AnyCodemod } from '../codemod/codemod.ts';
import type { OptionValues } from '../codemod/options.ts';
import { prepareCodemod, verifyCodemod } from '../codemod/prepare.ts';
import { compileGlobs } from '../pattern/file-globs.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import { Draft } from '../plan/draft.ts';
import { changedPaths, contentsAfter, type Plan } from '../plan/plan.ts';
import type { Step } from '../refactor/steps.ts';
import { unifiedDiff } from '../report/diff.ts';
import { conclude, problemsOf } from '../runner/conclude.ts';
import { type Context, openContext } from '../runner/context.ts';
import { planCodemods } from '../runner/stages.ts';
import { readText } from '../snapshot/snapshot.ts';
import { isSourcePath } from '../syntax/languages.ts';
import { library, recipesOf } from './recipes.ts';

export interface SessionOptions {
  /** A folder of the repository; by default the current one. Its nearest config gives aliases, levels and `ignore`. */
  cwd?: string;
  /** How many files may be worked on at once. A codemod that is passed as an object runs in the calling thread. */
  jobs?: number;
  /** `false` neither reads nor writes the cache. */
  cache?: boolean;
}

/** What one call of a session did. */
export interface Applied {
  /** The paths that it changed, old and new. */
  changed: string[];
  diagnostics: Diagnostic[];
}

/** Changes that build on each other in memory, until they are written. Calls take effect in the order in which they are made. */
export interface Session {
  /** Applies a codemod: an object, a built-in's name, a path or a package. `files` are globs from the config's folder. */
  apply(
    codemod: AnyCodemod | string,
    how?: { files?: string | readonly string[]; options?: OptionValues },
  ): Promise<Applied>;
  /** Carries out refactorings, written as under `steps`. If one refuses, none is made. */
  refactor(...steps: Step[]): Promise<Applied>;
  /** Runs a function on the transformation API, once. */
  edit(script: (project: Project) => unknown): Promise<Applied>;
  /** A file's text as it is now, by its path from the repository's root. */
  read(path: string): string | undefined;
  /** All changes so far, as one plan against the files on disk. */
  plan(): Plan;
  /** The problems that the plan would introduce. */
  check(options?: { typecheck?: boolean }): Promise<Diagnostic[]>;
  /** The plan as a unified diff. */
  diff(): string;
  /** Checks the plan, and writes all of it or nothing. After a write, the session goes on from the new files. */
  write(options?: { check?: boolean; typecheck?: boolean }): Promise<Applied & { written: boolean }>;
}

export async function startSession({ cwd = '.', jobs, cache }: SessionOptions): Promise<Session> {
  const open = (): Promise<Context> => openContext({ cwd: resolve(cwd), jobs, cache, library });
  let context = await open();
  let draft = new Draft();
  const now = () => context.graph.after(contentsAfter(draft.plan().changes));

  let last: Promise<unknown> = Promise.resolve();

  /** Each call's edits address the result of the one before. No thread outlives a call, so a session needs no closing. */
  function inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = last.then(() => {
      const current = context;
      return work().finally(() => current.close());
    });
    last = result.catch(() => {});
    return result;
  }

  const apply: Session['apply'] = (codemod, { files = [], options } = {}) =>
    inTurn(async () => {
      const { loader, config, repository } = context;
      const recipes = await recipesOf(loader, codemod, join(repository.root, repository.prefix), {
        folder: config.folder,
        options,
      });
      const codemods = await Promise.all(recipes.map((recipe) => prepareCodemod(loader, recipe)));
      const graph = now();
      for (const each of codemods) await verifyCodemod(each, () => graph);
      const { changes } = draft.plan();
      const added = changedPaths(changes).filter((path) => isSourcePath(path) && !context.graph.snapshot.has(path));
      const selected = [...context.files, ...added].filter(compileGlobs([files].flat(), config.folder)).sort();
      const engine = context.engineFor(codemods);
      const { plan } = await planCodemods(engine, selected, changes).finally(() => engine.pool.close());
      draft.add(plan);
      return { changed: changedPaths(plan.changes), diagnostics: plan.diagnostics };
    });

  return {
    apply,
    refactor: (...steps) => apply({ name: 'refactor', steps }),
    edit: (script) => apply({ name: 'edit', act: (_, project) => script(project) }),
    read: (path) => readText(now().snapshot, projectPath(path))?.text,
    plan: () => draft.plan(),
    check: (options = {}) => inTurn(() => problemsOf(context, draft.plan(), options)),
    diff: () => unifiedDiff(draft.plan().changes, (_, text) => text).toString(),
    write: (options = {}) =>
      inTurn(async () => {
        const plan = draft.plan();
        const { state, diagnostics } = await conclude(context, plan, { ...options, label: 'a session of the library' });
        const written = state === 'written' && plan.changes.length > 0;
        if (written) [context, draft] = [await open(), new Draft()];
        return { written, changed: changedPaths(plan.changes), diagnostics };
      }),
  };
}
