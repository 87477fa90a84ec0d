import { type Project, runOf } from '../../api/project.ts';
import type { ScriptRun } from '../../api/script-run.ts';
import { baseNameOf, folderOf, foldersUpFrom, joinPath, pathWithin } from '../../modules/resolve/paths.ts';
import { markupRanges } from '../../names/markup.ts';
import { RegraftError } from '../../plan/regraft-error.ts';
import { readComponent } from '../../syntax/component.ts';
import { isComponentPath, isDeclarationPath, isSourcePath } from '../../syntax/languages.ts';
import { AlreadyDone } from '../already-done.ts';
import { Objections } from '../objections.ts';
import { twinsOf } from '../parts/twins.ts';
import { noSuchFile } from '../target.ts';
import { importersAffectedBy, updateConfigs, updateImporter } from './importers.ts';
import { ownPlaceUses } from './own-place.ts';
import { editsOfLinks, isLinkingPath } from './paths-in-text.ts';
import { newPathOf, type Relocation } from './relocation.ts';
import { COMPUTED_PATH } from './specifiers.ts';

/** No file may be in the way. As with `mv`, what is moved to a folder that exists goes into it. */
export function moveFiles(project: Project, from: string, typed: string, isFolderMeant: boolean): void {
  const run = runOf(project);
  const { graph } = run;
  const moves = { before: graph, ...movesOf(project, from, typed, isFolderMeant) };
  refuseTakenPaths(project, moves.files);

  graph.snapshot.prefetch([...moves.files.keys()]);
  const contents = new Map<string, Buffer | null>([...moves.files.keys()].map((path) => [path, null]));
  for (const [path, to] of moves.files) contents.set(to, graph.snapshot.read(path)!);
  for (const [path, bytes] of updateConfigs(run, moves, graph.snapshot.paths())) contents.set(path, bytes);

  const relocation = { ...moves, after: graph.after(contents) };
  const objections = new Objections(run, true);
  const importers = importersAffectedBy(relocation);
  const moved = [...moves.files.keys()].filter(isSourcePath);
  graph.snapshot.prefetch([...importers]);
  for (const path of new Set([...importers, ...moved])) {
    const passage = { from: path, to: newPathOf(moves, path) };
    const text = project.read(path)!;
    const asksItsPlace =
      folderOf(path) !== folderOf(passage.to) && !moves.folder && /__dirname|__filename|import\.meta/.test(text);
    if (!importers.has(path) && !asksItsPlace && !COMPUTED_PATH.test(text)) continue;
    const source = updateImporter(run, relocation, passage);
    for (const use of source && asksItsPlace ? ownPlaceUses(source) : []) {
      objections.doubt(source!, use, 'A path that is made from this will start in another folder.');
    }
  }
  updateLinks(run, relocation);
  objections.settle();
  for (const [path, to] of moves.files) project.move(path, to);
}

function movesOf(
  project: Project,
  from: string,
  typed: string,
  isFolderMeant: boolean,
): Pick<Relocation, 'files' | 'folder'> {
  const below = (folder: string): string[] => project.paths().filter((path) => pathWithin(folder, path));
  if (from === '') throw new RegraftError('The root of the repository cannot be moved.');
  const isFile = project.has(from);
  const inside = isFile ? [] : below(from);
  const to = typed !== from && (isFolderMeant || below(typed).length > 0) ? joinPath(typed, baseNameOf(from)) : typed;
  if (!isFile && inside.length === 0) {
    const missing = noSuchFile(project, from);
    const isThere =
      project.has(to) ||
      below(to).length > 0 ||
      (!baseNameOf(from).includes('.') && !isFolderMeant && below(typed).length > 0);
    throw isThere
      ? new AlreadyDone(missing.message, missing.hint ?? `It seems to have been moved to ${typed} already.`)
      : missing;
  }
  if (to === from) throw new AlreadyDone(`${from} is there already.`);
  if (pathWithin(from, to) !== undefined && !isFile) throw new RegraftError(`${from} cannot be moved into itself.`);
  if (!isFile) {
    return { files: new Map(inside.map((path) => [path, to + path.slice(from.length)])), folder: { from, to } };
  }
  if (isSourcePath(from) && !baseNameOf(to).includes('.')) {
    throw new RegraftError(
      `${typed} has no extension, and is no folder.`,
      `To move ${from} into a new folder, write ${typed}/.`,
    );
  }
  const files = new Map([[from, to]]);
  // `a.js` and `a.d.ts` are one module.
  for (const [index, twin] of twinsOf(from).entries()) {
    const fellow = isDeclarationPath(from) === isDeclarationPath(to) ? twinsOf(to)[index] : undefined;
    if (project.has(twin) && fellow !== undefined && fellow !== twin) files.set(twin, fellow);
  }
  return { files };
}

function refuseTakenPaths(project: Project, files: ReadonlyMap<string, string>): void {
  const start = { line: 1, column: 1 };
  const clashes = [...files].flatMap(([path, to]) => {
    const taken = foldersUpFrom(to).find((each) => each !== '' && project.has(each) && !files.has(each));
    if (taken === undefined) return [];
    const related = [{ file: path, ...start, message: `this would be moved to ${to}` }];
    return {
      file: taken,
      ...start,
      code: 'name-clash',
      severity: 'error',
      message: `${taken} exists already.`,
      related,
      excerpt: '',
    } as const;
  });
  if (clashes.length > 0) project.refuse(clashes);
}

function updateLinks(run: ScriptRun, relocation: Relocation): void {
  const { snapshot } = run.graph;
  const linking = snapshot.paths().filter((path) => isLinkingPath(path) || isComponentPath(path));
  snapshot.prefetch(linking);
  for (const path of linking) {
    const text = run.operations.read(path)!;
    const ranges = isComponentPath(path)
      ? markupRanges({ text, scripts: readComponent(path, text).scripts })
      : [{ start: 0, end: text.length }];
    run.operations.edit(path, editsOfLinks(relocation, text, ranges, { from: path, to: newPathOf(relocation, path) }));
  }
}
