import { type Project, runOf } from '../../api/project.ts';
import { commentsBefore } from '../../edit/attached-comments.ts';
import { isTopLevel } from '../../names/scope.ts';
import { whyInvalidName } from '../../names/validity.ts';
import { RegraftError } from '../../plan/regraft-error.ts';
import { nodesAround } from '../../syntax/nodes-around.ts';
import { BindingFlags } from '../../syntax/semantics.ts';
import type { Range } from '../../text/edits.ts';
import { AlreadyDone } from '../already-done.ts';
import { pageImportsOf } from '../implicit-uses/page-imports.ts';
import type { RenameStep } from '../step.ts';
import { NoSuchTarget } from '../target.ts';
import { renameInClients } from './clients.ts';
import { renameDeclaration, renameInTwin } from './declaration.ts';
import { keepAliases } from './keep-alias.ts';
import { holderOf } from './members.ts';
import { reportMentions } from './mentions.ts';
import { Renaming } from './renaming.ts';
import type { Scouted } from './scouting.ts';
import { type Subject, subjectOf } from './subject.ts';

/**
 * The new name must be valid, be free in its scope and among the exports of every barrel, and change the meaning of no
 * use. A client in which it would do so keeps the old name as an alias. No use may be out of sight, unless forced.
 */
export function rename(project: Project, step: RenameStep, scouted?: Scouted): void {
  const subject = pendingSubject(project, step);
  const { source, binding, name, range } = subject;
  const renaming = new Renaming(runOf(project), name, step.to, step.force);
  if (scouted) renaming.scouted = scouted;
  const { objections, minds, reader } = renaming;
  objections.subject.push({ ...source.placeOf(range), message: `this would be named \`${step.to}\`` });
  const invalid = step.to === 'undefined' ? '`undefined` means no value to every reader' : whyInvalidName(step.to);
  if (invalid) objections.refuse(source, range, 'invalid-name', `${invalid}.`);
  objections.stopAtErrors();

  // What is only a type is not in the object that a namespace is, and an alias leaves the old name there.
  minds.values = minds.types = (!binding || binding.visibleIn('value')) && !step.keepAlias;
  reader.open(source.path);
  renameDeclaration(renaming, subject);
  if (step.keepAlias && (renaming.exposed.size === 0 || renaming.members.length > 0)) {
    throw new RegraftError(`\`${name}\` is not exported by ${source.path}, so there is no alias to keep.`);
  }
  renameInClients(renaming, {
    renameInTwin: (module, twin) => renameInTwin(renaming, module, twin),
    isRenamedIn: () => true,
  });
  if (!step.keepAlias) objectToPages(renaming);
  renaming.carryOut();
  if (step.keepAlias) keepAliases(renaming);
  if (binding) renaming.run.open(source.path).renamed.set(binding, step.to);
  for (const each of reader.sources) {
    reportMentions(renaming, each, (each === source && stretchOf(subject)) || { start: 0, end: each.text.length });
  }
}

function objectToPages({ run, from, exposed, objections }: Renaming): void {
  for (const { page, at, module } of exposed.size > 0 ? pageImportsOf(run.graph, from) : []) {
    if (exposed.has(module)) objections.doubt(page, at, `This may import \`${from}\`, and only scripts are edited.`);
  }
}

function pendingSubject(project: Project, { rename: target, to, keepAlias }: RenameStep): Subject {
  let subject: Subject;
  try {
    subject = subjectOf(project, target);
  } catch (thrown) {
    const renamed = target.replace(/(#(?:[^#]*\.)?)[^#./]+$/, (_, way: string) => way + to);
    if (thrown instanceof NoSuchTarget && renamed !== target && exists(project, renamed)) {
      throw new AlreadyDone(thrown.message, `It seems to have been renamed to \`${to}\` already.`);
    }
    throw thrown;
  }
  const { source, name, binding } = subject;
  const isKeptAlias = keepAlias && !binding && project.exportsOf(source.path).includes(to);
  if (name === to || isKeptAlias) throw new AlreadyDone(`${target} is named \`${to}\` already.`);
  return subject;
}

function exists(project: Project, target: string): boolean {
  try {
    return !!subjectOf(project, target);
  } catch (thrown) {
    if (thrown instanceof RegraftError) return false;
    throw thrown;
  }
}

/** Where a local name may be mentioned: in its scope, and for a parameter in the comments above its function. */
function stretchOf({ source, binding }: Subject): Range | undefined {
  if (!binding || isTopLevel(source, binding) || holderOf(source, binding)) return undefined;
  const { start, end } = binding.scope.node;
  if (!binding.has(BindingFlags.Parameter | BindingFlags.TypeParameter)) return { start, end };
  const { line } = source.lines.position(start);
  const head = nodesAround(source, start)
    .slice(0, -1)
    .findLast((node) => source.lines.position(node.start).line === line);
  return { start: commentsBefore(source, head?.start ?? start)[0]?.start ?? start, end };
}
