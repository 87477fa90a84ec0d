import { type Diagnostic, placeIn } from '../../plan/diagnostic.ts';
import { groupBy } from '../../plan/group-by.ts';
import { contentsAfter, type FileChange, pathAfter, type Plan } from '../../plan/plan.ts';
import { overlay } from '../../snapshot/overlay.ts';
import type { Snapshot } from '../../snapshot/snapshot.ts';
import { isSourcePath, isTypeScriptPath } from '../../syntax/languages.ts';
import { offsetsBefore } from '../../text/edits.ts';
import { Lines } from '../../text/lines.ts';
import { CompilerFiles } from './compiler-files.ts';
import { type CompilerProject, CompilerProjects } from './compiler-projects.ts';
import type { CompilerError } from './compiler.ts';

/** An error in a file of the repository. */
interface FileError extends CompilerError {
  path: string;
}

/** The compiler's errors after a plan that were not there before it. Their places are in the files after the plan. */
export function newTypeErrors(root: string, snapshot: Snapshot, { changes }: Pick<Plan, 'changes'>): Diagnostic[] {
  if (changes.length === 0) return [];
  const contents = contentsAfter(changes);
  const removed = [...contents.keys()].filter((path) => !contents.get(path));
  const before = new CompilerProjects(new CompilerFiles(root, snapshot));
  const after = new CompilerProjects(new CompilerFiles(root, overlay(snapshot, contents), removed));
  try {
    const errors = errorsOf(after, [...contents.keys()], changes);
    const old = errors.length === 0 ? [] : errorsOf(before, [...contents.keys()], changes);
    return describe(introduced(errors, old, changes), after.files);
  } finally {
    before.close();
    after.close();
  }
}

function errorsOf(projects: CompilerProjects, touched: readonly string[], changes: readonly FileChange[]): FileError[] {
  const { files } = projects;
  const names = new Set(touched.map((path) => files.absolute(path)));
  // A file that comes or goes, or a changed config, can alter a program that it is no part of.
  const reachesAll = changes.some(({ kind, path }) => kind !== 'edit' || !isSourcePath(path));
  const own = touched.filter((path) => isTypeScriptPath(path) && files.snapshot.has(path));
  const all = new Set<CompilerProject>([...projects.all().values(), ...own.map((path) => projects.projectFor(path))]);

  const errors = new Map<string, FileError>();
  for (const { compiler, roots, options } of all) {
    const compilation = compiler.compile([...roots], options);
    const isAffected = reachesAll || compilation.fileNames().some((name) => names.has(name));
    for (const error of isAffected ? compilation.errors() : []) {
      const path = error.fileName && files.relative(error.fileName);
      if (path && files.snapshot.has(path)) errors.set(`${path}:${error.start}:${error.code}`, { ...error, path });
    }
    compilation.dispose();
  }
  return [...errors.values()];
}

/** An old error keeps its place though a rename changes its words, and keeps its words though its code is moved. */
function introduced(errors: FileError[], old: FileError[], changes: readonly FileChange[]): FileError[] {
  const origins = new Map(
    changes.map((change) => [
      pathAfter(change),
      { path: change.path, offset: offsetsBefore('edits' in change ? change.edits : []) },
    ]),
  );
  const restated = new Map(
    errors.map((error) => {
      const origin = origins.get(error.path);
      return [origin ? { ...error, path: origin.path, start: origin.offset(error.start) } : error, error];
    }),
  );
  const [fresh, unmatched] = [new Set(restated.keys()), new Set(old)];
  const keys: ((error: FileError) => string)[] = [
    ({ path, code, start }) => `${path}:${code}:${start}`,
    ({ path, code, message }) => `${path}:${code}:${message}`,
    ({ code, message }) => `${code}:${message}`,
  ];
  for (const keyOf of keys) {
    const candidates = groupBy(unmatched, keyOf);
    for (const error of fresh) {
      const twin = candidates.get(keyOf(error))?.pop();
      if (twin && unmatched.delete(twin)) fresh.delete(error);
    }
  }
  return [...fresh].map((error) => restated.get(error)!);
}

function describe(errors: readonly FileError[], files: CompilerFiles): Diagnostic[] {
  const linesByPath = new Map<string, Lines>();
  return errors.map(({ path, start, end, code, message }) => {
    if (!linesByPath.has(path)) linesByPath.set(path, new Lines(files.read(files.absolute(path)) ?? ''));
    const lines = linesByPath.get(path)!;
    const place = placeIn(path, lines, { start, end });
    return {
      ...place,
      code: 'type-error',
      severity: 'error',
      message: `${message.replaceAll(`${files.root}/`, '')} (TS${code})`,
      related: [],
      excerpt: lines.text(place.line),
    };
  });
}
