import { unwrapBinding } from '../../api/binding.ts';
import { type File, insideOf } from '../../api/file.ts';
import { type Project, runOf } from '../../api/project.ts';
import { nameRange } from '../../names/describe-conflict.ts';
import { quote as quoteCode } from '../../pattern/wording.ts';
import { formatPlace, type Related } from '../../plan/diagnostic.ts';
import { RegraftError } from '../../plan/regraft-error.ts';
import type { Node } from '../../syntax/nodes.ts';
import type { Binding } from '../../syntax/semantics.ts';
import type { Source } from '../../syntax/source.ts';
import { AlreadyDone } from '../already-done.ts';
import { bindingAt, NoSuchTarget } from '../target.ts';

/** A node, and the file that it is in. */
export interface Site<Of extends Node = Node> {
  file: File;
  node: Of;
}

/** What a refactoring is about. Its node is the name in the first declaration. */
export interface Subject extends Site {
  source: Source;
  binding: Binding;
  /** The name in backticks, for messages. */
  label: string;
}

export type RefusalCode =
  | 'assign-to-import'
  | 'cannot-follow'
  | 'capture'
  | 'invalid-name'
  | 'name-clash'
  | 'side-effect'
  | 'still-used'
  | 'type-error';

export function sourceOf(file: File): Source {
  return insideOf(file).source;
}

export function subjectOf(file: File, binding: Binding): Subject {
  return { file, source: sourceOf(file), binding, node: binding.declarations[0]!, label: `\`${binding.name}\`` };
}

export function subjectAt(project: Project, target: string, options?: { keepImport: boolean }): Subject {
  const { file, binding } = bindingAt(project, target, options);
  return subjectOf(file, unwrapBinding(sourceOf(file), binding));
}

/** For a refactoring that takes its subject away, so that its absence means that the work is done. */
export function subjectUnlessGone(project: Project, target: string, options?: { keepImport: boolean }): Subject {
  try {
    return subjectAt(project, target, options);
  } catch (thrown) {
    throw thrown instanceof NoSuchTarget ? new AlreadyDone(thrown.message, thrown.hint) : thrown;
  }
}

/** Whether a refactoring was typed as a command, and so is not one that may have been run before. */
export function isCommand(project: Project): boolean {
  const { options } = runOf(project);
  return 'strict' in options && options.strict === true;
}

/** The second place of a refusal. */
export function note({ file, node }: Site, message: string): Related {
  return { ...file.place(nameRange(node)), message };
}

export function declaredHere(subject: Subject): Related {
  return note(subject, `${subject.label} is declared here`);
}

export function refuse({ file, node }: Site, code: RefusalCode, message: string, other: Related, hint?: string): never {
  return file.refuse(nameRange(node), message, { code, related: [other], ...(hint === undefined ? {} : { hint }) });
}

/** A request that makes no sense for its target, as against one that would break the code. */
export function misuse({ file, node }: Site, message: string, hint?: string): RegraftError {
  return new RegraftError(`${formatPlace(file.place(node))}: ${message}`, hint);
}

/** The start of a node's text, in backticks. */
export function quote({ file, node }: Site): string {
  return quoteCode(file.text(nameRange(node)));
}
