import { exportClashes } from '../../api/export-clashes.ts';
import { type ImportedName, importedNames } from '../../api/imported-names.ts';
import { memberAround, nameOfMember } from '../../api/members.ts';
import type { Editor } from '../../edit/editor.ts';
import { exportItems } from '../../edit/export-items.ts';
import { isTypeOnly } from '../../edit/exports.ts';
import type { ImportItem } from '../../edit/import-statements.ts';
import { respell } from '../../edit/respell.ts';
import { firstFreeName, namesInUse } from '../../names/fresh.ts';
import { isTopLevel, lookupAt, occurrencesOf, referencesNamed } from '../../names/scope.ts';
import type { Node } from '../../syntax/nodes.ts';
import type { Binding } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import { contains } from '../../text/ranges.ts';
import type { Moving } from './moving.ts';
import { type Relocation, specifierAfter } from './relocation.ts';

/** An import that the new module needs. */
export interface Supply extends ImportItem {
  specifier: string;
  /** The import of the old module that it stands for. */
  model: ImportedName | undefined;
}

interface Supplies {
  /** Those of the old module come last, so that all others are loaded before a cycle through it closes. */
  imports: Supply[];
  /** What the old module must begin to export, with the name for each. */
  exposed: Map<Binding, string>;
}

/**
 * Gives the moved code a way to name all that it needs, and settles what its helpers are called. `copy` edits that
 * code. `home` is the new module, if it exists.
 */
export function supplyCargo(
  moving: Moving,
  relocation: Relocation,
  copy: Editor,
  home: Source | undefined,
  leaving: ReadonlySet<Binding>,
): Supplies {
  const { cargo, to, movedNames } = moving;
  const { source } = cargo;
  const supplies: Supplies = { imports: [], exposed: new Map() };
  const given = new Set([cargo.subject.name]);
  const isTaken = (name: string): boolean => {
    const own = home?.semantics.rootScope.find(name);
    return (
      given.has(name) ||
      (!!own && !leaving.has(own)) ||
      (!!home && referencesNamed(home, name).some(({ binding }) => !binding))
    );
  };
  const usesOf = (binding: Binding): Node[] =>
    occurrencesOf(binding).filter((node) => cargo.holds(node) || cargo.copies.some((each) => contains(each, node)));
  const spell = (binding: Binding, name: string): string => {
    if (name !== binding.name) for (const node of usesOf(binding)) respell(copy, node, name);
    return name;
  };
  const freeName = (binding: Binding): string => {
    const isInUse = (name: string): boolean =>
      isTaken(name) || namesInUse(source).has(name) || (!!home && namesInUse(home).has(name));
    const name = isTaken(binding.name) ? firstFreeName(binding.name, isInUse) : binding.name;
    given.add(name);
    return spell(binding, name);
  };
  const isHidden = (use: Node, name: string): boolean => {
    const inner = lookupAt(source, use, name, 'any');
    return !!inner && !isTopLevel(source, inner);
  };
  const fits = (binding: Binding, name: string): boolean =>
    name === binding.name ||
    (!usesOf(binding).some((use) => isHidden(use, name) || (use.type === 'JSXIdentifier' && /^[a-z]/.test(name))) &&
      usesOf(binding).length > 0);

  movedNames.add(cargo.subject.name);
  for (const binding of cargo.bindings) if (binding !== cargo.subject) movedNames.add(freeName(binding));

  const byPlace = [...cargo.needs].sort((a, b) => a.declarations[0]!.start - b.declarations[0]!.start);
  const models = new Map(importedNames(source).map((each) => [each.local, each]));
  for (const binding of [
    ...byPlace.filter((each) => models.has(each)),
    ...byPlace.filter((each) => !models.has(each)),
  ]) {
    const model = models.get(binding);
    const imported = model?.name ?? exportedNameOf(moving, binding, supplies);
    const specifier = model
      ? specifierAfter(
          relocation,
          { specifier: model.specifier, kind: model.isCommonJs ? 'require' : 'static', uses: [] },
          { from: source.path, to },
        )
      : specifierOfOld(moving, relocation, home);
    const typeOnly = model?.isType ?? isTypeOnly(binding);
    const meaning = meaningOf(moving, model?.specifier ?? specifier, model ? source.path : to, imported);

    if (home && meaning === `${to}#*` && unqualify(moving, copy, home, binding, isHidden)) continue;
    const own =
      home && meaning.startsWith(`${to}#`) ? home.semantics.rootScope.find(meaning.slice(to.length + 1)) : undefined;
    const present = (home ? importedNames(home) : []).filter(
      (each) =>
        !leaving.has(each.local) &&
        (typeOnly || !each.isType) &&
        meaningOf(moving, each.specifier, to, each.name) === meaning,
    );
    const ready = [own, ...present.map(({ local }) => local)].find((each) => each && fits(binding, each.name));
    if (ready) spell(binding, ready.name);
    else supplies.imports.push({ specifier, imported, local: freeName(binding), typeOnly, model });
  }
  return supplies;
}

