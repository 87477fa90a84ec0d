import { wrapBinding } from '../api/binding.ts';
import type { Project } from '../api/project.ts';
import { isMarkedPure } from '../names/effects.ts';
import { AlreadyDone } from './already-done.ts';
import { definitionFor, effectOfDeclaring } from './parts/definition.ts';
import { declaredHere, isCommand, quote, refuse, subjectAt } from './parts/site.ts';
import type { DuplicateStep } from './step.ts';
import { Doubts } from './typing/doubts.ts';
import { isUniqueSymbol } from './typing/evident-types.ts';

/**
 * Writes a copy of a definition after it, under another name. A recursive copy calls itself, and the copy of a named
 * export is exported.
 *
 * The name is free in the scope, and among the exports of the module and its barrels. Evaluating the definition has no
 * side effect, since it will be evaluated twice.
 */
export function duplicate(project: Project, { duplicate: target, to, force }: DuplicateStep): void {
  const definition = definitionFor(subjectAt(project, target), 'copy');
  const { file, source, binding, label } = definition;
  // The copy is made in order to be changed, so it need no longer be like the original.
  if (!isCommand(project) && binding.scope.find(to)) throw new AlreadyDone(`\`${to}\` is declared already.`);
  const node = effectOfDeclaring(definition, (effect) => isMarkedPure(source, effect));
  if (node && !force) {
    const message = `${quote({ file, node })} may have a side effect, which would happen twice.`;
    refuse({ file, node }, 'side-effect', message, declaredHere(definition), 'If that is what you want, use --force.');
  }
  const original = wrapBinding(source, binding);
  const isExported = file.exports.namesOf(original).includes(binding.name);
  const [clash] = isExported && !binding.scope.find(to) ? file.exports.clashes(to) : [];
  if (clash) refuse(definition, 'name-clash', `The copy of ${label} would be exported, and \`${to}\` is taken.`, clash);

  const doubts = new Doubts(project);
  const symbol = binding.declarations.find((name) => isUniqueSymbol(source, name));
  const isMadeAnew = symbol && /=\s*Symbol\b/.test(source.textOf(source.parentOf(symbol)!));
  if (symbol && !isMadeAnew)
    doubts.add({ file, node: symbol }, 'the copy would be another `unique symbol`', declaredHere(definition));

  file.declarations.duplicate(original, to);
  doubts.settle(force);
}
