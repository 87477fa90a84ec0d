import type { Diagnostic } from '../plan/diagnostic.ts';
import type { Node } from '../syntax/nodes.ts';
import type { Binding } from '../syntax/semantics.ts';
import type { Source } from '../syntax/source.ts';
import type { Range } from '../text/edits.ts';
import { type Conflict, renameConflicts } from './conflicts.ts';
import { whyInvalidNameFor } from './validity.ts';

/** The range of an identifier without its type annotation. */
export function nameRange(node: Node): Range {
  const isAnnotated = node.type === 'Identifier' && (node.typeAnnotation || node.optional);
  return isAnnotated && !node.decorators?.length ? { start: node.start, end: node.start + node.name.length } : node;
}

/** A refusal that shows both places. `subject` is what was to get the name. */
export function describeConflict(source: Source, conflict: Conflict, name: string, subject: Node): Diagnostic {
  const place = (node: Node) => source.placeOf(nameRange(node));
  const refusal = (code: string, message: string, other: Node, note: string): Diagnostic => ({
    ...place(conflict.node),
    code,
    severity: 'error',
    message,
    related: [{ ...place(other), message: note }],
    hint: 'Choose another name, or rename the other one first.',
  });
  const wanted = `this would be named \`${name}\``;
  switch (conflict.kind) {
    case 'clash':
      return refusal('name-clash', `\`${name}\` is already declared in this scope.`, subject, wanted);
    case 'captured': {
      const message = `As \`${name}\`, this use would refer to an inner \`${name}\`.`;
      return refusal('capture', message, conflict.other.declarations[0]!, `the inner \`${name}\``);
    }
    case 'shadows': {
      const message = `This use of the ${conflict.other ? 'outer' : 'global'} \`${name}\` would be captured.`;
      return refusal('capture', message, subject, wanted);
    }
  }
}

/** Why a binding cannot be renamed within its file: `invalid-name`, `name-clash` or `capture`. Empty if it can. */
export function renameRefusals(source: Source, binding: Binding, name: string): Diagnostic[] {
  const subject = binding.declarations[0]!;
  const reason = whyInvalidNameFor(source, binding, name);
  if (reason) {
    const place = source.placeOf(nameRange(subject));
    return [{ ...place, code: 'invalid-name', severity: 'error', message: `${reason}.`, related: [] }];
  }
  return renameConflicts(source, binding, name).map((conflict) => describeConflict(source, conflict, name, subject));
}
