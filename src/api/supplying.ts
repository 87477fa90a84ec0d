import type { Editor } from '../edit/editor.ts';
import { ImportSupply } from '../pattern/import-supply.ts';
import { importerIn, isSameThing, type Origin, Origins } from '../pattern/origins.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Source } from '../syntax/source.ts';
import { fileNamed } from './export-identity.ts';
import { importedNames } from './imported-names.ts';
import type { Export } from './modules.ts';
import type { OpenFile } from './open-file.ts';

const supplies = new WeakMap<Editor, ImportSupply>();
/** For each file, the export that each supplied name stands for. */
const supplied = new WeakMap<OpenFile, Map<string, string>>();

export function originsIn(
  file: OpenFile,
  { from, name }: Export,
): { origins: Origins; isWanted(origin?: Origin): boolean } {
  const origins = Origins.of(file.source, file.run.getGraph);
  const path = fileNamed(file.run, from);
  const module = path === undefined ? origins.module(from, importerIn('')) : { module: path, isFile: true, names: [] };
  const wanted = origins.member(module, name);
  return { origins, isWanted: (origin) => isSameThing(origin, wanted) };
}

/** `ownSupply` is for a caller that knows all the sites, or is removing an import that must not be reused. */
export function supplyImport(
  file: OpenFile,
  { from, name }: Export,
  { at, as, isType }: { at?: Node; as?: string | undefined; isType?: boolean },
  ownSupply?: ImportSupply,
): string {
  const { run, editor, source } = file;
  const path = fileNamed(run, from);
  if (path === undefined && /^\.\.?\//.test(from) && !ownSupply) {
    throw new RegraftError(`${source.path} cannot import ${from}: there is no such file.`, 'Paths start at the root.');
  }
  const isNew = path !== undefined && !run.graph.snapshot.has(path);
  const target = isNew ? run.graph.specifierFor(path, source.path) : (path ?? from);
  if (!supplies.has(editor)) supplies.set(editor, new ImportSupply(editor, run.getGraph));
  if (!supplied.has(file)) supplied.set(file, new Map());
  const supply = ownSupply ?? supplies.get(editor)!;
  const meanings = supplied.get(file)!;

  const meaning = `${target}\0${name}`;
  const earlier = [...meanings].find(([, other]) => other === meaning)?.[0];
  const wish = as ?? earlier ?? (name === '*' || name === 'default' ? undefined : name);
  // A name that the script got from `fresh` is its own to use, but only if it asks for it.
  const isTaken =
    wish !== undefined && (meanings.has(wish) ? meanings.get(wish) !== meaning : !as && file.reserved.has(wish));
  const local = isTaken ? file.fresh(wish) : wish;
  const place = at ? file.own(at) : worstPlace(source, local);
  const spelling = file.alwaysEdit(() => supply.nameFor({ target, export: name, local, typeOnly: isType }, place));
  if (!spelling.includes('.')) meanings.set(spelling, meaning);
  file.reserved.add(spelling);
  return spelling;
}

/** Where a name that is to serve anywhere is most likely hidden: inside the scope of a local that is spelled like it. */
function worstPlace(source: Source, wish: string | undefined): Node {
  const { bindings, rootScope } = source.semantics;
  const imported = new Set(importedNames(source).map(({ local }) => local.name));
  const locals = bindings.filter(({ scope }) => scope !== rootScope);
  const hiding = locals.find(({ name }) => name === wish) ?? locals.find(({ name }) => imported.has(name));
  return hiding?.declarations[0] ?? source.program.body.at(-1) ?? source.program;
}
