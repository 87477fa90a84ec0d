import { Refusal } from '../../api/refusal.ts';
import type { ScriptRun } from '../../api/script-run.ts';
import { scanSpecifiers, unpackSpecifiers } from '../../modules/scan-specifiers.ts';
import { isComponentPath } from '../../syntax/languages.ts';
import type { Source } from '../../syntax/source.ts';
import { applyEdits } from '../../text/edits.ts';
import { editsOfConfig, isConfigPath, type Moves } from './paths-in-text.ts';
import { newPathOf, type Passage, type Relocation, specifierAfter } from './relocation.ts';
import { updateSpecifiers } from './specifiers.ts';

/** Edits the configs among some files. Gives their new contents, by their new paths. */
export function updateConfigs(run: ScriptRun, moves: Moves, paths: readonly string[]): Map<string, Buffer> {
  const configs = paths.filter(isConfigPath);
  run.graph.snapshot.prefetch(configs);
  const contents = new Map<string, Buffer>();
  for (const path of configs) {
    const [text, to] = [run.operations.read(path)!, newPathOf(moves, path)];
    const edits = editsOfConfig(moves, text, { from: path, to });
    run.operations.edit(path, edits);
    if (edits.length > 0) contents.set(to, Buffer.from(applyEdits(text, edits)));
  }
  return contents;
}

/** The files with a specifier that would mean something else, by their old paths. None is parsed to find them. */
export function importersAffectedBy(relocation: Relocation): Set<string> {
  const { before, after, files, folder, isPast } = relocation;
  const { index, store, snapshot } = isPast ? after : before;
  const formerPaths = new Map(isPast ? [...files].map(([from, to]) => [to, from]) : []);
  // A file in its new place may also take over a specifier, as `lib.ts` does from `lib/index.ts`.
  const near = index.mentionsNear([...files.keys(), ...files.values(), ...(folder ? [folder.from] : [])]);
  const own = store.specifiers(snapshot, [...(isPast ? files.values() : files.keys())]);
  const mentions = [
    ...near,
    ...own.flatMap(([importer, all]) => unpackSpecifiers(all).map((specifier) => ({ importer, specifier }))),
  ];
  const affected = new Set<string>();
  for (const { importer, specifier } of mentions) {
    const from = formerPaths.get(importer) ?? importer;
    if (affected.has(from)) continue;
    const passage = { from, to: newPathOf(relocation, from) };
    if (specifierAfter(relocation, { specifier, kind: 'static', uses: [] }, passage) !== specifier) affected.add(from);
  }
  return affected;
}

/** Gives the file, if it parses. In one that does not, such as Flow, specifiers are found by their spelling. */
export function updateImporter(run: ScriptRun, relocation: Relocation, passage: Passage): Source | undefined {
  const path = relocation.isPast ? passage.to : passage.from;
  try {
    const file = run.open(path);
    file.alwaysEdit((editor) => updateSpecifiers(editor, relocation, passage));
    return file.source;
  } catch (thrown) {
    if (!(thrown instanceof Refusal) || isComponentPath(path)) throw thrown;
  }
  const text = run.operations.read(path)!;
  const specifiers = new Set(scanSpecifiers(Buffer.from(text)));
  const edits = [...text.matchAll(/(?<=['"`])[^'"`\n]+(?=['"`])/g)].flatMap(({ 0: specifier, index }) => {
    const written = specifiers.has(specifier)
      ? specifierAfter(relocation, { specifier, kind: 'static', uses: [] }, passage)
      : specifier;
    return written === specifier ? [] : { start: index, end: index + specifier.length, text: written };
  });
  run.operations.edit(path, edits);
  return undefined;
}
