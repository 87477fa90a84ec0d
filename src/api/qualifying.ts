import type { Editor } from '../edit/editor.ts';
import { removeImport } from '../edit/imports.ts';
import { nameRange } from '../names/describe-conflict.ts';
import { markupMentions } from '../names/markup.ts';
import { toIdentifier } from '../names/validity.ts';
import { ImportSupply } from '../pattern/import-supply.ts';
import { RegraftError } from '../plan/regraft-error.ts';
import type { Node } from '../syntax/nodes.ts';
import { isIdentifierName } from '../syntax/semantics.ts';
import type { ImportedName } from './imported-names.ts';
import { isWritten, memberAround, nameOfMember } from './members.ts';
import type { Export } from './modules.ts';
import type { OpenFile } from './open-file.ts';
import { obstacle, Refusal } from './refusal.ts';
import { supplyImport } from './supplying.ts';

export function qualify(file: OpenFile, { local, item, from, name, isType }: ImportedName & Export, as?: string): void {
  const { source } = file;
  if (name === '*' || !isIdentifierName(name)) {
    throw new RegraftError(`${source.path}: \`${local.name}\` cannot be written as a member of a namespace.`);
  }
  const uses = local.references.map(({ node }) => node);
  const stuck =
    uses.find((use) => source.parentOf(use)?.type === 'ExportSpecifier') ?? markupMentions(source).get(local.name)?.[0];
  if (stuck) {
    const message = `\`${local.name}\` cannot be qualified here.`;
    throw new Refusal([obstacle(source, stuck, 'cannot-follow', message, nameRange(local.declarations[0]!))]);
  }
  file.edit(item, (editor) => {
    removeImport(editor, item);
    const supply = new ImportSupply(editor, file.run.getGraph, { sites: uses });
    for (const use of uses) {
      const namespace = supplyImport(file, { from, name: '*' }, { at: use, as, isType }, supply);
      replaceName(editor, use, `${namespace}.${name}`);
    }
  });
}

export function unqualify(file: OpenFile, imported: ImportedName & Export, names?: readonly string[]): void {
  const { source } = file;
  const { local, item, from } = imported;
  if (imported.name !== '*') throw new RegraftError(`${source.path}: \`${local.name}\` is not a namespace import.`);
  const members = new Map<string, { node: Node; isErased: boolean }[]>();
  let isStillUsed = markupMentions(source).has(local.name);
  for (const { node, inTypePosition } of local.references) {
    const member = memberAround(source, node);
    const name = member && nameOfMember(member);
    if (name === undefined || (names && !names.includes(name))) isStillUsed = true;
    else if (isWritten(source, member!)) {
      const message = `\`${local.name}.${name}\` is assigned to, which a plain name cannot stand for.`;
      throw new Refusal([obstacle(source, member!, 'assign-to-import', message, nameRange(local.declarations[0]!))]);
    } else {
      if (!members.has(name)) members.set(name, []);
      members.get(name)!.push({ node: member!, isErased: inTypePosition });
    }
  }
  file.edit(item, (editor) => {
    for (const [name, uses] of members) {
      const sites = uses.map(({ node }) => node);
      const base = toIdentifier(name === 'default' ? `${local.name}-default` : name);
      // In lower case, a tag would be an HTML element.
      const wish = sites.some(({ type }) => type === 'JSXMemberExpression')
        ? base[0]!.toUpperCase() + base.slice(1)
        : base;
      const as = wish === local.name && isStillUsed ? file.fresh(wish) : wish;
      const isType = imported.isType || uses.every(({ isErased }) => isErased);
      const supply = new ImportSupply(editor, file.run.getGraph, { leaving: new Set([local]), sites });
      for (const at of sites) {
        const spelling = supplyImport(file, { from, name }, { at, as, isType }, supply);
        replaceName(editor, at, spelling);
      }
    }
    if (!isStillUsed) removeImport(editor, item);
  });
}

/** Both tags of an element are uses, so neither is to change the other. */
function replaceName(editor: Editor, node: Node, text: string): void {
  if (node.type.startsWith('JSX')) editor.replaceRange(node, text);
  else editor.replace(node, text);
}
