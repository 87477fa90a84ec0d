import { wrapBinding } from '../api/binding.ts';
import { importedNames } from '../api/imported-names.ts';
import type { Project } from '../api/project.ts';
import { withAttachedComments } from '../edit/attached-comments.ts';
import { declarationsOf } from '../edit/declarations.ts';
import { isMarkedPure } from '../names/effects.ts';
import { definitionOf } from '../names/scope.ts';
import type { Node } from '../syntax/nodes.ts';
import { BindingFlags } from '../syntax/semantics.ts';
import { contains } from '../text/ranges.ts';
import { footprintOf } from './flow/footprint.ts';
import { implicitUseOf } from './implicit-uses/first-use.ts';
import { allUsesOf } from './parts/all-uses.ts';
import { refuseBlindSpots } from './parts/blind-spots.ts';
import { effectOfDeclaring } from './parts/definition.ts';
import { keepAsModule, removeImports, tidyLeftovers } from './parts/leftovers.ts';
import { declaredHere, misuse, note, quote, refuse, type Subject, subjectUnlessGone } from './parts/site.ts';
import type { DeleteStep } from './step.ts';
import { Doubts } from './typing/doubts.ts';

/** A refusal lists no more uses than this. */
const USES_SHOWN = 10;

/**
 * Removes a definition with its comments, its overloads, its export and the imports that only it needed.
 *
 * Nothing but itself uses it, and no module imports or re-exports it. Evaluating it has no side effect.
 */
export function deleteDefinition(project: Project, { delete: target, force }: DeleteStep): void {
  const subject = subjectUnlessGone(project, target, { keepImport: true });
  const { file, source, binding, label } = subject;
  const isImport = importedNames(source).some(({ local }) => local === binding);
  const parts = isImport ? [] : partsOf(subject);
  const { uses, links, exports, blindSpots } = allUsesOf(project, subject);
  const outside = uses.filter((use) => use.file !== file || !parts.some((part) => contains(part, use.node)));
  const [first, ...more] = outside.length > 0 ? outside : isImport ? exports : links;
  if (first) {
    first.file.refuse(
      first.node,
      `${label} is still ${outside.length > 0 ? 'used' : 'imported or re-exported'} here.`,
      {
        code: 'still-used',
        related: [declaredHere(subject), ...more.slice(0, USES_SHOWN - 1).map((use) => note(use, 'and used here'))],
      },
    );
  }
  const implicit = implicitUseOf(file, binding);
  if (implicit && !force && !parts.some((part) => contains(withAttachedComments(source, part), implicit)))
    file.refuse(implicit, `${label} is still needed here.`, { code: 'still-used', related: [declaredHere(subject)] });
  refuseBlindSpots(subject, blindSpots, force);
  if (isImport) return removeImports(project, file, [binding]);
  const isAlone = source.parentOf(parts[0]!)?.type !== 'ObjectPattern' || isOnlyProperty(subject, parts[0]!);
  const node = isAlone
    ? effectOfDeclaring(subject, (effect) => isMarkedPure(source, effect))
    : footprintOf(file, parts[0]!).effect;
  if (node && !force) {
    const message = `${quote({ file, node })} may have a side effect, which would be lost.`;
    refuse({ file, node }, 'side-effect', message, declaredHere(subject), 'If it has none that matters, use --force.');
  }

  const doubts = new Doubts(project);
  file.declarations.remove(wrapBinding(source, binding));
  const imports = tidyLeftovers(project, file, parts, doubts, new Set([binding]));
  keepAsModule(file, [...parts, ...exports.map((site) => site.node)], imports);
  doubts.settle(force);
}

function isOnlyProperty({ source }: Subject, property: Node): boolean {
  const pattern = source.parentOf(property);
  return pattern?.type === 'ObjectPattern' && pattern.properties.length === 1 && source.slotOf(pattern)?.key === 'id';
}

/** Its declarations, or its property in a destructuring. */
function partsOf(subject: Subject): Node[] {
  const { source, binding, node, label } = subject;
  const own = declarationsOf(source, binding);
  if (own) return own;
  const parent = source.parentOf(node)!;
  const property = parent.type === 'AssignmentPattern' ? source.parentOf(parent)! : parent;
  const pattern = source.parentOf(property);
  if (pattern?.type === 'ObjectPattern' && pattern.properties.at(-1)?.type !== 'RestElement') return [property];
  const isParameter =
    binding.has(BindingFlags.Parameter) && source.slotOf(definitionOf(source, node))?.key === 'params';
  const hint = isParameter ? '`regraft refactor remove-param` removes a parameter.' : undefined;
  throw misuse(subject, `${label} has no declaration of its own to delete.`, hint);
}