/** Equal for all the ways of importing one thing. */
function meaningOf({ run: { graph } }: Moving, specifier: string, importer: string, name: string): string {
  const module = graph.resolve(specifier, importer);
  if (module.kind !== 'file' || module.query) return `${specifier}\0${name}`;
  const found = graph.resolveMember(module.path, name === '*' ? [] : [name]);
  return found.kind === 'found' ? `${found.origin.path}#${found.origin.local ?? '*'}` : `${module.path}\0${name}`;
}

function specifierOfOld({ cargo, to }: Moving, { after }: Relocation, home: Source | undefined): string {
  return after.specifierFor(cargo.source.path, to, home ? undefined : sampleSpecifierOf(cargo.source));
}

/** A specifier such as `./-.js` in a module's style, for a new module that is split from it and has no style yet. */
export function sampleSpecifierOf(source: Source): string | undefined {
  return source.semantics.imports
    .find(({ specifier }) => /^\.\.?\/(?:.*\/)?[^./]+(?:\.[jt]s)?$/.test(specifier) && !specifier.includes('index'))
    ?.specifier.replace(/^.*\/[^./]+/, './-');
}

function exportedNameOf({ run, cargo: { source } }: Moving, binding: Binding, { exposed }: Supplies): string {
  const names = exportItems(source).flatMap(({ local, name }) =>
    local === binding && !(name === 'default' && source.semantics.moduleFlags.usesModule) ? name : [],
  );
  if (names.length > 0) return names.includes(binding.name) ? binding.name : names[0]!;
  const taken = new Set(exposed.values());
  exposed.set(
    binding,
    firstFreeName(binding.name, (name) => taken.has(name) || exportClashes(run.graph, source, name).length > 0),
  );
  return exposed.get(binding)!;
}

/** In `fees.js` itself, `fees.rate` is plain `rate`. Gives whether every use could be written so. */
function unqualify(
  { cargo }: Moving,
  copy: Editor,
  home: Source,
  namespace: Binding,
  isHidden: (use: Node, name: string) => boolean,
): boolean {
  const { source } = cargo;
  const uses = namespace.references
    .filter(({ node }) => cargo.holds(node))
    .map(({ node }) => {
      const member = memberAround(source, node);
      const isPlain = member?.type === 'TSQualifiedName' || (member?.type === 'MemberExpression' && !member.computed);
      const key = isPlain ? nameOfMember(member) : undefined;
      const local = key === undefined ? undefined : exportItems(home).find(({ name }) => name === key)?.local;
      return local && !isHidden(node, local.name) ? { member: member!, name: local.name } : undefined;
    });
  if (!uses.every((use) => use !== undefined)) return false;
  for (const { member, name } of uses) copy.replaceRange(member, name);
  return true;
}
