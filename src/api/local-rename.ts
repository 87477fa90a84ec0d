import { keepExportedName } from '../edit/exports.ts';
import { respell } from '../edit/respell.ts';
import { nameRange, renameRefusals } from '../names/describe-conflict.ts';
import { markupMentions } from '../names/markup.ts';
import { isAlsoMember, isTopLevel, occurrencesOf, referencesNamed } from '../names/scope.ts';
import type { Diagnostic } from '../plan/diagnostic.ts';
import type { Binding } from '../syntax/semantics.ts';
import type { Range } from '../text/edits.ts';
import type { OpenFile } from './open-file.ts';
import { obstacle, Refusal } from './refusal.ts';

export function localRenameRefusals(file: OpenFile, binding: Binding, name: string): Diagnostic[] {
  const { source } = file;
  const declared = nameRange(binding.declarations[0]!);
  const refusals = renameRefusals(source, binding, name);
  const refuse = (at: Range | undefined, code: string, message: string): void => {
    if (at && name !== binding.name)
      refusals.push(obstacle(source, at, code, message, at === declared ? undefined : declared));
  };
  if (isAlsoMember(source, binding)) {
    refuse(declared, 'cannot-follow', `\`${binding.name}\` is also a member, which other code reaches by its name.`);
  }
  const evaluation = referencesNamed(source, 'eval').find(
    (use) => !use.binding && use.scope.lookup(binding.name) === binding,
  );
  refuse(evaluation?.node, 'cannot-follow', `This \`eval\` may use \`${binding.name}\`.`);
  if (isTopLevel(source, binding)) {
    refuse(markupMentions(source).get(binding.name)?.[0], 'cannot-follow', `The markup may use \`${binding.name}\`.`);
    refuse(markupMentions(source).get(name)?.[0], 'capture', `The markup may use another \`${name}\`.`);
  }
  // The parsed text knows nothing of the names that this script has given already.
  const hides = (inner: Binding, outer: Binding): boolean =>
    inner.scope === outer.scope ||
    (inner.scope.kind === 'functionBody' && inner.scope.parent === outer.scope) ||
    (outer.scope.contains(inner.scope) &&
      occurrencesOf(outer).some((node) => inner.scope.contains(source.semantics.scopeOf(node))));
  for (const [other, given] of file.reserved.has(name) ? file.renamed : []) {
    if (given === name && other !== binding && (hides(binding, other) || hides(other, binding))) {
      refuse(nameRange(other.declarations[0]!), 'name-clash', `\`${other.name}\` is being renamed to \`${name}\` too.`);
    }
  }
  return refusals;
}

export function renameLocally(file: OpenFile, binding: Binding, name: string): void {
  const refusals = localRenameRefusals(file, binding, name);
  if (refusals.length > 0) throw new Refusal(refusals);
  if (name === binding.name) return;
  file.edit(binding.declarations[0]!, (editor) => {
    file.renamed.set(binding, name);
    file.run.onWithdrawal(() => file.renamed.delete(binding));
    file.reserved.add(name);
    for (const node of occurrencesOf(binding)) respell(editor, node, name);
    keepExportedName(editor, binding, name);
  });
}
